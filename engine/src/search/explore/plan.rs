//! Which visit an exploration makes next.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IteratorRandom;
use rand::{RngExt, SeedableRng};

use super::Explorer;
use super::accounts::{Account, Feature, Kept, Lane, by_weight};
use super::visit::{Origin, Visit};
use crate::choices::NearMiss;

/// The share of the work for fresh cases, beside [those of the lanes](Lane::SHARES).
const FRESH_SHARE: f64 = 40.0;

/// Fresh cases have the size of the settings, divided by one of these. A small case is quick, and a near miss is a larger
/// part of it, so the share of each size is the root of its divisor.
pub(super) const DIVISORS: [u32; 3] = [4, 2, 1];

/// A property is left out when a case is shown, while it has taken more than so many times the mean of the others.
const FAIR_SHOWING: f64 = 2.0;

/// The share of the variations that keep everything up to a near miss. Most others lose what made the case rare.
const AFTER_A_NEAR_MISS: f64 = 0.4;

impl Explorer<'_> {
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
            let spent = DIVISORS.into_iter().zip(&arm.fresh);
            spent.map(move |(by, spent)| ((place, by), spent.rate() * f64::from(by).sqrt()))
        });
        let (source, divisor) = by_weight(sized, rng)?;
        let (origin, size) = (Origin::After(Vec::new()), self.settings.size.div_ceil(divisor));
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
        if feature.lane != Lane::NearMiss
            && let Some(kept) = account.latest.iter().rev().find(is_unshown)
        {
            return visit(kept, Origin::After(kept.recording.values.clone()), self.audience(kept.source));
        }
        let (parent, donor) = (account.draw(rng)?, account.draw(rng)?);
        let origin = match choices_to_keep(feature, parent, rng) {
            Some(kept) => Origin::After(parent.recording.values[..kept].to_vec()),
            None => Origin::Varied(Arc::clone(parent), Arc::clone(donor)),
        };
        visit(parent, origin, vec![parent.source])
    }

    /// The properties to which a case of `source` is shown.
    fn audience(&self, source: usize) -> Vec<usize> {
        let (sharers, cost) = (self.sharers(source), |place: usize| self.arms[place].shown.cost);
        let mean = sharers.iter().map(|&place| cost(place)).sum::<f64>() / sharers.len() as f64;
        sharers.iter().copied().filter(|&place| cost(place) <= FAIR_SHOWING * mean).collect()
    }
}

/// How many of the choices of `parent` stay, if the rest are to be new. The cut is beside a near miss.
fn choices_to_keep(feature: Feature, parent: &Kept, rng: &mut Xoshiro256PlusPlus) -> Option<usize> {
    let is_of_a_condition = matches!(feature.lane, Lane::NearMiss | Lane::AcceptedNearMiss);
    let is_concerned = |near_miss: &&NearMiss| !is_of_a_condition || near_miss.condition == feature.which;
    let at = parent.recording.near_misses.iter().filter(is_concerned).choose(rng)?.at;
    if feature.lane == Lane::NearMiss {
        // Another try at it: what led up to it stays, in whole or in part.
        return Some(if rng.random() { at } else { rng.random_range(at / 8..=at) });
    }
    // It was let through, so it stays, and most of what comes after it is new.
    let later = (parent.recording.values.len() - at) as f64 * rng.random::<f64>().powi(2);
    rng.random_bool(AFTER_A_NEAR_MISS).then_some(at + later as usize)
}
