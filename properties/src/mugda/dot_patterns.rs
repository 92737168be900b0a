//! Dot patterns need no test at run time.

use gainsay_calculi::mugda::reference::{Firing, Reducer};
use gainsay_calculi::mugda::syntax::{Pattern, Term};
use gainsay_engine::statement::expect;
use gainsay_engine::{NotHeld, Outcome, Property};
use gainsay_generators::mugda::program_with_patterns;
use gainsay_kit::{Shifting, deep};
use rustc_hash::FxHashMap;

use super::accepted::Accepted;
use crate::shared::LEMMAS;

/// How many uses of a clause are examined for each body.
const FIRINGS: usize = 24;

/// "The system need not check at run-time that the values at the corresponding arguments are equal." A clause is typed
/// on that assumption, so a hole shows here before any body makes use of it.
pub(super) fn dot_patterns_hold() -> Property {
    let statement = "Whenever the evaluation of a body uses a clause, each dot pattern equals the value in its place.";
    LEMMAS.theorem("dot-patterns-hold", "Section 2.4.6", statement, program_with_patterns, |program, trial| {
        let accepted = Accepted::keeping_subjects(program, trial)?;
        let reducer = Reducer::new(program, trial.probe());
        let mut bodies = Vec::new();
        program.map_bodies(|patterns, body| {
            bodies.push(body.clone());
            (patterns.to_vec(), body.clone())
        });
        let functions = program.blocks().flat_map(|block| &block.functions);
        let functions: FxHashMap<_, _> = functions.map(|function| (&function.head.name, function)).collect();
        let mut outcome = Err(NotHeld::Discarded("no clause is used"));
        for (body, _) in bodies.iter().zip(&accepted.checker.subjects).filter(|(_, it)| accepted.may_step(it)) {
            let mut run = accepted.run(&reducer).keeping_firings(FIRINGS);
            let ending = accepted.evaluate(&mut run, body);
            for firing in &run.firings {
                let function = firing.call.head_constant().and_then(|name| functions.get(name));
                let clause = function.and_then(|function| function.clauses.get(firing.clause));
                let patterns = &clause.ok_or(NotHeld::Unknown("no such clause"))?.patterns;
                Matched { accepted: &accepted, reducer: &reducer, firing }.arguments(patterns, &firing.call)?;
                outcome = Ok(());
            }
            ending?;
        }
        outcome
    })
}

struct Matched<'a> {
    accepted: &'a Accepted<'a>,
    reducer: &'a Reducer<'a>,
    firing: &'a Firing,
}

impl Matched<'_> {
    /// For the arguments of `value`, which `patterns` have matched.
    fn arguments(&self, patterns: &[Pattern], value: &Term) -> Outcome {
        patterns.iter().zip(value.spine().1).try_for_each(|(pattern, argument)| match pattern {
            Pattern::Dot(written) => self.dot(&written.instantiate(&self.firing.bindings, Shifting::Correct), argument),
            Pattern::Constructor(_, parts, _) => deep(|| self.arguments(parts, argument)),
            Pattern::Variable(..) | Pattern::Successor(..) => Ok(()),
        })
    }

    fn dot(&self, assumed: &Term, argument: &Term) -> Outcome {
        let Self { accepted, reducer, firing } = self;
        expect(reducer.are_equal(assumed, argument, &accepted.fuel())?, "false dot pattern", || {
            let show = |term| accepted.show_in(firing.call.loose(), term);
            let [call, assumed, argument] = [&firing.call, assumed, argument].map(show);
            format!(
                "The call\n    {call}\nuses a clause with a dot pattern that stands for\n    {assumed}\n\
                 where the value is\n    {argument}"
            )
        })
    }
}
