//! Section 3.4: pattern unification under a mixed prefix. What is not a pattern is postponed.
//!
//! Every existential variable is raised as soon as it is met, so the prefix is always ∃ before ∀: the unknowns are
//! closed, and the context holds the universal variables.

mod problems;
mod solve;
mod types;
mod unknowns;

use std::rc::Rc;

use gainsay_engine::{Probe, Span};
use gainsay_kit::{Fuel, Fueled, Name, OutOfFuel, deep};
use rustc_hash::FxHashMap;

pub use problems::{Prefix, Solution, planted, solve_problem};
pub(super) use unknowns::{Origin, State, Telescope, Written};

use super::reduce::{MAX_DEPTH, Reduce, head_reduce};
use super::rules::Rule;
use super::signature::Signature;
use super::switches::Premise;
use super::syntax::{Context, Expr, Sort, Symbol, Term, TermExt, Unknown};
use crate::caledon::Mode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// There is no unifier, for the reason that is given.
    Clash(&'static str),
    /// It cannot be told until more is known.
    Blocked,
    /// Without the occurs check: imitation leads from an equation to another of the same form, for ever.
    Loops,
    OutOfFuel,
}

impl From<OutOfFuel> for Failure {
    fn from(_: OutOfFuel) -> Self {
        Self::OutOfFuel
    }
}

pub(super) type Unified<T = ()> = Result<T, Failure>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    /// Equal, but that `prop` may stand where `type` is wanted.
    Included,
    /// The left has the right as its type.
    HasType,
}

pub(super) struct Constraint {
    pub(super) context: Context,
    relation: Relation,
    pub(super) left: Term,
    pub(super) right: Term,
    pub(super) span: Span,
}

pub(super) struct Unifier<'a> {
    pub(super) probe: &'a Probe,
    pub(super) fuel: &'a Fuel,
    pub(super) signature: &'a Signature,
    /// Constants whose types are still being worked out.
    pub(super) provisional: FxHashMap<Symbol, Term>,
    pub(super) state: State,
    pub(super) context: Context,
    /// The place of what is being elaborated.
    pub(super) place: Span,
    depth: usize,
}

impl Reduce for Unifier<'_> {
    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn value(&self, head: &Term) -> Option<&Term> {
        match &**head {
            Expr::Constant(name) => self.signature.global(name)?.value.as_ref(),
            _ => self.state.solution(head),
        }
    }
}

/// The unknown at the head of `term`.
pub(super) fn flexible(term: &Term) -> Option<Unknown> {
    if let Expr::Unknown(unknown) = **term.head() { Some(unknown) } else { None }
}

impl<'a> Unifier<'a> {
    pub(super) fn new(signature: &'a Signature, probe: &'a Probe, fuel: &'a Fuel) -> Self {
        Self {
            probe,
            fuel,
            signature,
            provisional: FxHashMap::default(),
            state: State::default(),
            context: Vec::new(),
            place: Span::default(),
            depth: 0,
        }
    }

    /// Adds a constraint, and solves all that can then be solved.
    pub(super) fn require(&mut self, relation: Relation, left: &Term, right: &Term) -> Unified {
        self.relate(relation, left, right)?;
        self.retry()
    }

    fn retry(&mut self) -> Unified {
        while std::mem::take(&mut self.state.has_news) {
            for constraint in std::mem::take(&mut self.state.postponed) {
                self.resume(&constraint, |unifier| {
                    unifier.relate(constraint.relation, &constraint.left, &constraint.right)
                })?;
            }
        }
        Ok(())
    }

    fn resume<T>(&mut self, constraint: &Constraint, work: impl FnOnce(&mut Self) -> Unified<T>) -> Unified<T> {
        self.fuel.burn(constraint.context.len() as u64)?;
        let place = std::mem::replace(&mut self.place, constraint.span);
        let result = self.within(constraint.context.clone(), work);
        self.place = place;
        result
    }

    fn relate(&mut self, relation: Relation, left: &Term, right: &Term) -> Unified {
        if left == right && relation != Relation::HasType {
            self.probe.fire(Rule::Identity);
            return Ok(());
        }
        let outcome = self.nested(|unifier| match relation {
            Relation::HasType => unifier.has_type(left, right),
            _ => unifier.compare(relation, left, right),
        });
        if outcome != Err(Failure::Blocked) {
            return outcome;
        }
        self.probe.fire(Rule::Postponement);
        if self.probe.on(Premise::PostponedAreRetried) {
            self.fuel.burn(self.context.len() as u64)?;
            let context = self.context.clone();
            let left = left.clone();
            let right = right.clone();
            self.state.postponed.push(Rc::new(Constraint { context, relation, left, right, span: self.place }));
        }
        Ok(())
    }

    /// Lam-Any: equates `other` with `λname : domain. body`.
    fn expand(&mut self, other: &Term, mode: &Mode, name: &Name, domain: &Term, body: &Term) -> Unified {
        self.probe.fire(Rule::LamAny);
        let applied = self.shifted(other, 1)?.applied(mode.clone(), Term::variable(0));
        self.under(name, domain, |unifier| unifier.relate(Relation::Equal, body, &applied))
    }

