//! Cedilleum.

#[path = "../harness/mod.rs"]
mod harness;

use gainsay_engine::{Budget, Class, Edition, Rules, Run, Settings, Status, testing};
use gainsay_properties::cedilleum::suite;
use harness::{values, verdict};

const NAT: &str = include_str!("../../../examples/cedilleum/nat.ced");

#[test]
fn every_property_holds() {
    harness::all_hold(&suite(), 600);
}

#[test]
fn the_generator_is_strong() {
    let reports = ["subject-reduction", "canonical-forms"].map(|name| testing::assert_holds(&suite(), name, 2000));
    reports.iter().for_each(harness::is_strong);
    // Subject reduction keeps to the fragment; canonical forms is of the whole language.
    assert_eq!(reports[1].rules_never_fired(), [""; 0]);
}

#[test]
fn a_recursive_call_on_the_datatype_itself_loops() {
    insta::assert_snapshot!(harness::refuted(&suite(), "recursion-is-on-abstract-type", "termination"));
}

#[test]
fn the_examples_run_under_both_rules() {
    for rules in [Rules::default(), Rules::new(Edition::Printed)] {
        let run = |text: &str| values(&suite(), &rules, text);
        assert_eq!(run(NAT)[2], "four = suc (suc (suc (suc zero)))");
        let vectors = run(&format!("#file nat\n{NAT}{}", include_str!("../../../examples/cedilleum/vec.ced")));
        assert_eq!(vectors[2..], ["single = vcons tt vnil", "empty = ff", "length = suc zero"]);
        assert_eq!(
            run(include_str!("../../../examples/cedilleum/church.ced"))[..2],
            ["cNil = λ c . λ n . n", "cNil' = λ c . λ n . n"]
        );
    }
}

/// Each program of the findings, with its repair and the property that it refutes.
const FINDINGS: [(&str, &str, &str); 8] = [
    ("let-substitutes", "regularity", "f = [A : ★ = D] - λ x : A . x ."),
    ("arguments-are-ascribed", "regularity", "g = Λ P : D ➔ ★ . λ h : (Π f : D ➔ D . P (f c)) . h (λ x . x) ."),
    ("chi-kinds-its-type", "regularity", "f = χ (λ A : ★ . D) ·c - c ."),
    (
        "rho-kinds-its-result",
        "regularity",
        "f = Λ P : D ➔ ★ . λ p : P c . ρ (χ {c ≃ (λ x . x) c} - χ {c ≃ c} - β{λ y . y}) - p .",
    ),
    ("types-have-kind-star", "regularity", "f = λ x : (λ A : ★ . A) . x ."),
    (
        "kinds-convert",
        "subject-reduction",
        "T : ★ = D . g : ∀ P : D ➔ ★ . D = Λ P . c . f : ∀ P : T ➔ ★ . D = Λ P : D ➔ ★ . g ·P . main = f ·(λ x : T . D) .",
    ),
    ("untyped-parts-are-scoped", "no-erased-variable", "e : {c ≃ c} = β{Λ x . x} ."),
    ("untyped-parts-are-scoped", "no-erased-variable", "e : {c ≃ c} = β{D} ."),
];

#[test]
fn each_finding_is_refuted_without_its_repair_and_not_with_it() {
    let suite = suite();
    for (repair, property, program) in FINDINGS {
        let text = format!("module M . data D : ★ = | c : D . {program}");
        let status = |rules: Rules| {
            let mut settings = Settings::new(1);
            settings.rules = rules;
            Run::new(suite.property(property).unwrap(), &settings)
                .advance_on(&text, Budget::Attempts(1))
                .unwrap()
                .status()
        };
        assert_eq!(verdict(&suite, &Rules::new(Edition::Printed), &text), Ok(()), "{program}");
        assert_eq!(status(harness::without(&suite, repair)), Status::Refuted, "{program}");
        assert_ne!(status(Rules::default()), Status::Refuted, "{program}");
    }
}

