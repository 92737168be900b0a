//! One step of an exploration: a case is made once, and tested with one property or with several.

use std::sync::Arc;

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::Explorer;
use super::accounts::{Feature, Kept};
use crate::choices::mutate::{continuing, mutate};
use crate::choices::{Choices, seeds};
use crate::property::attempt::Attempt;
use crate::property::case::AnyCase;
use crate::property::outcome::Refutation;
use crate::search::variations::{COST_OF_UNKNOWN, MOST_NODES};

/// What making or testing any case costs. The unit is a choice, a node, a rule or a step. That is rougher than a clock, and
/// makes the search a function of its seed.
const OVERHEAD: usize = 30;

/// Where the choices of a visit come from.
#[derive(Clone)]
pub(crate) enum Origin {
    /// These, and then random ones.
    After(Vec<u32>),
    /// A variation on the first case, perhaps with a part of the second.
    Varied(Arc<Kept>, Arc<Kept>),
}

/// What is to be done.
#[derive(Clone)]
pub(crate) struct Visit {
    /// The place of the property whose generator makes the case.
    pub(crate) source: usize,
    pub(crate) origin: Origin,
    pub(crate) size: u32,
    /// That of the random choices, and of the tests' samples.
    pub(crate) seed: u64,
    /// The places of the properties that test it, in turn, until one is refuted.
    pub(crate) testers: Vec<usize>,
    /// The feature for whose sake it is made, unless it is a fresh case.
    pub(crate) payer: Option<Feature>,
}

/// The case of a visit, or the generator's panic.
pub(crate) struct Made {
    case: Result<AnyCase, Refutation>,
    kept: Arc<Kept>,
    cost: f64,
}

/// What came of a visit.
pub(crate) struct Visited {
    pub(crate) kept: Arc<Kept>,
    /// Each tester that had its turn, with the result and its cost.
    pub(crate) tests: Vec<(usize, Attempt, f64)>,
    /// That of making the case and of all the tests.
    pub(crate) cost: f64,
}

impl Visit {
    pub(super) fn salt(&self) -> u64 {
        seeds::derive(self.seed, 0)
    }

    fn choices(&self) -> Choices {
        let rng = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        match &self.origin {
            Origin::After(values) if values.is_empty() => Choices::from_seed(self.seed, self.size),
            Origin::After(values) => continuing(values, rng, self.size),
            Origin::Varied(parent, donor) => mutate(&parent.recording, &donor.recording, rng, self.size),
        }
    }
}

impl Visited {
    /// The place of the property that is refuted, if one is, and the refutation.
    pub(crate) fn refutation(&self) -> Option<(usize, &Refutation)> {
        self.tests.last().and_then(|(tester, attempt, _)| Some((*tester, attempt.refutation()?)))
    }
}

impl Explorer<'_> {
    /// Makes and tests the case of `visit`. A variation that is too large, or that has been met before, is not tested.
    pub(crate) fn carry_out(&self, visit: &Visit) -> Visited {
        let made = self.make(visit);
        let is_variation = visit.payer.is_some() && visit.testers == [visit.source];
        let is_needless = |case: &AnyCase| case.nodes > MOST_NODES || self.seen.contains(&(visit.source, case.hash));
        if is_variation && made.case.as_ref().is_ok_and(is_needless) {
            return Visited { kept: made.kept, tests: Vec::new(), cost: made.cost };
        }
        self.test(visit, made)
    }

    pub(crate) fn make(&self, visit: &Visit) -> Made {
        let mut choices = visit.choices();
        let case = self.arms[visit.source]
            .property
            .subject
            .generate(&mut choices, self.conditions(visit.source, visit.salt(), None));
        let recording = choices.finish().0;
        let cost = (OVERHEAD + recording.values.len()) as f64;
        let kept = Kept { source: visit.source, size: visit.size, recording, is_shown: false.into() };
        Made { case, kept: Arc::new(kept), cost }
    }

    /// The text of the case of `visit`.
    pub(crate) fn text_of(&self, visit: &Visit) -> String {
        self.make(visit).case.map(|case| self.property(visit.source).subject.print(&case)).unwrap_or_default()
    }

    pub(crate) fn test(&self, visit: &Visit, Made { case, kept, cost }: Made) -> Visited {
        let mut visited = Visited { kept, tests: Vec::new(), cost };
        for &tester in &visit.testers {
            let attempt = match &case {
                Ok(case) => {
                    self.arms[tester].property.subject.test_generated(case, self.conditions(tester, visit.salt(), None))
                }
                Err(panic) => Attempt::without_case(Err(panic.clone().into())),
            };
            let work = attempt.nodes + attempt.exercised.firings as usize + attempt.steps as usize + attempt.work;
            let cost = (OVERHEAD + if attempt.limit().is_some() { work * COST_OF_UNKNOWN } else { work }) as f64;
            visited.cost += cost;
            visited.tests.push((tester, attempt, cost));
            if visited.refutation().is_some() {
                break;
            }
        }
        visited
    }
}
