//! Mugda's properties hold under the repaired rules, and each switch refutes one.

use gainsay_engine::testing::{assert_holds, assert_refuted};
use gainsay_engine::{Budget, Counterexample, Edition, Rules, Run, Settings};
use gainsay_properties::mugda::suite;

/// Each repair with a program in `examples/mugda/findings`, and the property that this refutes without the repair.
const WITNESSED: &[(&str, &str, &str)] = &[
    ("parameter-not-smaller", "termination", "diverges"),
    ("stored-size-not-smaller", "termination", "diverges"),
    ("stored-size-not-smaller", "call-matrices", "false entry"),
    ("size-only-as-index", "termination", "diverges"),
    ("sized-argument-not-in-type", "termination", "diverges"),
    ("size-not-a-result", "termination", "diverges"),
    ("stored-argument-not-in-type", "termination", "diverges"),
    ("equality-unrolls-both-sides", "subject-reduction", "ill-typed reduct"),
    ("positive-parameter-takes-no-size", "subject-reduction", "ill-typed reduct"),
    ("no-step-under-size-binder", "subject-reduction", "ill-typed reduct"),
    ("stuck-match-blocks", "subject-reduction", "ill-typed reduct"),
    ("nullary-fun-unfolds", "progress", "stuck term"),
    ("cofun-returns-codata", "progress", "stuck term"),
    ("substitution-evaluates", "generated-programs-check", "CHK-INF"),
];

fn without(switch: &str) -> Rules {
    Rules::default().flip(&format!("mugda/{switch}"))
}

/// What the program in `examples/mugda/findings/SWITCH.ma` refutes of `property`.
fn witness(switch: &str, property: &str, rules: Rules) -> Option<Counterexample> {
    let path = format!("{}/../examples/mugda/findings/{switch}.ma", env!("CARGO_MANIFEST_DIR"));
    let (suite, mut settings) = (suite(), Settings::new(1));
    settings.rules = rules;
    let mut run = Run::new(suite.property(property).unwrap(), &settings);
    run.advance_on(&std::fs::read_to_string(path).unwrap(), Budget::Attempts(20)).unwrap().counterexample.clone()
}

#[test]
fn every_property_holds_and_most_cases_meet_its_premises() {
    let suite = suite();
    for property in suite.properties() {
        let report = assert_holds(&suite, property.claim().name, 1_000);
        let is_mostly_rejected = ["no-harm", "consistency", "canonical-forms", "detours", "loose-sizes"];
        let tenths = if is_mostly_rejected.contains(&property.claim().name) { 2 } else { 7 };
        assert!(
            report.cases * 10 > report.attempts() * tenths,
            "{}: {} of {}",
            property.name(),
            report.cases,
            report.attempts()
        );
    }
}

#[test]
fn subject_reduction_cases_are_large_distinct_and_use_every_rule() {
    let report = assert_holds(&suite(), "subject-reduction", 6_000);
    assert!(report.median_nodes() >= 30, "{}", report.median_nodes());
    assert!(report.stepped_share() >= 0.8, "{}", report.stepped_share());
    assert!(report.distinct_share() >= 0.95, "{}", report.distinct_share());
    assert!(report.unknown_share() < 0.05, "{}", report.unknown_share());
    assert_eq!(report.rules_never_fired(), [""; 0]);
}

#[test]
fn each_finding_refutes_the_printed_rules_and_needs_just_its_own_repair() {
    for &(switch, property, kind) in WITNESSED {
        for rules in [without(switch), Rules::new(Edition::Printed)] {
            assert_eq!(witness(switch, property, rules).map(|found| found.kind), Some(kind), "{switch}");
        }
        assert!(witness(switch, property, Rules::default()).is_none(), "{switch}");
    }
}

#[test]
fn a_stored_parameter_gives_the_same_loop_as_a_stored_size() {
    let found = witness("stored-parameter", "termination", without("stored-argument-not-in-type"));
    assert_eq!(found.map(|found| found.kind), Some("diverges"));
    assert!(witness("stored-parameter", "termination", Rules::default()).is_none());
}

#[test]
fn a_value_may_differ_from_its_type_by_unrolling_and_by_sizes() {
    let text = "codata C (g : (A : Set) -> A -> A) : Set { c : C g }\n\
                cofun f : C (\\A -> \\x -> x) { f = c (\\A -> \\x -> x) }\n\
                data Is : C (\\A -> \\x -> x) -> Set { is : (x : C (\\A -> \\x -> x)) -> Is x }\n\
                fun same : (x : C (\\A -> \\x -> x)) -> Is x -> Is x { same x y = y }\n\
                sized data One : Size -> Set { one : (i : Size) -> One ($ i) }\n\
                eval let main : Is f = is (c (\\A -> \\x -> x))\n\
                eval let small : One ($ #) = one #";
    let (suite, settings) = (suite(), Settings::new(1));
    for property in ["canonical-forms", "no-harm"] {
        let mut run = Run::new(suite.property(property).unwrap(), &settings);
        let report = run.advance_on(text, Budget::Attempts(1)).unwrap();
        assert!(report.cases == 1 && report.counterexample.is_none(), "{property}");
    }
}

#[test]
fn the_search_refutes_the_printed_rules() {
    let printed = Rules::new(Edition::Printed);
    assert_eq!(assert_refuted(&suite(), "termination", &printed, 40_000).kind, "diverges");
    assert_eq!(assert_refuted(&suite(), "subject-reduction", &printed, 40_000).kind, "ill-typed reduct");
}

#[test]
fn counterexamples_explain_themselves() {
    let explained = |switch, property| {
        let found = witness(switch, property, without(switch)).unwrap();
        format!("{found}\n{}", found.call_graph.as_deref().unwrap_or_default())
    };
    insta::assert_snapshot!("loop", explained("parameter-not-smaller", "termination"));
    insta::assert_snapshot!("ill_typed_reduct", explained("equality-unrolls-both-sides", "subject-reduction"));
    insta::assert_snapshot!("false_entry", explained("stored-size-not-smaller", "call-matrices"));
}

#[test]
fn the_search_for_harm_finds_a_call_that_the_program_lacks() {
    let text = "data N : Set { z : N; s : N -> N }\n\
                fun f : N -> N -> N { f z y = y; f (s x) z = x; f (s x) (s y) = let r : N = f (s y) (s x) in r }";
    let suite = suite();
    let mut settings = Settings::new(1);
    settings.rules = without("calls-in-let");
    let mut run = Run::new(suite.property("no-harm").unwrap(), &settings);
    let found = run.advance_on(text, Budget::Attempts(1)).unwrap().counterexample.clone().unwrap();
    assert!(found.kind == "diverges" && found.explanation.contains("eval let harm : N = f"), "{found}");
    assert!(!found.program.contains("eval"), "{found}");
}

#[test]
fn the_search_for_harm_blames_no_term_that_the_checker_rejects() {
    // Without the repair, the type of `f #` is not a subtype of itself.
    let text = "sized data D : Size -> Set { c : (i : Size) -> D ($ i) }\n\
                fun f : Size -> (g : D # -> Size) -> D (g (c #)) -> Size { f i g x = # }";
    let suite = suite();
    let mut settings = Settings::new(1);
    settings.rules = without("size-not-a-result");
    let report =
        Run::new(suite.property("no-harm").unwrap(), &settings).advance_on(text, Budget::Attempts(1)).cloned().unwrap();
    assert!(report.cases == 1 && report.counterexample.is_none());
}
