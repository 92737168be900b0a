//! A head with arguments. What the goal or a later argument says of an argument is read off, and the rest is generated.

use gainsay_calculi::mugda::check::{Atom, Generic, Value};
use gainsay_calculi::mugda::syntax::Term;
use gainsay_kit::generate::{Generate, smaller};

use super::features::{Feature, NearMiss};
use super::scope::{Budget, Generator, Head, Role, Scope};

/// What is settled about an argument before any is generated.
#[derive(Clone)]
pub(super) enum Plan {
    Open,
    /// It must have this value.
    Forced(Value),
    /// It is this head, with as many arguments as its type needs.
    Chosen(Head),
}

/// The arguments of an application: each as a generic value, its type in terms of the others, and its plan.
pub(super) struct Plans(pub(super) Vec<(Generic, Value, Plan)>);

impl Generator<'_> {
    /// `head` applied to `count` arguments, and its type, which fits `goal` if there is one.
    pub(super) fn application(
        &mut self,
        scope: &Scope,
        head: &Head,
        count: usize,
        goal: Option<&Value>,
        budget: Budget,
    ) -> Option<(Term, Value)> {
        let plans = self.plan(scope, head, count, goal)?;
        let open = plans.0.iter().filter(|(_, _, plan)| matches!(plan, Plan::Open)).count();
        let share = smaller(budget, open);
        let mut term = head.placed.at(scope);
        let mut ty = head.ty.clone();
        let mut previous: Option<(Term, Value)> = None;
        for (position, (_, _, plan)) in plans.0.into_iter().enumerate() {
            let Value::Pi(pi) = ty else { return None };
            let argument = match plan {
                Plan::Forced(value) => match self.subsumed(scope, head, position, &value, &pi.domain) {
                    Some(smaller) => smaller,
                    None => self.forced(scope, &value, &pi.domain)?,
                },
                Plan::Chosen(chosen) => {
                    let surplus = chosen.outline.arrows.saturating_sub(self.outline(&pi.domain)?.arrows);
                    self.application(scope, &chosen, surplus, Some(&pi.domain), share.max(0))?.0
                }
                Plan::Open => match previous.filter(|_| pi.codomain.is_dependent() || head.role == Role::Datatype) {
                    Some((earlier, ty)) if self.fits(&ty, &pi.domain) && self.choices.chance(1, 2) => {
                        self.restated(scope, &earlier)?
                    }
                    _ if matches!(pi.domain, Value::Atom(Atom::Set)) => self.term(scope, &pi.domain, share.min(1))?,
                    _ => self.term(scope, &pi.domain, share)?,
                },
            };
            let value = if pi.codomain.is_dependent() { self.value(scope, &argument)? } else { Value::SET };
            ty = self.evaluator.instantiate(&pi.codomain, value).ok()?;
            term = term.applied([argument.clone()]);
            previous = Some((argument, pi.domain.clone()));
        }
        if goal.is_some_and(|goal| !self.fits(&ty, goal)) {
            self.takes(NearMiss::WrongType, if matches!(ty, Value::Pi(_)) { 7 } else { 2 }, 8)
                .then(|| self.granted.turn_off(NearMiss::WrongType))?;
        }
        Some((term, ty))
    }

    pub(super) fn fits(&self, ty: &Value, goal: &Value) -> bool {
        self.evaluator.subtype(ty, goal) == Ok(true)
    }

    fn plan(&mut self, scope: &Scope, head: &Head, count: usize, goal: Option<&Value>) -> Option<Plans> {
        let mut plans = Plans(Vec::with_capacity(count));
        let mut result = head.ty.clone();
        let mut dependent = false;
        for _ in 0..count {
            let Value::Pi(pi) = result else { return None };
            let generic = self.evaluator.fresh();
            plans.0.push((generic, pi.domain.clone(), Plan::Open));
            dependent |= pi.codomain.is_dependent();
            result = self.evaluator.instantiate(&pi.codomain, generic.into()).ok()?;
        }
        if let Role::Recursive { principal } = head.role {
            let can_descend = principal < count && scope.heads.iter().any(|head| head.role == Role::Smaller);
            let odds = if can_descend && !self.has(Feature::Detours) { 3 } else { 2 };
            if self.takes(NearMiss::FreeCall, 1, odds) {
                self.plan_any_call(scope, &mut plans);
            } else {
                let smaller = self.local_for(scope, &plans.0.get(principal)?.1, |head| head.role == Role::Smaller)?;
                self.settle_argument(&mut plans, principal, smaller)?;
            }
        }
        if dependent {
            if let Some(goal) = goal {
                self.read_off(&mut plans, &result, goal)?;
            }
            for position in (1..count).rev() {
                let (_, ty, plan) = &plans.0[position];
                if matches!((ty, plan), (Value::Apply(_), Plan::Open)) && self.choices.chance(2, 3) {
                    let local = self.local_for(scope, ty, |head| head.outline.arrows == 0);
                    local.and_then(|head| self.settle_argument(&mut plans, position, head));
                }
            }
        }
        Some(plans)
    }

    /// A recursive call that need not descend passes on the caller's own arguments, parts of them, or anything.
    /// There is seldom more than one, since one is enough to be rejected.
    fn plan_any_call(&mut self, scope: &Scope, plans: &mut Plans) {
        let own: Vec<&Head> = scope.arguments.iter().collect();
        for position in (0..plans.0.len()).rev() {
            let ty = &plans.0[position].1;
            let tip = self.outline(ty).and_then(|outline| outline.tip);
            let same = own.iter().rev().nth(position).copied().filter(|head| head.outline.tip == tip);
            let local = |this: &mut Self| this.local_for(scope, ty, |_| true);
            let passed = self.by_one(&[
                ("own", 5, &|this| same.or_else(|| local(this))),
                ("local", 3, &local),
                ("anything", 1, &|_| None),
            ]);
            passed.and_then(|head| self.settle_argument(plans, position, head));
        }
        if self.choices.chance(1, if self.has(Feature::Mutual) { 4 } else { 2 }) {
            self.granted.turn_off(NearMiss::FreeCall);
        }
    }

    /// A local head that may be an argument of the type `ty`.
    fn local_for<'s>(&mut self, scope: &'s Scope, ty: &Value, is_eligible: fn(&Head) -> bool) -> Option<&'s Head> {
        let tip = self.outline(ty)?.tip;
        let suits = |head: &&Head| is_eligible(head) && (head.outline.tip == tip || head.outline.tip.is_none());
        self.choices.pick(&scope.heads.iter().filter(suits).collect::<Vec<_>>()).copied()
    }

    /// Takes the `chosen` head for the argument at `position`, and reads off what its type says of the earlier ones.
    fn settle_argument(&self, plans: &mut Plans, position: usize, chosen: &Head) -> Option<()> {
        let ty = plans.0[position].1.clone();
        plans.0[position].2 = Plan::Chosen(chosen.clone());
        let result = self.evaluator.telescope(&chosen.ty).ok()?.result;
        // If the types clash, the argument is found not to fit when its turn comes.
        self.read_off(plans, &ty, &result).or(Some(()))
    }

    /// A term for a value that an argument of the type `ty` must have.
    fn forced(&mut self, scope: &Scope, value: &Value, ty: &Value) -> Option<Term> {
        let is_sort = ty.is(Atom::Set) || ty.is(Atom::Size);
        if ty.is(Atom::Set) && !self.is_small(value) {
            return None;
        } else if !is_sort && (self.has_open_size(scope, ty) || self.has_open_size(scope, value)) {
            // The value was read off a place whose type may be larger than `ty`.
            let term = self.quote(scope, value)?;
            let is_at_hand = |head: &Head| head.placed.at(scope) == term && self.fits(&head.ty, ty);
            return scope.heads.iter().any(is_at_hand).then_some(term);
        }
        match self.evaluator.force(value).ok()? {
            Some(unrolled) if self.choices.chance(1, 2) => self.quote(scope, &unrolled),
            _ => self.quote(scope, value),
        }
    }

    /// A term that is equal to `term`: itself, its normal form, or that unrolled.
    pub(super) fn restated(&mut self, scope: &Scope, term: &Term) -> Option<Term> {
        if scope.sized.get(0).is_none() && self.choices.chance(1, 2) {
            let value = self.value(scope, term)?;
            return self.quote(scope, &self.evaluator.force(&value).ok()?.unwrap_or(value));
        }
        Some(term.clone())
    }
}
