use gainsay_engine::{
    Budget, Claim, Doubt, Hunt, Moment, NotHeld, Outcome, Property, Rules, Run, Settings, Status, Strategy, Suite,
    Survey, Trial,
};

use crate::toy::{self, SMALLEST, Term};

const SURVEY: Survey<'_> =
    Survey { budget: Budget::Cases(2000), seeks_unused_rules: false, extends_runs_of: &|_| false, pursues_harm: false };

/// One property has the generator that makes near misses, and the other has the test that they fail.
fn divided() -> Suite {
    let claim = |name| Claim::new(name, "safety", "Theorem 1", "It holds.");
    let is_typed = |term: &Term, trial: &Trial| -> Outcome {
        term.is_number(trial.probe()).map(drop).ok_or(NotHeld::Discarded("ill typed"))
    };
    toy::suite_with(vec![
        Property::new(claim("typed"), toy::generate, is_typed).sharing("terms"),
        Property::new(claim("safe"), |_| Term::One, toy::safety).sharing("terms"),
    ])
}

/// The counterexample's property and program, and the cases that the hunt took.
fn hunt(rules: Rules, strategy: Strategy, seed: u64, jobs: usize) -> (Option<(String, String)>, u64) {
    let (suite, mut settings) = (divided(), Settings::new(seed));
    (settings.rules, settings.strategy, settings.jobs) = (rules, strategy, jobs);
    let mut hunt = Hunt::new(suite.properties(), &settings);
    let found = hunt.advance(Budget::Cases(2000), &mut |_, _| ()).cloned();
    (found.map(|found| (found.property, found.program)), hunt.cases())
}

#[test]
fn a_guided_hunt_shows_the_leads_of_one_property_to_another() {
    assert_eq!(hunt(toy::unsound(), Strategy::Random, 1, 1), (None, 4000));
    for seed in 0..10 {
        let (property, program) = hunt(toy::unsound(), Strategy::Guided, seed, 1).0.unwrap();
        assert_eq!(property, "toy/safe");
        assert!(SMALLEST.contains(&program.as_str()), "{program}");
    }
}

#[test]
fn with_every_switch_on_there_are_no_leads() {
    assert_eq!(hunt(Rules::default(), Strategy::Guided, 1, 1), (None, 4000));
}

#[test]
fn threads_change_nothing_in_a_guided_hunt() {
    for seed in 0..10 {
        assert_eq!(hunt(toy::unsound(), Strategy::Guided, seed, 1), hunt(toy::unsound(), Strategy::Guided, seed, 3));
    }
}

#[test]
fn a_blind_hunt_shares_cases_only_if_it_is_guided() {
    let (suite, mut settings) = (divided(), toy::settings(1, toy::unsound(), 2));
    let mut hunt = |strategy| {
        settings.strategy = strategy;
        Hunt::blind(suite.properties(), &settings).advance(Budget::Cases(2000), &mut |_, _| ()).cloned()
    };
    assert!(hunt(Strategy::Random).is_none());
    assert_eq!(hunt(Strategy::Guided).unwrap().property, "toy/safe");
}

#[test]
fn a_guided_survey_refutes_a_later_run_and_shows_the_runs_in_order() {
    let (suite, mut settings) = (divided(), toy::settings(1, toy::unsound(), 1));
    settings.strategy = Strategy::Guided;
    let mut runs: Vec<_> = suite.properties().iter().map(|property| Run::new(property, &settings)).collect();
    let mut met = Vec::new();
    let flow = SURVEY.carry_out(&mut runs, &mut |place, _, moment| {
        met.extend((moment == Moment::Rest).then_some(place));
        std::ops::ControlFlow::Continue(())
    });
    assert!(flow.is_continue() && met.starts_with(&[0, 1]), "{met:?}");
    assert_eq!((runs[0].report().cases, runs[0].report().status()), (2000, Status::Held));
    assert!(SMALLEST.contains(&runs[1].report().counterexample.as_ref().unwrap().program.as_str()));
}

#[test]
fn a_suspect_that_only_the_guided_search_meets_keeps_its_run_from_holding() {
    let claim = |name| Claim::new(name, "safety", "Theorem 1", "It holds.");
    let doubts_sums =
        |term: &Term, _: &Trial| if *term == Term::One { Ok(()) } else { Err(NotHeld::suspected("a guess", "")) };
    let suite = toy::suite_with(vec![
        Property::new(claim("doubted"), |_| Term::One, doubts_sums).sharing("terms"),
        Property::new(claim("safe"), toy::generate, toy::safety).sharing("terms"),
    ]);
    let suspect = |strategy| {
        let mut settings = toy::settings(1, Rules::default(), 1);
        settings.strategy = strategy;
        let mut runs: Vec<_> = suite.properties().iter().map(|property| Run::new(property, &settings)).collect();
        assert!(SURVEY.carry_out(&mut runs, &mut |_, _, _| std::ops::ControlFlow::Continue(())).is_continue());
        runs[0].report().suspect().map(|suspect| (runs[0].report().doubt(), suspect.nodes <= 3))
    };
    assert_eq!(suspect(Strategy::Random), None);
    assert_eq!(suspect(Strategy::Guided), Some((Some(Doubt::Suspected), true)));
}

#[test]
fn a_switch_gets_no_credit_for_a_case_that_fails_without_it() {
    let claim = Claim::new("false", "safety", "Theorem 1", "It never holds.");
    let suite = toy::suite_with(vec![Property::new(claim, toy::generate, |_, _| Err(NotHeld::refuted("false", "")))]);
    let mut hunt = Hunt::new(suite.properties(), &toy::settings(1, toy::unsound(), 2));
    assert!(hunt.advance(Budget::Attempts(200), &mut |_, _| ()).is_none());
    assert_eq!(hunt.failing_anyway().map(Property::name).collect::<Vec<_>>(), ["toy/false"]);
}
