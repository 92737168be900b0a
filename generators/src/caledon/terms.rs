//! Terms for a goal, and terms of whatever type comes out.

use gainsay_calculi::caledon::{Expr, Mode, Reduce, Sort, Term, TermExt};
use gainsay_kit::generate::{Generate, Head, Products, Table, largest_type, when};

use super::features::NearMiss;
use super::scope::{Generator, Typed, is_kind, lambda, name_for, pi};

/// The most variables, and the most constants, that are looked at for a head.
const IN_VIEW: usize = 16;

impl Products<Expr> for Generator<'_> {
    fn as_product(ty: &Term) -> Option<[&Term; 2]> {
        if let Expr::Pi(_, _, domain, codomain) = &**ty { Some([domain, codomain]) } else { None }
    }

    fn heads(&self) -> impl Iterator<Item = Head<'_, Expr>> {
        let variables = (0..).zip(self.kernel.context.iter().rev()).map(|(index, (_, ty))| Head::Variable(index, ty));
        let constants = self.constants.iter().rev().map(|constant| Head::Constant(&constant.term, &constant.ty));
        variables.take(IN_VIEW).chain(constants.take(IN_VIEW))
    }

    fn under<T>(&mut self, ty: &Term, build: impl FnOnce(&mut Self) -> T) -> T {
        self.within(|it| &mut it.kernel.context, [(name_for(ty), ty.clone())], build)
    }

    fn normal(&self, term: &Term) -> Option<Term> {
        self.kernel.normal(&self.kernel.embedded(term)).ok().filter(|ty| ty.nodes() <= largest_type(self.choices))
    }

    fn argument(&mut self, function: &Term, domain: &Term, decided: Option<Term>, size: u32) -> Option<Term> {
        match decided {
            Some(argument) => (self.type_of(&argument)? == *domain).then(|| self.disguised(&argument)),
            None if self.near_miss(NearMiss::Argument) => self.misfit(function, domain, size),
            None if matches!(**domain, Expr::Sort(_)) && self.near_miss(NearMiss::Sort) => self.kind(size / 2),
            None => self.inhabit(domain, size),
        }
    }

    fn application_of(&mut self, (function, ty): Typed, argument: Term) -> Term {
        match &*ty {
            Expr::Pi(mode, ..) if !self.near_miss(NearMiss::Mode) => function.applied(mode.clone(), argument),
            _ => function.applied(self.mode(), argument),
        }
    }

    /// A variable for a type of the sort `prop` cannot stand for a kind.
    fn may_give(&self, result: &Term, goal: &Term) -> bool {
        *self.sort != Expr::Sort(Sort::Prop) || is_kind(result) == is_kind(goal)
    }

    fn perturbed(&mut self, term: &Term) -> Option<Term> {
        let other = self.somewhere(term, &mut Self::other_than)?;
        self.normal(&other)
    }

    fn any_term(&mut self, size: u32) -> Option<Typed> {
        let rules: Table<'_, Self, _> = &[
            ("leaf", if size < 2 { 12 } else { 2 }, &|this| this.head_where(|_| true)),
            ("for a type", 6, &|this| {
                let (_, goal) = this.classifier(size / 5)?;
                Some((this.inhabit(&goal, size)?, goal))
            }),
            ("abstraction", when(size > 0, 5), &|this| this.abstraction(size)),
            ("application", when(size > 0, self.features.applications), &|this| this.application(size)),
            ("redex", when(size > 3, self.features.redexes), &|this| {
                this.redex(size, |this, _, size| this.any_term(size))
            }),
        ];
        self.goal("typed term", |this| this.by_any(rules))
    }

    fn inhabit(&mut self, goal: &Term, size: u32) -> Option<Term> {
        let (features, is_sort) = (self.features, matches!(**goal, Expr::Sort(_)));
        let rules: Table<'_, Self, _> = &[
            ("leaf", if size < 2 { 12 } else { 1 }, &|this| this.call(goal, 0..1, size)),
            ("abstraction", when(matches!(**goal, Expr::Pi(..)), 8), &|this| this.abstraction_for(goal, size)),
            ("application", when(size > 0, features.applications), &|this| this.call(goal, 1..u32::MAX, size)),
            ("product", when(size > 0 && is_sort, features.products), &|this| {
                this.product(size, |this, size| this.inhabit(goal, size))
            }),
            ("kind", when(**goal == Expr::Sort(Sort::TYPE), 2), &|this| {
                if this.choices.chance(1, 3) { Some(Term::sort(Sort::Prop)) } else { this.kind(size) }
            }),
            ("redex", when(size > 3, features.redexes / 2), &|this| {
                let body = |this: &mut Self, binders, size| {
                    Some((this.inhabit(&goal.shift(binders), size)?, goal.shift(binders)))
                };
                this.redex(size, body).map(|(term, _)| term)
            }),
        ];
        self.goal("term", |this| this.by_any(rules))
    }
}

