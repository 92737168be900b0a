//! What an exploration spends its work on: lanes with fixed shares, and in each lane an account for each feature.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use crate::choices::Recording;
use crate::property::attempt::Attempt;
use crate::property::outcome::NotHeld;
use crate::search::variations::push_within;

/// How many of the latest cases with a feature are kept.
const KEPT: usize = 8;

/// What an account is taken to have spent before its first case, in the unit of a visit's cost.
const HEAD_START: f64 = 1000.0;

/// How many times its cost a case is charged to each feature that it has. So a common feature is seldom visited.
const FOR_BEING_COMMON: f64 = 10.0;

/// The choices that a case is taken to have beyond its own, so that the very shortest is not always drawn.
const LEAST_CHOICES: usize = 20;

/// A kind of feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Lane {
    /// The generator ignored a side condition. More such cases are drawn, so each condition has its turn.
    NearMiss,
    /// It did, and the case met the premises all the same. That is what a hole looks like from outside.
    AcceptedNearMiss,
    /// A premise of the checker failed, and the case met those of the property.
    FailedPremise,
    /// A rule fired, or a shape was observed.
    Rule,
    /// A fuzzer chose the case, for the code that it covers.
    Coverage,
}

impl Lane {
    /// Each lane, with its share of the work. Fresh cases have a share too.
    pub(super) const SHARES: [(Self, f64); 5] = [
        (Self::NearMiss, 40.0),
        (Self::AcceptedNearMiss, 18.0),
        (Self::FailedPremise, 30.0),
        (Self::Rule, 5.0),
        (Self::Coverage, 5.0),
    ];
}

/// Something that a case has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Feature {
    pub(crate) lane: Lane,
    pub(crate) calculus: &'static str,
    /// The condition's hash, or the index of the premise or rule. That of a shape has its bits inverted.
    pub(crate) which: u64,
}

impl Feature {
    /// Those of a case of `calculus`, which was made from `recording` and came to `attempt`.
    pub(crate) fn all_of(calculus: &'static str, recording: &Recording, attempt: &Attempt) -> Vec<Self> {
        let conditions = || recording.near_misses.iter().map(|near_miss| near_miss.condition);
        let mut features = Vec::new();
        let mut add = |lane, which| features.push(Self { lane, calculus, which });
        conditions().for_each(|condition| add(Lane::NearMiss, condition));
        if !matches!(attempt.outcome, Err(NotHeld::Discarded(_) | NotHeld::Unreached(_))) {
            conditions().for_each(|condition| add(Lane::AcceptedNearMiss, condition));
            attempt.exercised.failed.members().for_each(|premise| add(Lane::FailedPremise, premise as u64));
            attempt.exercised.fired.members().for_each(|rule| add(Lane::Rule, rule as u64));
            attempt.exercised.shapes.members().for_each(|shape| add(Lane::Rule, !(shape as u64)));
        }
        features
    }
}

/// A case that can be made again.
pub(crate) struct Kept {
    /// The place of the property whose generator made it.
    pub(crate) source: usize,
    pub(crate) size: u32,
    pub(crate) recording: Recording,
    /// Whether the properties that share it have seen it.
    pub(crate) is_shown: AtomicBool,
}

/// The cost of some visits.
#[derive(Clone, Copy, Default)]
pub(super) struct Spent {
    pub(super) cost: f64,
    visits: f64,
}

impl Spent {
    pub(super) fn add(&mut self, cost: f64) {
        *self = Self { cost: self.cost + cost, visits: self.visits + 1.0 };
    }

    /// How many visits one unit of cost buys. To draw in proportion to this is to give equal work.
    pub(super) fn rate(self) -> f64 {
        (self.visits + 1.0) / (self.cost + HEAD_START)
    }
}

#[derive(Default)]
pub(super) struct Account {
    /// The cost of the cases that had the feature, and of the visits that were made for its sake.
    cost: f64,
    pub(super) latest: VecDeque<Arc<Kept>>,
}

impl Account {
    /// One of its latest cases. A short one is likelier, since it is quicker to vary.
    pub(super) fn draw(&self, rng: &mut Xoshiro256PlusPlus) -> Option<&Arc<Kept>> {
        by_weight(
            self.latest.iter().map(|kept| (kept, 1.0 / (kept.recording.values.len() + LEAST_CHOICES) as f64)),
            rng,
        )
    }
}

/// The accounts of a lane, by the rest of their [`Feature`].
type Ledger = BTreeMap<(u64, &'static str), Account>;

#[derive(Default)]
pub(super) struct Accounts {
    /// In the order of [`Lane`], which is that of its shares.
    lanes: [(Spent, Ledger); Lane::SHARES.len()],
}

impl Accounts {
    /// Enters a `case` with the `feature`, and says whether it is the first.
    pub(super) fn enter(&mut self, feature: Feature, case: &Arc<Kept>, cost: f64) -> bool {
        let account = self.account(feature);
        account.cost += FOR_BEING_COMMON * cost;
        push_within(&mut account.latest, KEPT, Arc::clone(case));
        account.latest.len() == 1
    }

    /// Charges for a visit that was made for the sake of `feature`.
    pub(super) fn charge(&mut self, feature: Feature, cost: f64) {
        self.lanes[feature.lane as usize].0.add(cost);
        self.account(feature).cost += cost;
    }

    fn account(&mut self, Feature { lane, calculus, which }: Feature) -> &mut Account {
        self.lanes[lane as usize].1.entry((which, calculus)).or_default()
    }

    /// The feature to visit next, or `None` for a fresh case, which has the weight `of_fresh`. In its lane, a feature is
    /// the likelier the less has been spent on it. So a new one gets nearly all, until it has caught up.
    pub(super) fn draw(&self, of_fresh: f64, rng: &mut Xoshiro256PlusPlus) -> Option<(Feature, &Account)> {
        let lanes = Lane::SHARES.into_iter().zip(&self.lanes).filter(|(_, (_, accounts))| !accounts.is_empty());
        let lanes = lanes.map(|((lane, share), (spent, _))| (Some(lane), share * spent.rate()));
        let lane = by_weight(lanes.chain([(None, of_fresh)]), rng)??;
        let accounts = self.lanes[lane as usize].1.iter().map(|entry| (entry, (entry.1.cost + HEAD_START).powi(-2)));
        by_weight(accounts, rng).map(|(&(which, calculus), account)| (Feature { lane, calculus, which }, account))
    }
}

/// One of the `options`, in proportion to its weight.
pub(super) fn by_weight<T>(options: impl Iterator<Item = (T, f64)> + Clone, rng: &mut Xoshiro256PlusPlus) -> Option<T> {
    let mut ticket = rng.random::<f64>() * options.clone().map(|(_, weight)| weight).sum::<f64>();
    let mut drawn = None;
    for (option, weight) in options {
        drawn = Some(option);
        ticket -= weight;
        if ticket < 0.0 {
            break;
        }
    }
    drawn
}