#[test]
fn positivity_is_not_strict() {
    let class = |field| {
        verdict(&suite(), &Rules::default(), &format!("{NAT} data I : ★ = | i : {field} ➔ I ."))
            .err()
            .map(|it| it.class)
    };
    assert_eq!(["(Nat ➔ I)", "((I ➔ Nat) ➔ Nat)", "(∀ P : I ➔ ★ . Nat)"].map(class), [None; 3]);
    assert_eq!(["(I ➔ Nat)", "((Nat ➔ I) ➔ Nat)", "(λ X : ★ . X) ·I"].map(class), [Some(Class::Positivity); 3]);
}

#[test]
fn positivity_is_read_alike_under_both_rules() {
    for rules in [Rules::default(), Rules::new(Edition::Printed)] {
        let accepts = |field| {
            verdict(&suite(), &rules, &format!("module M . data D : ★ = | c : D . data I : ★ = | i : {field} ➔ I ."))
                .is_ok()
        };
        assert_eq!(["(D ➔ I)", "((I ➔ I) ➔ D)"].map(accepts), [true, false]);
    }
}

#[test]
fn a_term_that_grows_for_ever_runs_out_of_fuel_in_conversion() {
    let text = "module L . e : {(λ x . x x x) (λ x . x x x) ≃ λ y . y} = β .";
    assert_eq!(verdict(&suite(), &Rules::default(), text).map_err(|it| it.class), Err(Class::Limit));
}

#[test]
fn a_module_sees_only_what_it_imports() {
    let check =
        |text: &str| verdict(&suite(), &Rules::default(), &format!("#file nat\n{NAT}{text}")).map_err(|it| it.message);
    assert_eq!(
        check("#file two\nmodule Two . import nat . two = suc (suc zero) . module M . import two . n = suc two ."),
        Ok(())
    );
    assert_eq!(check("module M . n = zero ."), Err("`zero` is not in scope".to_owned()));
    assert_eq!(check("module M . data Own : ★ = zero : Own ."), Ok(()));
    assert_eq!(check("module M . import nat . zero = tt ."), Err("`zero` is defined twice".to_owned()));
}

#[test]
fn a_looping_conversion_is_unknown_and_a_loop_is_certified() {
    let omega = "(λ x . x x) (λ x . x x)";
    assert_eq!(
        values(&suite(), &Rules::default(), &format!("module M . loop : {{λ x . x ≃ λ x . x}} = β{{{omega}}} .")),
        ["loop diverges"]
    );
    let text = format!("module M . e : {{{omega} ≃ λ x . x}} = β .");
    assert_eq!(verdict(&suite(), &Rules::default(), &text).unwrap_err().class, Class::Limit);
}

#[test]
fn holes_and_bad_input_get_a_located_error() {
    let texts = [
        "f : ∀ A : ★ . A ➔ N ➔ A = Λ A . λ a . λ n .\n  μ rec . n { | z ➔ a | s p ➔ ● } .",
        "CastE ◂ Π A : ★ . (A ➔ ★) ➔ ★ = ● .",
        "f : N = θ s z .",
        "f : N ➾ N = Λ n . n .",
        "f : N ➔ N = λ n . μ rec . n { | z ➔ z | s p ➔ rec n } .",
        "f : N ➔ N = λ n . μ' n { | z ➔ z } .",
        "f : N ➔ N = λ n . μ' n { | z ➔ z | s -p ➔ z } .",
        "f = λ n . n .",
        "e : {z ≃ s z} = β .",
        "data T : ★ = | t : (T ➔ N) ➔ T .",
        "data L (A : ★) : ★ = | l : L ·N ➔ L .",
        "f = s z",
        "{- never closed",
    ];
    let texts = texts.map(|text| format!("module M .\ndata N : ★ = | z : N | s : N ➔ N .\n{text}"));
    let diagnostics = harness::diagnostics(&suite(), &texts.each_ref().map(String::as_str));
    insta::assert_snapshot!(diagnostics);
}

#[test]
fn a_numeral_ten_thousand_deep_works() {
    let text = format!(
        "module M . data N : ★ = z : N | s : N ➔ N . n = [x = {}z{}] - x .",
        "(s ".repeat(10_000),
        ")".repeat(10_000)
    );
    assert_eq!(values(&suite(), &Rules::default(), &text)[0].matches('s').count(), 10_000);
}
