//! One program before both checkers.

use std::panic::{AssertUnwindSafe, catch_unwind};

use gainsay_engine::{Choices, Class, Diagnostic, Rules, Suite};

use super::checker::{Answer, Checker, Theirs};
use super::process::Limits;
use crate::exit::Error;

/// How many near misses to draw in search of one that we reject.
const TRIES: u64 = 64;

pub(super) struct Contest {
    pub(super) suite: Suite,
    pub(super) rules: Rules,
    pub(super) checker: Box<dyn Checker>,
    pub(super) size: u32,
}

/// How to generate a program again.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) seed: u64,
    pub(super) near_miss: bool,
}

pub(super) struct Case {
    pub(super) program: String,
    /// `None` for a user's file.
    pub(super) origin: Option<Origin>,
    pub(super) ours: Ours,
}

#[derive(Clone)]
pub(super) enum Ours {
    Accepted,
    Rejected(Diagnostic),
    Unknown,
    Panicked,
}

impl Ours {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected(_) => "rejected",
            Self::Unknown => "unknown",
            Self::Panicked => "panic",
        }
    }

    /// Whether this is the same verdict, from the same stage.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rejected(one), Self::Rejected(other)) => one.class == other.class,
            _ => self.name() == other.name(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Comparison {
    Agreed,
    Declined(&'static str),
    Explained(&'static str),
    Disagreed,
}

pub(super) struct Compared {
    pub(super) case: Case,
    pub(super) answer: Answer,
    pub(super) comparison: Comparison,
}

impl Contest {
    /// The case numbered `index`. Of every three, one is built by the rules, one is a near miss, and one is a near
    /// miss that we reject, since many are harmless. The second is there for those that we wrongly accept.
    pub(super) fn draw(&self, seed: u64, index: u64) -> Case {
        let mut seeds = Choices::from_seed(seed ^ index.wrapping_mul(0x9e37_79b9_7f4a_7c15), 0);
        let mut draw = || {
            let seed = (0..2).fold(0, |seed, _| seed << 32 | seeds.below(u32::MAX as usize) as u64);
            let origin = Origin { seed, near_miss: !index.is_multiple_of(3) };
            let program = self.generate(&mut Choices::from_seed(seed, self.size), origin);
            Case { origin: Some(origin), ..self.case(program) }
        };
        let tries = if index % 3 == 2 { TRIES } else { 0 };
        let rejected = (0..tries).map(|_| draw()).find(|case| matches!(case.ours, Ours::Rejected(_) | Ours::Panicked));
        rejected.unwrap_or_else(draw)
    }

    pub(super) fn generate(&self, choices: &mut Choices, origin: Origin) -> String {
        self.checker.generate(&self.suite, choices, origin.near_miss)
    }

    /// `program`, with our verdict.
    pub(super) fn case(&self, program: String) -> Case {
        let check = || self.suite.calculus().check(&program, &self.suite.probe(&self.rules)).verdict;
        let ours = match catch_unwind(AssertUnwindSafe(check)) {
            Ok(Ok(())) => Ours::Accepted,
            Ok(Err(diagnostic)) if diagnostic.class == Class::Limit => Ours::Unknown,
            Ok(Err(diagnostic)) => Ours::Rejected(diagnostic),
            Err(_) => Ours::Panicked,
        };
        Case { program, origin: None, ours }
    }

    /// Asks the other checker about `cases`, on each of which we have a verdict. `None` if that was called off.
    pub(super) fn compare(&self, cases: Vec<Case>, limits: Limits<'_>) -> Result<Option<Vec<Compared>>, Error> {
        let programs: Vec<_> = cases.iter().map(|case| case.program.as_str()).collect();
        let judge = |(case, answer): (Case, Answer)| {
            let comparison = match (&case.ours, &answer.theirs) {
                (Ours::Panicked, _) => Comparison::Disagreed,
                (Ours::Accepted, Theirs::Accepted) | (Ours::Rejected(_), Theirs::Rejected) => Comparison::Agreed,
                (_, Theirs::Declined(cause)) => Comparison::Declined(cause),
                _ => {
                    self.checker.difference(&case.program, &answer).map_or(Comparison::Disagreed, Comparison::Explained)
                }
            };
            Compared { case, answer, comparison }
        };
        Ok(self.checker.ask(&programs, limits)?.map(|answers| cases.into_iter().zip(answers).map(judge).collect()))
    }

    pub(super) fn compare_one(&self, case: Case, limits: Limits<'_>) -> Result<Option<Compared>, Error> {
        Ok(self.compare(vec![case], limits)?.and_then(|mut compared| compared.pop()))
    }
}
