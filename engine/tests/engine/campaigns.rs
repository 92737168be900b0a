//! Shards, resuming, going on past a failure, and the guided strategy.

use std::ops::ControlFlow;

use gainsay_engine::{Budget, Case, Choices, NotHeld, Outcome, Report, Rules, Run, Settings, Strategy, Trial};

use crate::toy::{self, Premise, Rule, Term};

fn settings(strategy: Strategy, rules: Rules, jobs: usize) -> Settings {
    let mut settings = Settings::new(5);
    (settings.strategy, settings.rules, settings.jobs) = (strategy, rules, jobs);
    settings
}

/// The stored form, without the time and the cases that were seen to repeat.
fn counts(report: &Report) -> serde_json::Value {
    let mut stored = serde_json::to_value(report).unwrap();
    ["seconds", "distinct"].iter().for_each(|key| stored[key] = 0.into());
    stored
}

#[test]
fn shards_add_up_to_the_whole_run() {
    let (suite, mut settings) = (toy::suite(), settings(Strategy::Random, toy::unsound(), 2));
    settings.keep_going = true;
    let mut part = |shard: &str| {
        settings.shard = shard.parse().unwrap();
        toy::run(&suite, &settings, 1000)
    };
    let (whole, mut merged) = (part("0/1"), part("2/3"));
    assert_eq!(merged.cases, 333);
    ["0/3", "1/3"].into_iter().for_each(|shard| merged.merge(part(shard)));
    assert_eq!(counts(&merged), counts(&whole));
    let [failure] = whole.failures() else { panic!("{whole:?}") };
    assert!(failure.cases > 10 && failure.counterexample.blamed() == ["toy/branches-agree"]);
}

#[test]
fn a_run_that_is_stored_after_every_few_tries_is_the_same_run() {
    let suite = toy::suite();
    for strategy in [Strategy::Random, Strategy::Enumerate] {
        let (property, settings, budget) =
            (&suite.properties()[0], settings(strategy, Rules::default(), 2), Budget::Cases(300));
        let mut run = Run::new(property, &settings);
        while !run.is_done(budget) {
            run.advance_watched(budget, &mut |run| {
                if run.report().attempts() % 7 == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let stored = serde_json::to_string(&(run.position(), run.report())).unwrap();
            let (position, report) = serde_json::from_str(&stored).unwrap();
            run = Run::resume(property, &settings, position, report);
        }
        assert_eq!(counts(run.report()), counts(Run::new(property, &settings).advance(budget, &mut |_| ())));
    }
}

#[test]
fn a_stored_report_whose_numbers_are_impossible_is_refused() {
    let report = toy::run(&toy::suite(), &toy::settings(5, Rules::default(), 1), 10);
    let stored = serde_json::to_value(report).unwrap();
    for (key, value, cause) in [
        ("cases", 3.into(), "do not add up"),
        ("seconds", (-1).into(), "not between"),
        ("unknown", u64::MAX.into(), "not between"),
    ] {
        let mut edited = stored.clone();
        edited[key] = value;
        assert!(serde_json::from_value::<Report>(edited).unwrap_err().to_string().contains(cause), "{key}");
    }
}

/// Two independent parts, each `false` once in 200 cases, and a third that varies.
fn two_rare_parts(choices: &mut Choices) -> Term {
    let mut part = || choices.span("part", |choices| if choices.chance(1, 200) { Term::False } else { Term::One });
    Term::If(Box::new([part(), part(), toy::generate(choices)]))
}

/// The first rare part fails a premise, and harm needs the second too.
fn harm_needs_both(term: &Term, trial: &Trial) -> Outcome {
    let Term::If(parts) = term else { return Ok(()) };
    trial.probe().fire(Rule::If);
    if !trial.probe().premise(Premise::BranchesAgree, parts[0] != Term::False) {
        return Err(NotHeld::Discarded("ill typed"));
    }
    if parts[..2] == [Term::False, Term::False] { Err(NotHeld::refuted("harm", term.print())) } else { Ok(()) }
}

#[test]
fn guidance_finds_harm_two_steps_away_sooner_and_threads_change_nothing() {
    let suite = toy::suite_of(two_rare_parts, harm_needs_both);
    let tries = |strategy, jobs| {
        let with = |seed| {
            let mut settings = settings(strategy, toy::unsound(), jobs);
            (settings.seed, settings.size) = (seed, 8);
            let mut hunt = gainsay_engine::Hunt::blind(suite.properties(), &settings);
            assert!(hunt.advance(Budget::Cases(1_000_000), &mut |_, _| ()).is_some());
            hunt.cases()
        };
        (0..10).map(with).sum::<u64>()
    };
    let (random, guided) = (tries(Strategy::Random, 1), tries(Strategy::Guided, 1));
    assert!(guided * 2 < random, "{guided} tries, against {random}");
    assert_eq!(tries(Strategy::Guided, 3), guided);
}
