//! Functional pure type systems, by Definition 2.1.2 of Mirman, *Logic Programming and Type Inference with the
//! Calculus of Constructions*, with β as the conversion.

mod check;
mod kernel;
mod parser;
mod printer;
pub mod reference;
mod rules;
mod simplify;
mod switches;
mod syntax;
mod system;

use gainsay_engine::Probe;
use gainsay_kit::Judged;

pub use check::Checker;
pub use kernel::Kernel;
pub use parser::parse_system;
pub use rules::Rule;
pub use switches::Premise;
pub use syntax::{Expr, Program, Term};
pub use system::{Sort, System};

impl gainsay_engine::Case for Program {
    const EXTENSION: &'static str = "pts";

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
