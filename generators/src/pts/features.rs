//! What varies from case to case: the weights of rules, and the side condition that is ignored.

gainsay_kit::weighted_enum! {
    /// A side condition to ignore, and how often it is the one.
    pub(super) enum NearMiss {
        /// An argument has the domain's type.
        Argument = 1,
        /// A product has a rule.
        Rule = 1,
        /// An annotation is the type that is meant.
        Annotation = 1,
        /// The same, of a type with a term in it.
        DependentAnnotation = 2,
        /// A stated type is well formed.
        Formation = 1,
    }
}

gainsay_kit::swarm_struct! {
    /// The weights that vary from case to case.
    pub(super) struct Features {
        redexes: [3, 6, 12],
        applications: [3, 8, 16],
        products: [2, 5, 10],
        /// Out of 8: how often an annotation is written as something that only converts to it.
        disguises: [0, 1, 3],
    }
}

impl Features {
    pub(super) const OF_ASSUMPTIONS: Self = Self { redexes: 1, applications: 30, products: 15, disguises: 0 };
}
