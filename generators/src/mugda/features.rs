//! Swarm flags: each program uses only some of the language, so that what it does use comes up often.

use gainsay_engine::Choices;

#[derive(Clone, Copy)]
pub(super) enum Feature {
    Parameters,
    /// Parameters and arguments such as `Set -> Set` and `(A : Set) -> A -> A`.
    LargeTypes,
    Indices,
    HigherOrder,
    /// Functions that return types.
    LargeElimination,
    Polymorphism,
    Sizes,
    Codata,
    Mutual,
    Lets,
    Overlap,
    /// Never drawn: the program ends in several like terms of one type.
    Variants,
}

use Feature::{
    Codata, HigherOrder, Indices, LargeElimination, LargeTypes, Lets, Mutual, Overlap, Parameters, Polymorphism, Sizes,
};

/// Each feature, and how many programs in ten have it.
const FEATURES: [(Feature, u32); 11] = [
    (Parameters, 4),
    (LargeTypes, 2),
    (Indices, 5),
    (HigherOrder, 4),
    (LargeElimination, 3),
    (Polymorphism, 3),
    (Sizes, 3),
    (Codata, 2),
    (Mutual, 2),
    (Lets, 5),
    (Overlap, 4),
];

/// A side condition that a near miss is free to ignore.
#[derive(Clone, Copy)]
pub(super) enum Liberty {
    /// A recursive call may have any arguments.
    AnyCall,
    /// Any variable of a pattern passes for smaller than the pattern.
    AnyPart,
    /// A field may have any type, large ones too.
    AnyField,
    /// A datatype may occur anywhere in its own fields, and any parameter may be declared positive.
    AnyOccurrence,
    /// Unification takes any two applications of one head apart.
    AnyInjection,
    /// A dot pattern may hold any term of its type.
    AnyDot,
    /// A clause may be left out.
    AnyCoverage,
    /// One term may have a type that only looks like the right one.
    AnyType,
    /// A fun may match on a size.
    AnySizePattern,
    /// A size, and an argument of that size, may occur anywhere in a type.
    AnySizeUse,
    /// A function may return any type: a size, or for a cofun what is not coinductive.
    AnyResult,
}

/// Each liberty, its weight, and the features without which it could not be taken.
const LIBERTIES: [(Liberty, u32, &[Feature]); 11] = [
    (Liberty::AnyCall, 6, &[]),
    (Liberty::AnyPart, 3, &[]),
    (Liberty::AnyField, 2, &[LargeTypes]),
    (Liberty::AnyOccurrence, 5, &[Parameters, HigherOrder]),
    (Liberty::AnyInjection, 3, &[Indices, HigherOrder]),
    (Liberty::AnyDot, 2, &[Indices]),
    (Liberty::AnyCoverage, 1, &[]),
    (Liberty::AnyType, 2, &[]),
    (Liberty::AnySizePattern, 1, &[Sizes]),
    (Liberty::AnySizeUse, 1, &[Sizes]),
    (Liberty::AnyResult, 1, &[Sizes]),
];

#[derive(Clone, Copy, Default)]
pub(super) struct Features {
    features: u32,
    liberties: u32,
}

impl Features {
    pub(super) fn draw(choices: &mut Choices, near_miss_percent: u32) -> Self {
        let mut drawn = Self::default();
        for (feature, tenths) in FEATURES {
            drawn.features |= u32::from(choices.chance(tenths, 10)) << feature as u32;
        }
        for percent in [near_miss_percent, near_miss_percent / 8] {
            let is_granted = choices.chance(percent, 100);
            let liberty = choices.weighted(&LIBERTIES.map(|(_, weight, _)| weight)).filter(|_| is_granted);
            if let Some((liberty, _, needs)) = liberty.map(|place| LIBERTIES[place]) {
                drawn.liberties |= 1 << liberty as u32;
                drawn.require(needs);
            }
        }
        drawn
    }

    pub(super) fn require(&mut self, features: &[Feature]) {
        features.iter().for_each(|&feature| self.features |= 1 << feature as u32);
    }

    pub(super) fn has(self, feature: Feature) -> bool {
        self.features >> feature as u32 & 1 == 1
    }

    pub(super) fn grants(self, liberty: Liberty) -> bool {
        self.liberties >> liberty as u32 & 1 == 1
    }

    pub(super) fn withdraw(&mut self, liberty: Liberty) {
        self.liberties &= !(1 << liberty as u32);
    }
}
