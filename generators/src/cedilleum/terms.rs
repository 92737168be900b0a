//! Terms that check against a goal, and terms that synthesise their type.

use gainsay_calculi::cedilleum::{Entry, Expr, Flavour, Mode, Role, Term, apply_all, codomains, spine};
use gainsay_kit::generate::{Calls, Generate, Table, recent_first, results, smaller, when};
use gainsay_kit::{Index, Shape};

use super::features::NearMiss;
use super::scope::{Generator, SMALLEST, Typed, name_for, product, written};

impl Generator<'_> {
    /// A term that checks against `goal`.
    pub(super) fn inhabit(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let (goal, features) = (&self.checker.whnf(goal).ok()?, self.features);
        let rules: Table<'_, Self, _> = &[
            ("variable", if size < 2 { 20 } else { 2 }, &|this| this.call(goal, 0..1, size)),
            ("abstraction", when(matches!(**goal, Expr::Product(..)), 16), &|this| this.abstraction_for(goal, size)),
            ("proof", when(matches!(**goal, Expr::Equal(..)) && size > SMALLEST, 12), &|this| {
                if let Expr::Equal(left, right) = &**goal { this.proof(left, right, size) } else { None }
            }),
            ("call", when(size > SMALLEST, 10), &|this| this.call(goal, 1..u32::MAX, size)),
            ("redex", when(size > 3, features.redexes / 2), &|this| this.redex(goal, size)),
            ("let", when(size > 3, features.redexes / 2), &|this| this.local_for(goal, size)),
            ("match", when(size > 3, features.matches), &|this| this.matching(goal, size)),
            ("cast", when(size > 1, features.casts), &|this| this.cast(goal, size)),
        ];
        self.goal("term", |this| this.by_any(rules))
    }

    /// A term for `goal` that is not a value.
    pub(super) fn computation(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let rules: Table<'_, Self, _> = &[
            ("redex", self.features.redexes, &|this| this.redex(goal, size)),
            ("let", self.features.redexes, &|this| this.local_for(goal, size)),
            ("match", 2 * self.features.matches, &|this| this.matching(goal, size)),
            ("cast", self.features.casts, &|this| this.cast(goal, size)),
        ];
        self.goal("term", |this| this.by_any(rules))
    }

    fn abstraction_for(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let Expr::Product(mode, _, domain, codomain) = &**goal else { return None };
        let stated = if !domain.is_kind() && self.near_miss(NearMiss::Annotation) {
            self.ty(1)
        } else {
            self.choices.chance(1, 4).then(|| self.annotation(domain)).flatten()
        };
        let size = (size - 1).max(size.min(0));
        let body = self.under_one(*mode, stated.as_ref().unwrap_or(domain), |this| this.inhabit(codomain, size))?;
        Some(Expr::Lambda(*mode, name_for(domain), stated, body).into())
    }

    fn redex(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let (argument, domain) = self.bound(size / 3)?;
        let mode = if domain.is_kind() || !self.can_run(&argument) { Mode::Erased } else { self.mode() };
        let (flavour, ty) = (Flavour::of(mode, &domain), product(mode, domain, goal.shift(1)));
        let function = self.inhabit_or_miss(&ty, size * 2 / 3)?;
        Some(apply_all(Expr::Chi(self.annotation(&ty)?, function).into(), [(flavour, argument)]))
    }

    fn local_for(&mut self, goal: &Term, size: i32) -> Option<Term> {
        Some(self.local(size, |this, size| Some((this.inhabit(&goal.shift(1), size)?, goal.shift(1))))?.0)
    }

    /// As a near miss, a term of another type.
    pub(super) fn inhabit_or_miss(&mut self, goal: &Term, size: i32) -> Option<Term> {
        let (head, indices) = spine(goal);
        let entry = head.as_variable().and_then(|index| Some((index, self.checker.entry(index)?.role.clone())));
        match (&**goal, entry) {
            (_, Some((index, Role::Abstract(concrete)))) if self.near_miss(NearMiss::Abstract) => {
                self.inhabit(&apply_all(concrete.shift(index.0 + 1), indices), size)
            }
            (Expr::Product(mode, _, domain, codomain), _) if !domain.is_kind() && self.near_miss(NearMiss::Flavour) => {
                let flipped = if *mode == Mode::Kept { Mode::Erased } else { Mode::Kept };
                let other = product(flipped, domain.clone(), codomain.clone());
                let function = self.inhabit(&other, size)?;
                Some(if self.choices.chance(1, 2) { function } else { Expr::Chi(written(&other)?, function).into() })
            }
            _ if self.near_miss(NearMiss::Place) => Some(self.synthesise(size)?.0),
            _ => self.inhabit(goal, size),
        }
    }

    /// The term variables that may stand here: as a near miss, the erased ones.
    pub(super) fn usable(&mut self) -> Vec<u32> {
        let terms = self.variables().filter(|(_, entry)| !entry.classifier.is_kind()).map(|(index, _)| index);
        let (usable, erased): (Vec<_>, Vec<_>) = terms.partition(|&index| self.is_usable(index));
        if !erased.is_empty() && self.near_miss(NearMiss::Erased) { erased } else { usable }
    }

    /// A variable, applied to a number of arguments in `arity`, with the type `goal`.
    fn call(&mut self, goal: &Term, arity: std::ops::Range<u32>, size: i32) -> Option<Term> {
        let mut calls = Calls::towards(goal);
        for index in self.usable() {
            // Most types are in weak head normal form as they stand, and are matched without being shifted.
            let own = self.declared(index)?;
            let is_normal = match **spine(own).0 {
                Expr::Variable(head) => {
                    self.checker.entry(Index(head.0 + index + 1)).is_some_and(|it| it.value.is_none())
                }
                ref head => !matches!(head, Expr::Lambda(..)),
            };
            let (ty, offset) =
                if is_normal { (own.clone(), index + 1) } else { (self.checker.whnf(&own.shift(index + 1)).ok()?, 0) };
            calls.offer(index, offset, results(&ty, arity.clone(), |ty| codomains(ty).nth(1)));
        }
        let call = calls.draw(self.choices)?;
        let (head, share) = (self.variable(call.head)?, smaller(size, call.undecided()));
        let (term, ty) = call.arguments.into_iter().try_fold(head, |typed, it| self.apply(typed, it, share))?;
        self.checker.types_convert(&ty, goal).ok()?.then_some(term)
    }

    /// A function applied to the argument that is `decided`, or else to a new one.
    fn apply(&mut self, (function, ty): Typed, decided: Option<Term>, size: i32) -> Option<Typed> {
        let Expr::Product(mode, _, domain, codomain) = &*self.checker.whnf(&ty).ok()? else { return None };
        let flavour = self.flavour(Flavour::of(*mode, domain));
        let argument = match (decided, flavour) {
            (Some(ty), Flavour::Type) => self.checker.check_kind(&ty, domain).ok().and_then(|()| written(&ty)),
            (Some(term), _) if flavour == Flavour::Explicit && !self.can_run(&term) => None,
            (Some(term), _) => self.checker.check(&term, domain).ok().and_then(|()| written(&term)),
            (None, Flavour::Type) => self.of_classifier(domain, size / 2),
            (None, Flavour::Erased) => self.erased(|this| this.inhabit_or_miss(domain, size)),
            (None, Flavour::Explicit) => self.inhabit_or_miss(domain, size),
        }?;
        let result = self.instantiate(codomain, domain, &argument)?;
        Some((Expr::Apply(flavour, function, argument).into(), result))
    }

    /// The flavour to write where `declared` is wanted: as a near miss, the other one that a term can have.
    pub(super) fn flavour(&mut self, declared: Flavour) -> Flavour {
        match declared {
            Flavour::Explicit if self.near_miss(NearMiss::Flavour) => Flavour::Erased,
            Flavour::Erased if self.near_miss(NearMiss::Flavour) => Flavour::Explicit,
            _ => declared,
        }
    }

    /// Something to bind, with its classifier.
    fn bound(&mut self, size: i32) -> Option<Typed> {
        let classifier = self.classifier(1 + size / 2, 1)?;
        Some((self.of_classifier(&classifier, size)?, classifier))
    }

    /// `[x = t] - body`, with or without a classifier.
    fn local(&mut self, size: i32, body: impl FnOnce(&mut Self, i32) -> Option<Typed>) -> Option<Typed> {
        let is_stated = self.choices.chance(1, 2);
        let (bound, classifier) = if is_stated { self.bound(size / 3) } else { self.synthesise(size / 3) }?;
        let stated = if is_stated { Some(self.annotation(&classifier)?) } else { None };
        let declared = stated.as_ref().unwrap_or(&classifier);
        let entry = Entry { value: Some(bound.clone()), ..Entry::variable(&name_for(&classifier), declared) };
        let (body, ty) = self.under([(Mode::Kept, entry)], |this| body(this, size * 2 / 3))?;
        let ty = self.instantiate(&ty, declared, &bound)?;
        Some((Expr::Let(name_for(&classifier), stated, bound, body).into(), ty))
    }

    /// A term whose type can be inferred, and that type.
    pub(super) fn synthesise(&mut self, size: i32) -> Option<Typed> {
        let rules: Table<'_, Self, _> = &[
            ("variable", if size < 2 { 12 } else { 1 }, &|this| this.some_variable(|_| true)),
            ("ascription", when(size >= 0, 4), &|this| {
                let ty = this.ty(1 + size / 2)?;
                let stated = this.annotation(&ty)?;
                Some((Expr::Chi(stated.clone(), this.inhabit_or_miss(&ty, size - 1)?).into(), stated))
            }),
            ("abstraction", when(size > 0, 5), &|this| this.abstraction(size)),
            ("application", when(size > 0, 8), &|this| this.application(size)),
            ("let", when(size > 2, self.features.redexes), &|this| this.local(size, Self::synthesise)),
            ("rewriting", when(size > 1, self.features.casts), &|this| this.rewritten(size)),
        ];
        self.goal("typed term", |this| this.by_any(rules))
    }

    /// A variable or an abstraction, applied to one argument or more.
    fn application(&mut self, size: i32) -> Option<Typed> {
        let is_function = |ty: &Term| matches!(**ty, Expr::Product(..));
        let head = if self.choices.chance(1, 3) { self.abstraction(size / 2) } else { self.some_variable(is_function) };
        let mut typed = self.apply(head?, None, size / 2)?;
        while is_function(&typed.1) && self.choices.chance(3, 4) {
            typed = self.apply(typed, None, size / 4)?;
        }
        Some(typed)
    }

    pub(super) fn some_variable(&mut self, wanted: impl Fn(&Term) -> bool) -> Option<Typed> {
        let mut candidates = self.usable();
        candidates.retain(|&index| self.declared(index).is_some_and(&wanted));
        recent_first(self.choices, candidates).and_then(|index| self.variable(index))
    }

    fn abstraction(&mut self, size: i32) -> Option<Typed> {
        let domain = match self.near_miss(NearMiss::Domain) {
            true => self.kind(4).and_then(|kind| self.inhabit_kind(&kind, 0)),
            false => self.classifier(1 + size / 3, 1),
        }?;
        let mode = self.mode_for(&domain);
        let (body, codomain) = self.under_one(mode, &domain, |this| this.synthesise(size - 1))?;
        let function = Expr::Lambda(mode, name_for(&domain), Some(domain.clone()), body);
        Some((function.into(), product(mode, domain, codomain)))
    }
}
