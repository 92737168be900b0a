//! Call matrices tell the truth about values.

use gainsay_calculi::mugda::reference::{Firing, Reducer, Run};
use gainsay_calculi::mugda::syntax::{Block, Clause, Expr, Function, Pattern, Term};
use gainsay_calculi::mugda::termination::{Call, Order, call_graph};
use gainsay_engine::statement::expect;
use gainsay_engine::{NotHeld, Outcome, Property};
use gainsay_generators::mugda::{program, program_with_calls};
use gainsay_kit::{Fuel, OutOfFuel, Shifting, deep};
use rustc_hash::FxHashMap;

use super::accepted::Accepted;
use crate::shared::TERMINATION;

/// How many uses of a clause are examined for each let.
const FIRINGS: usize = 24;

/// Whenever evaluation uses a clause, each entry of the matrix of each call in it holds between the value of the
/// call's argument and the value that the pattern matched. Sizes are exempt as arguments, being all the limit.
pub(super) fn call_matrices() -> Property {
    let statement = "Every < and ≤ of a call matrix is true of the values in each call that evaluation makes.";
    let source = "Section 4.3, the meaning of ORDER";
    TERMINATION.theorem("call-matrices", source, statement, program_with_calls, |program, trial| {
        let (accepted, reducer) = Accepted::with_reducer(program, trial)?;
        let mut calls_of = FxHashMap::<_, Vec<&Call>>::default();
        for (block, graph) in program.blocks().zip(&accepted.checker.call_graphs) {
            for call in graph.calls() {
                calls_of.entry(&block.functions[call.caller].head.name).or_default().push(call);
            }
        }
        let mut outcome = Err(NotHeld::Discarded("no clause is used"));
        for definition in accepted.lets()? {
            let mut run = accepted.run(&reducer).keeping_firings(FIRINGS);
            // The calls on the way count even if there is no value at the end.
            let ending = accepted.evaluate(&mut run, &definition.body);
            for firing in &run.firings {
                for call in firing.call.head_constant().and_then(|name| calls_of.get(name)).into_iter().flatten() {
                    is_truthful(&accepted, &reducer, firing, call)?;
                }
                outcome = Ok(());
            }
            ending?;
        }
        outcome
    })
}

/// The converse, which a criterion that rejects too much would break: nothing is unknown about an argument that is
/// passed on as it came.
pub(super) fn order_is_reflexive() -> Property {
    let statement = "In a call that passes on a clause's own patterns, each argument is ≤ its pattern.";
    TERMINATION.theorem("order-is-reflexive", "Section 4.3, cmp; assumed", statement, program, |program, trial| {
        let accepted = Accepted::new(program, trial)?;
        program.blocks().next().ok_or(NotHeld::Discarded("no function"))?;
        for function in program.blocks().flat_map(|block| &block.functions) {
            let name = Term::from(Expr::Constant(function.head.name.clone()));
            for clause in function.clauses.iter() {
                let body = name.clone().applied(clause.patterns.iter().map(Pattern::to_term));
                let clauses = [Clause { body: body.clone(), ..clause.clone() }].into();
                let block = Block { corecursive: false, functions: vec![Function { clauses, ..function.clone() }] };
                let graph = call_graph(&block, &accepted.checker.evaluator.signature, trial.probe(), &accepted.fuel())?;
                let own = graph.calls().filter(|call| call.site.as_ref().is_some_and(|site| site.term == body));
                let mut entries = own.flat_map(|call| call.matrix.entries());
                let unknown = entries.find(|(row, column, order)| row == column && order.collapse() == Order::Unknown);
                let Some((row, ..)) = unknown else { continue };
                let (call, place) = (accepted.show(&body), row + 1);
                let explanation = format!(
                    "A clause for\n    {call}\ncould call just that, \
                     and its argument {place} would not count as ≤ its own pattern."
                );
                return Err(NotHeld::refuted("unknown entry", explanation));
            }
        }
        Ok(())
    })
}

fn is_truthful(accepted: &Accepted<'_>, reducer: &Reducer<'_>, firing: &Firing, call: &Call) -> Outcome {
    let Some(site) = call.site.as_ref().filter(|site| site.clause == firing.clause) else { return Ok(()) };
    let instance = |term: &Term| term.instantiate_under(site.depth, &firing.bindings, Shifting::Correct);
    let (written, matched) = (site.term.spine().1, firing.call.spine().1);
    for (row, column, order) in call.matrix.entries().filter(|(.., order)| **order != Order::Unknown) {
        let (Some(argument), Some(old)) = (written.get(column), matched.get(row)) else { continue };
        let mut heights = Heights { reducer, fuel: accepted.fuel(), results: Vec::new() };
        heights.observe(accepted, &mut accepted.run(reducer), argument, &instance)?;
        let new = accepted.evaluate(&mut accepted.run(reducer), &instance(argument))?;
        expect(*new.shape() == Expr::Infinity || heights.relate(order, &new, old)?, "false entry", || {
            let [caller, new, old] = [&firing.call, &new, old].map(|it| accepted.show(it));
            let entry = format!("the matrix {}, whose entry in row {} and column {}", call.matrix, row + 1, column + 1);
            format!(
                "The call\n    {caller}\nmakes a call with {entry} says\n    {new}  {order}  {old}\nwhich is false."
            )
        })?;
    }
    Ok(())
}

