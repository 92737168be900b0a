//! Jenkins, *The Cedilleum Language Specification* (draft of 16 July 2018), with the μ rule of its August revision and
//! the reduction rules of its October one.

mod call_graph;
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

use gainsay_engine::Probe;
use gainsay_kit::Judged;

pub use check::{Checker, Entry, Family, Role, constructor_is_positive};
pub use erase::{erase, erase_type};
pub use parser::imports;
pub use rules::Rule;
pub use switches::Premise;
pub use syntax::{
    Case, Declaration, Expr, Flavour, Form, Match, Mode, Program, Term, apply_all, codomains, explicit_arity, spine,
};

impl gainsay_engine::Case for Program {
    const EXTENSION: &'static str = "ced";

    fn print(&self) -> String {
        self.print_under(&Probe::repaired())
    }

    fn parse(text: &str) -> Judged<Self> {
        Self::read(text)
    }

    fn nodes(&self) -> usize {
        self.0.iter().flat_map(|declaration| declaration.form.terms()).map(Term::nodes).sum()
    }

    fn simplifications(&self) -> Vec<Self> {
        self.smaller()
    }
}
