//! The guided search, which is also the fuzzer's. It is blind: it never asks which switch is off.
//!
//! A random search gives each property its own cases. But a hole is often admitted in one case of a thousand, and then
//! only one property of thirty can tell. So this search
//!
//! - draws more near misses, of each side condition alike;
//! - tests a case with a rare [feature](accounts::Lane) by every property that shares it, and then varies it;
//! - gives equal work, and not equal cases, to each property, and most of that to small cases.

pub(crate) mod accounts;
mod findings;
mod plan;
pub(crate) mod visit;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rustc_hash::FxHashSet;

use self::accounts::{Accounts, Feature, Kept, Lane, Spent};
use self::findings::Waiting;
use self::plan::DIVISORS;
use self::visit::{Visit, Visited};
use crate::property::Property;
use crate::property::attempt::{Conditions, FAILS_ANYWAY};
use crate::property::outcome::NotHeld;
use crate::results::counterexample::Counterexample;
use crate::search::parallel::{self, Pace};
use crate::search::settings::Settings;
use crate::search::setup::Setup;

/// A case with more choices than this is not kept.
const LONGEST: usize = 3000;

/// How many cases are remembered, so that a variation which comes to one of them is not tested.
const MOST_SEEN: usize = 1 << 18;

/// How many visits are planned at once. It is fixed, so that the number of threads changes nothing.
const BATCH: u64 = 64;

/// One of the properties.
struct Arm<'a> {
    property: &'a Property,
    setup: Setup,
    /// The places of the other properties that share its cases.
    sharers: Vec<usize>,
    /// On its fresh cases, for each of the [`DIVISORS`].
    fresh: [Spent; DIVISORS.len()],
    /// On its tests of the cases of others.
    shown: Spent,
    /// Whether it has been refuted, and takes no further part.
    is_retired: bool,
    fails_anyway: bool,
    /// How many cases have been kept as suspects: of those that run out of fuel, and of the firm ones.
    suspects_met: [usize; 2],
}

/// The search for a counterexample to any of several properties.
pub(crate) struct Explorer<'a> {
    arms: Vec<Arm<'a>>,
    settings: Settings,
    rng: Xoshiro256PlusPlus,
    accounts: Accounts,
    fresh: Spent,
    /// The source and the hash of each of the latest cases.
    seen: FxHashSet<(usize, u64)>,
    waiting: Vec<Waiting>,
    /// How many visits there have been, and how many of their tests were decided.
    pub(crate) visits: u64,
    pub(crate) cases: u64,
    /// The time spent in [`advance`](Self::advance), without shrinking.
    pub(crate) elapsed: Duration,
}

