//! Trellys.

use gainsay_engine::testing::assert_refuted;
use gainsay_engine::{Claim, Class, Ending, NotHeld, Rules};
use gainsay_properties::trellys::suite;

use crate::harness::{self, nested, printed, refuted, verdict};

fn values(text: &str) -> Vec<String> {
    harness::values(&suite(), &Rules::default(), text)
}

#[test]
fn subject_reduction_is_tested_on_varied_programs_that_run() {
    harness::use_every_rule(&[harness::holds_strongly(&suite(), "subject-reduction", 5_000)]);
}

#[test]
fn the_printed_rules_are_not_confluent() {
    insta::assert_snapshot!(assert_refuted(&suite(), "diamond-raw", &printed(), 1_000));
}

#[test]
fn an_erased_non_value_is_shown_to_get_stuck() {
    insta::assert_snapshot!(refuted(&suite(), "irrelevant-argument-is-value", "progress"));
}

#[test]
fn a_failure_of_preservation_names_the_step_and_the_rule() {
    insta::assert_snapshot!(refuted(&suite(), "beta-takes-value", "subject-reduction"));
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

#[test]
fn the_manuals_first_example_runs() {
    let manual = include_str!("../../../docs/calculi/trellys.md");
    assert_eq!(values(manual.split("```").nth(1).unwrap()), ["first = 5", "sum = join"]);
}

#[test]
fn a_trace_names_each_rule() {
    let text = "def f := rec f : [a : ⋆] → Nat → Nat. λ[a : ⋆] (n : Nat).
        case n of { 0 ⇒ abort_{Nat} | S (m : Nat) ⇒ S (f [a] m) }
        eval main := f [Nat] 1";
    insta::assert_snapshot!(harness::evaluate(&suite(), &Rules::default(), text, true)[0].trace.join("\n"));
}

#[test]
fn every_prefix_and_every_deletion_of_an_example_gets_a_verdict() {
    let (suite, text) = (suite(), include_str!("../../../examples/trellys/accepted/vectors.trellys"));
    let probe = suite.probe(&Rules::default());
    let mut rejected = 0;
    for (at, character) in text.char_indices() {
        for damaged in [text[..at].to_owned(), format!("{}{}", &text[..at], &text[at + character.len_utf8()..])] {
            if let Err(error) = suite.calculus().check(&damaged, &probe).verdict {
                assert!(error.position(&damaged).0 > 1 || at < 2, "{error} has no place in {damaged}");
                rejected += 1;
            }
        }
    }
    assert!(rejected > text.chars().count(), "{rejected}");
}

#[test]
fn deep_terms_are_checked_and_run() {
    const DEPTH: usize = 10_000;
    let nested = |open, inside, close| nested(DEPTH, open, inside, close);
    let double = "def double := rec f : Nat → Nat. λn : Nat. case n of { 0 ⇒ 0 | S (m : Nat) ⇒ S (S (f m)) }";
    assert_eq!(values(&format!("{double}\neval n := double 10000")), ["n = 20000"]);
    assert_eq!(values(&format!("eval n := {}", nested("S (", "0", ")"))), ["n = 10000"]);
    assert_eq!(values(&format!("eval n := {}", nested("(", "0", ")"))), ["n = 0"]);
    assert_eq!(values(&format!("eval n := {}", nested("(λx : Nat. x) (", "0", ")"))), ["n = 0"]);
    assert_eq!(values(&format!("eval n := {}", nested("let x : Nat := 0 in ", "x", ""))), ["n = 0"]);
    assert_eq!(values(&format!("eval n := {}", nested("conv ", "0", " at Nat"))), ["n = 0"]);
    assert_eq!(values(&format!("eval n := {}", nested("case ", "0", " of { 0 ⇒ 0 | S (n : Nat) ⇒ n }"))), ["n = 0"]);
    for (open, inside) in [("λx : Nat. ", "x"), ("λ[x : Nat]. ", "0"), ("Nat → ", "Nat")] {
        assert!(values(&format!("eval n := {}", nested(open, inside, "")))[0].len() > 5 * DEPTH);
    }
}

#[test]
fn input_past_a_limit_is_not_rejected_but_undecided() {
    let doubling =
        (1..40).fold("def d0 := ⋆".to_owned(), |text, n| format!("{text}\ndef d{n} := d{0} = d{0}", n - 1));
    let exploding = format!("def f := λa : ⋆. a = a\neval p := join_{{{}⋆{} = ⋆}}", "f (".repeat(60), ")".repeat(60));
    let texts = [format!("eval n := {}", "(".repeat(200_000)), doubling, exploding];
    for text in texts {
        assert_eq!(verdict(&suite(), &Rules::default(), &text).unwrap_err().class, Class::Limit);
    }
}
