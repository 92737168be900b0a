//! What varies from case to case: the weights of rules, and the side condition that is ignored.

use gainsay_engine::Choices;
use gainsay_kit::generate::swarm;

/// A side condition to ignore.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NearMiss {
    /// An argument has the domain's type.
    Argument,
    /// A product has a rule.
    Rule,
    /// An annotation is the type that is meant.
    Annotation,
    /// The same, of a type with a term in it.
    DependentAnnotation,
    /// A stated type is well formed.
    Formation,
}

pub(super) const NEAR_MISSES: [(NearMiss, u32); 5] = {
    use NearMiss::*;
    [(Argument, 1), (Rule, 1), (Annotation, 1), (DependentAnnotation, 2), (Formation, 1)]
};

/// The weights that vary from case to case.
#[derive(Clone, Copy)]
pub(super) struct Features {
    pub(super) redexes: u32,
    pub(super) applications: u32,
    pub(super) products: u32,
    /// Out of 8: how often an annotation is written as something that only converts to it.
    pub(super) disguises: u32,
}

impl Features {
    pub(super) const OF_ASSUMPTIONS: Self = Self { redexes: 1, applications: 30, products: 15, disguises: 0 };

    pub(super) fn draw(choices: &mut Choices) -> Self {
        let mut level = |levels: &[u32]| swarm(choices, levels);
        Self {
            redexes: level(&[3, 6, 12]),
            applications: level(&[3, 8, 16]),
            products: level(&[2, 5, 10]),
            disguises: level(&[0, 1, 3]),
        }
    }
}