impl<'a> Explorer<'a> {
    pub(crate) fn new(properties: &[&'a Property], settings: &Settings) -> Self {
        let arm = |(place, &property): (usize, &&'a Property)| Arm {
            property,
            setup: Setup::new(property, settings),
            sharers: (0..properties.len()).filter(|&at| at != place && properties[at].shares_with(property)).collect(),
            fresh: Default::default(),
            shown: Spent::default(),
            is_retired: false,
            fails_anyway: false,
            suspects_met: [0; 2],
        };
        Self {
            arms: properties.iter().enumerate().map(arm).collect(),
            settings: settings.clone(),
            rng: Xoshiro256PlusPlus::seed_from_u64(settings.seed),
            accounts: Accounts::default(),
            fresh: Spent::default(),
            seen: FxHashSet::default(),
            waiting: Vec::new(),
            visits: 0,
            cases: 0,
            elapsed: Duration::ZERO,
        }
    }

    /// Goes on until it has made `visits` in all, or the `deadline` comes, or a property is refuted. It then gives the
    /// place of that, which takes no further part, and the counterexample.
    pub(crate) fn advance(&mut self, visits: u64, deadline: Option<Instant>) -> Option<(usize, Counterexample)> {
        while self.visits < visits && !self.settings.halt(deadline).has_come() {
            let started = Instant::now();
            let batch: Vec<_> = (0..BATCH).map(|_| self.plan()).collect::<Option<_>>()?;
            let mut results = Vec::new();
            let work = |number| std::iter::once(self.carry_out(&batch[number as usize]));
            let _ = parallel::in_order(0..BATCH, self.settings.jobs, Pace::QUICK, work, |visited| {
                let is_last = visited.refutation().is_some() || self.settings.halt(deadline).has_come();
                results.push(visited);
                if is_last { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            for (visit, visited) in batch.iter().zip(&results) {
                self.learn(visit, visited);
            }
            self.elapsed += started.elapsed();
            let (visit, visited) = batch.iter().zip(&results).next_back()?;
            if let Some((place, counterexample)) = self.shrink(visit, visited, deadline) {
                self.retire(place);
                return Some((place, counterexample));
            }
        }
        None
    }

    /// Takes the property at `place` out of the search.
    pub(crate) fn retire(&mut self, place: usize) {
        self.arms[place].is_retired = true;
    }

    /// Makes what follows depend on `seed`.
    pub(crate) fn reseed(&mut self, seed: u64) {
        self.rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    }

    pub(crate) fn property(&self, place: usize) -> &'a Property {
        self.arms[place].property
    }

    pub(crate) fn properties(&self) -> impl Iterator<Item = &'a Property> + Clone {
        self.arms.iter().map(|arm| arm.property)
    }

    /// The properties of which a case was passed over, because it refutes them with nothing flipped too.
    pub(crate) fn failing_anyway(&self) -> impl Iterator<Item = &'a Property> {
        self.arms.iter().filter(|arm| arm.fails_anyway).map(|arm| arm.property)
    }

    /// The places of the other properties that share the cases of that at `source`.
    pub(crate) fn sharers(&self, source: usize) -> &[usize] {
        &self.arms[source].sharers
    }

    /// Takes note of a visit. Says whether its case was the first with some feature.
    pub(crate) fn learn(&mut self, visit: &Visit, visited: &Visited) -> bool {
        let Visited { kept, tests, cost } = visited;
        self.visits += 1;
        self.keep_suspects(visit, visited);
        match visit.payer {
            Some(feature) => self.accounts.charge(feature, *cost),
            None => {
                self.fresh.add(*cost);
                let sized = DIVISORS.iter().zip(&mut self.arms[visit.source].fresh);
                sized
                    .filter(|(by, _)| self.settings.size.div_ceil(**by) == visit.size)
                    .for_each(|(_, it)| it.add(*cost));
            }
        }
        if self.seen.len() >= MOST_SEEN {
            self.seen.clear();
        }
        let mut is_first = false;
        for (tester, attempt, cost_of_test) in tests {
            self.cases += u64::from(attempt.is_decided());
            let arm = &mut self.arms[*tester];
            arm.fails_anyway |= attempt.outcome == Err(NotHeld::Unknown(FAILS_ANYWAY));
            if *tester != visit.source {
                arm.shown.add(*cost_of_test);
            } else if self.seen.insert((visit.source, attempt.hash)) && kept.recording.values.len() <= LONGEST {
                for feature in Feature::all_of(arm.property.calculus(), &kept.recording, attempt) {
                    is_first |= self.accounts.enter(feature, kept, *cost);
                }
            }
        }
        is_first
    }

    /// Takes note that a fuzzer has chosen the case `kept`.
    pub(crate) fn favour(&mut self, kept: &Arc<Kept>) {
        let calculus = self.arms[kept.source].property.calculus();
        self.accounts.enter(Feature { lane: Lane::Coverage, calculus, which: 0 }, kept, 0.0);
    }

    fn conditions(&self, place: usize, salt: u64, deadline: Option<Instant>) -> Conditions<'_> {
        self.arms[place].setup.conditions(&self.settings, salt, deadline)
    }
}
