//! Trellys: Sjöberg et al., *Irrelevance, Heterogeneous Equality, and Call-by-value Dependent Type Systems*.
//!
//! Annotated terms ([`syntax`]) are checked ([`check`]) and erased ([`erasure`]). Unannotated terms ([`erased`]) are
//! run ([`reference`](mod@reference)) and reduced in parallel ([`parallel`]). Their typing is undecidable, so an
//! annotated term stands for a derivation, and [`evidence`] carries it along each step.

mod call_graph;
pub mod check;
pub mod context;
pub mod erased;
pub mod erasure;
pub mod evaluator;
pub mod evidence;
pub mod interpreter;
mod lexer;
pub mod parallel;
mod parser;
pub mod printer;
pub mod program;
pub mod reference;
pub mod rules;
mod simplify;
pub mod switches;
pub mod syntax;
pub mod synthesis;

use gainsay_engine::Case;
use gainsay_kit::Judged;

use self::printer::Printer;
use self::program::{Declaration, Program};
use self::syntax::Term;

/// The most nodes that a term may have, counting a shared subterm each time it occurs.
pub const MAX_NODES: usize = 2_000_000;

impl Case for Program {
    const EXTENSION: &'static str = "trellys";

    fn print(&self) -> String {
        Printer::new(self).program()
    }

    fn parse(text: &str) -> Judged<Self> {
        parser::parse(text)
    }

    fn nodes(&self) -> usize {
        let own = |declaration: &Declaration| match declaration {
            Declaration::Data(datatype) => 1 + datatype.constructors().len(),
            _ => 1,
        };
        let terms = self.declarations.iter().flat_map(Declaration::terms);
        terms.map(Term::nodes).chain(self.declarations.iter().map(own)).sum()
    }

    fn simplifications(&self) -> Vec<Self> {
        simplify::simplifications(self)
    }
}
