//! The call graph, its completion, and the size-change criterion.

use std::rc::Rc;

use gainsay_engine::{Class, Diagnostic, Span};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use rustc_hash::FxHashSet;

use super::{Criterion, Matrix};
use crate::{Fuel, OutOfFuel};

/// How many products of orders one unit of fuel pays for.
const PRODUCTS_PER_UNIT: u64 = 32;

/// A call matrix `(f, α, g)`. Functions go by their place in the block.
#[derive(Clone, Debug)]
pub struct Call<S> {
    /// The function that calls.
    pub caller: usize,
    /// The function that is called.
    pub callee: usize,
    /// How the arguments compare with the caller's patterns.
    pub matrix: Matrix,
    /// Where the call is written, as the calculus keeps that.
    pub site: S,
}

/// The functions of a block and their calls.
#[derive(Clone, Debug)]
pub struct CallGraph<S> {
    pub(super) graph: DiGraph<Rc<str>, Call<S>>,
    /// Calls that make a cycle whose matrix is idempotent and not decreasing, and that matrix.
    pub(super) offence: Option<(Vec<EdgeIndex>, Matrix)>,
}

/// A member of the completed call set.
type Composite = Call<Origin>;

enum Origin {
    Written(EdgeIndex),
    /// The composition of two earlier members.
    Composed(usize, usize),
}

impl<S> CallGraph<S> {
    /// The `calls` among `functions`, not yet [judged](Self::judged).
    pub fn new(functions: impl IntoIterator<Item = Rc<str>>, calls: impl IntoIterator<Item = Call<S>>) -> Self {
        let mut graph = DiGraph::default();
        for name in functions {
            graph.add_node(name);
        }
        for call in calls {
            graph.add_edge(NodeIndex::new(call.caller), NodeIndex::new(call.callee), call);
        }
        Self { graph, offence: None }
    }

    /// The graph with a cycle marked on which nothing gets smaller, if it has one. The matrices must have a row or
    /// column for each argument of a function.
    pub fn judged(mut self, criterion: &dyn Criterion, fuel: &Fuel) -> Result<Self, OutOfFuel> {
        if self.graph.edge_count() > 0 {
            self.offence = find_offence(self.calls_on_cycles(), criterion, fuel)?;
        }
        Ok(self)
    }

    /// The calls as they are written.
    pub fn calls(&self) -> impl Iterator<Item = &Call<S>> {
        self.graph.edge_weights()
    }

    /// Whether every idempotent matrix of the completed call set is decreasing.
    pub fn is_accepted(&self) -> bool {
        self.offence.is_none()
    }

    /// The error for the marked cycle, if there is one. `place` says where a call is in the text.
    pub fn verdict(&self, place: fn(&S) -> Span) -> Result<(), Diagnostic> {
        let Some((cycle, matrix)) = &self.offence else { return Ok(()) };
        let calls: Vec<_> = cycle.iter().map(|&edge| &self.graph[edge]).collect();
        let functions = calls.first().map(|call| call.caller).into_iter().chain(calls.iter().map(|call| call.callee));
        let path: Vec<&str> = functions.map(|function| &*self.graph[NodeIndex::new(function)]).collect();
        let span = calls.first().map_or_else(Span::default, |call| place(&call.site));
        let message = format!("nothing is known to get smaller along the calls {}", path.join(" → "));
        Err(Diagnostic::new(Class::Termination, "size-change principle", span, message)
            .note(format!("their matrix {matrix} is idempotent, and has no < on its diagonal")))
    }

    /// The calls within a strongly connected component. No other call is part of a matrix from a function to itself.
    fn calls_on_cycles(&self) -> Vec<Composite> {
        let mut component = vec![0; self.graph.node_count()];
        for (number, functions) in kosaraju_scc(&self.graph).iter().enumerate() {
            functions.iter().for_each(|function| component[function.index()] = number);
        }
        let mut seen = FxHashSet::default();
        let calls = self.graph.edge_indices().map(|edge| (edge, &self.graph[edge]));
        calls
            .filter(|(_, call)| component[call.caller] == component[call.callee])
            .filter(|(_, call)| seen.insert((call.caller, call.callee, &call.matrix)))
            .map(|(edge, call)| Composite {
                caller: call.caller,
                callee: call.callee,
                matrix: call.matrix.clone(),
                site: Origin::Written(edge),
            })
            .collect()
    }
}

/// Completes the call set, shortest compositions first, until a member offends.
fn find_offence(
    mut members: Vec<Composite>,
    criterion: &dyn Criterion,
    fuel: &Fuel,
) -> Result<Option<(Vec<EdgeIndex>, Matrix)>, OutOfFuel> {
    let times = |left: &Matrix, right: &Matrix| {
        fuel.burn(1 + left.weight().max(right.weight()) / PRODUCTS_PER_UNIT).map(|()| left.times(right, criterion))
    };
    let written = members.len();
    // Composition of plain matrices is associative, so adding one call at a time reaches every member.
    let associative = members.iter().all(|member| member.matrix.is_plain());
    let key = |member: &Composite| (member.caller, member.callee, member.matrix.clone());
    let mut seen: FxHashSet<_> = members.iter().map(key).collect();
    let mut next = 0;
    while let Some(Composite { caller, callee, matrix, .. }) = members.get(next) {
        if caller == callee && !criterion.descends(matrix) && times(matrix, matrix)? == *matrix {
            return Ok(Some((path(&members, next), matrix.clone())));
        }
        let partners = match (criterion.composes_calls(), associative) {
            (false, _) => 0,
            (true, true) => written,
            (true, false) => next + 1,
        };
        let reversed = (0..partners).filter(|_| !associative).map(|other| (other, next));
        for (first, second) in (0..partners).map(|other| (next, other)).chain(reversed) {
            let (left, right) = (&members[first], &members[second]);
            fuel.burn(u64::from(left.callee != right.caller))?;
            if left.callee == right.caller {
                let (matrix, site) = (times(&left.matrix, &right.matrix)?, Origin::Composed(first, second));
                let member = Composite { caller: left.caller, callee: right.callee, matrix, site };
                if seen.insert(key(&member)) {
                    members.push(member);
                }
            }
        }
        next += 1;
    }
    Ok(None)
}

/// The written calls that a member is composed of, in order.
fn path(members: &[Composite], member: usize) -> Vec<EdgeIndex> {
    const LONGEST: usize = 1_000;
    let mut edges = Vec::new();
    let mut pending = vec![member];
    while let Some(member) = pending.pop().filter(|_| edges.len() < LONGEST) {
        match members[member].site {
            Origin::Written(edge) => edges.push(edge),
            Origin::Composed(first, second) => pending.extend([second, first]),
        }
    }
    edges
}
