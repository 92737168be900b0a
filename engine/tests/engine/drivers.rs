use arbitrary::Unstructured;
use gainsay_engine::{
    Budget, Case, Choices, Generator, NotHeld, Outcome, Rules, Run, Sample, Settings, Strategy, Trial, testing,
};
use quickcheck::{Arbitrary, Gen, QuickCheck};

use crate::toy::{self, SMALLEST, Term};

struct Sums;

impl Generator for Sums {
    type Case = Term;

    fn generate(choices: &mut Choices) -> Term {
        toy::generate(choices)
    }
}

fn enumerating(rules: Rules, size: u32) -> Settings {
    let mut settings = Settings::new(0);
    (settings.rules, settings.size, settings.strategy) = (rules, size, Strategy::Enumerate);
    settings
}

#[test]
fn enumeration_gives_each_case_once_and_ends() {
    // At size 2: `1`; sums of two of the four terms of size 1, of which one is ill typed; and two conditionals.
    let suite = toy::suite();
    let mut run = Run::new(&suite.properties()[0], &enumerating(Rules::default(), 2));
    let report = run.advance(Budget::Cases(1000), &mut |_| ());
    assert_eq!((report.cases, report.discarded, report.distinct_share()), (1 + 9 + 1, 7 + 1, 1.0));
    assert!(run.is_over());
}

#[test]
fn enumeration_finds_a_small_counterexample_early() {
    let report = toy::run(&toy::suite(), &enumerating(toy::unsound(), 30), 100);
    assert!(SMALLEST.contains(&report.counterexample.as_ref().unwrap().program.as_str()));
}

#[test]
fn quickcheck_draws_and_shrinks_our_cases() {
    let is_stuck = |sample: &Sample<Sums>| {
        let outcome = toy::safety(&sample.case(), &Trial::new(toy::suite().probe(&toy::unsound()), 0));
        matches!(outcome, Err(NotHeld::Refuted(_)))
    };
    let mut generator = Gen::from_size_and_seed(30, 1);
    let mut sample = (0..10_000).map(|_| Sample::arbitrary(&mut generator)).find(is_stuck).unwrap();
    while let Some(smaller) = sample.shrink().find(is_stuck) {
        sample = smaller;
    }
    assert!(SMALLEST.contains(&format!("{sample:?}").as_str()), "{sample:?}");
}

#[test]
fn bytes_are_choices_and_no_bytes_are_the_simplest_case() {
    let read = |bytes: &[u8]| {
        let mut input = Unstructured::new(bytes);
        (input.arbitrary::<Sample<Sums>>().unwrap().case().print(), input.len())
    };
    assert_eq!(read(&[]), ("1".to_owned(), 0));
    assert_eq!(read(&[1, 0, 0, 9]), ("+ 1 1".to_owned(), 1));
    assert!((0..20).any(|last| read(&[1, last]).0.len() > 50), "random choices follow a short input");
}

#[test]
fn quickcheck_runs_a_property_and_nothing_but_discards_is_no_pass() {
    let run = |suite| {
        QuickCheck::new().rng(Gen::from_size_and_seed(30, 1)).tests(300).quicktest(testing::holds(&suite, "it"))
    };
    assert_eq!(run(toy::suite()).ok(), Some(300));
    let failure = run(toy::suite_of(toy::generate, |_, _| Err(NotHeld::Discarded("never")))).unwrap_err();
    assert!(format!("{failure:?}").contains("is inconclusive"), "{failure:?}");
}

#[test]
fn a_test_has_the_cases_that_a_run_with_its_seed_has() {
    let sizes = |report: gainsay_engine::Report| (report.sizes().collect::<Vec<_>>(), report.discarded);
    let of_run = toy::run(&toy::suite(), &toy::settings(1, Rules::default(), 2), 500);
    assert_eq!(sizes(testing::assert_holds(&toy::suite(), "it", 500)), sizes(of_run));
}

#[test]
fn a_program_that_is_not_decided_is_no_pass() {
    let result = |outcome: Outcome| {
        let suite = toy::suite_of(toy::generate, move |_, _| outcome.clone());
        format!("{:?}", testing::result_on(&suite, "it", "1"))
    };
    assert!(result(Ok(())).contains("Pass"));
    assert!(result(Err(NotHeld::Unknown("fuel"))).contains("Discard"));
    assert!(result(Err(NotHeld::suspected("a guess", ""))).contains("a case seems to refute it"));
}

#[test]
fn the_test_helpers_find_what_there_is_to_find() {
    assert!(testing::assert_holds(&toy::suite(), "it", 500).cases > 0);
    assert_eq!(testing::assert_refuted(&toy::suite(), "it", &toy::unsound(), 5000).nodes, 6);
    assert!(testing::hunt(&toy::suite(), &Rules::default(), 200).is_none());
    assert_eq!(testing::hunt(&toy::suite(), &toy::unsound(), 5000).unwrap().property, "toy/it");
}

#[test]
#[should_panic(expected = "is inconclusive")]
fn an_inconclusive_run_fails_its_test() {
    let suite = toy::suite_of(toy::generate, |_, _| Err(NotHeld::Unknown("fuel")));
    testing::assert_holds(&suite, "it", 10);
}

/// What this program's test of the helpers prints, if it fails with `variable` set.
fn complaint_with(variable: &str, value: &str) -> String {
    let mut test = std::process::Command::new(std::env::current_exe().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let output = test.arg("the_test_helpers_find").env(variable, value).current_dir(folder.path()).output().unwrap();
    if output.status.success() { String::new() } else { String::from_utf8_lossy(&output.stdout).into_owned() }
}

#[test]
fn the_environment_gives_a_test_its_rules_and_a_mistake_in_it_is_no_pass() {
    for (variable, value, expected) in [
        ("GAINSAY_SWITCHES", "branches-agree", "To find it again: GAINSAY_SEED=1 QUICKCHECK_TESTS="),
        ("GAINSAY_SWITCHES", "toy/branches-agre", "did you mean `toy/branches-agree`?"),
        ("GAINSAY_SWITCHES", "tyo/branches-agree", "did you mean `toy/branches-agree`?"),
        ("GAINSAY_RULES", "print", "must be `repaired` or `printed`"),
        ("QUICKCHECK_TESTS", "0", "must be at least 1"),
        ("QUICKCHECK_TESTS", "many", "must be a whole number"),
    ] {
        assert!(complaint_with(variable, value).contains(expected), "{variable}={value}");
    }
    assert_eq!(complaint_with("GAINSAY_SWITCHES", "mugda/calls-in-let"), "");
}
