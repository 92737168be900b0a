//! The other checker, and what it can say.

use gainsay_engine::Diagnostic;
use gainsay_provers::Export;

use super::process::{Ending, Limits};
use crate::exit::Error;

pub(super) trait Checker: Send + Sync {
    /// Its answer about `program`, or `None` if the question was called off.
    fn ask(&self, program: &str, limits: Limits<'_>) -> Result<Option<Answer>, Error>;

    /// What it calls its version, if it can be asked.
    fn version(&self) -> Option<&str> {
        None
    }

    /// Whether it is a prover, whose errors we know how to read.
    fn is_prover(&self) -> bool {
        false
    }

    /// The translation for it, unless it reads our own syntax.
    fn export(&self) -> Option<&'static dyn Export> {
        None
    }

    /// The name and text of a file for its maintainers, that shows `program` under the comment `heading`.
    fn bug_report(&self, _program: &str, _heading: &str, _limits: Limits<'_>) -> Option<(String, String)> {
        None
    }
}

#[derive(Clone)]
pub(super) struct Answer {
    pub(super) theirs: Theirs,
    /// What it printed: all as one, or error by error.
    pub(super) messages: Vec<String>,
    /// The name of a prover's reason for rejecting the program. It is empty otherwise.
    pub(super) reason: &'static str,
    /// How many of our normal forms it confirmed.
    pub(super) normal_forms: u64,
    /// Whether the program could be put to it at all.
    pub(super) was_asked: bool,
}

impl Answer {
    pub(super) fn new(theirs: Theirs, messages: Vec<String>) -> Self {
        Self { theirs, messages, reason: "", normal_forms: 0, was_asked: true }
    }

    /// What stands for an answer about a program that has no counterpart in the checker's format.
    pub(super) fn unasked(refusal: Diagnostic) -> Self {
        Self { was_asked: false, ..Self::new(Theirs::Declined(refusal.rule), vec![refusal.message]) }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Theirs {
    Accepted,
    Rejected,
    /// It objects to the program, in words that we do not know as a rejection.
    Objected,
    /// It accepts the program, but not that a term equals our normal form of it.
    WrongNormalForm,
    /// It gives no verdict, for the named cause.
    Declined(&'static str),
    /// How it ended.
    Crashed(String),
    Hung,
    Flooded,
}

impl Theirs {
    /// What to say of a run that gave no verdict. `None` if it was called off.
    pub(super) fn failure(ending: Ending) -> Option<Self> {
        match ending {
            Ending::Exited(status) => Some(Self::Crashed(status.to_string())),
            Ending::TimedOut => Some(Self::Hung),
            Ending::Flooded => Some(Self::Flooded),
            Ending::CalledOff => None,
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected | Self::Objected => "rejected",
            Self::WrongNormalForm => "different-normal-form",
            Self::Declined(_) => "declined",
            Self::Crashed(_) => "crash",
            Self::Hung => "hang",
            Self::Flooded => "flood",
        }
    }
}
