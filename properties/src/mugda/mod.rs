//! The theorems of Mugda, from Mehltretter's *Termination Checking for a Dependently Typed Language*.

mod about;
mod accepted;
mod admissibility;
mod agreement;
mod calculus;
mod call_matrices;
mod confluence;
mod dot_patterns;
mod erasure;
mod harm;
mod preorder;
mod sanity;
mod size_change;
mod subject_reduction;
mod subtyping;
mod termination;
mod values;

use gainsay_engine::Suite;

use crate::shared::Declarations;

const DECLARATIONS: Declarations = Declarations {
    harm: &["coverage"],
    lemmas: &["preorder", "call-matrices", "order-is-reflexive", "order-semiring"],
    disagreements: &["size-change-criterion", "extended-criterion"],
    about_steps: &[
        "progress",
        "size-erasure",
        "confluence",
        "productivity",
        "call-matrices",
        "coverage",
        "evaluators-agree",
    ],
    claim_an_end: &["termination"],
    unshared: &["generated-programs-check", "size-change-criterion", "extended-criterion", "order-semiring"],
    about: about::ABOUT,
};

/// Mugda and its properties.
pub fn suite() -> Suite {
    let properties = vec![
        subject_reduction::subject_reduction().about_steps(),
        subject_reduction::progress(),
        harm::no_harm(),
        harm::consistency(),
        values::canonical_forms(),
        preorder::preorder(),
        erasure::size_erasure(),
        confluence::confluence(),
        termination::termination().about_steps(),
        termination::detours(),
        termination::loose_sizes(),
        termination::productivity(),
        call_matrices::call_matrices(),
        call_matrices::order_is_reflexive(),
        size_change::criterion(),
        size_change::extended_criterion(),
        size_change::semiring(),
        admissibility::monotone(),
        admissibility::monotone_once_matched(),
        admissibility::codata_is_whole(),
        dot_patterns::dot_patterns_hold(),
        sanity::coverage(),
        sanity::generated_programs_check().about_its_generator(),
        sanity::print_then_parse(),
        agreement::evaluators_agree(),
        agreement::open_terms_agree(),
        agreement::equalities_agree(),
        subtyping::subtypings_agree(),
    ];
    DECLARATIONS.suite(calculus::Mugda, properties)
}
