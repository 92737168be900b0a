//! The search for harm that goes on from a false lemma.
//!
//! A case that refutes a lemma is often a step or two from one that goes wrong: a call matrix has a false entry, and
//! the call does not yet repeat. So the case is varied, and each variation that still refutes the lemma is shown to the
//! properties about harm. Unlike a [lead](super::leads), this needs no correct rules to compare with.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use crate::choices::mutate::mutate;
use crate::choices::{Choices, Recording, seeds};
use crate::property::Property;
use crate::property::claim::Evidence;
use crate::search::guide::Pool;
use crate::search::parallel;
use crate::search::run::Run;
use crate::search::settings::Settings;
use crate::search::stream::{Place, Stream, Tried};

/// How many of the latest cases that refute a lemma are kept to be varied.
const KEPT: usize = 32;

/// How many variations are planned at once. It is fixed, so that the number of threads changes nothing.
const BATCH: u64 = 32;

/// Goes on from the refutations in `runs` that show no harm, for about `tests` tests. If that leads to harm, the run of
/// the property that shows it gets the counterexample, and its place in `runs` is the result.
///
/// The runs are those of one calculus, under the same settings. It gives up as soon as `is_stopped` says so.
#[doc(hidden)]
pub fn pursue(runs: &mut [Run<'_>], tests: u64, is_stopped: &dyn Fn() -> bool) -> Option<usize> {
    let settings = runs.first()?.settings().clone();
    let mut trails: Vec<_> = runs.iter().filter_map(|run| Trail::from(run, runs)).collect();
    while trails.iter().map(|trail| trail.tests).sum::<u64>() < tests && !is_stopped() {
        let trail = trails.iter_mut().min_by_key(|trail| trail.tests)?;
        let Some((target, tried)) = trail.batch(&settings) else { continue };
        let (place, property) = &trail.targets[target];
        let counterexample = Stream::new(property, &only_harm(&settings)).shrink(&tried)?;
        runs[*place].refute(counterexample);
        return Some(*place);
    }
    None
}

/// The cases that refute one lemma.
struct Trail<'a> {
    lemma: &'a Property,
    /// The properties about harm, with the lemma's generator. Each comes with the place of its run.
    targets: Vec<(usize, Property)>,
    kept: VecDeque<Arc<Recording>>,
    /// The hashes of the cases that have been shown.
    seen: FxHashSet<u64>,
    variations: u64,
    tests: u64,
}

/// A case that refutes the lemma, and the number of a target that it refutes too.
struct Step {
    refuting: Tried,
    harm: Option<(usize, Tried)>,
}

impl<'a> Trail<'a> {
    fn from(run: &Run<'a>, all: &[Run<'_>]) -> Option<Self> {
        let lemma = run.property();
        let failure = run.report().failures().first().filter(|it| it.counterexample.evidence != Evidence::Harm)?;
        let is_target = |other: &Run<'_>| {
            other.property().claim().evidence() == Evidence::Harm && other.report().failures().is_empty()
        };
        let targets: Vec<_> = (0..all.len())
            .filter(|place| is_target(&all[*place]))
            .filter_map(|place| Some((place, all[place].property().on_cases_of(lemma)?)))
            .collect();
        // A run of another strategy than `random` may have had another case there. The trail then starts from nothing.
        let first = Place { case: failure.first_case, retry: 0 };
        let last = Stream::new(lemma, run.settings()).tries(first, &Pool::default()).last();
        let kept =
            last.filter(|it| it.attempt.refutation().is_some()).and_then(|it| it.recording).into_iter().collect();
        (!targets.is_empty()).then(|| Self {
            lemma,
            targets,
            kept,
            seen: FxHashSet::default(),
            variations: 0,
            tests: 0,
        })
    }

    /// Tests the next few variations. Gives the first that shows harm, with the number of its target.
    fn batch(&mut self, settings: &Settings) -> Option<(usize, Tried)> {
        let numbers = self.variations..self.variations + BATCH;
        self.variations += BATCH;
        self.tests += BATCH;
        let mut steps = Vec::new();
        let _ = parallel::in_order(
            numbers,
            settings.jobs,
            |number| self.step(number, settings).into_iter(),
            |step| {
                let is_harm = step.harm.is_some();
                steps.push(step);
                if is_harm { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            },
        );
        for Step { refuting, harm } in steps {
            if harm.is_some() {
                return harm;
            }
            self.tests += self.targets.len() as u64;
            self.seen.insert(refuting.attempt.hash);
            if self.kept.len() == KEPT {
                self.kept.pop_front();
            }
            self.kept.extend(refuting.recording);
        }
        None
    }

    /// The variation with this number, if it is new and refutes the lemma.
    fn step(&self, number: u64, settings: &Settings) -> Option<Step> {
        let place = Place { case: number, retry: 0 };
        let refuting = Stream::new(self.lemma, settings).attempt(place, self.variation(number, settings));
        refuting.attempt.refutation().filter(|_| !self.seen.contains(&refuting.attempt.hash))?;
        let values = &refuting.recording.as_ref()?.values;
        let only_harm = only_harm(settings);
        let show = |(_, target): &(usize, Property)| {
            Stream::new(target, &only_harm).attempt(place, Choices::replay(values.clone(), settings.size))
        };
        let harm = self.targets.iter().map(show).enumerate().find(|(_, tried)| tried.attempt.refutation().is_some());
        Some(Step { refuting, harm })
    }

    /// A variation on a kept case. Now and then it is a fresh case instead, since a trail can lead nowhere.
    fn variation(&self, number: u64, settings: &Settings) -> Choices {
        let seed = seeds::derive(seeds::derive(!settings.seed, seeds::digest(&self.lemma.name())), number);
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        match self.kept.front() {
            Some(first) if number == 0 => Choices::replay(first.values.clone(), settings.size),
            Some(_) if rng.random_ratio(3, 4) => {
                let [parent, donor] = [(); 2].map(|()| &self.kept[rng.random_range(0..self.kept.len())]);
                mutate(parent, donor, rng, settings.size)
            }
            _ => Choices::from_seed(seed, settings.size),
        }
    }
}

fn only_harm(settings: &Settings) -> Settings {
    Settings { evidence: Some(Evidence::Harm), ..settings.clone() }
}
