//! Pure type systems.

use gainsay_engine::{Rules, testing};
use gainsay_properties::pts::suite;

use crate::harness::{self, nested, values, verdict};

#[test]
fn the_generator_is_strong() {
    harness::use_every_rule(&[harness::holds_strongly(&suite(), "subject-reduction", 3000)]);
}

#[test]
fn eta_on_annotated_terms_is_not_confluent() {
    insta::assert_snapshot!(harness::refuted(&suite(), "reduction-has-no-eta", "raw-confluence"));
}

#[test]
fn each_corner_of_the_cube_has_its_own_products() {
    let products = ["ΠA : *. A", "T → *", "* → *"];
    for (system, expected) in [
        ("lambda_simple", [false, false, false]),
        ("lambda_2", [true, false, false]),
        ("lambda_p", [false, true, false]),
        ("lambda_weak_omega", [false, false, true]),
        ("lambda_p2", [true, true, false]),
        ("lambda_omega", [true, false, true]),
        ("lambda_p_weak_omega", [false, true, true]),
        ("lambda_c", [true, true, true]),
    ] {
        let accepts = |product| {
            verdict(&suite(), &Rules::default(), &format!("system {system} assume T : * def it = {product}")).is_ok()
        };
        assert_eq!(products.map(accepts), expected, "{system}");
    }
}

#[test]
fn a_users_system_gets_every_property() {
    let own = |text| suite().calculus().specialise(text).unwrap().unwrap();
    harness::all_hold(&own(include_str!("../../../examples/pts/hol.spec")), 200);
    let unclaimed =
        own("sorts small large top axioms small : large, large : top rules (small, small) (large, small, large)");
    assert!(unclaimed.property("normalisation").is_none());
    harness::all_hold(&unclaimed, 200);
}

#[test]
fn deep_terms_work_and_deeper_ones_are_past_the_limit() {
    let start = "assume N : * assume z : N assume s : N → N eval n = (λx : N. x) ";
    let numeral = |depth| start.to_owned() + &nested(depth, "(s ", "z", ")");
    assert_eq!(values(&suite(), &Rules::default(), &numeral(10_000))[0].matches('s').count(), 10_000);
    assert_eq!(verdict(&suite(), &Rules::default(), &numeral(60_000)).unwrap_err().rule, "nesting");
    let doubling: String = (0..40).map(|n| format!("def a{} = a{n} → a{n} ", n + 1)).collect();
    assert_eq!(verdict(&suite(), &Rules::default(), &format!("assume a0 : * {doubling}")).unwrap_err().rule, "size");
}

#[test]
fn every_property_that_reduces_records_beta() {
    for name in ["normalisation", "confluence", "evaluators-agree"] {
        assert!(!testing::assert_holds(&suite(), name, 200).rules_never_fired().contains(&"β"), "{name}");
    }
}

#[test]
fn a_trace_is_cut_short_and_counts_the_rest() {
    let text = format!("assume N : *\ndef D = λA : *. A → A\neval e = λx : {}N{}. x", "D (".repeat(9), ")".repeat(9));
    let evaluations = harness::evaluate(&suite(), &Rules::default(), &text, true);
    let (last, written) = evaluations[0].trace.split_last().unwrap();
    assert_eq!(*last, format!("({} more steps)", 512 - written.len()));
    assert!(written.concat().len() < 1_100_000 && evaluations[0].value.is_some());
}

#[test]
fn a_long_context_is_printed_with_the_right_names() {
    let assumptions: String = (0..100).map(|number| format!("assume a{number} : A\n")).collect();
    let text = format!("assume A : *\nassume f : A → A → A\n{assumptions}eval e = λx : A. f a3 (f a99 x)");
    assert_eq!(harness::values(&suite(), &Rules::default(), &text), ["e = λx : A. f a3 (f a99 x)"]);
}

#[test]
fn what_a_file_has_and_the_generator_never_builds_is_listed() {
    let gaps = |term| suite().calculus().never_generated(Some(&format!("assume A : *\neval e = {term}")));
    assert_eq!(gaps("λx : A. x"), [""; 0]);
    assert_eq!(gaps("* A"), ["Sort in part 1 of Apply"]);
}
