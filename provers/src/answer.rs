//! What the other checker can say.

use std::time::Duration;

use gainsay_engine::Diagnostic;
use gainsay_engine::oracle::Stop;

use crate::process::{Ending, MOST_OUTPUT};

/// How much of a checker's output an explanation quotes.
const QUOTED_LINES: usize = 20;
const QUOTED_WIDTH: usize = 200;

#[derive(Clone)]
pub(crate) struct Answer {
    pub(crate) theirs: Theirs,
    /// What it printed: all as one, or error by error.
    pub(crate) messages: Vec<String>,
    /// The name of a prover's reason, if it rejects the program.
    pub(crate) reason: Option<&'static str>,
    /// How many of our normal forms it confirmed.
    pub(crate) normal_forms: u64,
    /// Whether the program could be put to it at all.
    pub(crate) was_asked: bool,
}

impl Answer {
    pub(crate) fn new(theirs: Theirs, messages: Vec<String>) -> Self {
        Self { theirs, messages, reason: None, normal_forms: 0, was_asked: true }
    }

    pub(crate) fn rejected(reason: &'static str, errors: Vec<String>) -> Self {
        Self { reason: Some(reason), ..Self::new(Theirs::Rejected, errors) }
    }

    /// What stands for an answer about a program that has no counterpart in the checker's format.
    pub(crate) fn unasked(refusal: Diagnostic) -> Self {
        Self { was_asked: false, ..Self::new(Theirs::Declined(refusal.rule), vec![refusal.message]) }
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Theirs {
    Accepted,
    Rejected,
    /// It objects to the program, in words that we do not know as a rejection.
    Objected,
    /// It accepts the program, but not that a term equals our normal form of it.
    WrongNormalForm,
    /// It gives no verdict, for the named cause.
    Declined(&'static str),
    /// It gives no verdict: how it ended, or how it says that it has failed or that our export is malformed.
    Crashed(String),
    Hung,
    Flooded,
}

impl Theirs {
    /// What to say of a run that gave no verdict, unless it was called off.
    pub(crate) fn failure(ending: Ending) -> Result<Self, Stop> {
        match ending {
            Ending::Exited(status) => Ok(Self::Crashed(status.to_string())),
            Ending::TimedOut => Ok(Self::Hung),
            Ending::Flooded => Ok(Self::Flooded),
            Ending::CalledOff => Err(Stop::CalledOff),
        }
    }

    /// What a checker did with a program, to follow its name.
    pub(crate) fn deed(&self, timeout: Duration) -> String {
        match self {
            Self::Accepted => "accepts it".to_owned(),
            Self::Rejected => "rejects it".to_owned(),
            Self::Objected => "gives an error that we do not know as a rejection".to_owned(),
            Self::WrongNormalForm => "accepts it, but not that a term equals its normal form".to_owned(),
            Self::Declined(cause) => format!("declines it ({cause})"),
            Self::Crashed(how) => format!("gives no verdict ({how})"),
            Self::Hung => format!("did not end within {} s, and was killed", timeout.as_millis() as f64 / 1e3),
            Self::Flooded => format!("printed more than {} MiB, and was killed", MOST_OUTPUT >> 20),
        }
    }

    pub(crate) fn name(&self) -> &'static str {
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

/// The start of a checker's output, as a sentence to append, with nothing in it that a terminal would obey.
pub fn quote(messages: &[String]) -> String {
    let mut lines = messages.iter().flat_map(|message| message.trim().lines());
    let show = |line: &str| {
        let mut characters = line.chars().map(|it| if it.is_control() && it != '\t' { '\u{fffd}' } else { it });
        let start: String = characters.by_ref().take(QUOTED_WIDTH).collect();
        format!("\n    {start}{}", if characters.next().is_some() { "…" } else { "" })
    };
    let start: String = lines.by_ref().take(QUOTED_LINES).map(show).collect();
    let rest = if lines.next().is_some() { "\n    …" } else { "" };
    if start.is_empty() { start } else { format!(" It prints:{start}{rest}") }
}
