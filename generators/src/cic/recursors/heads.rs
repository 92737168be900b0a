//! Calls of what is in scope. What the goal fixes of their levels and arguments is found by matching.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::{Local, open_products, pi};
use gainsay_calculi::cic::recursors::signature::{Constant, Role};
use gainsay_calculi::cic::recursors::syntax::{Expr, Term, generic};
use gainsay_kit::generate::recent_first;

use super::scope::Generator;

/// What matching has found for the level parameters and the arguments of a head.
struct Solution<'a> {
    parameters: &'a [Rc<str>],
    levels: Vec<Option<Level>>,
    unknowns: &'a [Local],
    arguments: Vec<Option<Term>>,
}

impl Solution<'_> {
    /// It never fails: whether the call has the type of the goal is checked afterwards.
    fn match_terms(&mut self, pattern: &Term, target: &Term) {
        if let Expr::Local(local) = pattern.shape() {
            if let Some(place) = self.unknowns.iter().position(|it| it == local).filter(|_| target.loose() == 0) {
                self.arguments[place].get_or_insert_with(|| target.clone());
            }
        } else if std::mem::discriminant(pattern.shape()) == std::mem::discriminant(target.shape()) {
            for (pattern, target) in pattern.levels().iter().zip(target.levels()) {
                self.match_levels(pattern, target);
            }
            for ((_, pattern), (_, target)) in pattern.children().iter().zip(target.children()) {
                self.match_terms(pattern, &target);
            }
        }
    }

    fn match_levels(&mut self, pattern: &Level, target: &Level) {
        match (pattern, target) {
            (Level::Parameter(name), _) => {
                if let Some(place) = self.parameters.iter().position(|it| it == name) {
                    self.levels[place].get_or_insert_with(|| target.clone());
                }
            }
            (Level::Next(pattern), Level::Next(target)) => self.match_levels(pattern, target),
            (Level::Max(left, right) | Level::IMax(left, right), _) => {
                self.match_levels(left, target);
                self.match_levels(right, target);
            }
            _ => {}
        }
    }
}

/// Whether a head of the type `ty` may give `goal`, by a glance at what both end in.
fn may_give(ty: &Term, goal: &Term) -> bool {
    match (ty.arrows().1.head().0.shape(), goal.arrows().1.head().0.shape()) {
        (Expr::Constant(own, _), Expr::Constant(wanted, _)) => own == wanted,
        (Expr::Sort(own), Expr::Sort(wanted)) => own.has_parameter() || own == wanted,
        (Expr::Local(own), Expr::Local(wanted)) => own == wanted,
        (own, _) => !matches!(own, Expr::Constant(..) | Expr::Sort(_) | Expr::Local(_)),
    }
}

