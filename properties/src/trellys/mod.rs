//! The theorems of Sjöberg et al., *Irrelevance, Heterogeneous Equality, and Call-by-value Dependent Type Systems*.

mod calculus;
mod confluence;
mod erasure;
mod harm;
mod lemmas;
mod premises;
mod progress;
mod samples;
mod sanity;
mod subject_reduction;
mod untypable;

use gainsay_engine::Evidence::Lemma;
use gainsay_engine::Suite;

use self::confluence::Terms::{Raw, Typed};
use self::lemmas::{annotated, heads, reduction, unannotated};
use crate::shared::{self, Group, Table};

/// Annotated typing.
const TYPING: Group = &["T_", "TL_", "ENV_WF_"];
/// The rule that only unannotated typing has.
const UNANNOTATED: Group = &["ET_"];
const EVALUATION: Group = &["SC_"];
const PARALLEL: Group = &["SP_"];

/// Trellys and its properties.
pub fn suite() -> Suite {
    let table: Table = vec![
        (subject_reduction::subject_reduction().about_steps(), &[TYPING, EVALUATION]),
        (subject_reduction::parallel().about_steps(), &[TYPING, UNANNOTATED, PARALLEL]),
        (progress::progress().about_steps(), &[TYPING, EVALUATION]),
        (progress::canonical_forms().about_steps(), &[TYPING, EVALUATION]),
        (progress::equality_soundness().about_steps(), &[TYPING, EVALUATION]),
        (harm::no_harm(), &[TYPING, EVALUATION]),
        (erasure::safety().about_steps(), &[TYPING, EVALUATION]),
        (erasure::typing().graded(Lemma), &[TYPING, UNANNOTATED]),
        (erasure::substitution().graded(Lemma), &[TYPING]),
        (erasure::values().graded(Lemma), &[TYPING]),
        (erasure::scope().graded(Lemma), &[TYPING]),
        (erasure::irrelevance(), &[TYPING, EVALUATION]),
        (erasure::simulation().about_steps(), &[TYPING, EVALUATION]),
        (confluence::diamond(Typed).graded(Lemma).about_steps(), &[TYPING, PARALLEL]),
        (confluence::diamond(Raw).graded(Lemma).about_steps(), &[PARALLEL]),
        (confluence::triangle(Typed).graded(Lemma).about_steps(), &[TYPING, PARALLEL]),
        (confluence::triangle(Raw).graded(Lemma).about_steps(), &[PARALLEL]),
        (confluence::many_steps(Typed).about_steps(), &[TYPING, PARALLEL]),
        (confluence::many_steps(Raw).about_steps(), &[PARALLEL]),
        (confluence::evaluation_is_parallel(Typed).graded(Lemma).about_steps(), &[TYPING, EVALUATION]),
        (confluence::evaluation_is_parallel(Raw).graded(Lemma).about_steps(), &[EVALUATION]),
        (confluence::normal_forms().about_steps(), &[PARALLEL]),
        (sanity::generated_programs_check().about_its_generator(), &[TYPING]),
        (sanity::print_then_parse(), &[]),
        (sanity::evaluators_agree().about_steps(), &[EVALUATION]),
        (sanity::parallel_decision(), &[PARALLEL]),
        (heads::preservation().about_steps(), &[PARALLEL]),
        (heads::joinable_heads(), &[PARALLEL]),
        (heads::injectivity(), &[PARALLEL]),
        (reduction::parallel_substitution(), &[PARALLEL]),
        (reduction::joinable_substitution(), &[PARALLEL]),
        (reduction::joinable_equivalence(), &[PARALLEL]),
        (reduction::parallel_context().about_steps(), &[PARALLEL]),
        (reduction::joinable_context().about_steps(), &[PARALLEL]),
        (reduction::free_variables(), &[PARALLEL]),
        (reduction::evaluation_substitution(), &[EVALUATION]),
        (unannotated::regularity(), &[TYPING]),
        (unannotated::context_conversion(), &[TYPING]),
        (unannotated::substitution(), &[TYPING]),
        (unannotated::unique_constructors(), &[TYPING]),
        (unannotated::inversion(), &[TYPING]),
        (unannotated::equality_equivalence(), &[TYPING]),
        (unannotated::introduction_inversion(), &[TYPING]),
        (annotated::unique_types(), &[TYPING]),
        (annotated::free_variables(), &[TYPING]),
        (annotated::weakening(), &[TYPING]),
        (annotated::substitution(), &[TYPING]),
        (annotated::substitution_in_section_2(), &[TYPING]),
        (annotated::inversion(), &[TYPING]),
        (annotated::regularity(), &[TYPING]),
        (annotated::strengthening(), &[TYPING]),
        (annotated::admissible_applications(), &[TYPING]),
    ];
    shared::suite(calculus::Trellys, table)
}
