//! The theorems of Trellys hold, and their counterexamples explain themselves.

#[path = "../harness/mod.rs"]
mod harness;
mod language;
mod parallel;

use gainsay_engine::testing::{assert_holds, assert_refuted};
use gainsay_engine::{Claim, Counterexample, Edition, Ending, NotHeld, Rules};
use gainsay_properties::trellys::suite;

fn refute(property: &str, switch: &str) -> Counterexample {
    harness::refuted(&suite(), switch, property)
}

#[test]
fn every_property_holds_and_most_cases_meet_its_premises() {
    let suite = suite();
    for property in suite.properties() {
        let report = assert_holds(&suite, property.claim().name, 500);
        if property.claim().name == "no-harm" {
            // Most edits by the grammar alone are rejected. That enough are not is a part of holding.
            continue;
        }
        assert!(
            report.cases * 10 > report.attempts() * 7,
            "{}: {} of {}",
            property.name(),
            report.cases,
            report.attempts()
        );
    }
}

#[test]
fn subject_reduction_is_tested_on_varied_programs_that_run() {
    let report = assert_holds(&suite(), "subject-reduction", 5_000);
    harness::is_strong(&report);
    assert_eq!(report.rules_never_fired(), [""; 0]);
}

#[test]
fn the_printed_rules_are_not_confluent() {
    let found = assert_refuted(&suite(), "diamond-raw", &Rules::new(Edition::Printed), 1_000);
    insta::assert_snapshot!(found);
}

#[test]
fn an_erased_non_value_is_shown_to_get_stuck() {
    insta::assert_snapshot!(refute("progress", "irrelevant-argument-is-value"));
}

#[test]
fn a_failure_of_preservation_names_the_step_and_the_rule() {
    insta::assert_snapshot!(refute("subject-reduction", "beta-takes-value"));
}

#[test]
fn the_manual_lists_every_property_and_switch() {
    let (suite, manual) = (suite(), include_str!("../../../docs/calculi/trellys.md"));
    let properties = suite.properties().iter().map(|property| property.claim().name.trim_end_matches("-raw"));
    for name in properties.chain(suite.calculus().switches().iter().map(|switch| switch.name)) {
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn a_term_without_rec_is_found_to_loop() {
    let claim = Claim::new("rec-free-terms-end", "termination", "a conjecture", "A term without rec terminates.");
    let suite = suite().with_lemma(claim, |program| {
        if program.uses("T_REC") {
            return Err(NotHeld::Discarded("it has a rec"));
        }
        let loops = program.evaluate()?.iter().any(|evaluation| evaluation.ending == Ending::Diverges);
        gainsay_engine::statement::expect(!loops, "loop", String::new)
    });
    let found = assert_refuted(&suite, "rec-free-terms-end", &Rules::default(), 100_000);
    assert!(found.program.starts_with("data") && !found.program.contains("rec "), "{found}");
}
