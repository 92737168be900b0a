//! What a run found, and what it exercised.

use std::collections::BTreeMap;
use std::time::Duration;

use rustc_hash::FxHashSet;

use crate::counterexample::Counterexample;
use crate::outcome::NotHeld;
use crate::probe::Set;
use crate::property::Home;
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

/// What a run found, and what it exercised. Sizes, steps and rules are those of the decided cases.
#[derive(Clone, Debug)]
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
    nodes: BTreeMap<usize, u64>,
    steps: BTreeMap<usize, u64>,
    hashes: FxHashSet<u64>,
    discard_reasons: BTreeMap<&'static str, u64>,
    unknown_reasons: BTreeMap<&'static str, u64>,
    fired: Vec<(&'static str, u64)>,
    failed: Vec<(&'static str, u64)>,
}

impl Report {
    pub(crate) fn new(home: Home) -> Self {
        Self {
            cases: 0,
            discarded: 0,
            unknown: 0,
            elapsed: Duration::ZERO,
            counterexample: None,
            nodes: BTreeMap::new(),
            steps: BTreeMap::new(),
            hashes: FxHashSet::default(),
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
                if self.cases <= DISTINCT_AMONG {
                    self.hashes.insert(attempt.hash);
                }
            }
        }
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
        share(self.hashes.len() as u64, self.cases.min(DISTINCT_AMONG))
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
