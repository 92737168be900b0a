//! What a run found, and what it exercised.

use std::collections::BTreeMap;
use std::time::Duration;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::cause::Cause;
use crate::counterexample::Counterexample;
use crate::outcome::NotHeld;
use crate::probe::Set;
use crate::property::Home;
use crate::stored::StoredReport;
use crate::subject::Attempt;

/// Distinct cases are counted among this many, so that memory stays flat in a long run.
const DISTINCT_AMONG: u64 = 200_000;

/// The verdict of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No case refuted the property, and at least half of those tried were decided.
    Held,
    /// A case refuted it.
    Refuted,
    /// Most cases were discarded or unknown, or there were none.
    Inconclusive,
}

impl Status {
    /// The name in reports, such as `held`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Held => "held",
            Self::Refuted => "refuted",
            Self::Inconclusive => "inconclusive",
        }
    }
}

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
    pub(crate) cause: Cause,
}

/// What a run found, and what it exercised. Sizes, steps and rules are those of the decided cases.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "StoredReport", try_from = "StoredReport")]
#[non_exhaustive]
pub struct Report {
    /// The cases that met the premises and were decided.
    pub cases: u64,
    /// The cases that failed a premise.
    pub discarded: u64,
    /// The cases that ran out of fuel.
    pub unknown: u64,
    /// The time spent in the search, without shrinking.
    pub elapsed: Duration,
    /// The first case that refuted the property, shrunk.
    pub counterexample: Option<Counterexample>,
    pub(crate) failures: Vec<Failure>,
    pub(crate) nodes: BTreeMap<usize, u64>,
    pub(crate) steps: BTreeMap<usize, u64>,
    hashes: FxHashSet<u64>,
    pub(crate) distinct: u64,
    pub(crate) distinct_among: u64,
    pub(crate) discard_reasons: BTreeMap<&'static str, u64>,
    pub(crate) unknown_reasons: BTreeMap<&'static str, u64>,
    pub(crate) fired: Vec<(&'static str, u64)>,
    pub(crate) failed: Vec<(&'static str, u64)>,
}

impl Report {
    pub(crate) fn new(home: Home) -> Self {
        Self {
            cases: 0,
            discarded: 0,
            unknown: 0,
            elapsed: Duration::ZERO,
            counterexample: None,
            failures: Vec::new(),
            nodes: BTreeMap::new(),
            steps: BTreeMap::new(),
            hashes: FxHashSet::default(),
            distinct: 0,
            distinct_among: 0,
            discard_reasons: BTreeMap::new(),
            unknown_reasons: BTreeMap::new(),
            fired: home.rules.iter().map(|&rule| (rule, 0)).collect(),
            failed: home.switches.iter().map(|switch| (switch.name, 0)).collect(),
        }
    }

    pub(crate) fn record(&mut self, attempt: &Attempt) {
        count(&mut self.failed, attempt.failed);
        match attempt.outcome {
            Err(NotHeld::Discarded(reason)) => {
                self.discarded += 1;
                *self.discard_reasons.entry(reason).or_default() += 1;
            }
            Err(NotHeld::Unknown(reason)) => {
                self.unknown += 1;
                *self.unknown_reasons.entry(reason).or_default() += 1;
            }
            Ok(()) | Err(NotHeld::Refuted(_)) => {
                self.cases += 1;
                *self.nodes.entry(attempt.nodes).or_default() += 1;
                *self.steps.entry(attempt.steps as usize).or_default() += 1;
                count(&mut self.fired, attempt.fired);
                if self.distinct_among < DISTINCT_AMONG {
                    self.distinct_among += 1;
                    self.distinct += u64::from(self.hashes.insert(attempt.hash));
                }
            }
        }
    }

    /// Adds the counterexample of the case numbered `first_case`. Its cause is that of the shrunk program, unless one
    /// is given.
    pub(crate) fn refute(&mut self, counterexample: Counterexample, cause: Option<Cause>, first_case: u64) {
        let cause = cause.unwrap_or_else(|| counterexample.cause.clone());
        self.add(Failure { counterexample, cases: 1, first_case, cause });
    }

    /// Counts one more refuting case, if there is a failure with its `cause` already.
    pub(crate) fn count_again(&mut self, cause: &Cause) -> bool {
        self.failures.iter_mut().find(|failure| failure.cause == *cause).map(|failure| failure.cases += 1).is_some()
    }

    fn add(&mut self, failure: Failure) {
        match self.failures.iter_mut().find(|known| known.cause == failure.cause) {
            Some(known) if known.first_case <= failure.first_case => known.cases += failure.cases,
            Some(known) => *known = Failure { cases: known.cases + failure.cases, ..failure },
            None => self.failures.push(failure),
        }
        self.failures.sort_by_key(|failure| failure.first_case);
        self.counterexample = self.failures.first().map(|failure| failure.counterexample.clone());
    }

    /// Adds the counts and failures of a run of the same property on other cases. A case that occurs in both is
    /// counted as distinct in both.
    pub fn merge(&mut self, other: Self) {
        fn add_all<K: Ord>(into: &mut BTreeMap<K, u64>, from: BTreeMap<K, u64>) {
            from.into_iter().for_each(|(key, cases)| *into.entry(key).or_default() += cases);
        }
        self.cases += other.cases;
        self.discarded += other.discarded;
        self.unknown += other.unknown;
        self.elapsed += other.elapsed;
        self.distinct += other.distinct;
        self.distinct_among += other.distinct_among;
        add_all(&mut self.nodes, other.nodes);
        add_all(&mut self.steps, other.steps);
        add_all(&mut self.discard_reasons, other.discard_reasons);
        add_all(&mut self.unknown_reasons, other.unknown_reasons);
        for (into, from) in [(&mut self.fired, other.fired), (&mut self.failed, other.failed)] {
            for (name, cases) in from {
                match into.iter_mut().find(|(known, _)| *known == name) {
                    Some((_, sum)) => *sum += cases,
                    None => into.push((name, cases)),
                }
            }
        }
        other.failures.into_iter().for_each(|failure| self.add(failure));
    }

    /// A copy without the record of which cases were seen, which is most of a report's memory.
    #[must_use]
    pub fn summary(&self) -> Self {
        Self {
            counterexample: self.counterexample.clone(),
            failures: self.failures.clone(),
            nodes: self.nodes.clone(),
            steps: self.steps.clone(),
            hashes: FxHashSet::default(),
            discard_reasons: self.discard_reasons.clone(),
            unknown_reasons: self.unknown_reasons.clone(),
            fired: self.fired.clone(),
            failed: self.failed.clone(),
            ..*self
        }
    }

    /// The refuting cases by cause, in the order of their first. There is at most one unless the run went on past it.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// Each size that a case had, in order, with the number of such cases.
    pub fn sizes(&self) -> impl Iterator<Item = (usize, u64)> {
        self.nodes.iter().map(|(&nodes, &cases)| (nodes, cases))
    }

    /// Each number of steps that a case took, in order, with the number of such cases.
    pub fn step_counts(&self) -> impl Iterator<Item = (usize, u64)> {
        self.steps.iter().map(|(&steps, &cases)| (steps, cases))
    }

    /// The verdict.
    pub fn status(&self) -> Status {
        if self.counterexample.is_some() {
            Status::Refuted
        } else if self.cases == 0 || self.discarded + self.unknown > self.cases {
            Status::Inconclusive
        } else {
            Status::Held
        }
    }

    /// Every case that was tried.
    pub fn attempts(&self) -> u64 {
        self.cases + self.discarded + self.unknown
    }

    /// The median size of a case.
    pub fn median_nodes(&self) -> usize {
        median(&self.nodes, self.cases)
    }

    /// The median number of steps that a case took.
    pub fn median_steps(&self) -> usize {
        median(&self.steps, self.cases)
    }

    /// The share of cases that took a step, from 0 to 1.
    pub fn stepped_share(&self) -> f64 {
        share(self.cases - self.steps.get(&0).copied().unwrap_or(0), self.cases)
    }

    /// The share of the first 200,000 cases that are distinct, from 0 to 1.
    pub fn distinct_share(&self) -> f64 {
        share(self.distinct, self.distinct_among)
    }

    /// The share of the cases not discarded that ran out of fuel, from 0 to 1.
    pub fn unknown_share(&self) -> f64 {
        share(self.unknown, self.cases + self.unknown)
    }

    /// Each reason for a discard, with its number of cases.
    pub fn discard_reasons(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.discard_reasons.iter().map(|(&reason, &cases)| (reason, cases))
    }

    /// Each limit that ran out, with its number of cases.
    pub fn unknown_reasons(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.unknown_reasons.iter().map(|(&reason, &cases)| (reason, cases))
    }

    /// Each rule of the calculus, with the number of cases in which it fired.
    pub fn rules_fired(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.fired.iter().copied()
    }

    /// The rules that fired in no case.
    pub fn rules_never_fired(&self) -> Vec<&'static str> {
        self.rules_fired().filter(|&(_, cases)| cases == 0).map(|(rule, _)| rule).collect()
    }

    /// Each switch of the calculus, with the number of cases, discards included, in which its condition failed.
    pub fn premises_failed(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.failed.iter().copied()
    }
}

fn count(counts: &mut [(&'static str, u64)], set: Set) {
    for index in set.members() {
        if let Some((_, cases)) = counts.get_mut(index) {
            *cases += 1;
        }
    }
}

fn median(histogram: &BTreeMap<usize, u64>, total: u64) -> usize {
    let mut seen = 0;
    let middle = histogram.iter().find(|&(_, &cases)| {
        seen += cases;
        seen * 2 >= total
    });
    middle.map_or(0, |(&value, _)| value)
}

fn share(part: u64, whole: u64) -> f64 {
    if whole == 0 { 0.0 } else { part as f64 / whole as f64 }
}
