//! Calculi that are unlike those of the gallery, in the notation that their papers have.

use gainsay_engine::testing::{assert_holds, assert_refuted};
use gainsay_engine::{Class, Rules, Suite};

use crate::{check, file, generated, without};

fn suite(name: &str) -> Suite {
    gainsay_rulebook::suite(&file(&format!("calculi/{name}")))
}

#[test]
fn the_sound_rules_hold() {
    for suite in ["blame", "cbpv", "control", "flow", "fomega", "linear", "modal", "records"].map(suite) {
        for property in suite.properties().iter().filter(|property| property.name() != "linear/weakening") {
            assert_holds(&suite, property.claim().name, 60);
        }
    }
}

#[test]
fn planted_faults_are_found() {
    for (name, claim, switch) in [
        ("cbpv", "preservation", "bind-joins"),
        ("flow", "noninterference", "no-implicit-flow"),
        ("fomega", "preservation", "no-escape"),
        ("fomega", "preservation", "kinded-argument"),
        ("linear", "preservation", "closures-are-checked"),
        ("modal", "closed-code", "box-is-closed"),
    ] {
        let suite = suite(name);
        assert_eq!(assert_refuted(&suite, claim, &without(&suite, switch), 20_000).blamed().len(), 1, "{name}");
    }
}

#[test]
fn a_linear_calculus_has_no_weakening() {
    assert_eq!(assert_refuted(&suite("linear"), "weakening", &Rules::default(), 2000).kind, "lost type");
}

#[test]
fn records_get_several_fields() {
    let suite = suite("records");
    let has_two_fields = |text: &String| ["a", "b", "c"].iter().any(|label| text.contains(&format!("0, {label} = ")));
    assert!((0..300).any(|seed| has_two_fields(&generated(&suite, seed))));
}

#[test]
fn any_judgment_or_reduction_can_be_checked() {
    let suite = suite("records");
    assert!(check(&suite, "Nat <: Top & (Nat & Top)").is_ok());
    assert_eq!(check(&suite, "Top <: Nat").unwrap_err().class, Class::Type);
    assert!(check(&suite, r"(\x : Nat. x) 0 --> 0").is_ok());
    assert_eq!(check(&suite, r"(\x : Nat. x) 0 --> succ 0").unwrap_err().class, Class::Type);
}

/// With intersections every term has endless types.
#[test]
fn subsumption_is_told_which_form_of_type_is_wanted() {
    assert_eq!(check(&suite("records"), "0 0").unwrap_err().class, Class::Type);
}

#[test]
fn a_rule_may_be_named_by_symbols() {
    let suite = suite("modal");
    assert!(suite.calculus().switches().iter().any(|switch| switch.name == "→E-premise-2"));
}
