//! The size-change principle of Lee, Jones and Ben-Amram, in layers: orders and their matrices, then the call graph.
//!
//! A calculus finds the [`Call`]s in a block of functions, and says how each argument compares with each pattern. The
//! [`CallGraph`] then says whether something gets smaller on every cycle, and a [`Picture`] draws it.
//! A calculus with no such criterion draws the [`Recursion`] of its terms.

mod binders;
mod graph;
mod order;
mod picture;

pub use binders::{Body, Recursion, Unfolding, unfolded_in_loop};
pub use graph::{Call, CallGraph};
pub use order::{Matrix, Order};
pub use picture::Picture;

/// The parts of the principle that a switch can turn off. Each is asked only where it makes a difference.
pub trait Criterion {
    /// Whether `? * <` is `?`.
    fn unknown_absorbs(&self) -> bool {
        true
    }

    /// Whether calls are composed, and not only judged one by one.
    fn composes_calls(&self) -> bool {
        true
    }

    /// Whether the idempotent `matrix` shows a descent.
    fn descends(&self, matrix: &Matrix) -> bool {
        matrix.is_decreasing()
    }
}

/// The principle as it is published.
pub struct Published;

impl Criterion for Published {}
