//! One program before both checkers.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use gainsay_engine::oracle::Stop;
use gainsay_engine::{Choices, Class, Diagnostic, Halt, Probe, Rules, Suite};

use crate::answer::{Answer, Theirs};
use crate::checker::Checker;
use crate::export::{Dissent, Harm, Wanted};
use crate::process::Limits;

/// How many near misses to draw in search of one that we reject.
const TRIES: usize = 64;

/// How many times to call a generator in search of that many programs, since it may pass over most of what it makes.
const CALLS: usize = 4096;

/// What a comparison is about.
pub struct Terms {
    /// Our calculus.
    pub suite: Suite,
    /// The rules of our checker.
    pub rules: Rules,
    /// How large a program to aim at.
    pub size: u32,
    /// The features to leave out.
    pub without: Vec<String>,
    /// Whether the user has picked one member of the calculus's family.
    pub is_narrowed: bool,
    /// How long the other checker may take on one program.
    pub timeout: Duration,
    /// What to call the other checker.
    pub opponent: String,
    /// The command line that compares a saved program again.
    pub again: String,
}

pub(super) struct Contest {
    pub(super) terms: Terms,
    pub(super) checker: Checker,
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

/// How the two verdicts stand to each other.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Relation {
    Agreed,
    Declined(&'static str),
    Explained(&'static str),
    Disagreed,
    /// They accept a program that goes wrong.
    Harmful(Harm),
}

impl Relation {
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
    pub(super) relation: Relation,
    /// How long the other checker took.
    pub(super) took: Duration,
}

impl Compared {
    /// The way in which the checkers disagree, in a few words.
    pub(super) fn kind(&self) -> &'static str {
        if let Relation::Harmful(harm) = &self.relation {
            return harm.kind;
        }
        match (&self.case.ours, &self.answer.theirs) {
            (Ours::Panicked, _) => "we panic",
            (_, Theirs::Accepted) => "we reject, they accept",
            (_, Theirs::Rejected | Theirs::Objected | Theirs::Declined(_)) => "we accept, they reject",
            (_, Theirs::WrongNormalForm) => "different normal forms",
            (_, Theirs::Crashed(_)) => "the checker crashes",
            (_, Theirs::Hung) => "the checker hangs",
            (_, Theirs::Flooded) => "the checker floods its output",
        }
    }
}

impl Contest {
    pub(super) fn probe(&self) -> Probe {
        self.terms.suite.probe(&self.terms.rules)
    }

    /// The case numbered `index`. Of every three, one is built by the rules, one is a near miss, and one is a near
    /// miss that we reject, since many are harmless. The second is there for those that we wrongly accept.
    pub(super) fn draw(&self, seed: u64, index: u64, halt: Halt<'_>) -> Option<Case> {
        let mut seeds = Choices::from_seed(seed ^ index.wrapping_mul(0x9e37_79b9_7f4a_7c15), 0);
        let mut half = || seeds.below(u32::MAX as usize) as u64;
        let mut cases = (0..CALLS).take_while(|_| !halt.has_come()).filter_map(|_| {
            let origin = Origin { seed: half() << 32 | half(), near_miss: !index.is_multiple_of(3) };
            let program = self.generate(&mut Choices::from_seed(origin.seed, self.terms.size), origin)?;
            Some(Case { origin: Some(origin), ..self.case(program) })
        });
        let tries = if index % 3 == 2 { TRIES } else { 0 };
        let rejected = cases.by_ref().take(tries).find(|case| matches!(case.ours, Ours::Rejected(_) | Ours::Panicked));
        rejected.or_else(|| cases.next())
    }

    pub(super) fn generate(&self, choices: &mut Choices, Origin { near_miss, .. }: Origin) -> Option<String> {
        let wanted = Wanted { near_miss, without: &self.terms.without, is_narrowed: self.terms.is_narrowed };
        match self.checker.export() {
            Some(export) => export.generate(self.terms.suite.calculus(), choices, wanted),
            None => Some(self.terms.suite.calculus().generate_under(choices, near_miss, &self.probe())),
        }
    }

    pub(super) fn features_of(&self, program: &str) -> Vec<&'static str> {
        self.checker.export().map(|export| export.features_of(program)).unwrap_or_default()
    }

    /// `program`, with our verdict.
    pub(super) fn case(&self, program: String) -> Case {
        Case { ours: self.verdict(&program, &self.terms.rules), program, origin: None }
    }

    pub(super) fn verdict(&self, program: &str, rules: &Rules) -> Ours {
        let check = || self.terms.suite.calculus().check(program, &self.terms.suite.probe(rules)).verdict;
        match catch_unwind(AssertUnwindSafe(check)) {
            Ok(Ok(())) => Ours::Accepted,
            Ok(Err(diagnostic)) if diagnostic.class == Class::Limit => Ours::Unknown,
            Ok(Err(diagnostic)) => Ours::Rejected(diagnostic),
            Err(_) => Ours::Panicked,
        }
    }

    /// Asks the other checker about `case`, on which we have a verdict.
    pub(super) fn compare(&self, case: Case, limits: Limits<'_>) -> Result<Compared, Stop> {
        let clock = Instant::now();
        let answer = self.checker.ask(&case.program, &self.probe(), limits)?;
        let took = clock.elapsed();
        Ok(Compared { relation: self.judge(&case, &answer), case, answer, took })
    }

    /// What it comes to if the other checker gives `answer` about `case`.
    pub(super) fn judge(&self, case: &Case, answer: &Answer) -> Relation {
        let (export, probe) = (self.checker.export(), self.probe());
        let is_admitted = answer.theirs == Theirs::Accepted && !matches!(case.ours, Ours::Panicked);
        if let Some(harm) = export.filter(|_| is_admitted).and_then(|export| export.harm(&case.program, &probe)) {
            return Relation::Harmful(harm);
        }
        let dissent = match (&case.ours, &answer.theirs) {
            (Ours::Panicked, _) => return Relation::Disagreed,
            (Ours::Accepted, Theirs::Accepted) | (Ours::Rejected(_), Theirs::Rejected) => return Relation::Agreed,
            (_, Theirs::Declined(cause)) => return Relation::Declined(cause),
            (Ours::Rejected(_), Theirs::Objected) => return Relation::Declined("unrecognised-error"),
            (_, Theirs::Accepted) => Dissent::Accepts,
            (_, Theirs::Rejected) => Dissent::Rejects(&answer.messages),
            (_, Theirs::Hung) => Dissent::Hangs,
            _ => return Relation::Disagreed,
        };
        let excuse = export.and_then(|export| export.excuse(&case.program, &probe, dissent));
        excuse.map_or(Relation::Disagreed, Relation::Explained)
    }
}
