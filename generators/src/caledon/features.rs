//! What varies from case to case: the weights of rules, and the side condition that is ignored.

use gainsay_engine::Choices;
use gainsay_kit::generate::swarm;

/// A side condition to ignore.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NearMiss {
    /// An argument has the domain's type.
    Argument,
    /// An argument that is a type has the domain's sort.
    Sort,
    /// An argument has its product's mode and name.
    Mode,
    /// An annotation is the type that is meant.
    Annotation,
    /// The same, of the arguments in it.
    Index,
    /// The same, of the modes and names of the products in it.
    Name,
    /// An annotation is a type.
    Formation,
    /// A definition is not in its own scope.
    Circularity,
    /// An axiom concludes its own family.
    Family,
    /// The witness of abs/f is its variable.
    Witness,
    /// The assumption of strength is not used.
    Strength,
    /// The planted values solve an equation.
    Equation,
    /// An existential variable is not on both sides of its equation.
    Occurrence,
    /// An existential variable gets every variable that its value needs.
    Scope,
}

/// The conditions that one kind of program may ignore, each with its weight.
pub(super) type Misses<'a> = &'a [(NearMiss, u32)];

pub(super) const NEAR_MISSES: Misses<'_> = &[
    (NearMiss::Argument, 1),
    (NearMiss::Sort, 2),
    (NearMiss::Mode, 1),
    (NearMiss::Annotation, 1),
    (NearMiss::Index, 2),
    (NearMiss::Name, 1),
    (NearMiss::Formation, 1),
    (NearMiss::Circularity, 1),
    (NearMiss::Family, 1),
];

pub(super) const DERIVATION_MISSES: Misses<'_> = {
    use NearMiss::*;
    &[(Argument, 1), (Mode, 1), (Annotation, 1), (Index, 2), (Name, 1), (Witness, 1)]
};

/// The weights that vary from case to case.
#[derive(Clone, Copy)]
pub(super) struct Features {
    pub(super) redexes: u32,
    pub(super) applications: u32,
    pub(super) products: u32,
    /// Out of 8: how often a type or an argument is written as something that only converts to it.
    pub(super) disguises: u32,
    /// Out of 8: how often a binder is implicit.
    pub(super) implicits: u32,
    /// How many outer names there are to choose from.
    pub(super) labels: usize,
}

impl Features {
    pub(super) fn draw(choices: &mut Choices, implicits: bool) -> Self {
        let mut level = |levels: &[u32]| swarm(choices, levels);
        Self {
            redexes: level(&[3, 6, 12]),
            applications: level(&[4, 10, 20]),
            products: level(&[2, 5, 10]),
            disguises: level(&[0, 1, 3]),
            implicits: if implicits { level(&[2, 4, 7]) } else { 0 },
            labels: level(&[1, 2, 3]) as usize,
        }
    }
}
