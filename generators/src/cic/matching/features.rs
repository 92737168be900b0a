//! What varies from case to case: the weights of features, and the side condition that is ignored.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_engine::Choices;
use gainsay_kit::generate::{Features, choose, pick_by, when};

/// How functions are defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// By `match`, `fix` and `cofix`.
    Fixpoints,
    /// By clauses. There is no `Prop` but the strict one, and no let among fields.
    Clauses,
}

impl Dialect {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fixpoints => "fixpoints",
            Self::Clauses => "clauses",
        }
    }
}

/// The side condition that a near miss ignores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum NearMiss {
    Termination,
    /// The two sides of an equation need not be convertible.
    Conversion,
    Positivity,
    Universe,
    Elimination,
    /// A case may be left out, or be called absurd.
    Coverage,
    /// A branch may have another type than its motive gives.
    Motive,
    /// A cofixpoint may build a value of an inductive type.
    Coinduction,
}

pub(super) fn draw_near_miss(choices: &mut Choices, dialect: Dialect) -> Option<NearMiss> {
    // The weights, for fixpoints and for clauses, follow where provers have had bugs, and how seldom a kind does harm.
    let kinds = [
        (NearMiss::Termination, [56, 16]),
        (NearMiss::Conversion, [8, 4]),
        (NearMiss::Positivity, [8, 14]),
        (NearMiss::Universe, [2, 6]),
        (NearMiss::Elimination, [4, 4]),
        (NearMiss::Coverage, [0, 24]),
        (NearMiss::Motive, [1, 0]),
        (NearMiss::Coinduction, [3, 0]),
    ];
    pick_by(choices, &kinds, |(_, weights)| weights[dialect as usize]).map(|(kind, _)| *kind)
}

/// Most features are left out, and so are those that are `without`.
pub(super) fn draw_features(
    choices: &mut Choices,
    dialect: Dialect,
    without: &[Feature],
    near_miss: Option<NearMiss>,
) -> Features<Feature> {
    use Feature::*;
    let foreign: &[Feature] = match dialect {
        Dialect::Fixpoints => &[Overlap, Unreachable, Catchall, ShortClause, Absurd, Dot, TerminationDepth],
        Dialect::Clauses => {
            &[Cast, CompiledCast, ComputedScrutinee, InnerFixpoint, BareFixpoint, Cofixpoint, LetField, Prop]
        }
    };
    // A side condition can only be ignored where there is something that it is about.
    let needed: &[Feature] = match near_miss {
        Some(NearMiss::Elimination) => &[StrictProp],
        Some(NearMiss::Coverage) => &[Absurd, Index],
        Some(NearMiss::Universe) => &[Polymorphism],
        Some(NearMiss::Coinduction) => &[Cofixpoint],
        _ => &[],
    };
    let mut features = Features::NONE;
    for feature in Feature::all() {
        let weight = choose(choices, [(0, 4), (2, 1), (6, 1)]).max(when(needed.contains(&feature), 2));
        features.set(feature, when(!foreign.contains(&feature) && !without.contains(&feature), weight));
    }
    // One feature is of no use without another.
    for (feature, basis) in [(BareFixpoint, InnerFixpoint), (Catchall, Overlap), (Unreachable, Overlap), (Dot, Index)] {
        if !without.contains(&basis) {
            features.set(basis, features.weight(basis).max(features.weight(feature)));
        }
    }
    features
}