    fn compare(&mut self, relation: Relation, written_left: &Term, written_right: &Term) -> Unified {
        let (left, right) = (self.whnf(written_left)?, self.whnf(written_right)?);
        match (&*left, &*right) {
            (Expr::Lambda(mode, name, domain, body), Expr::Lambda(other_mode, _, other_domain, other_body)) => {
                self.probe.fire(Rule::LamLam);
                clash_unless(mode == other_mode, "the abstractions have different names")?;
                self.relate(Relation::Equal, domain, other_domain)?;
                self.under(name, domain, |unifier| unifier.relate(Relation::Equal, body, other_body))
            }
            (Expr::Lambda(mode, name, domain, body), _) => self.expand(&right, mode, name, domain, body),
            (_, Expr::Lambda(mode, name, domain, body)) => self.expand(&left, mode, name, domain, body),
            (Expr::Pi(mode, name, domain, codomain), Expr::Pi(other_mode, _, other_domain, other_codomain)) => {
                self.probe.fire(Rule::ForallForall);
                clash_unless(mode == other_mode, "the products have different names")?;
                self.relate(relation, other_domain, domain)?;
                self.under(name, other_domain, |unifier| unifier.relate(relation, codomain, other_codomain))
            }
            (Expr::Sort(Sort::Prop), Expr::Sort(_)) if relation == Relation::Included => Ok(()),
            _ if left == right => Ok(()),
            (_, Expr::Sort(Sort::Type(_)))
                if relation == Relation::Included && self.signature.has_prop && flexible(&left).is_some() =>
            {
                Err(Failure::Blocked)
            }
            _ => match (flexible(&left), flexible(&right)) {
                (Some(one), Some(other)) if one == other => self.same_unknown(one, &left, &right),
                (Some(one), Some(other)) => {
                    self.probe.fire(Rule::GvarGvarDiff);
                    // The later unknown is solved if it can be, so that the earlier one keeps its place in the prefix.
                    let (later, earlier) = if one.0 > other.0 { (&left, &right) } else { (&right, &left) };
                    match self.solve(later, earlier) {
                        Err(Failure::Blocked) => self.solve(&self.whnf(earlier)?, later),
                        outcome => outcome,
                    }
                }
                (Some(_), None) => self.solve(&left, written_right),
                (None, Some(_)) => self.solve(&right, written_left),
                (None, None) => self.rigid(&left, &right),
            },
        }
    }

    /// Uvar-Uvar.
    fn rigid(&mut self, left: &Term, right: &Term) -> Unified {
        self.probe.fire(Rule::UvarUvar);
        let ((head, arguments), (other_head, others)) = (left.spine(), right.spine());
        let agree = arguments.len() == others.len() && self.probe.premise(Premise::RigidHeadsAgree, head == other_head);
        clash_unless(agree, "two different heads meet")?;
        arguments.into_iter().zip(others).try_for_each(|((mode, argument), (other_mode, other))| {
            clash_unless(mode == other_mode, "the arguments have different names")?;
            self.relate(Relation::Equal, argument, other)
        })
    }

    /// Settles one postponed constraint by a choice that may lose solutions: an unknown is made to ignore the
    /// arguments that are not variables, or an undecided sort becomes the usual one. Says whether any was.
    pub(super) fn guess(&mut self) -> Unified<bool> {
        let mut constraints = self.state.postponed.clone();
        constraints.sort_by_key(|constraint| constraint.relation != Relation::Equal);
        for constraint in constraints.iter().filter(|constraint| constraint.relation != Relation::HasType) {
            let is_settled = self.resume(constraint, |unifier| {
                let (left, right) = (unifier.whnf(&constraint.left)?, unifier.whnf(&constraint.right)?);
                if unifier.make_pattern(&left)? || unifier.make_pattern(&right)? {
                    return Ok(true);
                }
                let is_sort = constraint.relation == Relation::Included && *right == Expr::Sort(Sort::TYPE);
                Ok(is_sort && unifier.try_usual_sort(&left)?)
            })?;
            if is_settled {
                return self.retry().map(|()| true);
            }
        }
        Ok(false)
    }

    /// Solves `pattern` by the usual sort, and says whether it could. If not, the state is as it was: a solution is
    /// assigned before its type is checked.
    fn try_usual_sort(&mut self, pattern: &Term) -> Fueled<bool> {
        let before = self.state.clone();
        match self.solve(pattern, &Term::sort(self.signature.usual_sort)) {
            Ok(()) => Ok(true),
            Err(Failure::OutOfFuel | Failure::Loops) => Err(OutOfFuel),
            Err(Failure::Clash(_) | Failure::Blocked) => {
                self.state = before;
                Ok(false)
            }
        }
    }

    /// The head normal form with definitions left as they are.
    fn force(&self, term: &Term) -> Fueled<Term> {
        head_reduce(term, self.fuel, |head| self.state.solution(head))
    }

    /// One level of a recursion that a looping term could make endless.
    fn nested<T>(&mut self, level: impl FnOnce(&mut Self) -> Unified<T>) -> Unified<T> {
        self.fuel.burn(1)?;
        if self.depth == MAX_DEPTH {
            return Err(Failure::OutOfFuel);
        }
        self.depth += 1;
        let result = deep(|| level(self));
        self.depth -= 1;
        result
    }

    pub(super) fn under<T>(&mut self, name: &Name, ty: &Term, work: impl FnOnce(&mut Self) -> T) -> T {
        self.context.push((name.clone(), ty.clone()));
        let result = work(self);
        self.context.pop();
        result
    }

    pub(super) fn within<T>(&mut self, context: Context, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = work(self);
        self.context = outer;
        result
    }
}

fn clash_unless(holds: bool, reason: &'static str) -> Unified {
    if holds { Ok(()) } else { Err(Failure::Clash(reason)) }
}
