//! One program before both checkers.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use gainsay_engine::{Choices, Class, Diagnostic, Rules, Suite};
use gainsay_provers::{Dissent, Harm, Wanted};

use super::checker::{Answer, Checker, Theirs};
use super::process::Limits;
use crate::exit::Error;

/// How many near misses to draw in search of one that we reject.
const TRIES: usize = 64;

/// How many times to call a generator in search of that many programs, since it may pass over most of what it makes.
const CALLS: usize = 4096;

pub(super) struct Contest {
    pub(super) suite: Suite,
    pub(super) rules: Rules,
    pub(super) checker: Box<dyn Checker>,
    pub(super) size: u32,
    /// The features to leave out.
    pub(super) without: Vec<String>,
    /// Whether `--spec` has picked one member of the calculus's family.
    pub(super) is_narrowed: bool,
}

/// How to generate a program again.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) seed: u64,
    pub(super) near_miss: bool,
}

#[derive(Clone)]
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

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Comparison {
    Agreed,
    Declined(&'static str),
    Explained(&'static str),
    Disagreed,
    /// They accept a program that goes wrong.
    Harmful(Harm),
}

impl Comparison {
    /// Whether this is the same outcome, with the same kind of harm.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Harmful(one), Self::Harmful(other)) => one.kind == other.kind,
            _ => self == other,
        }
    }
}

#[derive(Clone)]
pub(super) struct Compared {
    pub(super) case: Case,
    pub(super) answer: Answer,
    pub(super) comparison: Comparison,
    /// How long the other checker took.
    pub(super) took: Duration,
}

impl Contest {
    /// The case numbered `index`. Of every three, one is built by the rules, one is a near miss, and one is a near
    /// miss that we reject, since many are harmless. The second is there for those that we wrongly accept.
    pub(super) fn draw(&self, seed: u64, index: u64, limits: Limits<'_>) -> Option<Case> {
        let mut seeds = Choices::from_seed(seed ^ index.wrapping_mul(0x9e37_79b9_7f4a_7c15), 0);
        let mut cases = (0..CALLS).take_while(|_| !limits.is_called_off()).filter_map(|_| {
            let seed = (0..2).fold(0, |seed, _| seed << 32 | seeds.below(u32::MAX as usize) as u64);
            let origin = Origin { seed, near_miss: !index.is_multiple_of(3) };
            let program = self.generate(&mut Choices::from_seed(seed, self.size), origin)?;
            Some(Case { origin: Some(origin), ..self.case(program) })
        });
        let tries = if index % 3 == 2 { TRIES } else { 0 };
        let rejected = cases.by_ref().take(tries).find(|case| matches!(case.ours, Ours::Rejected(_) | Ours::Panicked));
        rejected.or_else(|| cases.next())
    }

    pub(super) fn generate(&self, choices: &mut Choices, Origin { near_miss, .. }: Origin) -> Option<String> {
        let wanted = Wanted { near_miss, without: &self.without, is_narrowed: self.is_narrowed };
        match self.checker.export() {
            Some(export) => export.generate(self.suite.calculus(), choices, wanted),
            None => Some(self.suite.calculus().generate_under(choices, near_miss, &self.suite.probe(&self.rules))),
        }
    }

    /// `program`, with our verdict.
    pub(super) fn case(&self, program: String) -> Case {
        Case { ours: self.verdict(&program, &self.rules), program, origin: None }
    }

    pub(super) fn verdict(&self, program: &str, rules: &Rules) -> Ours {
        let check = || self.suite.calculus().check(program, &self.suite.probe(rules)).verdict;
        match catch_unwind(AssertUnwindSafe(check)) {
            Ok(Ok(())) => Ours::Accepted,
            Ok(Err(diagnostic)) if diagnostic.class == Class::Limit => Ours::Unknown,
            Ok(Err(diagnostic)) => Ours::Rejected(diagnostic),
            Err(_) => Ours::Panicked,
        }
    }

    /// Asks the other checker about `case`, on which we have a verdict. `None` if that was called off.
    pub(super) fn compare(&self, case: Case, limits: Limits<'_>) -> Result<Option<Compared>, Error> {
        let clock = Instant::now();
        let answer = self.checker.ask(&case.program, limits)?;
        let took = clock.elapsed();
        Ok(answer.map(|answer| Compared { comparison: self.judge(&case, &answer), case, answer, took }))
    }

    /// What it comes to if the other checker gives `answer` about `case`.
    pub(super) fn judge(&self, case: &Case, answer: &Answer) -> Comparison {
        let (export, probe) = (self.checker.export(), self.suite.probe(&self.rules));
        let is_admitted = answer.theirs == Theirs::Accepted && !matches!(case.ours, Ours::Panicked);
        if let Some(harm) = export.filter(|_| is_admitted).and_then(|export| export.harm(&case.program, &probe)) {
            return Comparison::Harmful(harm);
        }
        let dissent = match (&case.ours, &answer.theirs) {
            (Ours::Panicked, _) => return Comparison::Disagreed,
            (Ours::Accepted, Theirs::Accepted) | (Ours::Rejected(_), Theirs::Rejected) => return Comparison::Agreed,
            (_, Theirs::Declined(cause)) => return Comparison::Declined(cause),
            (Ours::Rejected(_), Theirs::Objected) => return Comparison::Declined("unrecognised-error"),
            (_, Theirs::Accepted) => Dissent::Accepts,
            (_, Theirs::Rejected) => Dissent::Rejects(&answer.messages),
            (_, Theirs::Hung) => Dissent::Hangs,
            _ => return Comparison::Disagreed,
        };
        let excuse = export.and_then(|export| export.excuse(&case.program, &probe, dissent));
        excuse.map_or(Comparison::Disagreed, Comparison::Explained)
    }
}
