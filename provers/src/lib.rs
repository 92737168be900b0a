//! Other checkers: how to run one, the [`Comparison`] with it as a property, and the proof assistants that
//! `gainsay diff` and `--emit` know. This joins Gainsay's own crates, and is not a stable interface.
//!
//! Each prover has a folder. It holds the prover's protocol, and for each calculus that the prover can read, an [`Export`]:
//! a printer and the known differences. What those share is in `exporting`. To add a prover, write its folder and name it in [`PROVERS`].
#![warn(missing_docs)]

mod agda;
mod answer;
mod checker;
mod comparison;
mod export;
#[cfg(feature = "calculi")]
mod exporting;
mod format;
mod json;
mod lean;
mod process;
mod prover;
mod rocq;

pub use answer::quote;
pub use checker::command::Patterns;
pub use comparison::{Comparison, Opponent, Terms};
pub use export::{Dissent, Export, Exported, Harm, Wanted};
pub use format::Format;
pub use prover::{Prover, Request, Script};

/// Every prover.
pub static PROVERS: &[&Prover] = &[&agda::PROVER, &lean::PROVER, &rocq::PROVER];

/// Every format: those of the provers, and those for other checkers.
pub fn formats() -> impl Iterator<Item = &'static Format> {
    PROVERS.iter().map(|prover| &prover.format).chain([&lean::EXPORT_FORMAT, &json::FORMAT])
}
