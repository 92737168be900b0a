//! A program of any dialect, as a case.

use gainsay_calculi::cic::matching::syntax::Program;
use gainsay_calculi::cic::recursors;
use gainsay_engine::{Case, Choices, Diagnostic};
use gainsay_generators::cic::matching::{self, Dialect, Order};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Source {
    /// With fixpoints, clauses, or both.
    Matching(Program),
    Recursors(recursors::syntax::Program),
}

impl Source {
    /// A program of one of the three dialects.
    pub(super) fn generate(choices: &mut Choices, near_miss: bool) -> Self {
        if choices.chance(1, 4) {
            let order = gainsay_generators::cic::recursors::Order { near_miss, without: &[] };
            Self::Recursors(gainsay_generators::cic::recursors::program(choices, order))
        } else {
            Self::generate_matching(choices, near_miss)
        }
    }

    pub(super) fn generate_matching(choices: &mut Choices, near_miss: bool) -> Self {
        let dialect = if choices.chance(1, 2) { Dialect::Clauses } else { Dialect::Fixpoints };
        Self::Matching(matching::program(choices, Order { dialect, near_miss, without: &[] }))
    }
}

impl Case for Source {
    const EXTENSION: &'static str = "cic";

    fn print(&self) -> String {
        match self {
            Self::Matching(program) => program.print(),
            Self::Recursors(program) => program.print(),
        }
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        if recursors::is_of_dialect(text) {
            recursors::parse(text).map(Self::Recursors)
        } else {
            gainsay_calculi::cic::matching::parse(text).map(Self::Matching)
        }
    }

    fn nodes(&self) -> usize {
        match self {
            Self::Matching(program) => program.nodes(),
            Self::Recursors(program) => program.nodes(),
        }
    }

    fn simplifications(&self) -> Vec<Self> {
        match self {
            Self::Matching(program) => program.simplifications().into_iter().map(Self::Matching).collect(),
            Self::Recursors(program) => program.simplifications().into_iter().map(Self::Recursors).collect(),
        }
    }
}
