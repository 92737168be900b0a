//! Types. A dependent type is built from its end: a family is chosen, and binders are invented for its indices.

use gainsay_calculi::mugda::check::{Atom, Family, Value};
use gainsay_calculi::mugda::syntax::{Expr, Id, Term};
use gainsay_kit::Name;
use gainsay_kit::generate::{Generate, choose, when};

use super::features::{Feature, NearMiss};
use super::scope::{Generator, Head, Placed, Role, Scope, name_for, pi};

/// A function type under construction.
pub(super) struct Binders {
    pub(super) scope: Scope,
    pub(super) bound: Vec<(Name, Term)>,
    /// Whether a binder that is invented must have a small type.
    small: bool,
    /// How many more binders may be invented.
    pub(super) spare: u32,
}

/// What an argument of a family is made of.
#[derive(Clone, Copy, PartialEq)]
enum Invention {
    /// What is in scope.
    Term,
    /// A new binder.
    Variable,
    /// A constructor or a function, applied to more inventions.
    Call,
    /// The same, of a function that is a new binder.
    CallOfVariable,
}

impl Binders {
    pub(super) fn new(scope: &Scope, small: bool) -> Self {
        Self { scope: scope.clone(), bound: Vec::new(), small, spare: 3 }
    }

    /// The arrows to `result`.
    pub(super) fn close(self, result: Term) -> Term {
        self.bound.into_iter().rev().fold(result, |codomain, (name, domain)| Expr::Pi(name, domain, codomain).into())
    }
}

