//! What varies from case to case: the weights of rules, and the side condition that is ignored.

gainsay_kit::weighted_enum! {
    /// A side condition to ignore, and how often it is the one in a program of CICC.
    pub(super) enum NearMiss {
        /// An argument has the domain's type.
        Argument = 1,
        /// An argument that is a type has the domain's sort.
        Sort = 2,
        /// An argument has its product's mode and name.
        Mode = 1,
        /// An annotation is the type that is meant.
        Annotation = 1,
        /// The same, of the arguments in it.
        Index = 2,
        /// The same, of the modes and names of the products in it.
        Name = 1,
        /// An annotation is a type.
        Formation = 1,
        /// A definition is not in its own scope.
        Circularity = 1,
        /// An axiom concludes its own family.
        Family = 1,
        /// The witness of abs/f is its variable.
        Witness = 0,
        /// The assumption of strength is not used.
        Strength = 0,
        /// The planted values solve an equation.
        Equation = 0,
        /// An existential variable is not on both sides of its equation.
        Occurrence = 0,
        /// An existential variable gets every variable that its value needs.
        Scope = 0,
    }
}

/// The conditions that one kind of program may ignore, each with its weight.
pub(super) type Misses<'a> = &'a [(NearMiss, u32)];

pub(super) const DERIVATION_MISSES: Misses<'_> = {
    use NearMiss::*;
    &[(Argument, 1), (Mode, 1), (Annotation, 1), (Index, 2), (Name, 1), (Witness, 1)]
};

gainsay_kit::swarm_struct! {
    /// The weights that vary from case to case.
    pub(super) struct Features {
        redexes: [3, 6, 12],
        applications: [4, 10, 20],
        products: [2, 5, 10],
        /// Out of 8: how often a type or an argument is written as something that only converts to it.
        disguises: [0, 1, 3],
    }
}
