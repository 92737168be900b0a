//! Theorems that read the same in many calculi. Each is the body of a property: it takes a term that meets the
//! premises, and gives an [`Outcome`](gainsay_engine::Outcome).
//!
//! | Theorem | Needs |
//! |---|---|
//! | [`substitution`], [`weakening`], [`regularity`] | [`Typing`](crate::Typing) |
//! | [`subject_reduction`] | That, and [`Rewriting`] |
//! | The same, with steps and a checker of your own | [`follow`] |
//! | [`diamond`], [`confluence`], [`strongly_normalising`] | [`Rewriting`] |
//! | [`no_harm`] | [`Forward`], or for λ and Π just [`Applying`] |
//!
//! The first three are tested at every subterm, in its own environment, so a closed program gives open instances.

mod confluence;
mod forward;
mod normalisation;
mod outcomes;
mod stepping;
mod typing;
mod uses;

pub use confluence::{confluence, diamond};
pub use forward::{Forward, Known, Outline, no_harm, no_harm_from};
pub use gainsay_engine::{Reached, UpTo, follow};
pub use normalisation::{follow_at_random, random_step, strongly_normalising};
pub use outcomes::{all_of, each};
pub use stepping::{ILL_TYPED, keeps_type, typed_step};
pub use typing::{Instance, regularity, subject_reduction, substitution, weakening};
pub use uses::{Applying, no_harm_in_uses};

use crate::{Rewriting, Tree};

/// How to write a term in an explanation.
pub type Show<'a, R> = &'a dyn Fn(&Tree<<R as Rewriting>::Shape>) -> String;
