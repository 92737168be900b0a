//! The lemmas of appendix B that belong to no headline family.

pub(super) mod annotated;
pub(super) mod heads;
pub(super) mod reduction;
pub(super) mod unannotated;
