//! The theorems of Sjöberg et al., *Irrelevance, Heterogeneous Equality, and Call-by-value Dependent Type Systems*.

mod calculus;
mod confluence;
mod erasure;
mod lemmas;
mod premises;
mod progress;
mod samples;
mod sanity;
mod subject_reduction;
mod untypable;

use gainsay_engine::Suite;

/// Trellys and its properties.
pub fn suite() -> Suite {
    let families = [
        subject_reduction::properties(),
        progress::properties(),
        erasure::properties(),
        confluence::properties(),
        sanity::properties(),
        lemmas::properties(),
    ];
    Suite::new(calculus::Trellys, families.into_iter().flatten().collect())
}
