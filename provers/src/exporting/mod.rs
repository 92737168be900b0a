//! The skeleton of an exporter: names, equations and refusals, and for each calculus what we claim of a program.
//! An exporter adds the prover's syntax, as a rule with the kit's [`Printing`](gainsay_kit::Printing).

pub(crate) mod cic;
pub(crate) mod mugda;
mod names;
pub(crate) mod pts;

use gainsay_engine::{Class, Diagnostic, Span};

pub(crate) use self::names::{Names, foreign_name};
use crate::export::{Exported, Wanted};

/// The fuel for a normal form. One that needs more is not claimed.
pub(crate) const NORMAL_FORM_FUEL: u64 = 1_000_000;

/// The refusal of a program, for the named `cause`: the format has no counterpart of what is at `span`.
pub(crate) fn refusal(cause: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Class::Limit, cause, span, message)
}

impl Exported {
    /// Adds the `equation` between a term and its normal form. The first comes after the declaration of `equality`.
    pub(crate) fn claim(&mut self, equality: &str, equation: &str) {
        if self.equations.is_empty() {
            self.equations += equality;
        }
        self.equations += equation;
        self.normal_forms += 1;
    }
}

impl Wanted<'_> {
    pub(crate) fn leaves_out(self, name: &str) -> bool {
        self.without.iter().any(|unwanted| unwanted == name)
    }

    /// Those of the named `features` that are to be left out.
    pub(crate) fn unwanted<F: Copy>(self, features: &[(F, &str)]) -> Vec<F> {
        features.iter().filter(|(_, name)| self.leaves_out(name)).map(|(feature, _)| *feature).collect()
    }
}