impl Generator<'_> {
    /// Adds a binder of the type `domain`. Later types may depend on it only if it is `visible`.
    pub(super) fn push(&self, binders: &mut Binders, domain: Term, visible: bool) -> Option<Placed> {
        let (ty, variable) = (self.value(&binders.scope, &domain)?, self.evaluator.fresh().into());
        binders.scope =
            if visible { self.bind(&binders.scope, variable, &ty)? } else { binders.scope.hiding(variable) };
        binders.bound.push((name_for(&ty), domain));
        Some(binders.scope.place(Term::variable(0)))
    }

    pub(super) fn small_type(&mut self, scope: &Scope) -> Option<Term> {
        let budget = choose(self.choices, [(0, 5), (1, 2 + self.features.if_on(Feature::HigherOrder, 2)), (4, 1)]);
        self.term(scope, &Value::SET, budget)
    }

    /// A type that takes or gives types.
    pub(super) fn large_type(&mut self, scope: &Scope, is_parameter: bool) -> Option<Term> {
        let families = |this: &mut Self, index| {
            let mut binders = Binders::new(scope, false);
            this.push(&mut binders, index, true)?;
            Some(binders.close(Expr::Set.into()))
        };
        self.by_one(&[
            ("types", 1, &|_| Some(Expr::Set.into())),
            ("families", if self.grants(NearMiss::AnyVariance) { 12 } else { 2 }, &|this| {
                let is_sized = this.uses(Feature::Sizes, 1, 2);
                let index = if is_sized { Expr::Size.into() } else { this.term(scope, &Value::SET, 0)? };
                families(this, index)
            }),
            ("operators", if is_parameter { 8 } else { 2 }, &|this| families(this, Expr::Set.into())),
            ("functions for all types", 5, &|this| this.quantified(scope, Expr::Set)),
            ("functions for all sizes", self.features.if_on(Feature::Sizes, 2), &|this| {
                this.quantified(scope, Expr::Size)
            }),
        ])
    }

    /// `(x : sort) -> A -> B`, where `B` is most often `A`.
    fn quantified(&mut self, scope: &Scope, sort: Expr) -> Option<Term> {
        let mut binders = Binders::new(scope, false);
        self.push(&mut binders, sort.into(), true)?;
        let argument = self.term(&binders.scope, &Value::SET, 0)?;
        self.push(&mut binders, argument.clone(), true)?;
        let is_another = self.choices.chance(1, 3);
        let result = if is_another { self.term(&binders.scope, &Value::SET, 0)? } else { argument.shift(1) };
        Some(binders.close(result))
    }

    /// The type of a let: often that of a function, so that there are open terms.
    pub(super) fn local_type(&mut self, scope: &Scope) -> Option<Term> {
        if self.uses(Feature::LargeTypes, 1, 4) {
            return self.large_type(scope, false);
        }
        let mut binders = Binders::new(scope, false);
        if self.uses(Feature::Sizes, 1, 5) {
            self.push(&mut binders, Expr::Size.into(), true)?;
        }
        while binders.bound.len() < 3 && self.choices.chance(2, 5) {
            let domain = self.domain(&mut binders)?;
            self.push(&mut binders, domain, true)?;
        }
        binders.spare = 0;
        let result = self.domain(&mut binders)?;
        Some(binders.close(result))
    }

    /// A small type for the next binder, or for the result.
    pub(super) fn domain(&mut self, binders: &mut Binders) -> Option<Term> {
        let is_family = |head: &&Head| head.outline.arrows > 0 && head.outline.tip == Some(Atom::Set);
        let families = self.heads(&binders.scope).filter(is_family).filter(|head| !head.is_recursive());
        let families: Vec<Head> = families.cloned().collect();
        let defined = families.iter().rfind(|head| head.role == Role::Defined);
        let defined = defined.filter(|_| self.uses(Feature::Consumers, 3, 4));
        if defined.is_some() || (!families.is_empty() && self.choices.chance(2, 5)) {
            let family = defined.or_else(|| self.choices.pick(&families))?;
            return Some(self.applied_to_inventions(binders, &family.placed, &family.ty, None, 2)?.at(&binders.scope));
        }
        self.small_type(&binders.scope)
    }

    /// The datatype `id` with all its arguments, of which `size` is the size if it is given.
    pub(super) fn instance(&mut self, binders: &mut Binders, id: Id, size: Option<&Placed>) -> Option<Term> {
        let head = self.global(id, Role::Datatype)?;
        Some(self.applied_to_inventions(binders, &head.placed, &head.ty, size, 2)?.at(&binders.scope))
    }

    /// One of the datatypes that `suit`, most often the newest.
    pub(super) fn some_datatype(&mut self, suit: impl Fn(&Family) -> bool) -> Option<Id> {
        let suits = |id: &Id| self.evaluator.signature.as_data(&(*id).into()).is_some_and(|(family, _)| suit(family));
        let suited: Vec<Id> = self.datatypes.iter().rev().copied().filter(suits).collect();
        let is_any = suited.len() > 1 && self.choices.chance(2, 5);
        if is_any { self.choices.pick(&suited) } else { suited.first() }.copied()
    }

    /// `head`, of the type `ty`, with all its arguments. Neighbours of one type are often alike.
    pub(super) fn applied_to_inventions(
        &mut self,
        binders: &mut Binders,
        head: &Placed,
        ty: &Value,
        size: Option<&Placed>,
        depth: u32,
    ) -> Option<Placed> {
        let (mut applied, mut ty) = (head.clone(), ty.clone());
        let mut previous: Option<(Placed, Value)> = None;
        while let Value::Pi(pi) = ty {
            let argument = match (size, previous) {
                (Some(size), _) if pi.domain.is(Atom::Size) => size.clone(),
                (_, Some((earlier, ty))) if self.fits(&ty, &pi.domain) && self.choices.chance(3, 5) => {
                    self.echo(binders, earlier)?
                }
                _ => self.span("invention", |this| this.invention(binders, &pi.domain, depth))?,
            };
            let term = argument.at(&binders.scope);
            ty = self.evaluator.instantiate(&pi.codomain, self.value(&binders.scope, &term)?).ok()?;
            applied = binders.scope.place(applied.at(&binders.scope).applied([term]));
            previous = Some((argument, pi.domain.clone()));
        }
        Some(applied)
    }

    /// A term like `earlier`: equal to it, or its function with another argument.
    fn echo(&mut self, binders: &mut Binders, earlier: Placed) -> Option<Placed> {
        let term = earlier.at(&binders.scope);
        let is_applied =
            |head: &&Head| matches!(term.shape(), Expr::Apply(it, _) if *it == head.placed.at(&binders.scope));
        let applied = self.heads(&binders.scope).find(is_applied).filter(|head| !head.is_recursive()).cloned();
        if let Some(head) = applied
            && matches!(&head.ty, Value::Pi(pi) if head.outline.arrows == 1 && !pi.codomain.is_dependent())
            && self.choices.chance(2, 3)
        {
            return self.applied_to_inventions(binders, &head.placed, &head.ty, None, 0);
        }
        self.restated(&binders.scope, &term).map(|term| binders.scope.place(term))
    }

    /// A term of the type `ty`, for which binders may be added.
    fn invention(&mut self, binders: &mut Binders, ty: &Value, depth: u32) -> Option<Placed> {
        if ty.is(Atom::Set)
            && depth > 0
            && self.takes(NearMiss::LooseSize, 1, 2)
            && let Some(sized) =
                self.some_datatype(|family| family.sized).and_then(|id| self.global(id, Role::Datatype))
        {
            return self.applied_to_inventions(binders, &sized.placed, &sized.ty, None, depth - 1);
        }
        if ty.is(Atom::Size) && self.has(Feature::Consumers) && self.granted.has_any() && !binders.small {
            let size = self.term(&binders.scope, ty, 1)?;
            let size = binders.scope.place(size);
            return Some(if self.choices.chance(1, 3) { size.successor() } else { size });
        }
        let is_small = self.is_small(ty);
        let is_data = is_small && !matches!(ty, Value::Pi(_));
        let may_bind = binders.spare > 0 && !ty.is(Atom::Size) && (is_small || !binders.small);
        let on = |feature, weight| self.features.if_on(feature, weight);
        let (may_call, is_in_function) = (is_data && depth > 0, !binders.small);
        let of_variable = on(Feature::HigherOrder, 2) + when(is_in_function, on(Feature::Equations, 16));
        let rules = [
            (Invention::Term, 4),
            (Invention::Variable, when(may_bind, if is_small { 8 } else { 1 + on(Feature::Polymorphism, 6) })),
            (Invention::Call, when(may_call, 4 + when(is_in_function, on(Feature::EarlyFunction, 12)))),
            (Invention::CallOfVariable, when(may_call && may_bind, of_variable)),
        ];
        match choose(self.choices, rules) {
            Invention::Term => self.without_binders(&binders.scope, ty),
            Invention::Call => {
                let concludes =
                    |head: &&Head| head.outline.arrows > 0 && head.outline.tip.is_some_and(|tip| ty.is(tip));
                let makers = self.heads(&binders.scope).filter(concludes).filter(|head| !head.is_recursive());
                let makers: Vec<Head> = makers.cloned().collect();
                let Some(maker) = self.choices.pick(&makers) else { return self.without_binders(&binders.scope, ty) };
                self.applied_to_inventions(binders, &maker.placed, &maker.ty, None, depth - 1)
            }
            Invention::Variable => {
                binders.spare -= 1;
                self.push(binders, self.quote(&binders.scope, ty)?, true)
            }
            Invention::CallOfVariable => {
                binders.spare -= 1;
                let to = self.quote(&binders.scope, ty)?;
                let from =
                    if self.choices.chance(1, 2) { self.term(&binders.scope, &Value::SET, 0)? } else { to.clone() };
                let arrow = pi(from, to.shift(1));
                let function_type = self.value(&binders.scope, &arrow)?;
                let function = self.push(binders, arrow, true)?;
                self.applied_to_inventions(binders, &function, &function_type, None, 0)
            }
        }
    }

    fn without_binders(&mut self, scope: &Scope, ty: &Value) -> Option<Placed> {
        let budget = if matches!(ty, Value::Pi(_)) || self.choices.chance(1, 2) { 2 } else { 0 };
        self.term(scope, ty, budget).map(|term| scope.place(term))
    }
}
