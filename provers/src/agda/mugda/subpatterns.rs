//! The size-change criterion again, under Agda's wider order between terms and patterns.

use std::rc::Rc;

use gainsay_calculi::mugda::syntax::{Declaration, Id, Pattern, Program, Term};
use gainsay_calculi::mugda::termination::{self, Call, Matrix, Order};
use gainsay_engine::Class;
use gainsay_kit::Fuel;
use rustc_hash::FxHashMap;

use super::judge::Judge;
use super::patterns::parameters_of;
use super::readings::{self, Clauses};
use crate::exporting::mugda::CHECKER_FUEL;

/// The cause, if under the wider order we accept `program`, or one of Agda's readings of it.
pub(super) fn cause(program: &Program, judge: Judge<'_>) -> Option<&'static str> {
    let reduced = readings::reduced(program, Clauses::UpToRecursive);
    let mut readings =
        [Some(program.clone()), reduced, readings::with_lambdas_as_patterns(program)].into_iter().flatten();
    readings.any(|reading| is_accepted(&reading, judge) == Some(true)).then_some("subpattern-is-smaller")
}

fn is_accepted(program: &Program, judge: Judge<'_>) -> Option<bool> {
    let Declaration::Block(block) = program.declarations.last()? else { return None };
    let mut checker = judge.checker();
    checker.program(program).err().filter(|rejection| rejection.0.class == Class::Termination)?;
    let parameters = parameters_of(program);
    let widen = |call: &Call| {
        let site = call.site.as_ref()?;
        let patterns = &block.functions[call.caller].clauses[site.clause].patterns;
        let comparison = Comparison { parameters: &parameters, depth: site.depth };
        Some(Call { matrix: comparison.matrix(&call.matrix, &site.term.spine().1, patterns), ..call.clone() })
    };
    let calls = checker.call_graphs.last()?.calls().map(widen).collect::<Option<Vec<_>>>()?;
    let names = block.functions.iter().map(|function| Rc::clone(&function.head.name.name));
    let graph = termination::judge(names, calls, judge.probe, &Fuel::new(CHECKER_FUEL)).ok()?;
    Some(graph.is_accepted() && checker.covers(block).is_ok())
}

/// Compares the arguments of one call with the patterns of its clause.
struct Comparison<'a> {
    /// The number of parameters of each constructor.
    parameters: &'a FxHashMap<Id, usize>,
    /// The number of binders between the patterns and the call.
    depth: u32,
}

impl Comparison<'_> {
    fn matrix(&self, ours: &Matrix, terms: &[&Term], patterns: &[Pattern]) -> Matrix {
        Matrix::new(ours.rows(), ours.columns(), |row, column| match (terms.get(column), patterns.get(row)) {
            (Some(term), Some(pattern)) => self.order(ours.get(row, column), term, pattern),
            _ => ours.get(row, column).clone(),
        })
    }

    /// Agda's order of `term` against `pattern`, where `ours` is the thesis's.
    fn order(&self, ours: &Order, term: &Term, pattern: &Pattern) -> Order {
        if self.is_proper_part(term, pattern) {
            return Order::Less;
        }
        let Pattern::Constructor(constructor, parts, _) = pattern else { return ours.clone() };
        let arguments = term.spine().1;
        let is_alike = term.head_constant() == Some(constructor) && arguments.len() == parts.len();
        match (ours, &arguments[..], &parts[..]) {
            (Order::Nested(nested), ..) if is_alike => Order::Nested(Rc::new(self.matrix(nested, &arguments, parts))),
            (_, [argument], [part]) if is_alike => self.order(ours, argument, part),
            _ => ours.clone(),
        }
    }

    /// Whether `term` is written inside `pattern`, other than at a parameter.
    fn is_proper_part(&self, term: &Term, pattern: &Pattern) -> bool {
        let Pattern::Constructor(constructor, parts, _) = pattern else { return false };
        let mut fields = parts.iter().skip(self.parameters.get(&constructor.id).copied().unwrap_or(0));
        fields.any(|field| match field {
            Pattern::Constructor(..) => field.to_term().shift(self.depth) == *term || self.is_proper_part(term, field),
            _ => false,
        })
    }
}
