//! The size-change principle, for functions by clauses, and the call graph.

use std::rc::Rc;

use gainsay_kit::Fuel;
use gainsay_kit::calls::{Call, CallGraph, Matrix, Order, Picture, Published};

use super::{Judged, Kernel};
use crate::cic::Premise;
use crate::cic::matching::signature::Signature;
use crate::cic::matching::syntax::{Clause, Expr, Function, Pattern, Term, slots};

impl Kernel<'_> {
    pub(super) fn check_descent(&mut self, functions: &[Function]) -> Judged<()> {
        let clauses =
            || functions.iter().enumerate().flat_map(|(at, it)| it.clauses.iter().map(move |clause| (at, clause)));
        let width = clauses().map(|(_, clause)| clause.patterns.len()).max().unwrap_or(0);
        let mut calls = Vec::new();
        for (caller, clause) in clauses() {
            let extractor = Extractor { signature: &self.signature, functions, caller, clause, width };
            if let Some(body) = &clause.body {
                extractor.extract(body, 0, &mut calls);
            }
        }
        let graph = CallGraph::new(functions.iter().map(|function| Rc::clone(&function.name.0)), calls);
        let graph = graph.judged(&Published, &self.fuel)?;
        let verdict = graph.verdict(Term::span);
        self.call_graphs.push(graph);
        if self.probe.premise(Premise::CallsDescend, verdict.is_ok()) { Ok(()) } else { Ok(verdict?) }
    }

    /// The calls that have been checked. A fixpoint's are judged only now, since its guard needs no graph.
    pub fn call_graph(&self) -> Picture {
        let fuel = Fuel::new(self.ration);
        let judged =
            |graph: &CallGraph<Term>| graph.clone().judged(&Published, &fuel).unwrap_or_else(|_| graph.clone());
        Picture::of_blocks(&self.call_graphs.iter().map(judged).collect::<Vec<_>>())
    }
}

/// Finds the calls in the body of one clause.
struct Extractor<'a> {
    signature: &'a Signature,
    functions: &'a [Function],
    caller: usize,
    clause: &'a Clause,
    /// The number of rows and columns in a matrix.
    width: usize,
}

impl Extractor<'_> {
    fn extract(&self, term: &Term, depth: u32, calls: &mut Vec<Call<Term>>) {
        let (head, arguments) = term.spine();
        if let Expr::Global(name) = head.shape()
            && let Some(callee) = self.functions.iter().position(|function| function.name == *name)
        {
            let entry =
                |row, column| arguments.get(column).map_or(Order::Unknown, |it: &&Term| self.order(it, depth, row));
            let matrix = Matrix::new(self.width, self.width, entry);
            calls.push(Call { caller: self.caller, callee, matrix, site: term.clone() });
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
            _ if self.restates(argument, pattern, &mut own.rev()) => Order::AtMost,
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
