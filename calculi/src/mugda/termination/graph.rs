//! The size-change criterion (section 4.4), under Mugda's switches.

use std::rc::Rc;

use gainsay_engine::{Probe, Span};
use gainsay_kit::calls::{self, Criterion, Matrix, Order};
use gainsay_kit::{Fuel, OutOfFuel};

use crate::mugda::Premise;
use crate::mugda::syntax::Term;

/// A call has a site if it comes from a program.
pub type Call = calls::Call<Option<Site>>;
pub type CallGraph = calls::CallGraph<Option<Site>>;

#[derive(Clone, Debug)]
pub struct Site {
    /// The place of the clause among those of the caller.
    pub clause: usize,
    pub term: Term,
    /// The number of binders between the clause's patterns and the call.
    pub depth: u32,
}

impl Site {
    pub(in crate::mugda) fn span(site: &Option<Self>) -> Span {
        site.as_ref().map_or_else(Span::default, |site| site.term.span())
    }
}

/// The criterion as a probe has it.
pub struct Switched<'a>(pub &'a Probe);

impl Criterion for Switched<'_> {
    fn unknown_absorbs(&self) -> bool {
        self.0.on(Premise::UnknownAbsorbs)
    }

    fn composes_calls(&self) -> bool {
        self.0.on(Premise::CallSetCompleted)
    }

    fn descends(&self, matrix: &Matrix) -> bool {
        let anywhere = matrix.entries().any(|(_, _, order)| order.is_decreasing());
        anywhere && self.0.premise(Premise::DescentOnDiagonal, matrix.is_decreasing())
    }
}

/// Judges `calls` among `functions`. The probe learns the shape of each matrix, for a guided search.
pub fn judge(
    functions: impl IntoIterator<Item = Rc<str>>,
    calls: Vec<Call>,
    probe: &Probe,
    fuel: &Fuel,
) -> Result<CallGraph, OutOfFuel> {
    for Call { caller, callee, matrix, .. } in &calls {
        let count = |order| matrix.entries().filter(|entry| *entry.2 == order).count().min(3);
        let (less, at_most) = (count(Order::Less), count(Order::AtMost));
        probe.observe((caller == callee, matrix.is_plain(), matrix.is_decreasing(), less, at_most));
    }
    CallGraph::new(functions, calls).judged(&Switched(probe), fuel)
}
