//! The theorems of Sjöberg et al., *Irrelevance, Heterogeneous Equality, and Call-by-value Dependent Type Systems*.

mod about;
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

use gainsay_engine::Suite;

use crate::shared::Declarations;

const DECLARATIONS: Declarations = Declarations {
    harm: &[],
    lemmas: &[
        "erasure-typing",
        "erasure-substitution",
        "erasure-values",
        "erasure-scope",
        "diamond",
        "diamond-raw",
        "triangle",
        "triangle-raw",
        "evaluation-is-parallel",
        "evaluation-is-parallel-raw",
    ],
    disagreements: &[],
    about_steps: &[
        "subject-reduction",
        "confluence",
        "erasure-safety",
        "erasure-simulation",
        "evaluators-agree",
        "head-preservation",
        "parallel-context",
        "joinable-context",
    ],
    claim_an_end: &[],
    unshared: &["generated-programs-check"],
    about: about::ABOUT,
};

/// Trellys and its properties.
pub fn suite() -> Suite {
    let families = [
        subject_reduction::properties(),
        progress::properties(),
        harm::properties(),
        erasure::properties(),
        confluence::properties(),
        sanity::properties(),
        lemmas::properties(),
    ];
    DECLARATIONS.suite(calculus::Trellys, families.concat())
}
