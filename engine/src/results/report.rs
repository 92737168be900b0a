//! What a run found, and what it exercised.

use std::collections::BTreeMap;
use std::time::Duration;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::cause::Cause;
use super::counterexample::Counterexample;
use super::failures::{Failure, Failures};
use super::stored::StoredReport;
use super::suspects::{Stage, Suspect, Suspects};
use crate::language::set::Set;
use crate::property::Property;
use crate::property::attempt::Attempt;
use crate::property::outcome::NotHeld;

/// Distinct cases are counted among this many, so that memory stays flat in a long run.
const DISTINCT_AMONG: u64 = 200_000;

/// What a run found, and what it exercised. Sizes, steps and rules are those of the decided cases.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(into = "StoredReport", try_from = "StoredReport")]
#[non_exhaustive]
pub struct Report {
    /// The cases that met the premises and were decided.
    pub cases: u64,
    /// The cases that failed a premise.
    pub discarded: u64,
    /// The cases that were not decided, as when fuel ran out.
    pub unknown: u64,
    /// Those of the unknown cases whose conclusion was left open. The others did not get that far.
    pub undecided: u64,
    /// The time spent in the search, without shrinking.
    pub elapsed: Duration,
    /// The first case that refuted the property, shrunk.
    pub counterexample: Option<Counterexample>,
    pub(crate) failures: Failures,
    pub(crate) suspects: Suspects,
    pub(crate) nodes: BTreeMap<usize, u64>,
    pub(crate) steps: BTreeMap<usize, u64>,
    hashes: FxHashSet<u64>,
    pub(crate) distinct: u64,
    pub(crate) distinct_among: u64,
    pub(crate) discard_reasons: BTreeMap<&'static str, u64>,
    pub(crate) unknown_reasons: BTreeMap<&'static str, u64>,
    pub(crate) fired: Vec<(&'static str, u64)>,
    pub(crate) failed: Vec<(&'static str, u64)>,
    /// Each rule, with the number of undecided cases in which it fired.
    pub(crate) fired_undecided: Vec<(&'static str, u64)>,
    /// See [`Property::about_rules`].
    pub(crate) rules_needed: Vec<&'static str>,
    pub(crate) is_of_rules_file: bool,
    /// Whether every try had the same case, from a text.
    pub(crate) is_of_one_text: bool,
    /// Whether the generator was asked for cases of no size.
    pub(crate) is_of_size_zero: bool,
    /// See [`Property::about_steps`].
    pub(crate) is_about_steps: bool,
    pub(crate) is_mostly_rejected: bool,
}

impl Report {
    /// The report of a run of `property` that has tried nothing yet.
    pub(crate) fn of(property: &Property) -> Self {
        Self {
            fired: property.home.rules.iter().map(|&rule| (rule, 0)).collect(),
            failed: property.home.switches.iter().map(|switch| (switch.name, 0)).collect(),
            fired_undecided: property.home.rules.iter().map(|&rule| (rule, 0)).collect(),
            is_of_rules_file: property.home.definition.is_some(),
            is_about_steps: property.is_about_steps,
            is_mostly_rejected: property.is_mostly_rejected,
            ..Self::default()
        }
    }

    pub(crate) fn record(&mut self, attempt: &Attempt) {
        count(&mut self.failed, &attempt.exercised.failed);
        if attempt.limit().is_some() || attempt.suspicion().is_some() {
            self.undecided += 1;
            count(&mut self.fired_undecided, &attempt.exercised.fired);
        }
        match attempt.outcome {
            Err(NotHeld::Discarded(reason)) => {
                self.discarded += 1;
                *self.discard_reasons.entry(reason).or_default() += 1;
            }
            Err(NotHeld::Unknown(reason) | NotHeld::Unreached(reason)) => self.count_unknown(reason),
            Err(NotHeld::Suspected(ref suspicion)) => self.count_unknown(suspicion.kind),
            Ok(()) | Err(NotHeld::Refuted(_)) => {
                self.cases += 1;
                *self.nodes.entry(attempt.nodes).or_default() += 1;
                *self.steps.entry(attempt.steps as usize).or_default() += 1;
                count(&mut self.fired, &attempt.exercised.fired);
                if self.distinct_among < DISTINCT_AMONG {
                    self.distinct_among += 1;
                    self.distinct += u64::from(self.hashes.insert(attempt.hash));
                }
            }
        }
    }

    fn count_unknown(&mut self, reason: &'static str) {
        self.unknown += 1;
        *self.unknown_reasons.entry(reason).or_default() += 1;
    }

    /// Records an attempt at the case in `text`, which is the suspect as it stands if the attempt is suspected.
    pub(crate) fn record_text(&mut self, text: &str, attempt: &Attempt) {
        if attempt.suspicion().is_some()
            && let Some(suspect) = Suspect::met(text.to_owned(), attempt, (self.attempts(), 0))
        {
            self.suspects.add(Suspect { stage: Stage::Standing, ..suspect });
        }
        self.record(attempt);
    }

    /// Adds the counterexample of the case numbered `first_case`, with the case's `cause` before shrinking if it is known.
    pub(crate) fn refute(&mut self, counterexample: Counterexample, cause: Option<Cause>, first_case: u64) {
        let cause = cause.unwrap_or_else(|| counterexample.cause.clone());
        self.add(cause, Failure { counterexample, cases: 1, first_case });
    }

    pub(super) fn add(&mut self, cause: Cause, failure: Failure) {
        self.failures.add(cause, failure);
        self.counterexample = self.failures().first().map(|failure| failure.counterexample.clone());
    }

    /// Adds the counts and failures of a run of the same property on other cases. A case that occurs in both is
    /// counted as distinct in both.
    pub fn merge(&mut self, other: Self) {
        self.cases += other.cases;
        self.discarded += other.discarded;
        self.unknown += other.unknown;
        self.undecided += other.undecided;
        self.elapsed += other.elapsed;
        self.distinct += other.distinct;
        self.distinct_among += other.distinct_among;
        add_counts(&mut self.nodes, other.nodes);
        add_counts(&mut self.steps, other.steps);
        add_counts(&mut self.discard_reasons, other.discard_reasons);
        add_counts(&mut self.unknown_reasons, other.unknown_reasons);
        for (into, from) in [
            (&mut self.fired, other.fired),
            (&mut self.failed, other.failed),
            (&mut self.fired_undecided, other.fired_undecided),
        ] {
            for (name, cases) in from {
                match into.iter_mut().find(|(known, _)| *known == name) {
                    Some((_, sum)) => *sum += cases,
                    None => into.push((name, cases)),
                }
            }
        }
        self.suspects.merge(other.suspects);
        for (cause, failure) in other.failures.found {
            self.add(cause, failure);
        }
    }

    /// A copy without the record of which cases were seen, which is most of a report's memory.
    #[must_use]
    pub fn summary(&self) -> Self {
        Self { hashes: FxHashSet::default(), ..self.clone() }
    }

    /// The refuting cases by cause, in the order of their first. There is at most one unless the run went on past it.
    pub fn failures(&self) -> &[Failure] {
        &self.failures.shown
    }

    /// A case that seems to refute the claim. Or else, if the run [seeks those](crate::Settings::seeks_suspects), a small
    /// one that ran out of fuel though the property claims that it ends.
    pub fn suspect(&self) -> Option<&Suspect> {
        self.suspects.shown()
    }

    /// Each size that a case had, in order, with the number of such cases.
    pub fn sizes(&self) -> impl Iterator<Item = (usize, u64)> {
        self.nodes.iter().map(|(&nodes, &cases)| (nodes, cases))
    }

    /// Each number of steps that a case took, in order, with the number of such cases.
    pub fn step_counts(&self) -> impl Iterator<Item = (usize, u64)> {
        self.steps.iter().map(|(&steps, &cases)| (steps, cases))
    }

    /// Every case that was tried.
    pub fn attempts(&self) -> u64 {
        self.cases + self.discarded + self.unknown
    }

    /// The median size of a case.
    pub fn median_nodes(&self) -> usize {
        self.nodes_of_share(0.5)
    }

    /// The size of the largest case.
    pub fn largest_nodes(&self) -> usize {
        self.nodes_of_share(1.0)
    }

    /// The least size that `share` of the cases do not exceed.
    pub(super) fn nodes_of_share(&self, share: f64) -> usize {
        quantile(&self.nodes, share * self.cases as f64)
    }

    /// The median number of steps that a case took.
    pub fn median_steps(&self) -> usize {
        quantile(&self.steps, 0.5 * self.cases as f64)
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

    /// The rules that the claim [is about](Property::about_rules), and that fired in no case.
    pub fn rules_unused(&self) -> Vec<&'static str> {
        self.rules_never_fired().into_iter().filter(|rule| self.rules_needed.contains(rule)).collect()
    }

    /// Each rule that fired in a case whose conclusion was left open, with the number of such cases.
    pub fn undecided_by_rule(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.fired_undecided.iter().copied().filter(|&(_, cases)| cases > 0)
    }

    /// Each switch of the calculus, with the number of cases, discards included, in which its condition failed.
    pub fn premises_failed(&self) -> impl Iterator<Item = (&'static str, u64)> {
        self.failed.iter().copied()
    }
}

pub(super) fn add_counts<K: Ord>(into: &mut BTreeMap<K, u64>, from: BTreeMap<K, u64>) {
    for (key, cases) in from {
        *into.entry(key).or_default() += cases;
    }
}

fn count(counts: &mut [(&'static str, u64)], set: &Set) {
    for index in set.members() {
        if let Some((_, cases)) = counts.get_mut(index) {
            *cases += 1;
        }
    }
}

/// The least value such that at least `wanted` cases have that value or a lower one.
fn quantile(histogram: &BTreeMap<usize, u64>, wanted: f64) -> usize {
    let mut seen = 0;
    let reached = histogram.iter().find(|&(_, &cases)| {
        seen += cases;
        seen as f64 >= wanted
    });
    reached.map_or(0, |(&value, _)| value)
}

fn share(part: u64, whole: u64) -> f64 {
    if whole == 0 { 0.0 } else { part as f64 / whole as f64 }
}
