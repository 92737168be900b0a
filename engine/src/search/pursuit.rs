//! The search for harm that goes on from a false lemma.
//!
//! A case that refutes a lemma is often a step or two from one that goes wrong: a call matrix has a false entry, and
//! the call does not yet repeat. So the case is varied, and each variation that still refutes the lemma is shown to the
//! properties about harm. Unlike a [lead](super::leads), this needs no correct rules to compare with.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use crate::choices::mutate::mutate;
use crate::choices::{Choices, Recording, seeds};
use crate::property::Property;
use crate::property::attempt::Attempt;
use crate::property::claim::Evidence;
use crate::property::outcome::NotHeld;
use crate::search::parallel::{self, Pace};
use crate::search::run::Run;
use crate::search::settings::Settings;
use crate::search::stream::{Place, Stream, Tried};
use crate::search::variations::{COST_OF_UNKNOWN, MOST_NODES};

/// How many of the latest cases that refute a lemma are kept to be varied.
const KEPT: usize = 32;

/// How many variations are planned at once. It is fixed, so that the number of threads changes nothing.
const BATCH: u64 = 32;

/// A test of a case with more nodes than this counts as several, since variations on variations can grow without end.
const NODES_OF_A_TEST: usize = 200;

/// Goes on from the refutations in `runs` that show no harm, for about `tests` tests. If that leads to harm, the run of
/// the property that shows it gets the counterexample, and its place in `runs` is the result.
///
/// The runs are those of one calculus, under the same settings. It gives up as soon as those are interrupted.
#[doc(hidden)]
pub fn pursue(runs: &mut [Run<'_>], tests: u64) -> Option<usize> {
    let settings = runs.first()?.settings.clone();
    let mut trails: Vec<_> = runs.iter().filter_map(|run| Trail::from(run, runs)).collect();
    while trails.iter().map(|trail| trail.tests).sum::<u64>() < tests && !settings.interrupt.load(Relaxed) {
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

/// What came of one variation.
#[derive(Default)]
struct Step {
    /// The work that it took, in tests of a small case.
    cost: u64,
    /// The variation, if it is new and refutes the lemma.
    refuting: Option<Tried>,
    /// The number of a target that it refutes too.
    harm: Option<(usize, Tried)>,
}

fn cost(attempt: &Attempt) -> u64 {
    let tests = attempt.nodes.div_ceil(NODES_OF_A_TEST).max(1) as u64;
    if matches!(attempt.outcome, Err(NotHeld::Unknown(_) | NotHeld::Unreached(_))) {
        tests * COST_OF_UNKNOWN as u64
    } else {
        tests
    }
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
        let last = Stream::new(lemma, &run.settings).tries(first).last();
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
        let mut steps = Vec::new();
        let work = |number| std::iter::once(self.step(number, settings));
        let harm = parallel::in_order(numbers, settings.jobs, Pace::QUICK, work, |step| match step.harm {
            Some(harm) => ControlFlow::Break(harm),
            None => {
                steps.push(step);
                ControlFlow::Continue(())
            }
        });
        for Step { cost, refuting, .. } in steps {
            self.tests += cost;
            let Some(refuting) = refuting else { continue };
            self.seen.insert(refuting.attempt.hash);
            if self.kept.len() == KEPT {
                self.kept.pop_front();
            }
            self.kept.extend(refuting.recording);
        }
        harm.break_value()
    }

    /// Tests the variation with this number. If it is new and refutes the lemma, it is shown to the targets.
    fn step(&self, number: u64, settings: &Settings) -> Step {
        let place = Place { case: number, retry: 0 };
        let stream = Stream::new(self.lemma, settings);
        let is_wanted = |hash: u64, nodes: usize| {
            nodes <= MOST_NODES && !self.seen.contains(&hash) && !settings.interrupt.load(Relaxed)
        };
        let Some(tried) = stream.attempt_if(&is_wanted, place, self.variation(number, settings)) else {
            return Step { cost: 1, ..Step::default() };
        };
        let mut step = Step { cost: cost(&tried.attempt), ..Step::default() };
        let Some(recording) = tried.attempt.refutation().and(tried.recording.clone()) else { return step };
        step.refuting = Some(tried);
        let only_harm = only_harm(settings);
        for (target, (_, property)) in self.targets.iter().enumerate() {
            let choices = Choices::replay(recording.values.clone(), settings.size);
            let Some(shown) = Stream::new(property, &only_harm).attempt_if(&is_wanted, place, choices) else { break };
            step.cost += cost(&shown.attempt);
            if shown.attempt.refutation().is_some() {
                step.harm = Some((target, shown));
                break;
            }
        }
        step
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
