//! The refuting cases of a run, grouped by cause.
//!
//! A case has a cause before it is shrunk, and its counterexample has one after, which may need fewer switches.
//! The first spares shrinking every case. The second is what users see, so two groups can turn out to be one.

use super::cause::{Cause, Group, file};
use super::counterexample::Counterexample;

/// The refuting cases that have one cause: the same thing goes wrong, and the same switches have to be off.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The first of them, shrunk.
    pub counterexample: Counterexample,
    /// How many there were.
    pub cases: u64,
    /// The number of the first among all the cases of the search, from 0.
    pub first_case: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Failures {
    /// By the cause before shrinking. This is what is stored, so that shards and resumed runs add up to one run.
    pub(super) found: Vec<(Cause, Failure)>,
    /// By the cause after shrinking.
    pub(super) shown: Vec<Failure>,
}

impl Failures {
    /// Adds cases that had `cause` before they were shrunk.
    pub(super) fn add(&mut self, cause: Cause, failure: Failure) {
        file(&mut self.found, (cause, failure));
        self.found.sort_by_key(|(_, failure)| failure.first_case);
        self.shown.clear();
        self.found.iter().for_each(|(_, failure)| file(&mut self.shown, failure.clone()));
    }

    /// Counts one more refuting case, if its `cause` has been seen before.
    pub(crate) fn count_again(&mut self, cause: &Cause) -> bool {
        let Some((_, found)) = self.found.iter_mut().find(|(known, _)| known == cause) else { return false };
        found.cases += 1;
        if let Some(shown) = self.shown.iter_mut().find(|shown| shown.covers(found)) {
            shown.cases += 1;
        }
        true
    }
}

impl Group for (Cause, Failure) {
    fn covers(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn absorb(&mut self, other: Self) {
        self.1.absorb(other.1);
    }
}

impl Group for Failure {
    fn covers(&self, other: &Self) -> bool {
        self.counterexample.cause == other.counterexample.cause
    }

    /// It keeps the earlier counterexample.
    fn absorb(&mut self, other: Self) {
        let cases = self.cases + other.cases;
        if other.first_case < self.first_case {
            *self = other;
        }
        self.cases = cases;
    }
}
