//! The outcomes of a case.

use super::claim::Evidence;

/// The kind of a refutation that is a panic.
pub(crate) const PANIC: &str = "panic";

/// `Ok` if the property held. The other outcomes are errors, so that `?` ends a test with them.
pub type Outcome = Result<(), NotHeld>;

/// Why a case is not a pass.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotHeld {
    /// The premises hold and the conclusion is false.
    Refuted(Box<Refutation>),
    /// A premise fails, for the given reason. Runs count discards by reason.
    Discarded(&'static str),
    /// The named limit ran out before the conclusion was decided. A fault can hide here, so a run with more than a few
    /// of these is inconclusive.
    Unknown(&'static str),
    /// The named limit ran out before it was known whether the premises hold, so no conclusion was left open. It is
    /// counted as unknown, and weighs on the verdict only as a discard does.
    Unreached(&'static str),
    /// The premises hold and the conclusion seems false, but that is not proved. It is counted as unknown. One such case
    /// makes a run inconclusive, and is shown as a [`Suspect`](crate::Suspect).
    Suspected(Box<Refutation>),
}

impl NotHeld {
    /// Short for a [`Refutation`] with no call graph.
    pub fn refuted(kind: &'static str, explanation: impl Into<String>) -> Self {
        Refutation::new(kind, explanation).into()
    }

    /// A [suspected](Self::Suspected) case. `reason` says in a few words why it is not proved.
    pub fn suspected(reason: &'static str, explanation: impl Into<String>) -> Self {
        Self::Suspected(Box::new(Refutation::new(reason, explanation)))
    }

    /// A [suspected](Self::Suspected) case for which more fuel might be the cure. By itself it weighs only as much as an
    /// [unknown](Self::Unknown) one. It is a suspect if it shrinks to a small case that far more fuel does not decide.
    pub fn cut_short(limit: &'static str, explanation: impl Into<String>) -> Self {
        Self::Suspected(Box::new(Refutation { wants_fuel: true, ..Refutation::new(limit, explanation) }))
    }

    /// If this is a refutation, says that it shows no more than `evidence`, whatever the grade of its claim.
    #[must_use]
    pub fn at_most(mut self, evidence: Evidence) -> Self {
        if let Self::Refuted(refutation) = &mut self {
            refutation.at_most = evidence;
        }
        self
    }
}

/// The evidence that a case refutes a property.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refutation {
    /// The way in which it fails, in a few words such as `stuck term`. Shrinking never changes the kind.
    pub kind: &'static str,
    /// What goes wrong, in the paper's terms, on as many lines as it needs.
    pub explanation: String,
    /// The program's call graph as DOT, where there is recursion.
    pub call_graph: Option<String>,
    pub(super) at_most: Evidence,
    /// Whether it is only a suspicion, of a case that was [cut short](NotHeld::cut_short).
    pub(crate) wants_fuel: bool,
}

impl Refutation {
    /// A refutation with no call graph.
    pub fn new(kind: &'static str, explanation: impl Into<String>) -> Self {
        Self { kind, explanation: explanation.into(), call_graph: None, at_most: Evidence::Harm, wants_fuel: false }
    }

    /// Attaches a call graph, as DOT.
    #[must_use]
    pub fn with_call_graph(self, call_graph: Option<String>) -> Self {
        Self { call_graph, ..self }
    }

    /// Its grade, if it refutes a claim of the grade `claimed`.
    pub(crate) fn grade(&self, claimed: Evidence) -> Evidence {
        self.at_most.min(claimed)
    }

    /// The way in which the case fails: the kind, and for a panic the place.
    pub(crate) fn way(&self) -> &str {
        if self.kind == PANIC { self.explanation.lines().next().unwrap_or("") } else { self.kind }
    }
}

impl From<Refutation> for NotHeld {
    fn from(refutation: Refutation) -> Self {
        Self::Refuted(Box::new(refutation))
    }
}
