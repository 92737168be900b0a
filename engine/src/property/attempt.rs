//! The conditions under which one case is tested, and what comes of it.

use super::claim::Evidence;
use super::halt::Halt;
use super::outcome::{NotHeld, Outcome, Refutation};
use crate::language::probe::Exercised;
use crate::language::set::Set;

/// Why a refutation does not count: it has another grade than the one asked for.
pub(crate) const OTHER_GRADE: &str = "refuted by evidence of another grade";

/// Why a refutation does not count in a hunt for a switch: the switch is not to blame.
pub(crate) const FAILS_ANYWAY: &str = "refuted with nothing flipped too";

/// Why a refutation does not count: the fault is in the printer or the parser.
pub(crate) const LOST_IN_PRINT: &str = "a case fails, but its text does not";

/// The switches of a test, the seed of its samples, and which refutations count. One that does not is unknown.
#[derive(Clone, Copy)]
pub(crate) struct Conditions<'a> {
    /// The switches that are off.
    pub(crate) off: &'a Set,
    /// Those that are off for a generator that follows the rules. They stay while a case is tried under others.
    pub(crate) generated_with: &'a Set,
    pub(crate) salt: u64,
    /// The only grade that counts, if there is one.
    pub(crate) evidence: Option<Evidence>,
    /// Other switches to have off. A refutation counts only if the case does not fail under those too.
    pub(crate) baseline: Option<&'a Set>,
    /// When shrinking is cut short.
    pub(crate) halt: Halt<'a>,
}

impl<'a> Conditions<'a> {
    /// Conditions under which every refutation counts.
    pub(crate) fn new(off: &'a Set, salt: u64) -> Self {
        Self { off, generated_with: off, salt, evidence: None, baseline: None, halt: Halt::default() }
    }
}

/// What came of testing one case. Unlike the case, it can cross threads.
#[derive(Clone, Debug)]
pub(crate) struct Attempt {
    pub(crate) outcome: Outcome,
    pub(crate) nodes: usize,
    pub(crate) steps: u32,
    /// See [`Trial::count_work`](super::Trial::count_work).
    pub(crate) work: usize,
    pub(crate) hash: u64,
    pub(crate) exercised: Exercised,
    /// Whether the test drew a sample, so that another salt could give another outcome.
    pub(crate) sampled: bool,
    /// Known only if leads were sought.
    pub(crate) lead: Option<Strength>,
}

/// How a case differs from the same under the repaired rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Strength {
    /// It uses other rules, or takes other steps.
    Diverted,
    /// The repaired rules discard it.
    Admitted,
}

impl Attempt {
    /// An attempt that has no case to measure: the generator or the parser has panicked, or an oracle has judged it.
    pub(crate) fn without_case(outcome: Outcome) -> Self {
        Self {
            outcome,
            nodes: 0,
            steps: 0,
            work: 0,
            hash: 0,
            exercised: Exercised::default(),
            sampled: false,
            lead: None,
        }
    }

    /// How this differs from the attempt at the same case under the `repaired` rules.
    pub(super) fn against(&self, repaired: &Self) -> Option<Strength> {
        if matches!(repaired.outcome, Err(NotHeld::Discarded(_))) {
            return Some(Strength::Admitted);
        }
        let is_same = self.outcome.is_ok() == repaired.outcome.is_ok()
            && self.steps == repaired.steps
            && self.exercised.fired == repaired.exercised.fired
            && self.exercised.failed == repaired.exercised.failed
            && self.exercised.shapes == repaired.exercised.shapes;
        (!is_same).then_some(Strength::Diverted)
    }

    pub(crate) fn is_decided(&self) -> bool {
        matches!(self.outcome, Ok(()) | Err(NotHeld::Refuted(_)))
    }

    /// The limit that ran out before the conclusion was decided, if one did.
    pub(crate) fn limit(&self) -> Option<&'static str> {
        match self.outcome {
            Err(NotHeld::Unknown(reason)) if ![OTHER_GRADE, FAILS_ANYWAY].contains(&reason) => Some(reason),
            _ => None,
        }
    }

    pub(crate) fn suspicion(&self) -> Option<&Refutation> {
        match &self.outcome {
            Err(NotHeld::Suspected(suspicion)) => Some(suspicion),
            _ => None,
        }
    }

    /// Whether it is suspected for a reason that more fuel would not cure.
    pub(crate) fn is_firmly_suspected(&self) -> bool {
        self.suspicion().is_some_and(|suspicion| !suspicion.wants_fuel)
    }

    pub(crate) fn refutation(&self) -> Option<&Refutation> {
        match &self.outcome {
            Err(NotHeld::Refuted(refutation)) => Some(refutation),
            _ => None,
        }
    }
}
