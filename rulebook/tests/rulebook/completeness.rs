//! A judgment that the rules derive is never rejected, however little the search is made for those rules.

use gainsay_engine::{Class, Rules, Status};
use gainsay_rulebook::suite;

use crate::{check, file, test_on};

/// A dependent calculus with conversion, to which a test adds forms, steps and typing rules.
fn dependent(forms: &str, steps: &str, rules: &str) -> String {
    format!(include_str!("../features/dependent.template"), forms = forms, steps = steps, rules = rules)
}

/// A simply typed calculus with subsumption, to which a test adds types and the rules of the order.
fn subtyping(types: &str, order: &str) -> String {
    format!(include_str!("../features/subtyping.template"), types = types, order = order)
}

/// An order on function types that changes one side at a time.
const ARROWS: &str = "  Dom: S -> T <: U -> T   if U <: S\n  Cod: S -> T <: S -> U   if T <: U\n";

#[track_caller]
fn is_not_rejected(file: &str, derivable: &str) {
    let verdict = check(&suite(file), derivable);
    assert!(verdict.as_ref().err().is_none_or(|error| error.class == Class::Limit), "{verdict:?}");
}

#[test]
fn a_premise_that_only_another_spelling_of_a_type_meets_is_not_refused() {
    for rules in [
        "  Box: G |- box a : A   if G |- a : A   A != Bool\n",
        "  Box: G |- box a : A   if G |- a : A   A = same Bool\n",
        "  Box: G |- box a : A   if G |- a : A   not A plain\njudgment A plain   in\n  Plain: Bool plain\n",
        "  Box: G |- box a : A   if G |- a : A   A odd\njudgment A odd   in\n  Odd: same A odd\n",
        "  Box: G |- box a : A   if G |- a : A   A ~> B\n",
        "  Box: G |- box a : A   if G |- a : same A\n",
        "  Box: G |- box a : B   if G |- a : A   B = inside(A)\nfunction inside(A) = B\n  inside(same A) = A\n",
    ] {
        is_not_rejected(&dependent("", "", rules), "box true");
    }
}

#[test]
fn types_are_not_told_apart_by_normal_forms_if_reduction_is_not_confluent() {
    let steps = "  Left: either A B ~> A\n  Right: either A B ~> B\n";
    let rules = "  Either: G |- either A B : Type   if G |- A : Type   G |- B : Type\n";
    is_not_rejected(&dependent(" | either A B", steps, rules), ". |- true : Nat");
    assert_eq!(check(&suite(&dependent("", "", "")), ". |- true : Nat").unwrap_err().class, Class::Type);
}

#[test]
fn a_conversion_that_is_no_congruence_may_be_used_inside() {
    let file = dependent(" | Box A", "", "  Box: G |- box a : Box A   if G |- a : A\n");
    let file = file.replace(", everywhere", "").replace("judgment G", "conversion A == B by ~>\njudgment G");
    is_not_rejected(&file, ". |- box true : Box (same Bool)");
}

#[test]
fn an_order_need_not_be_transitive() {
    let suite = suite(&subtyping("", &format!("  NI: Nat <: Int\n  IR: Int <: Real\n{ARROWS}")));
    assert!(check(&suite, "x : Real -> Nat |- x : Nat -> Real").is_ok());
    assert_eq!(check(&suite, "x : Nat -> Nat |- x : Int -> Nat").unwrap_err().class, Class::Type);
}

#[test]
fn transitivity_may_be_needed_after_any_rule() {
    let trans = "  Trans: S <: U   if S <: T   T <: U\n";
    for (types, order, derivable) in [
        (" | S & T", "  Left: S & T <: S\n", "(Nat & Int) & Real <: Nat"),
        (" | S + T", "  Left: S <: S + T\n", "Nat <: (Nat + Int) + Real"),
        (" | Top", "  Top: S <: Top\n  Up: Top <: Top -> Top\n", "Nat <: Top -> Top"),
        ("", &format!("  NI: Nat <: Int\n{ARROWS}"), "Int -> Nat <: Nat -> Int"),
    ] {
        is_not_rejected(&subtyping(types, &format!("{order}{trans}")), derivable);
    }
}

#[test]
fn a_conclusion_that_is_not_decided_is_a_suspect_and_no_pass() {
    let rules = "  Box: G |- box a : A   if G |- a : A   A != Bool\n  Cast: G |- (a : A) : A   if G |- a : A\n";
    let suite = suite(&dependent(" | (a : A)", "  Drop: (a : A) ~> a\n", rules));
    let report = test_on(&suite, "preservation", Rules::default(), "box (true : same Bool)");
    assert_eq!(report.status(), Status::Inconclusive);
    let explanation = report.suspect().unwrap().explanation.as_deref().unwrap();
    assert!(explanation.contains("no derivation was found of"), "{explanation}");
    assert!(explanation.contains("refutes nothing"), "{explanation}");
}

#[test]
fn a_table_has_all_that_its_rules_derive_in_whatever_order_they_come() {
    let suite = suite(&file("features/levels"));
    assert!(check(&suite, "up lo top").is_ok() && check(&suite, "top apart lo").is_ok());
    assert!(check(&suite, "up top lo").is_err() && check(&suite, "lo apart top").is_err());
}

#[test]
fn a_bound_variable_may_be_named_as_a_free_one_is() {
    let file = &file("features/naming");
    is_not_rejected(file, ". |- gen (\\x : X. x) : forall X. X -> X");
    is_not_rejected(file, "x : forall X. X |- open x : X1");
    is_not_rejected(file, "x : X |- again (\\x : X. x) : X");
    assert_eq!(check(&suite(file), "x : X |- x : X -> X").unwrap_err().class, Class::Type);
}

#[test]
fn a_new_location_may_have_any_name() {
    let file = &file("features/fresh");
    assert_eq!(test_on(&suite(file), "another", Rules::default(), "M := .\ne := u\n").status(), Status::Inconclusive);
}
