//! What the language has and the gallery does not use.

use gainsay_engine::testing::{assert_holds, assert_refuted};
use gainsay_engine::{Class, Ending, EvalOptions, Rules};
use gainsay_rulebook::{Rulebook, suite};

use crate::{check, file, gallery_file, test_on, without};

#[test]
fn an_erasure_is_tested_and_integers_are_added() {
    let suite = suite(&file("features/irrelevance"));
    for claim in ["preservation", "progress", "erasure"] {
        assert_holds(&suite, claim, 300);
    }
    let found = assert_refuted(&suite, "erasure", &without(&suite, "erased-is-unused"), 2000);
    assert_eq!(found.kind, "erased variable is used");
    let mut options = EvalOptions::default();
    options.trace = true;
    let evaluated =
        suite.calculus().evaluate(r"(\x : Int. x + x) (1 + 2)", &suite.probe(&Rules::default()), &options).unwrap();
    assert_eq!((evaluated[0].ending, evaluated[0].value.as_deref()), (Ending::Value, Some("6")));
    assert!(evaluated[0].trace[2].starts_with("→ (Beta) 3 + 3"), "{:?}", evaluated[0].trace);
}

#[test]
fn transitivity_and_subsumption_are_recognised() {
    let suite = suite(&file("features/numbers"));
    let remarks = suite.calculus().remarks().join("\n");
    assert!(remarks.contains("Trans is recognised as transitivity"));
    assert!(remarks.contains("Sub is recognised as subsumption"));
    assert_holds(&suite, "preservation", 300);
    assert_holds(&suite, "substitution", 300);
    assert_refuted(&suite, "preservation", &without(&suite, "Arrow-premise-1"), 20_000);
    assert_refuted(&suite, "consistent", &without(&suite, "Sub-premise-2"), 20_000);
}

#[test]
fn an_equivalence_is_recognised_as_a_conversion() {
    let equality = "judgment A =b B   in, in\n  Step: a =b b   if a ~> b\n  Refl: a =b a\n  Sym: a =b b   if b =b a\n  \
                    Trans: a =b c   if a =b b   b =b c\n\njudgment G";
    let file = gallery_file("tiny").replace("judgment G", &equality.replace("=b", "=~")).replace("A == B", "A =~ B");
    assert_holds(&suite(&file), "preservation", 100);
}

#[test]
fn a_search_that_does_not_end_is_unknown_and_no_rejection() {
    let looping =
        "calculus looping\nterm a ::= z | s a\njudgment a ok   in\n  Up: a ok   if s a ok\nlemma never: a ok ==> false";
    assert_eq!(check(&suite(looping), "z").unwrap_err().class, Class::Limit);
}

#[test]
fn progress_is_unknown_of_a_term_that_is_still_stepping_and_holds_of_one_that_comes_back() {
    let suite = suite(&file("features/clock"));
    let [ticking, spinning] = ["tick 0", "spin"].map(|term| test_on(&suite, "progress", Rules::default(), term));
    assert!(ticking.cases == 0 && ticking.unknown > 0);
    assert!(spinning.cases > 0 && spinning.unknown == 0);
}

#[test]
fn a_lemma_about_a_step_is_tested_on_the_reducts_too() {
    let suite = suite(&gallery_file("java-conditional"));
    let program = "true ? (let x : Object = new String in true ? x : new Integer) : new Object";
    let report = test_on(&suite, "preservation", Rules::new(gainsay_engine::Edition::Printed), program);
    assert!(report.counterexample.is_some());
}

#[test]
fn long_chains_of_operators_are_read() {
    let suite = suite(&gallery_file("lambda-c"));
    let arrows = "A → ".repeat(1500);
    assert!(check(&suite, &format!("A : * ⊢ {arrows}A : _")).is_ok());
    assert_eq!(check(&suite, &format!("λf : *. f{}", " f".repeat(1500))).unwrap_err().class, Class::Type);
    let unclosed = check(&suite, &format!("({}A", "A → ".repeat(40))).unwrap_err();
    assert!(unclosed.notes.concat().contains("`)`"), "{unclosed:?}");
}

#[test]
fn typesetting_shows_the_variant_in_force_and_obeys_no_text() {
    let file = gallery_file("eta-cumulative").replace("- Product", "- \\input{x}$");
    let rulebook = Rulebook::read(&file).unwrap();
    let repaired = rulebook.typeset(&Rules::default());
    assert!(repaired.contains("\\dfrac{{\\Gamma }"), "{repaired}");
    assert!(!repaired.contains("\\input") && !repaired.contains("{Eta}"), "{repaired}");
    assert!(rulebook.typeset(&without(rulebook.suite(), "no-eta-reduction")).contains("{Eta}"));
}
