use gainsay_engine::{
    Budget, Case, Claim, Doubt, Edition, Evidence, Hunt, NotHeld, Property, Report, Rules, Run, Status, Suite, Trial,
    patience,
};

use crate::toy::{self, Premise, SMALLEST, Term, run, settings};

fn timeless(report: &Report) -> String {
    let mut report = report.clone();
    report.elapsed = std::time::Duration::ZERO;
    format!("{report:?}")
}

/// A property that comes to `outcome` about `times` in every `out_of` cases, and holds in the others.
fn now_and_then(outcome: NotHeld, times: u32, out_of: u32) -> Suite {
    toy::suite_of(
        toy::generate,
        move |_, trial| if trial.sampler().chance(times, out_of) { Err(outcome.clone()) } else { Ok(()) },
    )
}

#[test]
fn a_true_property_gets_exactly_the_cases_asked_for_and_is_counted() {
    let report = run(&toy::suite(), &settings(1, Rules::default(), 2), 1000);
    assert_eq!((report.status(), report.cases, report.unknown), (Status::Held, 1000, 0));
    assert!(report.discarded > 0);
    assert_eq!(report.discard_reasons().collect::<Vec<_>>(), [("ill typed", report.discarded)]);
    assert_eq!(report.premises_failed().collect::<Vec<_>>(), [("branches-agree", report.discarded), ("extra", 0)]);
    assert_eq!(report.rules_never_fired(), ["T_UNUSED"]);
    assert_eq!((report.stepped_share(), report.median_steps()), (1.0, 1));
    assert!((0.5..1.0).contains(&report.distinct_share()), "{}", report.distinct_share());
}

#[test]
fn every_seed_shrinks_to_a_smallest_counterexample() {
    for seed in 0..50 {
        let counterexample = run(&toy::suite(), &settings(seed, toy::unsound(), 1), 10_000).counterexample.unwrap();
        assert!(SMALLEST.contains(&counterexample.program.as_str()), "seed {seed}: {counterexample}");
        assert_eq!(counterexample.explanation, format!("{} is stuck", counterexample.program));
    }
}

#[test]
fn threads_change_nothing() {
    for rules in [Rules::default(), toy::unsound()] {
        let with = |jobs| timeless(&run(&toy::suite(), &settings(7, rules.clone(), jobs), 3000));
        assert_eq!(with(1), with(2));
        assert_eq!(with(1), with(7));
    }
    let with = |seed| timeless(&run(&toy::suite(), &settings(seed, Rules::default(), 1), 100));
    assert_ne!(with(1), with(2));
}

#[test]
fn a_run_in_stages_is_the_same_run() {
    let (suite, settings) = (toy::suite(), settings(3, Rules::default(), 2));
    let mut hunt = Hunt::new(suite.properties(), &settings);
    assert!(hunt.advance(Budget::Cases(900), &mut |_, _| ()).is_none());
    assert_eq!(timeless(hunt.runs()[0].report()), timeless(&run(&suite, &settings, 900)));
}

#[test]
fn discards_and_unknowns_are_never_a_pass() {
    let settings = settings(1, Rules::default(), 1);
    let discarding = run(&toy::suite_of(toy::generate, |_, _| Err(NotHeld::Discarded("always"))), &settings, 10);
    assert_eq!((discarding.status(), discarding.cases, discarding.discarded), (Status::Inconclusive, 0, 200));
    let mostly_unknown = now_and_then(NotHeld::Unknown("fuel"), 3, 4);
    let report = run(&mostly_unknown, &settings, 100);
    assert_eq!((report.status(), report.cases), (Status::Inconclusive, 100));
}

#[test]
fn shrinking_does_not_drift_to_another_failure() {
    let suite = toy::suite_of(toy::generate, |term, _| match term.nodes() {
        1 => Err(NotHeld::refuted("leaf", "")),
        2..10 => Ok(()),
        _ => Err(NotHeld::refuted("large", "")),
    });
    let found = (0..20).map(|seed| run(&suite, &settings(seed, Rules::default(), 1), 100).counterexample.unwrap());
    let large: Vec<_> = found.filter(|counterexample| counterexample.kind == "large").collect();
    assert!(large.len() > 10);
    assert!(large.iter().all(|counterexample| (10..=12).contains(&counterexample.nodes)), "{large:?}");
}

#[test]
fn a_panic_is_caught_shrunk_and_reported() {
    let suite = toy::suite_of(toy::generate, |term, _| {
        assert!(!matches!(term, Term::Plus(_)), "no sums");
        Ok(())
    });
    let counterexample = run(&suite, &settings(1, Rules::default(), 2), 100).counterexample.unwrap();
    assert_eq!((counterexample.kind, counterexample.program.as_str()), ("panic", "+ 1 1"));
    assert!(counterexample.explanation.contains("runs.rs") && counterexample.explanation.ends_with("no sums"));

    let broken = toy::suite_of(|_| panic!("no ideas"), toy::safety);
    let counterexample = run(&broken, &settings(1, Rules::default(), 2), 100).counterexample.unwrap();
    assert!(counterexample.explanation.starts_with("The generator panicked"));
}

#[test]
fn a_text_is_tested_once_unless_the_test_samples() {
    let settings = settings(1, toy::unsound(), 1);
    let on =
        |suite: &Suite, text| Run::new(&suite.properties()[0], &settings).advance_on(text, Budget::Cases(50)).cloned();
    assert_eq!(on(&toy::suite(), "+ 1 1").unwrap().cases, 1);
    assert_eq!(on(&toy::suite(), "+ 1 + 1 if false 1 false").unwrap().counterexample.unwrap().program, SMALLEST[0]);
    assert_eq!(on(&toy::suite(), "+").unwrap_err().message, "expected a term");
    let sampling = toy::suite_of(toy::generate, |_, trial| {
        trial.sampler().below(2);
        Ok(())
    });
    assert_eq!(on(&sampling, "1").unwrap().cases, 50);
}

