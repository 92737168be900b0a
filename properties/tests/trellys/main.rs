//! The theorems of Trellys: each holds, each can fail, and each switch is refuted by a short program.

#[path = "../harness/mod.rs"]
mod harness;
mod language;
mod parallel;

use gainsay_engine::testing::{assert_holds, assert_refuted};
use gainsay_engine::{Claim, Counterexample, Edition, Ending, NotHeld, Rules};
use gainsay_properties::trellys::suite;

/// A property, a switch that refutes it, and the way in which it then fails.
const REFUTATIONS: &[(&str, &str, &str)] = &[
    ("subject-reduction", "beta-takes-value", "ill-typed reduct"),
    ("subject-reduction-parallel", "substitution-shifts", "wrong reduct or ill-typed reduct"),
    ("progress", "irrelevant-argument-is-value", "stuck term"),
    ("progress", "erased-variable-is-unused", "stuck term"),
    ("progress", "erased-field-is-unused", "stuck term"),
    ("progress", "erasure-keeps-arrow-relevance", "stuck term"),
    ("progress", "conv-annotation-is-irrelevant", "stuck term"),
    ("progress", "rec-body-is-value", "stuck term"),
    ("progress", "rec-type-is-arrow", "stuck term"),
    ("progress", "argument-has-domain-type", "stuck term"),
    ("progress", "case-is-exhaustive", "stuck term"),
    ("progress", "constructors-are-distinct", "stuck term"),
    ("no-harm", "erased-variable-is-unused", "stuck term or value of the wrong form"),
    ("canonical-forms", "case-branches-agree", "value of the wrong form"),
    ("equality-soundness", "injectivity-takes-values", "false equation"),
    ("equality-soundness", "irrelevant-lambda-congruence", "false equation"),
    ("erasure-safety", "conv-proof-is-value", "stuck term"),
    ("erasure-safety", "join-has-common-reduct", "stuck term"),
    ("erasure-safety", "irrelevant-field-is-value", "stuck term"),
    ("erasure-typing", "constructors-are-fresh", "ill-formed context"),
    ("erasure-substitution", "substitution-shifts", "different terms"),
    ("erasure-values", "erasure-keeps-placeholders", "not a value"),
    ("erasure-scope", "case-equation-is-unused", "erased variable"),
    ("irrelevance", "erased-variable-is-unused", "different results"),
    ("erasure-simulation", "irrelevant-argument-is-value", "different results"),
    ("diamond", "substitution-shifts", "open diamond"),
    ("diamond-raw", "irrelevant-lambda-congruence", "open diamond"),
    ("triangle", "irrelevant-lambda-congruence", "open triangle"),
    ("triangle-raw", "substitution-shifts", "open triangle"),
    ("confluence", "beta-takes-value", "no common reduct"),
    ("normal-forms", "beta-takes-value", "two normal forms"),
    ("confluence-raw", "irrelevant-lambda-congruence", "no common reduct"),
    ("evaluation-is-parallel", "substitution-shifts", "not a parallel step"),
    ("evaluation-is-parallel-raw", "substitution-shifts", "not a parallel step"),
    ("generated-programs-check", "variable-type-is-shifted", "well-typed program rejected"),
    ("print-then-parse", "printer-brackets-arguments", "different program"),
    ("evaluators-agree", "checker-evaluates-every-field", "different results"),
    ("parallel-decision", "substitution-shifts", "wrong decision"),
    ("head-preservation", "constructor-head-needs-values", "lost head"),
    ("joinable-heads", "constructor-head-needs-values", "different heads"),
    ("joinable-injectivity", "abort-stays-inside-types", "parts not joinable"),
    ("parallel-substitution", "irrelevant-lambda-congruence", "unrelated instances"),
    ("joinable-substitution", "substitution-shifts", "unrelated instances"),
    ("joinable-equivalence", "irrelevant-lambda-congruence", "not transitive"),
    ("parallel-context", "irrelevant-lambda-congruence", "unrelated instances"),
    ("joinable-context", "irrelevant-lambda-congruence", "unrelated instances"),
    ("reduct-free-variables", "substitution-shifts", "new variable"),
    ("evaluation-substitution", "substitution-shifts", "unrelated instances"),
    ("erased-regularity", "conv-result-is-type", "ill-formed type"),
    ("context-conversion", "variable-type-is-shifted", "ill typed after conversion"),
    ("erased-substitution", "variable-type-is-shifted", "ill typed after substitution"),
    ("unique-constructors", "constructors-are-distinct", "two declarations"),
    ("erased-inversion", "equation-sides-are-typed", "ill-typed part"),
    ("equality-equivalence", "variable-type-is-shifted", "unprovable consequence"),
    ("introduction-inversion", "conv-result-is-type", "ill-typed fields or unprovable equation"),
    ("unique-types", "empty-case-is-annotated", "two types"),
    ("typed-free-variables", "conv-annotation-is-in-scope", "unbound variable"),
    ("weakening", "variable-type-is-shifted", "ill typed after weakening"),
    ("substitution", "variable-type-is-shifted", "ill typed after substitution"),
    ("substitution-in-section-2", "substituted-value-is-typed", "ill typed after substitution"),
    ("inversion", "binder-type-is-type", "ill-typed part"),
    ("regularity", "application-result-is-type", "ill-formed type"),
    ("strengthening", "variable-type-is-shifted", "ill typed after strengthening"),
    ("admissible-applications", "variable-type-is-shifted", "application rejected"),
];

fn refute(property: &str, switch: &str) -> Counterexample {
    harness::refuted(&suite(), switch, property)
}

fn assert_short_refutations(rows: &[(&str, &str, &str)]) {
    for &(property, switch, kind) in rows {
        let found = refute(property, switch);
        assert!(kind.split(" or ").any(|kind| kind == found.kind), "{found}");
        let lines: Vec<_> = found.program.lines().collect();
        assert!(lines.len() <= 15 && lines.iter().all(|line| line.chars().count() <= 100), "{found}");
        assert!(!found.explanation.contains("read back"), "{found}");
    }
}

#[test]
#[ignore = "takes 10 processor seconds or more"]
fn the_headline_theorems_fail_without_their_premises() {
    assert_short_refutations(&REFUTATIONS[..REFUTATIONS.len() / 2]);
}

#[test]
#[ignore = "takes 10 processor seconds or more"]
fn the_other_properties_fail_without_their_premises() {
    assert_short_refutations(&REFUTATIONS[REFUTATIONS.len() / 2..]);
}

#[test]
fn every_property_and_every_switch_has_a_refutation() {
    let suite = suite();
    for property in suite.properties() {
        assert!(REFUTATIONS.iter().any(|row| row.0 == property.claim().name), "{}", property.name());
    }
    for switch in suite.calculus().switches() {
        assert!(REFUTATIONS.iter().any(|row| row.1 == switch.name), "{}", switch.name);
    }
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
    let (suite, manual) = (suite(), include_str!("../../../docs/trellys.md"));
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
