//! Jenkins, *The Cedilleum Language Specification* (draft of 16 July 2018), with the μ rule of its August revision and
//! the reduction rules of its October one.

mod check;
mod erase;
mod lexer;
mod parser;
mod printer;
pub mod reference;
mod rules;
mod simplify;
mod switches;
mod syntax;

pub use check::{Checker, Entry, Family, Role, constructor_is_positive};
pub use erase::{erase, erase_type};
pub use parser::imports;
pub use rules::Rule;
pub use switches::Premise;
pub use syntax::{
    Case, Declaration, Flavour, Form, Kind, Match, Mode, Program, Term, apply_all, codomains, explicit_arity, spine,
};
