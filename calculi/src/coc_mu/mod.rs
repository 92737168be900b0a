//! The three languages of *Calculus of Constructions with Recursive Types* (draft of 15 April 2015): λC with call by
//! value, λCμ, and λCμc with its translation into λCμ.

mod check;
mod parser;
mod printer;
pub mod reference;
mod rules;
mod simplify;
mod switches;
mod syntax;
mod translate;

pub use check::Checker;
pub use rules::Rule;
pub use switches::Premise;
pub use syntax::{Alternative, Kind, Language, Program, Role, Term, fields};
pub use translate::Translator;