/// The structural order on values: Axioms 1 and 2, closed under constructors.
struct Heights<'r> {
    reducer: &'r Reducer<'r>,
    fuel: Fuel,
    /// Functions, each with a result that it was seen to have.
    results: Vec<(Term, Term)>,
}

impl Heights<'_> {
    /// Notes the result of each variable that is applied in `argument`, outside all but constructors.
    fn observe(
        &mut self,
        accepted: &Accepted<'_>,
        run: &mut Run<'_>,
        argument: &Term,
        instance: &impl Fn(&Term) -> Term,
    ) -> Result<(), NotHeld> {
        let (head, parts) = argument.spine();
        if self.reducer.constructor_is_coinductive(argument).is_some() {
            return parts.into_iter().try_for_each(|part| deep(|| self.observe(accepted, run, part, instance)));
        } else if matches!(head.shape(), Expr::Variable(_)) && !parts.is_empty() {
            self.results.push((instance(head), accepted.evaluate(run, &instance(argument))?));
        }
        Ok(())
    }

    fn relate(&self, order: &Order, new: &Term, old: &Term) -> Result<bool, OutOfFuel> {
        match order {
            Order::Unknown => Ok(true),
            Order::AtMost => self.is_below(new, old, false),
            Order::Less => self.is_below(new, old, true),
            Order::Nested(matrix) => match self.alike(new, old)? {
                Some([news, olds]) if news.len() == 1 => deep(|| self.relate(order, &news[0], &olds[0])),
                Some([news, olds]) if news.len() == matrix.rows() => {
                    matrix.entries().try_fold(true, |so_far, (row, column, order)| {
                        Ok(so_far && self.relate(order, &news[column], &olds[row])?)
                    })
                }
                _ => Ok(false),
            },
        }
    }

    /// Whether `new` is at most as high as `old`, or `strictly` lower.
    fn is_below(&self, new: &Term, old: &Term, strictly: bool) -> Result<bool, OutOfFuel> {
        self.fuel.burn(20)?;
        if !strictly && new == old {
            return Ok(true);
        }
        let is_inductive = self.reducer.constructor_is_coinductive(old) == Some(false);
        let parts = old.spine().1.into_iter().filter(|_| is_inductive);
        for part in parts {
            if deep(|| self.is_below(new, part, false))? {
                return Ok(true);
            }
        }
        for (function, result) in &self.results {
            if self.reducer.are_equal(function, old, &self.fuel)? && deep(|| self.is_below(new, result, strictly))? {
                return Ok(true);
            }
        }
        if let Some([news, olds]) = self.alike(new, old)? {
            let mut pairs = news.iter().zip(&olds);
            let below = |(new, old), strictly| deep(|| self.is_below(new, old, strictly));
            return Ok(pairs.clone().try_fold(true, |all, pair| Ok(all && below(pair, false)?))?
                && pairs.try_fold(!strictly, |any, pair| Ok(any || below(pair, true)?))?);
        }
        // A dot pattern matches a value that is equal to it, and need not be written the same.
        Ok(!strictly && self.reducer.are_equal(new, old, &self.fuel)?)
    }

    /// The parts of two values that have the same constructor, if need be once one is unrolled.
    fn alike(&self, new: &Term, old: &Term) -> Result<Option<[Vec<Term>; 2]>, OutOfFuel> {
        if self.reducer.constructor_is_coinductive(new).is_none() {
            return Ok(None);
        }
        let old = self.reducer.forced(old, &self.fuel)?.unwrap_or_else(|| old.clone());
        let [mut news, olds] = [new, &old].map(|value| value.spine().1.into_iter().cloned().collect::<Vec<_>>());
        // A stored size is the limit at run time, also where it is a variable that the clause's body binds.
        for (new, old) in news.iter_mut().zip(&olds).filter(|(_, old)| *old.shape() == Expr::Infinity) {
            *new = old.clone();
        }
        Ok((new.head() == old.head()).then_some([news, olds]))
    }
}
