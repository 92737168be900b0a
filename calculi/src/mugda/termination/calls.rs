//! The initial call set of a block: `etp`, `cmp`, `cm` and `extr` (sections 4.3, 4.6 and 5.1.3).

use std::rc::Rc;

use gainsay_engine::Probe;
use gainsay_kit::calls::{Matrix, Order};
use gainsay_kit::{Fuel, Fueled, Index, Name};

use super::graph::{Call, CallGraph, Site, Switched, judge};
use crate::mugda::Premise;
use crate::mugda::check::{Family, Signature};
use crate::mugda::syntax::{Block, Constant, Expr, Pattern, Place, Term};

/// A dot pattern that is higher than this is not read as a pattern.
const HIGHEST_DOT: usize = 400;

/// Finds the calls of `block`, and judges them.
pub fn call_graph(block: &Block, signature: &Signature, probe: &Probe, fuel: &Fuel) -> Fueled<CallGraph> {
    let mut calls = Vec::new();
    for (caller, function) in block.functions.iter().enumerate() {
        for (clause, written) in function.clauses.iter().enumerate() {
            Extractor { block, signature, probe, fuel, caller, clause }.extract(&written.body, 0, &mut calls)?;
        }
    }
    judge(block.functions.iter().map(|function| Rc::clone(&function.head.name.name)), calls, probe, fuel)
}

/// Finds the calls in one clause.
struct Extractor<'a> {
    block: &'a Block,
    signature: &'a Signature,
    probe: &'a Probe,
    fuel: &'a Fuel,
    caller: usize,
    clause: usize,
}

