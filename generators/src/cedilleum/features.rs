//! What varies from case to case: the weights of rules, and the side condition that is ignored.

gainsay_kit::weighted_enum! {
    /// A side condition to ignore, and how often it is the one.
    pub(super) enum NearMiss {
        /// A term has the type that its place needs.
        Place = 1,
        /// An erased variable is not used at run time.
        Erased = 2,
        /// An equation that is claimed is true.
        Equation = 1,
        /// φ and δ have a proof.
        Cast = 2,
        /// A function, an application or a pattern erases what its type says.
        Flavour = 1,
        /// There is one case for each constructor.
        Cases = 1,
        /// What has an abstract type comes from a pattern.
        Abstract = 1,
        /// A datatype occurs only positively.
        Polarity = 1,
        /// An annotation is well kinded, and a type has the kind that its place needs.
        Kinding = 1,
        /// A variable's type has the kind ★.
        Domain = 1,
        /// A λ states the domain of the type that it is checked against.
        Annotation = 1,
        /// What is not typed is still well scoped after erasure, and has no type in it.
        Untyped = 1,
    }
}

gainsay_kit::swarm_struct! {
    /// The weights that vary from case to case.
    pub(super) struct Features {
        redexes: [2, 4, 8],
        matches: [2, 5, 10],
        casts: [0, 2, 6],
        equations: [0, 2, 6],
        recursive_fields: [2, 5, 10],
        /// Out of 8: how often a variable or a field is erased.
        erasure: [1, 2, 4],
        /// Out of 8: how often a type is written as something that only converts to it.
        disguises: [0, 1, 2],
    }
}
