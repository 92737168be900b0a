//! Terms for a goal, and terms of whatever type comes out. With no conversion, types are compared as they stand.
//!
//! A size may go a little below zero, where only a variable, applied if need be, can be had.

use gainsay_calculi::coc_mu::{Expr, Term};
use gainsay_kit::Name;
use gainsay_kit::generate::{Calls, Generate, Table, recent_first, results, smaller, when};

use super::features::NearMiss;
use super::scope::{Generator, Typed, is_kind, name_for};

const SMALLEST: i32 = -3;

impl Generator<'_> {
    /// A term of the type `goal`.
    fn inhabit(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let (features, is_star, may_grow) = (self.features, **goal == Expr::Star, size > SMALLEST);
        let rules: Table<'_, Self, _> = &[
            ("variable", if size < 2 { 20 } else { 1 }, &|this| this.call(goal, false, size)),
            ("abstraction", when(matches!(**goal, Expr::Pi(..)), 10), &|this| {
                let Expr::Pi(_, domain, codomain) = &**goal else { return None };
                let body = this.under_one(domain, |this| this.inhabit(codomain, (size - 1).max(size.min(0))))?;
                Some(Expr::Lambda(name_for(domain), domain.clone(), body).into())
            }),
            ("fold", when(may_grow && matches!(**goal, Expr::Mu(..)), 10), &|this| {
                let Expr::Mu(_, body) = &**goal else { return None };
                let unrolled = this.instantiate(body, goal)?;
                Some(Expr::Fold(goal.clone(), this.inhabit_or_miss(&unrolled, size - 1)?).into())
            }),
            ("product", when(may_grow && is_star, if size > 0 { 6 } else { 1 }), &|this| {
                this.product(size, |this, size| this.inhabit(goal, size))
            }),
            ("recursive type", when(is_star && size > 0, features.recursive_types), &|this| {
                let body = this.under_one(goal, |this| this.inhabit_or_miss(goal, size - 1))?;
                Some(Expr::Mu(Name::Hint("X"), body).into())
            }),
            ("call", when(may_grow, 8), &|this| this.call(goal, true, size)),
            ("redex", when(size > 3, features.redexes / 2), &|this| {
                Some(this.redex(size, |this, size| Some((this.inhabit(&goal.shift(1), size)?, goal.shift(1))))?.0)
            }),
            ("case", when(size > 3 && !is_kind(goal), features.cases / 2), &|this| {
                Some(this.case(Some(goal), size)?.0)
            }),
        ];
        self.goal("term", |this| this.by_any(rules))
    }

    /// As a near miss, a term of any type, or of a type with the same outline.
    pub(super) fn inhabit_or_miss(&mut self, goal: &Term, size: i32) -> Option<Term> {
        if !self.near_miss(NearMiss::Place) {
            return self.inhabit(goal, size);
        }
        self.by_one(&[
            ("any term", 1, &|this| this.any(size).map(|(term, _)| term)),
            ("classifier", 1, &|this| this.classifier(size / 2)),
            ("of a similar type", 1, &|this| this.perturbed(goal).and_then(|other| this.inhabit(&other, size))),
        ])
    }

    /// `ty`, with one subterm replaced by something else in scope.
    pub(super) fn perturbed(&mut self, ty: &Term) -> Option<Term> {
        let part = ty.subterms().swap_remove(self.choices.below(ty.nodes()));
        let other = if self.choices.chance(1, 4) { self.any(1)?.0 } else { self.classifier(1)? };
        Some(ty.replace_subterm(part.position, &other.shift(part.depth)))
    }

    /// A type or a kind.
    pub(super) fn classifier(&mut self, size: i32) -> Option<Term> {
        let has_types = self.variables().any(|(_, variable)| *variable.ty == Expr::Star);
        if self.choices.chance(if has_types { self.features.kinds } else { 4 }, 6) {
            self.kind(size)
        } else {
            self.inhabit(&Expr::Star.into(), size)
        }
    }

    fn kind(&mut self, size: i32) -> Option<Term> {
        if size > 0 && self.choices.chance(2, 5) { self.product(size, Self::kind) } else { Some(Expr::Star.into()) }
    }

    fn product(&mut self, size: i32, codomain: impl FnOnce(&mut Self, i32) -> Option<Term>) -> Option<Term> {
        let domain = self.classifier(smaller(size, 3))?;
        let codomain = self.under_one(&domain, |this| codomain(this, size - 1 - size.max(0) / 3))?;
        Some(Expr::Pi(name_for(&domain), domain, codomain).into())
    }

    /// A variable that has the type `goal`: as it is, or else once it is opened, applied, or both.
    fn call(&mut self, goal: &Term, eliminated: bool, size: i32) -> Option<Term> {
        let results =
            |ty, arity| results(ty, arity, |ty| if let Expr::Pi(_, _, rest) = &**ty { Some(rest) } else { None });
        let opened: Vec<_> = self.variables().take_while(|_| eliminated).map(|(_, it)| self.stepped(&it.ty)).collect();
        let mut calls = Calls::towards(goal);
        for (index, variable) in self.variables() {
            calls.offer((index, false), index + 1, results(&variable.ty, if eliminated { 1..u32::MAX } else { 0..1 }));
            if let Some(Some(opened)) = opened.get(index as usize) {
                calls.offer((index, true), index + 1, results(opened, 0..u32::MAX));
            }
        }
        let call = calls.draw(self.choices)?;
        let ((index, is_opened), share) = (call.head, smaller(size, call.undecided()));
        let mut typed = if is_opened { self.open(self.variable(index)?) } else { self.variable(index) }?;
        for argument in call.arguments {
            typed = self.apply(typed, argument, share)?;
        }
        (typed.1 == *goal).then_some(typed.0)
    }

    /// A function applied to the argument that is `decided`, or else to a new one.
    fn apply(&mut self, (function, ty): Typed, decided: Option<Term>, size: i32) -> Option<Typed> {
        let Expr::Pi(_, domain, codomain) = &*ty else { return None };
        let argument = match decided {
            Some(argument) => (self.type_of(&argument)? == *domain).then_some(argument)?,
            None => self.inhabit_or_miss(domain, size)?,
        };
        let result = self.instantiate(codomain, &argument)?;
        Some((Expr::Apply(function, argument).into(), result))
    }

    /// `unfold` or `beta`, whichever the type allows.
    fn open(&mut self, (term, ty): Typed) -> Option<Typed> {
        let result = self.stepped(&ty)?;
        let unfolds = matches!(*ty, Expr::Mu(..)) && !self.choices.chance(self.features.betas, 4);
        Some((if unfolds { Expr::Unfold(term) } else { Expr::Beta(term) }.into(), result))
    }

    /// `(λx:A. body) a`, or `let x : A = a in body`.
    pub(super) fn redex(&mut self, size: i32, body: impl FnOnce(&mut Self, i32) -> Option<Typed>) -> Option<Typed> {
        let share = size * (1 + self.choices.below(2) as i32) / 4;
        let (argument, actual) = self.any(share)?;
        let domain = if self.near_miss(NearMiss::Annotation) { self.perturbed(&actual)? } else { actual };
        let (body, codomain) = self.under_one(&domain, |this| body(this, size - share - 2))?;
        let (ty, name) = (self.instantiate(&codomain, &argument)?, name_for(&domain));
        Some(match self.choices.chance(self.features.lets, 4) {
            true => (Expr::Let(name, domain, argument, body).into(), ty),
            false => (Expr::Apply(Expr::Lambda(name, domain, body).into(), argument).into(), ty),
        })
    }

    /// A term or a type, but not a kind.
    pub(super) fn any(&mut self, size: i32) -> Option<Typed> {
        let star = || Term::new(Expr::Star);
        let rules: Table<'_, Self, _> = &[
            ("variable", if size < 2 { 12 } else { 1 }, &Self::any_variable),
            ("type", 2, &|this| Some((this.inhabit(&star(), size / 2)?, star()))),
            ("for a type", when(size >= 0, 8), &|this| {
                let goal = this.inhabit(&star(), 1 + size / 4)?;
                Some((this.inhabit(&goal, size * 2 / 3)?, goal))
            }),
            ("abstraction", when(size >= 0, 4), &|this| {
                let domain = this.classifier(size / 4)?;
                let (body, codomain) = this.under_one(&domain, |this| this.body(size - 1 - size / 4))?;
                let name = name_for(&domain);
                Some((Expr::Lambda(name.clone(), domain.clone(), body).into(), Expr::Pi(name, domain, codomain).into()))
            }),
            ("elimination", when(size > 0, 8), &|this| this.elimination(size)),
            ("redex", when(size > 3, self.features.redexes), &|this| this.redex(size, Self::body)),
            ("case", when(size > 3, self.features.cases), &|this| this.case(None, size)),
        ];
        self.goal("typed term", |this| this.by_any(rules))
    }

    /// What stands under a binder: as a near miss, a kind.
    pub(super) fn body(&mut self, size: i32) -> Option<Typed> {
        if self.near_miss(NearMiss::Body) { Some((self.kind(size / 4)?, Expr::Square.into())) } else { self.any(size) }
    }

    fn any_variable(&mut self) -> Option<Typed> {
        let indices = self.variables().map(|(index, _)| index).collect();
        recent_first(self.choices, indices).and_then(|index| self.variable(index))
    }

    /// A term that is applied or opened, once or more.
    pub(super) fn elimination(&mut self, size: i32) -> Option<Typed> {
        let head = if self.choices.chance(1, 2) { self.any_variable() } else { None };
        let mut typed = head.or_else(|| self.any(size * 2 / 3))?;
        let may_fold = !is_kind(&typed.1) && size > 3 && self.choices.chance(self.features.recursive_types, 12);
        if may_fold || (is_kind(&typed.1) && self.near_miss(NearMiss::Folded)) {
            typed = rolled(typed);
        }
        typed = self.eliminate(typed, size / 3)?;
        while self.choices.chance(2, 3)
            && let Some(further) = self.eliminate(typed.clone(), size / 6)
        {
            typed = further;
        }
        Some(typed)
    }

    fn eliminate(&mut self, typed: Typed, size: i32) -> Option<Typed> {
        self.fuel.burn(100).ok()?;
        if matches!(*typed.1, Expr::Pi(..)) { self.apply(typed, None, size) } else { self.open(typed) }
    }
}

/// The term, folded into a recursive type that does not recur.
fn rolled((term, ty): Typed) -> Typed {
    let recursive = Term::new(Expr::Mu(Name::Hint("X"), ty.shift(1)));
    (Expr::Fold(recursive.clone(), term).into(), recursive)
}
