//! A test for each property, named `holds::CALCULUS::FAMILY::PROPERTY`, so that `cargo test erasure` runs a family.
//!
//! Each is one call of [`testing::assert_holds`], which runs the property on `quickcheck`'s runner.

use std::sync::LazyLock;

use gainsay_engine::{Suite, testing};

/// Makes a module for a calculus, one in that for each family, and a test in that for each property.
macro_rules! tests {
    ($calculus:ident, $cases:literal cases; $($family:ident: $($property:ident),*;)*) => {
        mod $calculus {
            use gainsay_properties::$calculus::suite;

            $(mod $family {
                $(#[test]
                fn $property() {
                    crate::holds::test(&super::suite(), stringify!($property), $cases);
                })*
            })*

            #[test]
            fn every_property_has_its_test() {
                let listed = [$($(concat!(stringify!($family), "::", stringify!($property))),*),*];
                crate::holds::assert_lists_all(&suite(), listed.map(|name| name.replace('_', "-")).into());
            }
        }
    };
}

tests! {
    trellys, 500 cases;
    subject_reduction: subject_reduction, subject_reduction_parallel, progress, canonical_forms, equality_soundness;
    soundness: no_harm;
    erasure: erasure_safety, erasure_typing, erasure_substitution, erasure_values, erasure_scope, irrelevance,
        erasure_simulation;
    confluence: diamond, diamond_raw, triangle, triangle_raw, confluence, confluence_raw, evaluation_is_parallel,
        evaluation_is_parallel_raw, normal_forms;
    sanity: generated_programs_check, print_then_parse, evaluators_agree, parallel_decision;
    lemmas: head_preservation, joinable_heads, joinable_injectivity, parallel_substitution, joinable_substitution,
        joinable_equivalence, parallel_context, joinable_context, reduct_free_variables, evaluation_substitution,
        erased_regularity, context_conversion, erased_substitution, unique_constructors, erased_inversion,
        equality_equivalence, introduction_inversion, unique_types, typed_free_variables, weakening, substitution,
        substitution_in_section_2, inversion, regularity, strengthening, admissible_applications;
}

tests! {
    mugda, 1_000 cases;
    subject_reduction: subject_reduction, progress, canonical_forms, preorder;
    soundness: no_harm, consistency;
    erasure: size_erasure;
    confluence: confluence;
    termination: termination, detours, loose_sizes, productivity, call_matrices, order_is_reflexive,
        size_change_criterion, extended_criterion, order_semiring;
    lemmas: arguments_are_monotone, matched_arguments_are_monotone, codata_arguments_are_whole, dot_patterns_hold;
    sanity: coverage, generated_programs_check, print_then_parse, evaluators_agree, open_terms_agree, equalities_agree,
        subtypings_agree;
}

tests! {
    pts, 1_000 cases;
    subject_reduction: subject_reduction, substitution;
    lemmas: unique_types, strengthening, regularity, weakening;
    confluence: diamond, confluence, raw_diamond, raw_confluence;
    termination: normalisation;
    soundness: no_harm;
    sanity: generated_programs_check, accepted_is_derivable, derivable_is_accepted, evaluators_agree, print_then_parse;
}

tests! {
    coc_mu, 1_000 cases;
    subject_reduction: subject_reduction, progress, substitution, lambda_c_subject_reduction, lambda_c_progress,
        case_subject_reduction, case_progress;
    confluence: lambda_c_determinism;
    lemmas: regularity;
    soundness: no_harm;
    translation: translation_preserves_types, translation_evaluates_alike;
    sanity: generated_programs_check, print_then_parse;
}

tests! {
    cedilleum, 600 cases;
    subject_reduction: subject_reduction, progress, canonical_forms;
    lemmas: regularity, fields_are_abstract;
    soundness: no_harm;
    erasure: no_erased_variable, erasure_substitution, erasure_reduction;
    confluence: diamond, confluence, raw_diamond, raw_confluence;
    termination: termination, positivity;
    sanity: generated_programs_check, print_then_parse;
}

tests! {
    caledon, 400 cases;
    subject_reduction: subject_reduction, explicit_subject_reduction;
    lemmas: substitution, regularity, symmetry;
    soundness: no_harm;
    elaboration: elaboration, extraction, stratification;
    unification: unifier_is_sound, unifier_is_most_general, patterns_are_solved, patterns_are_decided;
    search: search_is_sound, search_is_complete;
    hereditary_substitution: untyped_substitution, eta_expansion, typed_substitution, neutral_application;
    translation: projection_typing, projection_substitution, projection_reduction, semantic_equivalence, completeness;
    confluence: confluence, diamond, reduction_decomposition;
    termination: strong_normalisation;
    sanity: generated_programs_check, print_then_parse;
}

tests! {
    cic, 500 cases;
    subject_reduction: subject_reduction, progress;
    termination: normalisation, consistency;
    sanity: evaluators_agree, round_trip, generated_programs_check;
    erasure: proofs_erase;
}

fn test(suite: &Suite, property: &str, cases: u64) {
    static SUITES: LazyLock<Vec<Suite>> = LazyLock::new(gainsay_properties::suites);
    testing::assert_switches_exist(&SUITES);
    let property = property.replace('_', "-");
    let report = testing::assert_holds(suite, &property, cases);
    let tenths = tenths_decided(suite.calculus().name(), &property);
    assert!(
        report.cases * 10 > report.attempts() * tenths,
        "only {} of {} are decided",
        report.cases,
        report.attempts()
    );
}

/// How many tenths of the tries at a property have to meet its premises, beyond what it takes to hold.
fn tenths_decided(calculus: &str, property: &str) -> u64 {
    match (calculus, property) {
        ("trellys", "no-harm") => 0,
        ("mugda", "no-harm" | "consistency" | "canonical-forms" | "detours" | "loose-sizes") => 2,
        ("trellys" | "mugda", _) => 7,
        _ => 0,
    }
}

fn assert_lists_all(suite: &Suite, mut listed: Vec<String>) {
    let claims = suite.properties().iter().map(|property| property.claim());
    let mut all: Vec<_> = claims.map(|claim| format!("{}::{}", claim.family, claim.name)).collect();
    all.sort();
    listed.sort();
    assert_eq!(listed, all);
}
