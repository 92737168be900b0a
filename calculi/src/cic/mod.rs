//! `cic`: inductive types as today's proof assistants have them, in two languages.
//!
//! [`matching`] takes datatypes apart by `match` and fixpoints, as Rocq does, or by clauses, as Agda does. [`recursors`] takes
//! them apart as Lean does. Each checker has every side condition in its plainest sound form, and imitates no prover.

mod global;
mod halt;
mod lexer;
pub mod matching;
mod parser;
mod partial;
mod printer;
pub mod recursors;
mod switches;
mod words;

pub use global::Global;
pub use halt::Halt;
pub use partial::{Answer, Missing, Partial};
pub use switches::{Premise, Rule};
