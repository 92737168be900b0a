//! The other checker, and what it can say.

use gainsay_engine::{Choices, Suite};

use super::process::{Ending, Limits};
use crate::exit::Error;

pub(super) trait Checker: Send + Sync {
    /// How many programs to give it at once.
    fn batch(&self) -> u64;

    /// A program to give it.
    fn generate(&self, suite: &Suite, choices: &mut Choices, near_miss: bool) -> String {
        suite.calculus().generate(choices, near_miss)
    }

    /// An answer for each of `programs`, or `None` if the question was called off.
    fn ask(&self, programs: &[&str], limits: Limits<'_>) -> Result<Option<Vec<Answer>>, Error>;

    /// The known cause, if any, that accounts for an `answer` that is not ours.
    fn difference(&self, _program: &str, _answer: &Answer) -> Option<&'static str> {
        None
    }
}

#[derive(Clone)]
pub(super) struct Answer {
    pub(super) theirs: Theirs,
    /// What it printed: all as one, or error by error.
    pub(super) messages: Vec<String>,
    /// How many of our normal forms it confirmed.
    pub(super) normal_forms: u64,
}

impl Answer {
    pub(super) fn new(theirs: Theirs, messages: Vec<String>) -> Self {
        Self { theirs, messages, normal_forms: 0 }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Theirs {
    Accepted,
    Rejected,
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
            Self::Rejected => "rejected",
            Self::WrongNormalForm => "different-normal-form",
            Self::Declined(_) => "declined",
            Self::Crashed(_) => "crash",
            Self::Hung => "hang",
            Self::Flooded => "flood",
        }
    }
}
