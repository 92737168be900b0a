//! The four outcomes of a case.

/// `Ok` if the property held. The other three outcomes are errors, so that `?` ends a test with them.
pub type Outcome = Result<(), NotHeld>;

/// Why a case is not a pass.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotHeld {
    /// The premises hold and the conclusion is false.
    Refuted(Box<Refutation>),
    /// A premise fails, for the given reason. Runs count discards by reason.
    Discarded(&'static str),
    /// The named limit ran out before the case was decided.
    Unknown(&'static str),
}

impl NotHeld {
    /// Short for a [`Refutation`] with no call graph.
    pub fn refuted(kind: &'static str, explanation: impl Into<String>) -> Self {
        Refutation::new(kind, explanation).into()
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
}

impl Refutation {
    /// A refutation with no call graph.
    pub fn new(kind: &'static str, explanation: impl Into<String>) -> Self {
        Self { kind, explanation: explanation.into(), call_graph: None }
    }

    /// Attaches a call graph, as DOT.
    #[must_use]
    pub fn with_call_graph(self, call_graph: Option<String>) -> Self {
        Self { call_graph, ..self }
    }
}

impl From<Refutation> for NotHeld {
    fn from(refutation: Refutation) -> Self {
        Self::Refuted(Box::new(refutation))
    }
}