impl Generator<'_> {
    fn abstraction_for(&mut self, goal: &Term, size: u32) -> Option<Term> {
        let Expr::Pi(mode, _, domain, codomain) = &**goal else { return None };
        if let Mode::Implicit(label) = mode
            && self.near_miss(NearMiss::Witness)
        {
            let body = self.under(domain, |this| {
                let witness = this.inhabit(&domain.shift(1), size / 3)?;
                let premise = this.inhabit(&this.instance(&codomain.shift_under(1, 1), &witness)?, size / 2)?;
                Some(Expr::Witness(codomain.clone(), witness, premise).into())
            })?;
            return Some(lambda(Mode::Silent(label.clone()), domain.clone(), body));
        }
        let body = self.under(domain, |this| this.inhabit(codomain, size.saturating_sub(1)))?;
        Some(Expr::Lambda(mode.clone(), name_for(domain), self.annotation(domain), body).into())
    }

    pub(super) fn product(&mut self, size: u32, codomain: impl Fn(&mut Self, u32) -> Option<Term>) -> Option<Term> {
        let (mode, (domain, normal)) = (self.mode(), self.classifier(size / 3)?);
        let codomain = self.codomain(&normal, size, |this| codomain(this, size * 2 / 3))?;
        Some(pi(mode, domain, codomain))
    }

    /// The sort, under some products.
    pub(super) fn kind(&mut self, size: u32) -> Option<Term> {
        let kind =
            self.span("kind", |this| (size > 0 && this.odds(size, 2)).then(|| this.product(size, Self::kind))?);
        kind.or_else(|| Some(self.sort.clone()))
    }

    /// A type, and its normal form.
    pub(super) fn some_type(&mut self, size: u32) -> Option<Typed> {
        // The type of something in scope has an inhabitant, and a composite one is hard to come by again by chance.
        if size > 0
            && self.choices.chance(1, 4)
            && let Some((_, ty)) = self.head_where(|ty| ty.nodes() > 1 && !is_kind(ty))
        {
            return Some((ty.clone(), ty));
        }
        let ty = self.inhabit(&self.sort.clone(), size)?;
        Some((ty.clone(), self.normal(&ty)?))
    }

    /// A type or a kind, and its normal form.
    pub(super) fn classifier(&mut self, size: u32) -> Option<Typed> {
        let ty = if self.choices.chance(1, 3) { None } else { self.some_type(size) };
        ty.or_else(|| self.kind(size).and_then(|kind| Some((kind.clone(), self.normal(&kind)?))))
    }

    /// `(λx₁ … xₙ. body) a₁ … aₙ`. `body` gets the number of binders.
    pub(super) fn redex(&mut self, size: u32, body: impl Fn(&mut Self, u32, u32) -> Option<Typed>) -> Option<Typed> {
        let count = 1 + u32::from(size > 6 && self.choices.chance(1, 3));
        let share = size * (1 + self.choices.below(2) as u32) / 4 / count;
        let outer = self.kernel.context.len();
        let mut binders = Vec::new();
        for _ in 0..count {
            let (argument, actual) = self.any_term(share)?;
            let domain = self.miswritten(&actual).unwrap_or(actual);
            binders.push((self.mode(), domain.shift(binders.len() as u32), argument));
        }
        self.kernel.context.extend(binders.iter().map(|(_, domain, _)| (name_for(domain), domain.clone())));
        let built = body(self, count, (size - count * share).saturating_sub(2));
        let function = built.map(|typed| {
            binders.iter().rfold(typed, |(body, ty), (mode, domain, _)| {
                self.kernel.context.pop();
                let function = Expr::Lambda(mode.clone(), name_for(domain), self.annotation(domain), body);
                (function.into(), pi(mode.clone(), domain.clone(), ty))
            })
        });
        self.kernel.context.truncate(outer);
        binders.into_iter().try_fold(function?, |(function, ty), (mode, _, argument)| {
            let ty = self.instance(Self::as_product(&ty)?[1], &argument)?;
            Some((function.applied(mode, argument), ty))
        })
    }

    fn abstraction(&mut self, size: u32) -> Option<Typed> {
        let (mode, (mut written, domain)) = (self.mode(), self.classifier(size / 4)?);
        if self.near_miss(NearMiss::Formation) {
            written = self.any_term(size / 4)?.0;
        }
        let (body, codomain) = self.under(&domain, |this| this.any_term((size - size / 4).saturating_sub(1)))?;
        Some((Expr::Lambda(mode.clone(), name_for(&domain), written, body).into(), pi(mode, domain, codomain)))
    }

    /// A variable, a constant or an abstraction, applied to one argument or more.
    pub(super) fn application(&mut self, size: u32) -> Option<Typed> {
        let is_redex = size > 3 && self.features.redexes > 0 && self.choices.chance(1, 4);
        let mut typed =
            if is_redex { self.abstraction(size / 2) } else { self.head_where(|ty| matches!(**ty, Expr::Pi(..))) }?;
        let share = (size / typed.1.target().1.max(2)).max(size.min(2) - size.min(1));
        loop {
            typed = self.apply(typed, None, share)?;
            if !matches!(*typed.1, Expr::Pi(..)) || !self.choices.chance(7, 8) {
                return Some(typed);
            }
        }
    }
}
