//! λC, λCμ and λCμc.

#[path = "../harness/mod.rs"]
mod harness;

use gainsay_calculi::coc_mu::{Checker, Language, Program};
use gainsay_engine::{Budget, Case, Edition, Evidence, Probe, Rules, Run, Settings, Status, pursue, testing};
use gainsay_kit::Fuel;
use gainsay_properties::coc_mu::suite;
use harness::{values, verdict};

const FIX: &str = include_str!("../../../examples/coc-mu/fix.cocmu");
const SCOTT: &str = include_str!("../../../examples/coc-mu/scott.cocmu");
const DATA: &str = include_str!("../../../examples/coc-mu/data.cocmu");

#[test]
fn every_property_holds() {
    harness::all_hold(&suite(), 1000);
}

#[test]
fn the_generators_are_strong() {
    let names = ["subject-reduction", "lambda-c-subject-reduction", "case-subject-reduction"];
    let reports = names.map(|name| testing::assert_holds(&suite(), name, 3000));
    reports.iter().for_each(harness::is_strong);
    let mut never = reports[0].rules_never_fired();
    never.retain(|rule| reports.iter().all(|report| report.rules_never_fired().contains(rule)));
    assert_eq!(never, [""; 0]);
}

#[test]
fn as_printed_the_theorems_are_false_and_the_lemma_holds() {
    let printed = Rules::new(Edition::Printed);
    insta::assert_snapshot!(testing::assert_refuted(&suite(), "subject-reduction", &printed, 10_000));
    assert_eq!(
        testing::assert_refuted(&suite(), "progress", &printed, 10_000).program,
        "language lambda_c_mu\neval main = *\n"
    );
    let (suite, mut settings) = (suite(), Settings::new(1));
    settings.rules = printed;
    let mut run = Run::new(suite.property("substitution").unwrap(), &settings);
    assert_eq!(run.advance(Budget::Cases(1000), &mut |_| ()).status(), Status::Held);
}

#[test]
fn the_drafts_examples_run_under_both_rules() {
    for rules in [Rules::default(), Rules::new(Edition::Printed)] {
        let run = |text| values(&suite(), &rules, text);
        assert!(run(FIX)[0].starts_with("fed = fold[μs. Food → s]"), "{:?}", run(FIX));
        assert_eq!(run(FIX)[1], "constant = full");
        assert_eq!(run(SCOTT), ["three = s (s (s o))", "two = s (s o)"]);
        assert_eq!(run(DATA), ["three = suc (suc (suc zero))", "two = suc (suc zero)"]);
        assert_eq!(run(include_str!("../../../examples/coc-mu/by-value.cocmu")), ["unit = λA : *. λx : A. x"]);
    }
}

#[test]
fn the_properties_hold_of_the_examples() {
    let suite = suite();
    for (text, name) in
        [(SCOTT, "subject-reduction"), (DATA, "translation-preserves-types"), (DATA, "translation-evaluates-alike")]
    {
        let mut run = Run::new(suite.property(name).unwrap(), &Settings::new(1));
        assert_eq!(run.advance_on(text, Budget::Cases(1)).unwrap().status(), Status::Held, "{name}");
    }
}

#[test]
fn loops_and_stuck_terms_are_told_apart() {
    assert_eq!(values(&suite(), &Rules::default(), "eval loop = μx. x"), ["loop diverges"]);
    let partial = "data B = t | f  eval it = case f of t ⇒ t";
    assert_eq!(values(&suite(), &Rules::new(Edition::Printed), partial), ["it stuck"]);
    let applied = "def F = μx. x → x  eval it = beta (fold[F] (λy : F. y)) (fold[F] (λy : F. y))";
    assert_eq!(values(&suite(), &Rules::new(Edition::Printed), applied), ["it stuck"]);
    assert_eq!(values(&suite(), &Rules::default(), applied), ["it = fold[μx. x → x] (λy : (μx. x → x). y)"]);
}

#[test]
fn only_lambda_c_has_conversion() {
    let text = |language, term| format!("language {language} assume A : * assume a : (λB : *. B) A def b : A = {term}");
    assert!(verdict(&suite(), &Rules::default(), &text("lambda_c", "a")).is_ok());
    assert!(verdict(&suite(), &Rules::default(), &text("lambda_c_mu", "a")).is_err());
    assert!(verdict(&suite(), &Rules::default(), &text("lambda_c_mu", "beta a")).is_ok());
}

/// The parser refuses these too, but the search for harm builds its terms without it.
#[test]
fn the_checker_of_lambda_c_refuses_the_forms_of_lambda_c_mu() {
    for term in ["μx. x", "beta a"] {
        let text = format!("language lambda_c_mu assume A : * assume a : (λB : *. B) A def it = {term}");
        let mut program = Program::parse(&text).unwrap();
        let is_accepted = |it: &Program| Checker::program(it, &Probe::repaired(), &Fuel::for_case(it)).is_ok();
        assert!(is_accepted(&program), "{term}");
        program.language = Language::Plain;
        assert!(!is_accepted(&program), "{term}");
    }
}

#[test]
fn a_false_lemma_is_pursued_to_harm_only_where_there_is_some() {
    let suite = suite();
    let pursued = |switch, lemma, is_stopped| {
        let mut settings = Settings::new(1);
        settings.rules = harness::without(&suite, switch);
        let mut runs = [lemma, "subject-reduction"].map(|name| Run::new(suite.property(name).unwrap(), &settings));
        assert_eq!(runs[0].advance(Budget::Cases(20_000), &mut |_| ()).status(), Status::Refuted);
        settings.interrupt.store(is_stopped, std::sync::atomic::Ordering::Relaxed);
        let place = pursue(&mut runs, 2000)?;
        runs[place].report().counterexample.as_ref().map(|it| (place, it.evidence))
    };
    assert_eq!(pursued("substitution-shifts", "substitution", false), Some((1, Evidence::Harm)));
    assert_eq!(pursued("substitution-shifts", "substitution", true), None);
    assert_eq!(pursued("fold-type-is-well-formed", "regularity", false), None);
}

#[test]
fn bad_input_gets_a_located_error() {
    let diagnostics = harness::diagnostics(
        &suite(),
        &[
            "language lambda_c\ndef T = μx. x",
            "language lambda_d",
            "data B = t | t",
            "data B = t\nassume A : *",
            "data N = z | s N\neval case z of { z ⇒ z | s n ⇒ n }",
            "data N = z | s N\neval case z of { z ⇒ z }",
            "data N = z | s N\neval case z of { z ⇒ z | s ⇒ z }",
            "data N = z | s N\neval case z of { z ⇒ z | s (n : N) ⇒ s }",
            "data N = z\neval unfold z",
            "data N = z\neval beta z",
            "data N = z\neval fold[N] z",
        ],
    );
    insta::assert_snapshot!(diagnostics);
}

#[test]
fn a_numeral_ten_thousand_deep_works() {
    let text = format!("data N = z | s N eval n = (λx : N. x) {}z{}", "(s ".repeat(10_000), ")".repeat(10_000));
    assert_eq!(values(&suite(), &Rules::default(), &text)[0].matches('s').count(), 10_000);
}