impl Extractor<'_> {
    /// `extr`, for a `term` that stands under `depth` binders of the clause's body.
    fn extract(&self, term: &Term, depth: u32, calls: &mut Vec<Call>) -> Fueled<()> {
        term.descend(|| match term.shape() {
            Expr::Apply(..) | Expr::Constant(_) => {
                let (head, arguments) = term.spine();
                let in_arguments = |calls: &mut _| arguments.iter().try_for_each(|it| self.extract(it, depth, calls));
                let named = |name| self.block.functions.iter().position(|function| function.head.name.id == name);
                match term.head_constant().map(|constant| named(constant.id)) {
                    Some(Some(callee)) => {
                        let is_call = !arguments.is_empty() || self.probe.on(Premise::BareNameIsCall);
                        if is_call && (callee == self.caller || self.probe.on(Premise::MutualCallsRecorded)) {
                            calls.push(self.call(callee, term, &arguments, depth)?);
                        }
                        return self.searching(Premise::CallsInArguments, calls, in_arguments);
                    }
                    Some(None) => {}
                    None => self.extract(head, depth, calls)?,
                }
                in_arguments(calls)
            }
            // The type of a let is never evaluated at run time.
            Expr::Let(_, _, bound, body) => {
                self.searching(Premise::CallsInLet, calls, |calls| self.extract(bound, depth, calls))?;
                self.extract(body, depth + 1, calls)
            }
            _ => term.children().iter().try_for_each(|(binders, child)| self.extract(child, depth + binders, calls)),
        })
    }

    /// Collects the calls that `extract` finds, unless `search` is switched off.
    fn searching(
        &self,
        search: Premise,
        calls: &mut Vec<Call>,
        extract: impl FnOnce(&mut Vec<Call>) -> Fueled<()>,
    ) -> Fueled<()> {
        let before = calls.len();
        extract(calls)?;
        if calls.len() > before && !self.probe.on(search) {
            calls.truncate(before);
        }
        Ok(())
    }

    /// `cm`.
    fn call(&self, callee: usize, term: &Term, arguments: &[&Term], depth: u32) -> Fueled<Call> {
        let patterns = &self.block.functions[self.caller].clauses[self.clause].patterns;
        let matrix = Matrix::try_new(patterns.len(), self.block.functions[callee].arity(), |row, column| {
            arguments.get(column).map_or(Ok(Order::Unknown), |argument| self.compare(argument, depth, &patterns[row]))
        })?;
        self.fuel.burn(1)?;
        let site = Some(Site { clause: self.clause, term: term.clone(), depth });
        Ok(Call { caller: self.caller, callee, matrix, site })
    }

    /// `cmp e p`.
    fn compare(&self, term: &Term, depth: u32, pattern: &Pattern) -> Fueled<Order> {
        self.fuel.burn(1)?;
        term.descend(|| match (term.head().0.shape(), pattern) {
            (_, Pattern::Dot(forced)) => match self.as_pattern(forced)? {
                Some(pattern) => self.compare(term, depth, &pattern),
                None if *term == forced.shift(depth) && self.probe.on(Premise::DotBoundsItself) => Ok(Order::AtMost),
                None => Ok(Order::Unknown),
            },
            // Axiom 2: `x e⃗ ≤ x`.
            (Expr::Variable(Index(index)), _) if *index >= depth => {
                self.compare_variable(Index(index - depth), pattern)
            }
            (Expr::Successor(size), Pattern::Successor(smaller, _)) => self.compare(size, depth, smaller),
            (Expr::Constant(one), Pattern::Constructor(other, parts, _))
                if one == other && term.head().1 == parts.len() =>
            {
                self.compare_parts(one, &term.spine().1, depth, parts)
            }
            _ => Ok(Order::Unknown),
        })
    }

    /// `cmp (c e⃗) (c p⃗)`, in the extended order.
    fn compare_parts(
        &self,
        constructor: &Constant,
        terms: &[&Term],
        depth: u32,
        patterns: &[Pattern],
    ) -> Fueled<Order> {
        let Some(family) = self.signature.family_of(constructor.id) else { return Ok(Order::Unknown) };
        let entry = |row, column| {
            let order = || self.compare(terms[column], depth, &patterns[row]);
            match (self.is_part(family, row) && self.is_part(family, column), row == column) {
                (true, _) => order(),
                (false, true) if family.is_size(row) => Ok(Order::AtMost),
                (false, true) => Ok(order()?.meet(&Order::AtMost)),
                (false, false) => Ok(Order::Unknown),
            }
        };
        match patterns.len() {
            0 => Ok(Order::AtMost),
            1 => entry(0, 0),
            size => Ok(Order::Nested(Rc::new(Matrix::try_new(size, size, entry)?))),
        }
    }

    /// `cmpv x p`.
    fn compare_variable(&self, variable: Index, pattern: &Pattern) -> Fueled<Order> {
        let strictly = |order: Order| Order::Less.times(&order, &Switched(self.probe));
        Ok(match pattern {
            Pattern::Variable(_, index) if *index == variable => Order::AtMost,
            Pattern::Variable(..) => Order::Unknown,
            Pattern::Dot(forced) => match self.as_pattern(forced)? {
                Some(pattern) => self.compare_variable(variable, &pattern)?,
                None => Order::Unknown,
            },
            Pattern::Successor(size, _) => strictly(self.compare_variable(variable, size)?),
            // Axiom 1: `x < c p⃗ x p⃗`.
            Pattern::Constructor(constructor, parts, _) => match self.signature.family_of(constructor.id) {
                Some(family) if self.probe.premise(Premise::CoinductivePartNotSmaller, !family.coinductive) => {
                    let mut best = Order::Unknown;
                    for (position, part) in parts.iter().enumerate() {
                        // A stored size may count here, since no call leads from a size back to data.
                        if family.is_size(position) || self.is_part(family, position) {
                            best = best.plus(&self.compare_variable(variable, part)?);
                        }
                    }
                    strictly(best)
                }
                _ => Order::Unknown,
            },
        })
    }

    /// Whether the argument at `position` of a constructor counts towards the height of its value.
    fn is_part(&self, family: &Family, position: usize) -> bool {
        self.probe.premise(Premise::ParameterNotSmaller, position >= family.parameters())
            && self.probe.premise(Premise::StoredSizeNotSmaller, !family.is_size(position))
    }

    /// `etp`.
    fn as_pattern(&self, term: &Term) -> Fueled<Option<Pattern>> {
        self.fuel.burn(1)?;
        let (head, arguments) = term.spine();
        Ok(match head.shape() {
            _ if term.height() > HIGHEST_DOT => None,
            Expr::Variable(index) if arguments.is_empty() => Some(Pattern::Variable(Name::Hint("x"), *index)),
            Expr::Successor(size) => {
                self.as_pattern(size)?.map(|size| Pattern::Successor(size.into(), Place::default()))
            }
            Expr::Constant(name) if self.signature.family_of(name.id).is_some() => {
                let parts = arguments.iter().map(|part| self.as_pattern(part).transpose());
                let parts: Option<Fueled<_>> = term.descend(|| parts.collect());
                parts.transpose()?.map(|parts| Pattern::Constructor(name.clone(), parts, Place::default()))
            }
            _ => None,
        })
    }
}
