//! Swarm flags: each program uses only some of the language, so that what it does use comes up often.

use gainsay_engine::Choices;
use gainsay_kit::generate::{Features, pick_by, weight_in};

gainsay_kit::weighted_enum! {
    /// A feature, and how many programs in ten have it. One that is never drawn is there only if it is asked for.
    pub(super) enum Feature {
        Parameters = 4,
        /// Parameters and arguments such as `Set -> Set` and `(A : Set) -> A -> A`.
        LargeTypes = 2,
        Indices = 5,
        /// Families with two indices of one type, at which functions are applied.
        Equations = 2,
        HigherOrder = 4,
        /// Functions that return types.
        LargeElimination = 3,
        Polymorphism = 3,
        Sizes = 3,
        Codata = 2,
        Mutual = 2,
        Lets = 5,
        Overlap = 4,
        /// The program ends in several like terms of one type.
        Variants = 0,
        /// Those terms are types, and larger.
        Resizings = 0,
        /// A let calls a fun, so that evaluation uses a clause.
        Calls = 0,
        /// One declared type is edited by the grammar alone.
        Edit = 0,
        /// A function comes before the second datatype, so that indices and fields can call it.
        EarlyFunction = 0,
        /// The body of a clause is most often a recursive call, and takes detours.
        Detours = 0,
        /// There is an empty datatype, and types often end in it.
        Absurdity = 0,
        /// The program ends in values of its datatypes.
        Values = 0,
        /// Funs on sized types come before a cofun, which may use them.
        Consumers = 0,
    }
}

/// Below this size, a program has fewer features.
const ROOM_FOR_FEATURES: u32 = 20;

/// A side condition that a near miss is free to ignore.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum NearMiss {
    /// A recursive call may have any arguments.
    FreeCall,
    /// Any variable of a pattern passes for smaller than the pattern.
    AnyPart,
    /// Any pattern inside another passes for smaller than that, once it is built again.
    AnySubpattern,
    /// A field may have any type, large ones too.
    LargeField,
    /// A datatype may occur anywhere in its own fields, and any parameter may be declared positive.
    AnyOccurrence,
    /// Any parameter may be declared positive.
    AnyVariance,
    /// Unification takes any two applications of one head apart.
    Injectivity,
    /// A dot pattern may hold any term of its type.
    WrongDot,
    /// A clause may be left out.
    MissingClause,
    /// One term may have a type that only looks like the right one.
    WrongType,
    /// A fun may match on a size.
    SizePattern,
    /// A size, and an argument of that size, may occur anywhere in a type.
    LooseSize,
    /// A function may return any type: a size, or for a cofun what is not coinductive.
    AnyResult,
    /// A part of a body or of a stated type may be another of its type, whatever depends on it.
    OtherPart,
}

impl NearMiss {
    /// The features without which it could not be taken.
    fn needs(self) -> &'static [Feature] {
        use Feature::*;
        match self {
            Self::FreeCall | Self::AnySubpattern | Self::MissingClause | Self::OtherPart => &[],
            Self::AnyPart => &[Parameters],
            Self::WrongType => &[HigherOrder, Lets],
            Self::LargeField => &[LargeTypes],
            Self::AnyOccurrence => &[Parameters, HigherOrder],
            Self::AnyVariance => &[Parameters, LargeTypes, Sizes],
            Self::Injectivity => &[Indices, Equations],
            Self::WrongDot => &[Indices],
            Self::SizePattern | Self::LooseSize | Self::AnyResult => &[Sizes],
        }
    }
}

/// A kind of program: what it must use, how often it is a near miss, and the weights of its near misses.
#[derive(Clone, Copy)]
pub(super) struct Profile {
    pub(super) needs: &'static [Feature],
    pub(super) near_miss_percent: u32,
    pub(super) near_misses: &'static [(NearMiss, u32)],
}

/// The near misses of the rules of typing and coverage.
pub(super) const TYPING: &[(NearMiss, u32)] = &[
    (NearMiss::WrongType, 4),
    (NearMiss::Injectivity, 8),
    (NearMiss::WrongDot, 2),
    (NearMiss::MissingClause, 1),
    (NearMiss::LooseSize, 1),
    (NearMiss::AnyResult, 1),
];

/// The near misses of the rules that are there for termination.
pub(super) const RECURSION: &[(NearMiss, u32)] = &[
    (NearMiss::FreeCall, 7),
    (NearMiss::AnyPart, 4),
    (NearMiss::AnySubpattern, 2),
    (NearMiss::LargeField, 1),
    (NearMiss::AnyOccurrence, 10),
    (NearMiss::WrongDot, 6),
    (NearMiss::SizePattern, 1),
    (NearMiss::LooseSize, 1),
    (NearMiss::AnyResult, 1),
];

/// What one program uses, and which side conditions it may ignore.
pub(super) struct Mix {
    pub(super) features: Features<Feature>,
    pub(super) granted: Features<NearMiss>,
}

impl Mix {
    const PLAIN: Self = Self { features: Features::NONE, granted: Features::NONE };

    /// A near miss has fewer features, so that more of it is about the condition that it ignores.
    pub(super) fn draw(choices: &mut Choices, profile: Profile) -> Self {
        let mut mix = Self::PLAIN;
        for percent in [profile.near_miss_percent, profile.near_miss_percent / 10] {
            let is_granted = choices.chance(percent, 100);
            if let Some(&(near_miss, _)) = pick_by(choices, profile.near_misses, |it| it.1).filter(|_| is_granted) {
                choices.note_near_miss(("granted", near_miss));
                mix = mix.granting(near_miss);
            }
        }
        for (feature, tenths) in Feature::WEIGHTS.into_iter().filter(|(_, tenths)| *tenths > 0) {
            let twentieths = weight_in(&[
                ("it helps the near miss", mix.is_helped_by(feature), 10),
                ("it dilutes the near miss", mix.granted.has_any(), tenths - 1),
                ("otherwise", true, 2 * tenths),
            ]);
            if choices.chance(twentieths * choices.size().min(ROOM_FOR_FEATURES) / ROOM_FOR_FEATURES, 20) {
                mix.features.set(feature, 1);
            }
        }
        mix.features.turn_on(profile.needs);
        mix
    }

    fn is_helped_by(&self, feature: Feature) -> bool {
        let grants = |near_miss| self.granted.has(near_miss);
        match feature {
            Feature::Mutual | Feature::Lets => grants(NearMiss::FreeCall),
            Feature::LargeTypes => grants(NearMiss::AnyOccurrence) || grants(NearMiss::AnyPart),
            Feature::Sizes if grants(NearMiss::AnySubpattern) => true,
            Feature::Codata | Feature::Sizes => grants(NearMiss::AnyPart) && !self.features.has(Feature::LargeTypes),
            _ => false,
        }
    }

    /// Just the features and the near misses of one of `kinds`, each of which has a weight.
    pub(super) fn one_of(choices: &mut Choices, kinds: &[(&[Feature], &[NearMiss], u32)]) -> Self {
        let Some((features, near_misses, _)) = pick_by(choices, kinds, |kind| kind.2) else { return Self::PLAIN };
        near_misses.iter().for_each(|near_miss| choices.note_near_miss(("granted", near_miss)));
        let mut mix = near_misses.iter().copied().fold(Self::PLAIN, Self::granting);
        mix.features.turn_on(features);
        mix
    }

    /// This mix, with a near miss granted whatever was drawn.
    pub(super) fn granting(mut self, near_miss: NearMiss) -> Self {
        self.granted.set(near_miss, 1);
        self.features.turn_on(near_miss.needs());
        self
    }
}
