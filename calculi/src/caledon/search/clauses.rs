//! Definition 3.5.1: one goal against its clauses.

use std::rc::Rc;

use super::threads::{Goal, Task, Thread};
use super::{Goals, Search};
use crate::caledon::printer::show;
use crate::caledon::program::Order;
use crate::caledon::reduce::Reduce;
use crate::caledon::rules::Rule;
use crate::caledon::switches::Premise;
use crate::caledon::syntax::{Expr, Term, TermExt, Unknown};
use crate::caledon::unify::{Failure, Origin, Relation, Unified, Unifier, Written, flexible};

impl Search<'_, '_, '_> {
    /// The goal for `unknown`, unless it asks for a type or its family is yet unknown.
    pub(super) fn open(&mut self, unknown: Unknown) -> Unified<Option<Goal>> {
        let telescope = self.unifier.telescope(unknown, None)?;
        let (head, depth) = (telescope.target.head(), telescope.context.len() as u32);
        if !matches!(**head, Expr::Constant(_) | Expr::Variable(_)) {
            return Ok(None);
        }
        if depth > 0 {
            self.unifier.probe.fire(Rule::GoalProduct);
        }
        let may_fit = |ty: &Term| match (&**ty.target().0.head(), &**head) {
            (Expr::Sort(_), _) => false,
            (Expr::Constant(name), _) => {
                ty.target().0.head() == head || self.unifier.signature.global(name).is_some_and(|it| it.value.is_some())
            }
            _ => true,
        };
        let hypotheses = (0..depth).zip(telescope.context.iter().rev()).filter(|(_, (_, ty))| may_fit(ty));
        let mut clauses: Vec<_> = hypotheses.map(|(index, _)| (Term::variable(index), Order::Sequential)).collect();
        if let Expr::Constant(family) = &**head {
            let axioms = self.unifier.signature.axioms(family).iter();
            let axioms = axioms.map(|(name, order)| (Expr::Constant(name.clone()).into(), *order));
            clauses.extend(axioms.filter(|(axiom, _)| self.unifier.type_of_leaf(axiom).is_some()));
        }
        self.unifier.fuel.burn(clauses.len() as u64)?;
        Ok(Some(Goal { unknown, telescope, clauses, input: None }))
    }

    /// Starts a thread for each clause that matches, in the first group from `next` that has any. A group is one
    /// sequential clause, or a run of concurrent ones.
    pub(super) fn try_clauses(&mut self, goal: &Rc<Goal>, mut next: usize, rest: &Goals) -> Unified {
        let state = self.unifier.state.clone();
        let mut threads = Vec::new();
        let is_concurrent = |at: usize| matches!(goal.clauses.get(at), Some((_, Order::Concurrent)));
        while let Some((clause, _)) = goal.clauses.get(next)
            && (threads.is_empty() || (is_concurrent(next - 1) && is_concurrent(next)))
        {
            next += 1;
            let has_guessed = &mut self.has_guessed;
            let context = goal.telescope.context.clone();
            match self.unifier.within(context, |unifier| unifier.focus(clause, goal, rest.clone(), has_guessed)) {
                Ok(goals) => {
                    self.record(clause, goal)?;
                    threads.push(Thread { state: self.unifier.state.clone(), goals, task: Task::NextGoal });
                }
                Err(Failure::Clash(_)) => {}
                Err(Failure::Blocked) => self.has_guessed = true,
                Err(Failure::OutOfFuel | Failure::Loops) => return Err(Failure::OutOfFuel),
            }
            self.unifier.state = state.clone();
        }
        if !threads.is_empty() {
            let goes_on = next < goal.clauses.len() && self.unifier.probe.on(Premise::SearchBacktracks);
            let afterwards =
                goes_on.then(|| Thread { state, goals: rest.clone(), task: Task::Resume(goal.clone(), next) });
            self.threads.fork(threads, afterwards);
        }
        Ok(())
    }

    fn record(&mut self, clause: &Term, Goal { telescope, .. }: &Goal) -> Unified {
        if let Some(trace) = &mut self.session.trace {
            let atom = self.unifier.resolve(&telescope.target, &mut Written::default())?;
            self.unifier.fuel.burn(atom.nodes() as u64)?;
            trace.push(format!("{} ∈ {}", show(&telescope.context, clause), show(&telescope.context, &atom.terse())));
        }
        Ok(())
    }
}

impl Unifier<'_> {
    /// `clause ∈ A >> M ∈ C`. Gives the clause's premises, the innermost first, before `goals`. A variable that the
    /// rest of the clause mentions is left to unification, and is searched for only at the very end.
    fn focus(&mut self, clause: &Term, goal: &Goal, mut goals: Goals, has_guessed: &mut bool) -> Unified<Goals> {
        self.fuel.burn(goal.telescope.context.len() as u64)?;
        self.probe.fire(if matches!(**clause, Expr::Variable(_)) { Rule::GoalHypothesis } else { Rule::GoalAxiom });
        let mut proof = clause.clone();
        let mut variables = Vec::new();
        let mut ty = self.type_of(clause).and_then(|ty| Ok(self.whnf(&ty)?))?;
        while let Expr::Pi(mode, _, domain, codomain) = &*ty {
            self.probe.fire(Rule::ClauseProduct);
            let argument = self.fresh(domain, Origin::Argument)?;
            match flexible(&argument) {
                Some(premise) if !codomain.mentions(0) => goals.push_front_mut(premise),
                _ => variables.push((argument.clone(), domain.clone())),
            }
            proof = proof.applied(mode.clone(), argument.clone());
            ty = self.whnf(&self.instantiate(codomain, &argument)?)?;
        }
        // A conclusion that is a variable could also be a product, and take more arguments.
        *has_guessed |= flexible(&ty).is_some();
        self.probe.fire(Rule::ClauseAtom);
        if self.probe.on(Premise::ClauseMatchesGoal) {
            self.require(Relation::Equal, &ty, &goal.telescope.target)?;
        }
        if let Some(line) = &goal.input {
            self.give_line(line, &variables)?;
        }
        let unknown = goal.telescope.apply(Expr::Unknown(goal.unknown).into(), |_| true);
        match self.probe.on(Premise::ClauseMatchesGoal) {
            true => self.require(Relation::Equal, &unknown, &proof)?,
            false => self.state.assign(goal.unknown, goal.telescope.close(Expr::Lambda, proof)),
        }
        Ok(goals)
    }
}
