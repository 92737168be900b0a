//! Mirman, *Logic Programming and Type Inference with the Calculus of Constructions* (CMU-CS-14-110), in the syntax of
//! Caledon's own files.

mod call_graph;
mod check;
pub mod derivation;
mod elaborate;
pub mod hereditary;
mod lexer;
mod order;
mod parser;
mod printer;
mod program;
mod reduce;
pub mod reference;
mod rules;
mod search;
mod signature;
mod simplify;
mod switches;
mod syntax;
mod translate;
mod unify;

use gainsay_engine::Probe;
use gainsay_kit::Judged;

pub use check::{Checker, Global, System, Universes};
pub use elaborate::elaborate;
pub use order::groups;
pub use parser::imports;
pub use printer::show;
pub use program::{Declaration, Item, Order, Program, Role};
pub use reduce::Reduce;
pub use rules::Rule;
pub use search::{Answer, Proof, Session, prove};
pub use signature::Signature;
pub use switches::Premise;
pub use syntax::{Context, Expr, Mode, NAMELESS, Sort, Symbol, Term, TermExt, mark};
pub use translate::Projection;
pub use unify::{Failure, Prefix, Solution, planted, solve_problem};

impl gainsay_engine::Case for Program {
    const EXTENSION: &'static str = "ncc";

    fn print(&self) -> String {
        self.print_under(&Probe::repaired())
    }

    fn parse(text: &str) -> Judged<Self> {
        Self::read(text)
    }

    fn nodes(&self) -> usize {
        self.terms().map(Term::nodes).fold(0, usize::saturating_add)
    }

    fn simplifications(&self) -> Vec<Self> {
        self.smaller()
    }
}