impl Generator<'_> {
    pub(super) fn call_variable(&mut self, goal: &Term, budget: usize) -> Option<Term> {
        let arrows = goal.arrows().0.len();
        let fits = |ty: &Term| may_give(ty, goal) && (self.overdraft < 2 || ty.arrows().0.len() == arrows);
        let heads: Vec<_> = self.scope.heads().filter(|(_, ty)| fits(ty)).cloned().collect();
        let (head, ty) = recent_first(self.choices, heads)?;
        self.call(&head, &ty, &[], goal, budget)
    }

    pub(super) fn call_constant(&mut self, goal: &Term, budget: usize, is_wanted: fn(&Role) -> bool) -> Option<Term> {
        let constant = self.constant(|it| is_wanted(&it.role) && may_give(&it.ty, goal))?;
        self.call(&generic(&constant.name, &constant.levels), &constant.ty, &constant.levels, goal, budget)
    }

    /// Half of the time, one of the latest.
    pub(super) fn constant(&mut self, is_wanted: impl Fn(&Constant) -> bool) -> Option<Rc<Constant>> {
        let all: Vec<_> = self.kernel.signature.constants().iter().rev().filter(|it| is_wanted(it)).collect();
        if self.choices.chance(1, 2) { self.choices.pick(&all).copied() } else { recent_first(self.choices, all) }
            .cloned()
    }

    /// `head`, whose type `ty` has the level `parameters`, applied so as to have the type `goal`.
    pub(super) fn call(
        &mut self,
        head: &Term,
        ty: &Term,
        parameters: &[Rc<str>],
        goal: &Term,
        budget: usize,
    ) -> Option<Term> {
        let (locals, result) = open_products(ty);
        let is_flexible = matches!(result.shape(), Expr::Local(it) if locals.contains(it));
        let count = if is_flexible { locals.len() } else { locals.len().checked_sub(goal.arrows().0.len())? };
        let (unknowns, rest) = locals.split_at(count);
        let mut solution =
            Solution { parameters, levels: vec![None; parameters.len()], unknowns, arguments: vec![None; count] };
        solution.match_terms(&pi(rest, &result), goal);
        for (place, unknown) in unknowns.iter().enumerate().rev() {
            if let Some(ty) = solution.arguments[place].as_ref().and_then(|it| self.kernel.type_of(it).ok()) {
                solution.match_terms(unknown.ty(), &ty);
            }
        }
        let levels: Vec<_> = solution.levels.into_iter().map(|it| it.unwrap_or_else(|| self.level())).collect();
        let head = head.map_levels(|it| it.instantiate(parameters, &levels)).map_or_else(|| head.clone(), Term::new);
        let (call, ty) = self.applied(head, solution.arguments, budget)?;
        self.kernel.convertible(&ty, goal).ok()?.then_some(call)
    }

    /// `head` applied to `arguments`, with a new term for each that is missing, and its type.
    pub(super) fn applied(&mut self, head: Term, arguments: Vec<Option<Term>>, budget: usize) -> Option<(Term, Term)> {
        let missing = arguments.iter().filter(|it| it.is_none()).count();
        let mut ty = self.kernel.type_of(&head).ok()?;
        let mut call = head;
        for argument in arguments {
            let product = self.kernel.whnf(&ty).ok()?;
            let Expr::Pi(_, domain, codomain) = product.shape() else { return None };
            let argument = match argument {
                Some(given) => {
                    let own = self.kernel.type_of(&given).ok()?;
                    self.kernel.convertible(&own, domain).ok()?.then_some(given)?
                }
                None => {
                    let share = (budget + self.choices.below(missing)) / missing;
                    self.term(domain, share)
                }
            };
            ty = codomain.substitute_one(&argument);
            call = call.applied([argument]);
        }
        Some((call, ty))
    }

    /// `head` with all the arguments that its type shows, or now and then with fewer.
    pub(super) fn saturated(&mut self, head: Term, budget: usize, may_stop: bool) -> Option<Term> {
        let ty = self.kernel.type_of(&head).ok()?;
        let count = self.kernel.telescope(&ty).ok()?.0.len();
        let count = if may_stop && self.choices.chance(1, 8) { self.choices.below(count + 1) } else { count };
        self.applied(head, vec![None; count], budget).map(|(call, _)| call)
    }

    pub(super) fn at_any_levels(&mut self, constant: &Constant) -> Term {
        Expr::Constant(constant.name.clone(), constant.levels.iter().map(|_| self.level()).collect()).into()
    }

    pub(super) fn any_call(&mut self, budget: usize, is_wanted: fn(&Role) -> bool) -> Option<Term> {
        let constant = self.constant(|it| is_wanted(&it.role))?;
        let head = self.at_any_levels(&constant);
        self.saturated(head, budget.saturating_sub(1), true)
    }

    pub(super) fn any_call_of_variable(&mut self, budget: usize) -> Option<Term> {
        let head = recent_first(self.choices, self.scope.heads().map(|(head, _)| head.clone()).collect())?;
        self.saturated(head, budget.saturating_sub(1), true)
    }

    /// A datatype, with its parameters and indices.
    pub(super) fn any_datatype(&mut self, budget: usize) -> Option<Term> {
        let constant = self.constant(|it| matches!(it.role, Role::Data(_)))?;
        let head = self.at_any_levels(&constant);
        self.saturated(head, budget, false)
    }
}
