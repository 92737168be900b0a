//! How the reference evaluator of either language ends without a value.

/// Why a term has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt<Term> {
    /// It comes to this call, which needs its own value.
    Diverges(Term),
    /// It comes to this closed term, which is no value and takes no step.
    Stuck(Term),
    /// It needs more steps or nodes than there are, or the body of an opaque definition.
    Unknown,
}
