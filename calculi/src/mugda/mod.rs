//! Mugda, from Mehltretter's *Termination Checking for a Dependently Typed Language*.
//!
//! Section and figure numbers in this module are those of the thesis.

mod call_graph;
pub mod check;
mod lexer;
mod parser;
mod printer;
pub mod reference;
mod rules;
mod scope;
mod simplify;
mod switches;
pub mod syntax;
pub mod termination;
mod traverse;

pub use parser::{Parsed, parse};
pub use printer::Printer;
pub use rules::Rule;
pub use switches::Premise;
pub use traverse::Slot;

use gainsay_engine::{Case, Diagnostic};

impl Case for syntax::Program {
    const EXTENSION: &'static str = "ma";

    fn print(&self) -> String {
        Printer::of(self, []).program(self)
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        parse(text).map(|parsed| parsed.program)
    }

    fn nodes(&self) -> usize {
        self.node_count()
    }

    fn simplifications(&self) -> Vec<Self> {
        self.smaller()
    }
}
