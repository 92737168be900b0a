//! The three languages of *Calculus of Constructions with Recursive Types* (draft of 15 April 2015): λC with call by
//! value, λCμ, and λCμc with its translation into λCμ.

mod call_graph;
mod check;
mod parser;
mod printer;
pub mod reference;
mod rules;
mod simplify;
mod switches;
mod syntax;
mod translate;

use gainsay_engine::Probe;
use gainsay_kit::Judged;

pub use check::Checker;
pub use rules::Rule;
pub use switches::Premise;
pub use syntax::{Alternative, Expr, Language, Program, Role, Term, fields};
pub use translate::Translator;

impl gainsay_engine::Case for Program {
    const EXTENSION: &'static str = "cocmu";

    fn print(&self) -> String {
        self.print_under(&Probe::repaired())
    }

    fn parse(text: &str) -> Judged<Self> {
        Self::read(text)
    }

    fn nodes(&self) -> usize {
        self.script.nodes()
    }

    fn simplifications(&self) -> Vec<Self> {
        self.smaller()
    }
}
