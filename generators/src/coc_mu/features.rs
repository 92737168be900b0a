//! What varies from case to case: the weights of rules, and the side condition that is ignored.

gainsay_kit::weighted_enum! {
    /// A side condition to ignore, and how often it is the one.
    pub(super) enum NearMiss {
        /// An argument, a folded term, a scrutinee, a branch or the body of a `μ` has the type that its place needs.
        Place = 2,
        /// The annotation on a bound variable is the type that is meant.
        Annotation = 1,
        /// What stands under a binder is not a kind.
        Body = 1,
        /// What is folded is not a type.
        Folded = 1,
        /// A field is a type.
        Field = 1,
        /// There is one branch for each constructor.
        Branches = 1,
        /// A branch's type is small.
        LargeBranch = 1,
    }
}

gainsay_kit::swarm_struct! {
    /// The weights that vary from case to case.
    pub(super) struct Features {
        redexes: [2, 4, 8],
        recursive_types: [1, 3, 6],
        cases: [4, 8, 16],
        /// Out of 4: how often a redex is written with `let`.
        lets: [0, 2, 4],
        /// Out of 4: how often a recursive type is opened with `beta`, not `unfold`.
        betas: [0, 1, 3],
        /// Out of 6: how often a variable or a field stands for a type.
        kinds: [1, 1, 3],
    }
}
