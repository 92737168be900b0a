//! The guided search, which is also the fuzzer's. It is blind: it never asks which switch is off.
//!
//! A random search gives each property its own cases. But a hole is often admitted in one case of a thousand, and then
//! only one property of thirty can tell. So this search
//!
//! - draws more near misses, of each side condition alike;
//! - tests a case with a rare [feature](accounts::Lane) by every property that shares it, and then varies it;
//! - gives equal time, and not equal cases, to each property and to each of three sizes.

pub(crate) mod accounts;
pub(crate) mod visit;

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use self::accounts::{Account, Accounts, Feature, Kept, Lane, Spent, by_weight};
use self::visit::{Origin, Visit, Visited};
use crate::choices::Choices;
use crate::language::set::Set;
use crate::language::switch::Rules;
use crate::property::Property;
use crate::property::attempt::{Conditions, FAILS_ANYWAY};
use crate::property::outcome::NotHeld;
use crate::results::counterexample::Counterexample;
use crate::search::parallel::{self, Pace};
use crate::search::settings::Settings;

/// The share of the time for fresh cases, beside [those of the lanes](Lane::SHARES).
const FRESH_SHARE: f64 = 20.0;

/// Fresh cases have the size of the settings, divided by one of these. A small case is quick, and a near miss is a larger
/// part of it.
const DIVISORS: [u32; 3] = [4, 2, 1];

/// A case with more choices than this is not kept.
const LONGEST: usize = 3000;

/// How many cases are remembered, so that a variation which comes to one of them is not tested.
const MOST_SEEN: usize = 1 << 18;

/// A property is left out when a case is shown, while it has taken more than so many times the mean of the others.
const FAIR_SHOWING: f64 = 2.0;

/// How many visits are planned at once. It is fixed, so that the number of threads changes nothing.
const BATCH: u64 = 64;

/// How the cost of a visit is measured.
#[derive(Clone, Copy)]
pub(crate) enum Meter {
    /// By the clock.
    Time,
    /// In choices, nodes, rules and steps. That is rougher, and makes the search a function of its seed.
    Work,
}

/// One of the properties.
struct Arm<'a> {
    property: &'a Property,
    off: Set,
    /// The switches that are off with nothing flipped, if the flipped ones have to be to blame.
    baseline: Option<Set>,
    /// The places of the other properties that share its cases.
    sharers: Vec<usize>,
    /// On its fresh cases, for each of the [`DIVISORS`].
    fresh: [Spent; DIVISORS.len()],
    /// On its tests of the cases of others.
    shown: Spent,
    /// Whether it has been refuted, and takes no further part.
    is_retired: bool,
    fails_anyway: bool,
}

/// The search for a counterexample to any of several properties.
pub(crate) struct Explorer<'a> {
    arms: Vec<Arm<'a>>,
    settings: Settings,
    meter: Meter,
    rng: Xoshiro256PlusPlus,
    accounts: Accounts,
    fresh: Spent,
    /// The source and the hash of each of the latest cases.
    seen: FxHashSet<(usize, u64)>,
    /// How many visits there have been, and how many of their tests were decided.
    pub(crate) visits: u64,
    pub(crate) cases: u64,
    /// The time spent in [`advance`](Self::advance), without shrinking.
    pub(crate) elapsed: Duration,
}

