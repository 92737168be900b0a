//! Solves what the generator left open in a case, such as its grades, once the whole term is there.

use super::scope::Generator;
use crate::compile::Allowed;
use crate::model::{RelationId, SortId, Term, Terms};
use crate::solve::{Flow, Mode, Solver};

/// The most grades that are drawn at random before the others are solved.
const MAX_DRAWN: usize = 3;

impl Generator<'_, '_> {
    /// The inputs of `answer`, with no gap in them.
    pub(super) fn graded(&mut self, relation: RelationId, answer: &Terms) -> Option<Terms> {
        let own = &self.grammar[relation];
        let inputs = answer.at_inputs(own, |term| self.solver.store.resolve(term));
        if inputs.iter().all(|term| term.is_ground() || *term == Term::Hole) {
            return Some(inputs);
        }
        let mut checker = Solver::new(self.solver.book, self.variant, Mode::Checking);
        checker.preference = self.choices.below(1 << 16) as u32;
        let open = |((term, &sort), &is_input): ((&Term, &SortId), &bool)| {
            if is_input { checker.with_unknowns(term, sort) } else { Term::Hole }
        };
        let goal: Terms = inputs.iter().zip(&own.sorts).zip(&own.inputs).map(open).collect();
        // Rules that take a grade apart are tried in their order, so left to itself the search would keep to the first.
        let mut unknowns = checker.store.unknowns();
        unknowns.retain(|(_, sort)| self.variant.is_matched[sort.index()]);
        let mut marks = vec![checker.mark()];
        for _ in 0..self.choices.below(MAX_DRAWN + 1) {
            let Some((unknown, sort)) = self.choices.pick(&unknowns) else { break };
            let grade = self.choices.pick(&self.grammar[*sort].forms);
            if grade.is_some_and(|&grade| checker.unify(unknown, &Term::Constant(grade))) {
                marks.push(checker.mark());
            }
        }
        marks.into_iter().rev().find_map(|mark| {
            checker.undo(mark);
            solution(&mut checker, relation, &goal)
        })
    }
}

fn solution(checker: &mut Solver<'_>, relation: RelationId, goal: &Terms) -> Option<Terms> {
    let goal = checker.store.resolve_all(goal);
    checker.start(&goal);
    // Where there is no solution, each way to derive the term would be tried. It is cheaper to make another term.
    checker.fuel /= 8;
    let mut solved = None;
    let _ = checker.solve(relation, &goal, Allowed::All, &mut |checker, _| {
        let _ = checker.settle(0, &mut |checker| {
            solved = Some(goal.iter().map(|term| checker.ground(term)).collect());
            Flow::Break(())
        });
        Flow::Break(())
    });
    solved
}
