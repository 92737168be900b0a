//! What varies from case to case: the weights of rules, and the side condition that is ignored.

use gainsay_calculi::coc_mu::Language;
use gainsay_engine::Choices;
use gainsay_kit::generate::swarm;

/// A side condition to ignore.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NearMiss {
    /// An argument, a folded term, a scrutinee, a branch or the body of a `μ` has the type that its place needs.
    Place,
    /// The annotation on a bound variable is the type that is meant.
    Annotation,
    /// What stands under a binder is not a kind.
    Body,
    /// What is folded is not a type.
    Folded,
    /// A field is a type.
    Field,
    /// There is one branch for each constructor.
    Branches,
    /// A branch's type is small.
    LargeBranch,
}

pub(super) const NEAR_MISSES: [(NearMiss, u32); 7] = {
    use NearMiss::*;
    [(Place, 2), (Annotation, 1), (Body, 1), (Folded, 1), (Field, 1), (Branches, 1), (LargeBranch, 1)]
};

/// The weights that vary from case to case.
#[derive(Clone, Copy)]
pub(super) struct Features {
    pub(super) redexes: u32,
    pub(super) recursive_types: u32,
    pub(super) cases: u32,
    /// Out of 4: how often a redex is written with `let`.
    pub(super) lets: u32,
    /// Out of 4: how often a recursive type is opened with `beta`, not `unfold`.
    pub(super) betas: u32,
    /// Out of 6: how often a variable or a field stands for a type.
    pub(super) kinds: u32,
}

impl Features {
    pub(super) fn draw(choices: &mut Choices, language: Language) -> Self {
        let mut level = |levels: &[u32]| swarm(choices, levels);
        let has_data = u32::from(language == Language::MuCase);
        Self {
            redexes: level(&[2, 4, 8]),
            recursive_types: level(&[1, 3, 6]),
            cases: has_data * level(&[4, 8, 16]),
            lets: has_data * level(&[0, 2, 4]),
            betas: level(&[0, 1, 3]),
            kinds: level(&[1, 1, 3]),
        }
    }
}