#[test]
fn a_switch_is_flipped_on_top_of_the_edition() {
    let state = |rules: Rules| {
        let probe = toy::suite().probe(&rules);
        (probe.on(Premise::BranchesAgree), probe.on(Premise::Extra))
    };
    assert_eq!(state(Rules::default()), (true, true));
    assert_eq!(state(Rules::default().flip("toy/extra").flip("toy/extra")), (true, false));
    assert_eq!(state(Rules::default().flip("other/extra")), (true, true));
    assert_eq!(state(Rules::new(Edition::Printed)), (true, false));
    assert_eq!(state(Rules::new(Edition::Printed).flip("toy/extra").flip("toy/branches-agree")), (false, true));
}

/// A property that runs out of fuel on each term of at least so many `nodes`.
fn exhausting(nodes: fn() -> u64) -> Property {
    let claim = Claim::new("it", "termination", "Theorem 2", "Every term ends.");
    let test = move |term: &Term, _: &Trial| {
        if term.nodes() as u64 >= nodes() { Err(NotHeld::Unknown("fuel")) } else { Ok(()) }
    };
    Property::new(claim, toy::generate, test)
}

#[test]
fn a_small_case_that_runs_out_of_fuel_is_a_suspect_where_an_end_is_claimed() {
    let with = |property: Property, jobs, size| {
        let mut settings = settings(1, Rules::default(), jobs);
        settings.seeks_suspects = true;
        settings.size = size;
        run(&toy::suite_with(vec![property]), &settings, 300)
    };
    let report = with(exhausting(|| 20).claiming_an_end(), 1, 30);
    let suspect = report.suspect().unwrap();
    assert!(report.counterexample.is_none() && suspect.reason == "fuel" && suspect.nodes < 23, "{suspect:?}");
    assert_eq!(Term::parse(&suspect.program).unwrap().nodes(), suspect.nodes);
    assert_eq!(with(exhausting(|| 20).claiming_an_end(), 2, 30).suspect(), Some(suspect));
    let stored: Report = serde_json::from_str(&serde_json::to_string(&report).unwrap()).unwrap();
    assert_eq!(stored.suspect(), Some(suspect));

    assert_eq!(with(exhausting(|| 20), 1, 30).suspect(), None);
    let large = with(exhausting(|| 60).claiming_an_end(), 1, 100);
    assert!(large.unknown > 0 && large.suspect().is_none());
}

#[test]
fn a_failure_that_no_text_shows_is_a_suspect_and_no_refutation() {
    #[derive(Clone, Hash)]
    struct Misprinted(Term);
    impl Case for Misprinted {
        const EXTENSION: &'static str = "toy";
        fn print(&self) -> String {
            "1".to_owned()
        }
        fn parse(text: &str) -> Result<Self, gainsay_engine::Diagnostic> {
            Term::parse(text).map(Self)
        }
        fn nodes(&self) -> usize {
            self.0.nodes()
        }
    }
    let claim = toy::CLAIM.graded(Evidence::Harm);
    let property =
        Property::new(claim, |choices| Misprinted(toy::generate(choices)), |case, trial| toy::safety(&case.0, trial));
    let report = run(&toy::suite_with(vec![property]), &settings(1, toy::unsound(), 1), 10_000);
    assert_eq!(report.doubt(), Some(Doubt::Suspected));
    assert!(report.suspect().unwrap().explanation.as_ref().unwrap().contains("when it is read back"));
}

#[test]
fn a_case_that_ends_with_more_fuel_is_no_suspect() {
    let mut settings = settings(1, Rules::default(), 1);
    settings.seeks_suspects = true;
    let report = run(&toy::suite_with(vec![exhausting(|| 20 * patience()).claiming_an_end()]), &settings, 300);
    assert!(report.undecided > 0 && report.suspect().is_none());
}

#[test]
fn undecided_conclusions_weigh_more_than_undecided_premises() {
    let settings = settings(1, Rules::default(), 1);
    let doubt = |outcome, one_in| run(&now_and_then(outcome, 1, one_in), &settings, 1000).doubt();
    assert_eq!(doubt(NotHeld::Unknown("fuel"), 100), None);
    assert_eq!(doubt(NotHeld::Unknown("fuel"), 10), Some(Doubt::OpenConclusions));
    assert_eq!(doubt(NotHeld::Unreached("fuel"), 10), None);
    assert_eq!(doubt(NotHeld::Unreached("fuel"), 3), Some(Doubt::Undecided));
    assert_eq!(doubt(NotHeld::suspected("a guess", ""), 300), Some(Doubt::Suspected));
}

#[test]
fn a_case_that_more_fuel_turns_into_a_discard_is_no_suspect() {
    let suspect = |with_more_fuel: gainsay_engine::Outcome| {
        let test = move |_: &toy::Term, _: &gainsay_engine::Trial| {
            if gainsay_engine::patience() > 1 { with_more_fuel.clone() } else { Err(NotHeld::Unknown("fuel")) }
        };
        let suite = toy::suite_with(vec![Property::new(toy::CLAIM, toy::generate, test).claiming_an_end()]);
        let mut settings = toy::settings(1, Rules::default(), 1);
        settings.seeks_suspects = true;
        toy::run(&suite, &settings, 10).doubt() == Some(gainsay_engine::Doubt::Suspected)
    };
    assert!(suspect(Err(NotHeld::Unknown("fuel"))));
    assert!(!suspect(Err(NotHeld::Discarded("a later premise"))));
}
