//! The size-change principle, for functions by clauses, and the call graph.

use std::fmt::Write;
use std::rc::Rc;

use gainsay_engine::Class;
use rustc_hash::FxHashSet;

use super::{Judged, Kernel, reject};
use crate::cic::Premise;
use crate::cic::matching::signature::Signature;
use crate::cic::matching::syntax::{Clause, Expr, Function, Pattern, Term, slots};

/// How an argument compares with a pattern. The better is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Order {
    Unknown,
    Same,
    Less,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub(super) caller: Rc<str>,
    pub(super) callee: Rc<str>,
    /// A row for each pattern of the caller, and a column for each argument of the callee.
    pub(super) matrix: Vec<Vec<Order>>,
}

impl Call {
    /// This call, and then `next`.
    fn then(&self, next: &Self, width: usize) -> Self {
        let chain =
            |one: Order, other: Order| if one.min(other) == Order::Unknown { Order::Unknown } else { one.max(other) };
        let entry = |row: &[Order], column: usize| {
            row.iter().zip(&next.matrix).map(|(one, other)| chain(*one, other[column])).max().unwrap_or(Order::Unknown)
        };
        let matrix = self.matrix.iter().map(|row| (0..width).map(|column| entry(row, column)).collect()).collect();
        Self { caller: Rc::clone(&self.caller), callee: Rc::clone(&next.callee), matrix }
    }
}

impl Kernel<'_> {
    pub(super) fn check_descent(&mut self, functions: &[Function]) -> Judged<()> {
        let clauses = || functions.iter().flat_map(|it| it.clauses.iter().map(move |clause| (it, clause)));
        let width = clauses().map(|(_, clause)| clause.patterns.len()).max().unwrap_or(0);
        let mut written = Vec::new();
        for (caller, clause) in clauses() {
            let extractor = Extractor { signature: &self.signature, functions, caller, clause, width };
            if let Some(body) = &clause.body {
                extractor.extract(body, 0, &mut written);
            }
        }
        self.calls.extend(written.iter().map(|(call, _)| call.clone()));
        let mut seen: FxHashSet<_> = written.iter().map(|(call, _)| call.clone()).collect();
        let mut pending = written.clone();
        while let Some((path, site)) = pending.pop()
            && self.spend(1 + written.len() * width * width)
        {
            let descends = (0..width).any(|place| path.matrix[place][place] == Order::Less);
            let is_bad = path.caller == path.callee && !descends && path.then(&path, width) == path;
            if !self.probe.premise(Premise::CallsDescend, !is_bad) {
                let message = format!("nothing is known to get smaller on a cycle of calls from `{}`", path.caller);
                return reject(Class::Termination, "size-change principle", &site, message);
            }
            let longer =
                written.iter().filter(|(next, _)| next.caller == path.callee).map(|(next, _)| path.then(next, width));
            pending.extend(longer.filter(|longer| seen.insert(longer.clone())).map(|longer| (longer, site.clone())));
        }
        Ok(())
    }

    /// The calls that have been checked, as DOT, if there are any.
    pub fn call_graph(&self) -> Option<String> {
        let mut dot = String::from("digraph calls {\n");
        for Call { caller, callee, matrix } in &self.calls {
            let row = |row: &Vec<Order>| {
                row.iter().map(|order| ["?", "≤", "<"][*order as usize]).collect::<Vec<_>>().join(" ")
            };
            let label = matrix.iter().map(row).collect::<Vec<_>>().join("\\n");
            let _ = writeln!(dot, "    \"{caller}\" -> \"{callee}\" [label=\"{label}\"];");
        }
        (!self.calls.is_empty()).then(|| dot + "}\n")
    }
}

/// Finds the calls in the body of one clause.
struct Extractor<'a> {
    signature: &'a Signature,
    functions: &'a [Function],
    caller: &'a Function,
    clause: &'a Clause,
    /// The number of rows and columns in a matrix.
    width: usize,
}

impl Extractor<'_> {
    fn extract(&self, term: &Term, depth: u32, calls: &mut Vec<(Call, Term)>) {
        let (head, arguments) = term.spine();
        if let Expr::Global(callee) = head.shape()
            && self.functions.iter().any(|function| function.name == *callee)
        {
            let entry =
                |row, column| arguments.get(column).map_or(Order::Unknown, |it: &&Term| self.order(it, depth, row));
            let matrix =
                (0..self.width).map(|row| (0..self.width).map(|column| entry(row, column)).collect()).collect();
            calls.push((
                Call { caller: Rc::clone(&self.caller.name.0), callee: Rc::clone(&callee.0), matrix },
                term.clone(),
            ));
        }
        for (count, part) in head.children().into_iter().chain(arguments.into_iter().map(|it| (0, it.clone()))) {
            term.descend(|| self.extract(&part, depth + count, calls));
        }
    }

    /// `argument`, under `depth` binders, against the pattern at `place`. A variable inside a pattern is smaller than
    /// it, also when it is applied.
    fn order(&self, argument: &Term, depth: u32, place: usize) -> Order {
        let patterns = &self.clause.patterns;
        let Some(pattern) = patterns.get(place) else { return Order::Unknown };
        let first = depth + slots(&patterns[place + 1..]).len() as u32;
        let own = first..first + slots(&patterns[place..=place]).len() as u32;
        match (argument.head().0.shape(), pattern) {
            (Expr::Variable(index), Pattern::Constructor(..)) if own.contains(&index.0) => Order::Less,
            _ if self.restates(argument, pattern, &mut own.rev()) => Order::Same,
            _ => Order::Unknown,
        }
    }

    /// Whether `term` is `pattern`, whose slots have these `indices`.
    fn restates(&self, term: &Term, pattern: &Pattern, indices: &mut dyn Iterator<Item = u32>) -> bool {
        let Pattern::Constructor(wanted, parts) = pattern else {
            return indices.next().map(Term::variable).as_ref() == Some(term);
        };
        self.signature.constructed(term).is_some_and(|(constructor, fields)| {
            let is_alike = constructor == wanted && fields.len() == parts.len();
            is_alike && fields.iter().zip(parts).all(|(field, part)| self.restates(field, part, indices))
        })
    }
}
