//! Splits a term into an evaluation context and what is in its hole, by running `E[a]` backwards.
//!
//! Each split rebuilds its context. If all were made and only then matched against a redex, one step would cost the
//! square of the term's depth. So a hole is put only where the redex may be.

use super::{Flow, Solver, Then};
use crate::compile::{Clause, Step};
use crate::model::{RelationId, Terms};

/// The positions of `a`, and of the whole term, in `E[a] = b`.
const FILLER: usize = 1;
const WHOLE: usize = 2;

impl<'a> Solver<'a> {
    /// Solves the `goal` of a `step` of `clause`.
    #[inline]
    pub(super) fn solve_step(&mut self, clause: &'a Clause, step: &'a Step, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        if !self.variant.definition(step.relation).is_plug || self.variant.definition(clause.relation).is_plug {
            return self.solve(step.relation, goal, step.allowed, then);
        }
        let sought = Some((clause, &step.arguments[FILLER].pattern));
        let outer = std::mem::replace(&mut self.sought, sought);
        let flow = self.solve(step.relation, goal, step.allowed, &mut |solver, answer| {
            solver.sought = outer;
            let flow = then(solver, answer);
            solver.sought = sought;
            flow
        });
        self.sought = outer;
        flow
    }

    pub(super) fn split(&mut self, plug: RelationId, goal: &Terms, then: Then<'_, 'a>) -> Flow {
        let may_be_here =
            self.sought.is_none_or(|(clause, filler)| self.variant.may_match(clause, filler, &goal[WHOLE]));
        let is_hole = |clause: &Clause| clause.head[WHOLE].pattern.as_slot() == clause.head[FILLER].pattern.as_slot();
        self.try_clauses(plug, goal, &|clause| may_be_here || !is_hole(clause), then)
    }
}
