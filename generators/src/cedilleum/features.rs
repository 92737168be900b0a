//! What varies from case to case: the weights of rules, and the side condition that is ignored.

use gainsay_engine::Choices;
use gainsay_kit::generate::swarm;

/// A side condition to ignore.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NearMiss {
    /// A term has the type that its place needs.
    Place,
    /// An erased variable is not used at run time.
    Erased,
    /// An equation that is claimed is true.
    Equation,
    /// φ and δ have a proof.
    Cast,
    /// A function, an application or a pattern erases what its type says.
    Flavour,
    /// There is one case for each constructor.
    Cases,
    /// What has an abstract type comes from a pattern.
    Abstract,
    /// A datatype occurs only positively.
    Polarity,
    /// An annotation is well kinded, and a type has the kind that its place needs.
    Kinding,
    /// A variable's type has the kind ★.
    Domain,
    /// A λ states the domain of the type that it is checked against.
    Annotation,
    /// What is not typed is still well scoped after erasure, and has no type in it.
    Untyped,
}

pub(super) const NEAR_MISSES: [(NearMiss, u32); 12] = [
    (NearMiss::Place, 1),
    (NearMiss::Erased, 2),
    (NearMiss::Equation, 1),
    (NearMiss::Cast, 2),
    (NearMiss::Flavour, 1),
    (NearMiss::Cases, 1),
    (NearMiss::Abstract, 1),
    (NearMiss::Polarity, 1),
    (NearMiss::Kinding, 1),
    (NearMiss::Domain, 1),
    (NearMiss::Annotation, 1),
    (NearMiss::Untyped, 1),
];

/// The weights that vary from case to case.
#[derive(Clone, Copy)]
pub(super) struct Features {
    pub(super) redexes: u32,
    pub(super) matches: u32,
    pub(super) casts: u32,
    pub(super) equations: u32,
    pub(super) recursive_fields: u32,
    /// Out of 8: how often a variable or a field is erased.
    pub(super) erasure: u32,
    /// Out of 8: how often a type is written as something that only converts to it.
    pub(super) disguises: u32,
}

impl Features {
    pub(super) fn draw(choices: &mut Choices, casts: bool) -> Self {
        let mut level = |levels: &[u32]| swarm(choices, levels);
        Self {
            redexes: level(&[2, 4, 8]),
            matches: level(&[2, 5, 10]),
            casts: u32::from(casts) * level(&[0, 2, 6]),
            equations: level(&[0, 2, 6]),
            recursive_fields: level(&[2, 5, 10]),
            erasure: level(&[1, 2, 4]),
            disguises: level(&[0, 1, 2]),
        }
    }
}
