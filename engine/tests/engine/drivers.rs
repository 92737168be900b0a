use arbitrary::Unstructured;
use gainsay_engine::{Budget, Case, Choices, Generator, Rules, Run, Sample, Settings, Strategy, Trial, fuzz, testing};
use quickcheck::{Arbitrary, Gen};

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
        matches!(outcome, Err(gainsay_engine::NotHeld::Refuted(_)))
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
}

#[test]
fn a_fuzzers_input_is_shrunk_into_a_program() {
    let suites = [toy::suite()];
    let properties = fuzz::family(&suites, "safety");
    let input = [0, 0, 1, 1, 0, 0, 5, 0, 0, 49, 0];
    assert!(fuzz::refuted(&properties, &Rules::default(), &input).is_none());
    assert!(fuzz::refuted(&properties, &toy::unsound(), &input).is_some());
    assert!(fuzz::refuted(&properties, &toy::unsound(), &[]).is_none());
    let (_, report) = fuzz::shrink(&properties, &toy::unsound(), &input).unwrap();
    assert_eq!(report.counterexample.unwrap().program, SMALLEST[0]);
}

#[test]
fn a_file_that_panics_is_shrunk() {
    assert_eq!(fuzz::shrink_file(&toy::suite(), &Rules::default(), b"+ 1 \xff"), None);
    let (text, message) = fuzz::shrink_file(&toy::suite(), &Rules::default(), b"boom 1 1 false").unwrap();
    assert_eq!((text.as_str(), message.lines().last()), ("boom", Some("boom")));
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
    let suite = toy::suite_of(toy::generate, |_, _| Err(gainsay_engine::NotHeld::Unknown("fuel")));
    testing::assert_holds(&suite, "it", 10);
}