impl<'a> Explorer<'a> {
    pub(crate) fn new(properties: &[&'a Property], settings: &Settings, meter: Meter) -> Self {
        let arm = |(place, &property): (usize, &&'a Property)| {
            let off = |rules: &Rules| property.probe(rules).off().clone();
            Arm {
                property,
                off: off(&settings.rules),
                baseline: settings.needs_blame.then(|| off(&Rules::new(settings.rules.edition()))),
                sharers: (0..properties.len())
                    .filter(|&at| at != place && properties[at].shares_with(property))
                    .collect(),
                fresh: Default::default(),
                shown: Spent::default(),
                is_retired: false,
                fails_anyway: false,
            }
        };
        Self {
            arms: properties.iter().enumerate().map(arm).collect(),
            settings: settings.clone(),
            meter,
            rng: Xoshiro256PlusPlus::seed_from_u64(settings.seed),
            accounts: Accounts::default(),
            fresh: Spent::default(),
            seen: FxHashSet::default(),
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

    /// The next visit, unless every property has been refuted.
    pub(crate) fn plan(&mut self) -> Option<Visit> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.rng.random());
        let drawn = self.accounts.draw(FRESH_SHARE * self.fresh.rate(), &mut rng);
        let visit = drawn.and_then(|(feature, account)| self.plan_for(feature, account, &mut rng));
        visit.or_else(|| self.plan_fresh(&mut rng))
    }

    fn plan_fresh(&self, rng: &mut Xoshiro256PlusPlus) -> Option<Visit> {
        let arms = self.arms.iter().enumerate().filter(|(_, arm)| !arm.is_retired);
        let sized = arms.flat_map(|(place, arm)| {
            DIVISORS.iter().zip(&arm.fresh).map(move |(by, spent)| ((place, by), spent.rate()))
        });
        let (source, divisor) = by_weight(sized, rng)?;
        let (origin, size) = (Origin::After(Vec::new()), self.settings.size.div_ceil(*divisor));
        Some(Visit { source, origin, size, seed: rng.random(), testers: vec![source], payer: None })
    }

    /// Shows the latest case of the `account` that the other properties have not seen, or else varies one.
    fn plan_for(&self, feature: Feature, account: &Account, rng: &mut Xoshiro256PlusPlus) -> Option<Visit> {
        let seed = rng.random();
        let visit = |kept: &Kept, origin, mut testers: Vec<usize>| {
            testers.retain(|&tester| !self.arms[tester].is_retired);
            let visit = Visit { source: kept.source, origin, size: kept.size, seed, testers, payer: Some(feature) };
            (!visit.testers.is_empty()).then_some(visit)
        };
        let is_unshown =
            |kept: &&Arc<Kept>| !self.sharers(kept.source).is_empty() && !kept.is_shown.swap(true, Relaxed);
        let [parent, donor] = [(); 2].map(|()| &account.latest[rng.random_range(0..account.latest.len())]);
        if feature.lane == Lane::NearMiss {
            // What led up to the near miss stays, in whole or in part, and the rest is new.
            let at = parent.recording.near_misses.iter().find(|near_miss| near_miss.condition == feature.which)?.at;
            let kept = if rng.random() { at } else { rng.random_range(at / 8..=at) };
            visit(parent, Origin::After(parent.recording.values[..kept].to_vec()), vec![parent.source])
        } else if let Some(kept) = account.latest.iter().rev().find(is_unshown) {
            visit(kept, Origin::After(kept.recording.values.clone()), self.audience(kept.source))
        } else {
            visit(parent, Origin::Varied(Arc::clone(parent), Arc::clone(donor)), vec![parent.source])
        }
    }

    /// The properties to which a case of `source` is shown.
    fn audience(&self, source: usize) -> Vec<usize> {
        let (sharers, cost) = (self.sharers(source), |place: usize| self.arms[place].shown.cost);
        let mean = sharers.iter().map(|&place| cost(place)).sum::<f64>() / sharers.len() as f64;
        sharers.iter().copied().filter(|&place| cost(place) <= FAIR_SHOWING * mean).collect()
    }

    /// Takes note of a visit. Says whether its case was the first with some feature.
    pub(crate) fn learn(&mut self, visit: &Visit, Visited { kept, tests, cost }: &Visited) -> bool {
        self.visits += 1;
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

    /// If the visit has refuted a property: its place, and the counterexample. Shrinking ends soon after the `deadline`.
    pub(crate) fn shrink(
        &self,
        visit: &Visit,
        visited: &Visited,
        deadline: Option<Instant>,
    ) -> Option<(usize, Counterexample)> {
        let (place, refutation) = visited.refutation()?;
        let own = self.arms[place].property;
        let property = &own.on_cases_of(self.arms[visit.source].property).unwrap_or_else(|| own.clone());
        let halt = self.settings.halt(deadline.and_then(|end| end.checked_add(super::run::GRACE)));
        let choices = Choices::replay(visited.kept.recording.values.clone(), visit.size);
        let shrunk =
            property.subject.shrink(choices, Conditions { halt, ..self.conditions(place, visit) }, refutation.clone());
        Some((place, Counterexample::new(property, &self.settings.rules, shrunk)))
    }

    fn conditions(&self, place: usize, visit: &Visit) -> Conditions<'_> {
        let Arm { off, baseline, .. } = &self.arms[place];
        Conditions {
            evidence: self.settings.evidence,
            baseline: baseline.as_ref(),
            ..Conditions::new(off, visit.salt())
        }
    }
}
