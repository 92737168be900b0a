//! The ways in which a case may go wrong.

/// The ways in which a declaration may be wrong.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum NearMiss {
    /// An equation whose sides differ in one place.
    Equation,
    /// A term is built for another type than the one that is wanted.
    Goal,
    /// A proof is taken apart like any value.
    Elimination,
    /// A field or a datatype is at any level.
    Level,
    /// A datatype occurs anywhere in its constructors.
    Occurrence,
    /// A declaration is edited by the grammar alone.
    Edit,
    /// The export lies about a block.
    Lie,
    /// The generator believes something false of a block, and the export tells the truth.
    Delusion,
}
