//! Mugda's properties hold under the repaired rules, and each switch refutes one.

use gainsay_engine::testing::{assert_holds, assert_refuted};
use gainsay_engine::{Budget, Counterexample, Edition, Rules, Run, Settings};
use gainsay_properties::mugda::suite;

/// Each switch that the search refutes in few cases, with the property and the evidence.
const SEARCHED: &[(&str, &str, &str)] = &[
    ("descent-on-diagonal", "termination", "diverges"),
    ("calls-in-arguments", "termination", "diverges"),
    ("bare-name-is-call", "termination", "diverges"),
    ("mutual-calls-recorded", "termination", "diverges"),
    ("calls-in-let", "termination", "diverges"),
    ("coinductive-part-not-smaller", "termination", "diverges"),
    ("coinductive-part-not-smaller", "call-matrices", "false entry"),
    ("fields-are-small", "termination", "diverges"),
    ("no-size-pattern-in-fun", "termination", "diverges"),
    ("cofun-coinductive-in-size", "productivity", "diverges"),
    ("positivity-under-variable", "termination", "diverges"),
    ("positivity-under-datatype", "termination", "diverges"),
    ("variable-not-injective", "progress", "stuck term"),
    ("dot-pattern-compared", "termination", "diverges"),
    ("dot-pattern-compared", "no-harm", "diverges or ill-typed reduct or stuck term or value of another type"),
    ("pi-codomain-compared", "subject-reduction", "ill-typed reduct"),
    ("pi-codomain-compared", "canonical-forms", "value of another type"),
    ("positivity-under-datatype", "consistency", "diverges"),
    ("mutual-calls-recorded", "detours", "diverges"),
    ("size-not-a-result", "loose-sizes", "diverges"),
    ("pi-codomain-compared", "equalities-agree", "different verdicts"),
    ("pi-codomain-compared", "subtypings-agree", "different verdicts"),
    ("substitution-shifts", "subject-reduction", "ill-typed reduct"),
    ("substitution-shifts", "confluence", "two normal forms"),
    ("substitution-shifts", "evaluators-agree", "different normal forms"),
    ("substitution-shifts", "open-terms-agree", "different normal forms"),
    ("call-set-completed", "termination", "diverges"),
    ("call-set-completed", "size-change-criterion", "the procedures disagree"),
    ("call-set-completed", "extended-criterion", "the procedures disagree"),
    ("dot-bounds-itself", "order-is-reflexive", "unknown entry"),
    ("unknown-absorbs", "order-semiring", "a law fails"),
    ("infinity-absorbs-successor", "size-erasure", "a size changes the result"),
    ("printer-encloses-domains", "print-then-parse", "another program or no program"),
    ("clauses-cover", "coverage", "stuck term"),
    ("stuck-match-blocks", "confluence", "two normal forms"),
    ("nullary-fun-unfolds", "progress", "not canonical or stuck term"),
    ("cofun-returns-codata", "productivity", "no constructor"),
    ("substitution-evaluates", "generated-programs-check", "CHK-INF or CHKP-CON or checkinacc"),
    ("equality-unrolls-both-sides", "preorder", "equality not transitive or subtyping not transitive"),
    ("parameter-not-smaller", "termination", "diverges"),
    ("size-only-as-index", "arguments-are-monotone", "not monotone"),
    ("sized-argument-not-in-type", "matched-arguments-are-monotone", "not monotone"),
    ("size-not-a-result", "codata-arguments-are-whole", "partial codata"),
    ("stored-size-not-smaller", "call-matrices", "false entry"),
    ("positive-parameter-takes-no-size", "dot-patterns-hold", "false dot pattern"),
    ("no-step-under-size-binder", "dot-patterns-hold", "false dot pattern"),
];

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

/// The switches under which the checker overlooks a call or a cycle. The saved call graph must show it all the same.
const OVERSIGHTS: [&str; 6] = [
    "calls-in-let",
    "calls-in-arguments",
    "bare-name-is-call",
    "mutual-calls-recorded",
    "descent-on-diagonal",
    "call-set-completed",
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
fn every_property_holds_of_a_few_cases() {
    crate::harness::all_hold(&suite(), 100);
}

#[test]
#[ignore = "takes 10 processor seconds or more"]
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
#[ignore = "takes 10 processor seconds or more"]
fn the_search_refutes_each_switch_of_termination_in_a_few_lines() {
    search_refutes(|property| property == "termination");
}

#[test]
#[ignore = "takes 10 processor seconds or more"]
fn the_search_refutes_each_other_switch_in_a_few_lines() {
    search_refutes(|property| property != "termination");
}

fn search_refutes(is_wanted: fn(&str) -> bool) {
    let suite = suite();
    for &(switch, property, kinds) in SEARCHED.iter().filter(|row| is_wanted(row.1)) {
        let found = assert_refuted(&suite, property, &without(switch), 40_000);
        assert!(kinds.split(" or ").any(|kind| kind == found.kind), "{found}");
        assert!(found.program.lines().count() <= 15, "{found}");
        let is_marked = found.call_graph.as_ref().is_some_and(|graph| graph.contains("color=red"));
        assert!(is_marked || property != "termination" || !OVERSIGHTS.contains(&switch), "{found}");
        assert!(found.program.lines().all(|line| line.chars().count() <= 100), "{found}");
    }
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
fn no_switch_and_no_property_is_left_out() {
    let suite = suite();
    for switch in suite.calculus().switches() {
        assert!(SEARCHED.iter().chain(WITNESSED).any(|row| row.0 == switch.name), "{}", switch.name);
    }
    for property in suite.properties() {
        assert!(SEARCHED.iter().any(|row| row.1 == property.claim().name), "{}", property.name());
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
