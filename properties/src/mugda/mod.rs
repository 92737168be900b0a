//! The theorems of Mugda, from Mehltretter's *Termination Checking for a Dependently Typed Language*.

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

use gainsay_engine::Evidence::{Disagreement, Harm, Lemma};
use gainsay_engine::Suite;

use crate::shared::{self, Group, Table};

/// Checking functions on data, which every generator of programs builds.
const FUNCTIONS: Group =
    &["CHK-LAM", "CHK-INF", "INF-APP", "INF-VAR", "INF-FUN", "INF-CON", "INF-DATA", "CHKP-VAR", "CHKP-CON"];
/// All of checking. A claim that is tested on programs of a special shape is not about the rest of it.
const CHECKING: Group = &["CHK-", "INF-", "TYPE-", "CHKP-", "INST-"];
const EQUALITY: Group = &["EQ-"];
const SUBTYPING: Group = &["LEQ-", "SLEQ-"];
const EVALUATION: Group = &["BETA", "LET", "UNFOLD", "MATCH", "SUCC-INFTY"];
const UNROLLING: Group = &["FORCE"];

/// Mugda and its properties.
pub fn suite() -> Suite {
    let table: Table = vec![
        (subject_reduction::subject_reduction().about_steps(), &[CHECKING, EVALUATION]),
        (subject_reduction::progress().about_steps(), &[CHECKING, EVALUATION]),
        (harm::no_harm(), &[CHECKING, EVALUATION, UNROLLING]),
        (harm::consistency().mostly_rejected().graded(Harm), &[FUNCTIONS]),
        (values::canonical_forms().mostly_rejected(), &[FUNCTIONS]),
        (preorder::preorder().graded(Lemma), &[CHECKING, SUBTYPING]),
        (erasure::size_erasure().about_steps(), &[CHECKING, EVALUATION]),
        (confluence::confluence().about_steps(), &[CHECKING, EVALUATION]),
        (termination::termination().about_steps().claiming_an_end(), &[CHECKING, EVALUATION]),
        (termination::detours().mostly_rejected().claiming_an_end(), &[FUNCTIONS]),
        (termination::loose_sizes().mostly_rejected().claiming_an_end(), &[FUNCTIONS, UNROLLING]),
        (termination::productivity().about_steps().claiming_an_end(), &[CHECKING, EVALUATION, UNROLLING]),
        (call_matrices::call_matrices().graded(Lemma).about_steps().claiming_an_end(), &[CHECKING, EVALUATION]),
        (call_matrices::order_is_reflexive().graded(Lemma).claiming_an_end(), &[CHECKING]),
        (size_change::criterion().graded(Disagreement).claiming_an_end(), &[]),
        (size_change::extended_criterion().graded(Disagreement).claiming_an_end(), &[]),
        (size_change::semiring().graded(Lemma).claiming_an_end(), &[]),
        (admissibility::monotone(), &[CHECKING]),
        (admissibility::monotone_once_matched(), &[CHECKING]),
        (admissibility::codata_is_whole(), &[CHECKING]),
        (dot_patterns::dot_patterns_hold(), &[CHECKING]),
        (sanity::coverage().graded(Harm).about_steps(), &[CHECKING, EVALUATION]),
        (sanity::generated_programs_check().about_its_generator(), &[CHECKING]),
        (sanity::print_then_parse(), &[]),
        (agreement::evaluators_agree().about_steps(), &[CHECKING, EVALUATION]),
        (agreement::open_terms_agree(), &[CHECKING, EVALUATION]),
        (agreement::equalities_agree(), &[CHECKING, EQUALITY]),
        (subtyping::subtypings_agree(), &[CHECKING, SUBTYPING]),
    ];
    shared::suite(calculus::Mugda, table)
}
