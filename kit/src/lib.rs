//! What a calculus for Gainsay is made of. The built-in calculi use the same parts as yours would.
//!
//! The quickest start is [`forms`], which needs only a table of forms and their rules. `docs/your-calculus.md` builds a
//! calculus in that way, and ends with a tour of the rest.
//!
//! | Job | Items |
//! |---|---|
//! | Syntax with binders | [`Shape`], [`children!`], [`Tree`], [`Name`], [`Index`], [`Level`] |
//! | Reading | [`Reading`], [`Tokens`], [`Bound`], [`Scope`] |
//! | Printing | [`Printing`], [`Layout`], [`NameSupply`] |
//! | Checking | [`Judge`], [`Typing`], [`Environment`], [`Fuel`] |
//! | Reduction | [`Rewriting`] |
//! | Termination, and call graphs | [`calls`] |
//! | Generation | [`generate`] |
//! | Shrinking | [`Tree::simplifications`], [`Declarations`] |
//! | Theorems | [`theorems`] |
//! | A ready notation for λ and Π | [`lambda`] |
#![warn(missing_docs)]

pub mod calls;
mod checking;
pub mod forms;
pub mod generate;
pub mod lambda;
mod rewriting;
mod shrinking;
mod syntax;
mod text;
pub mod theorems;

pub use checking::environment::{Environment, Hypothesis, Variable};
pub use checking::fuel::{FILE_FUEL, Fuel, Fueled, OutOfFuel, deep, try_all, try_any};
pub use checking::judge::{Judge, Judged, Typing, out_of_fuel, required, sequent};
pub use rewriting::Rewriting;
pub use shrinking::{Change, Declarations, without_each};
pub use syntax::binding::{Index, Level, Shifting};
pub use syntax::children::{Holder, Replace};
pub use syntax::names::{Name, NameSupply, Place};
pub use syntax::spine::Applicative;
pub use syntax::subterms::Subterm;
pub use syntax::tree::{Shape, Tree};
pub use text::layout::{Doc, Layout, Precedence, WIDTH};
pub use text::printing::{Phrase, Printing};
pub use text::reading::{Reading, scope_error, syntax_error};
pub use text::scope::{Bound, Scope};
pub use text::tokens::{MAX_NESTING, Tokens, block_comment, is_word, too_deep};
