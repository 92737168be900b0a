//! Terms for a goal, and terms of whatever type comes out.

use gainsay_calculi::pts::{Expr, Sort, Term};
use gainsay_kit::generate::{Generate, Head, Products, Table, Tactics, largest_type, recency, when};
use gainsay_kit::{Index, Rewriting};

use super::features::NearMiss;
use super::scope::{Generator, lambda, name_for};

/// A term, and its type in normal form.
type Typed = (Term, Term);

impl Products<Expr> for Generator<'_> {
    fn as_product(ty: &Term) -> Option<[&Term; 2]> {
        if let Expr::Pi(_, domain, codomain) = &**ty { Some([domain, codomain]) } else { None }
    }

    fn heads(&self) -> impl Iterator<Item = Head<'_, Expr>> {
        let spare = self.spare.and_then(|level| level.index(self.kernel.context.len() as u32));
        let usable =
            (0..24).zip(self.kernel.context.iter().rev()).filter(move |(index, _)| Some(Index(*index)) != spare);
        usable.map(|(index, ty)| Head::Variable(index, ty))
    }

    fn under<T>(&mut self, ty: &Term, build: impl FnOnce(&mut Self) -> T) -> T {
        self.within(|it| &mut it.kernel.context, [ty.clone()], build)
    }

    fn normal(&self, term: &Term) -> Option<Term> {
        self.kernel.conversion.normal_form(term).ok().filter(|ty| ty.nodes() <= largest_type(self.choices))
    }

    fn argument(&mut self, function: &Term, domain: &Term, decided: Option<Term>, size: u32) -> Option<Term> {
        match decided {
            Some(argument) => (self.type_of(&argument)? == *domain).then(|| self.disguised(&argument)),
            None if self.near_miss(NearMiss::Argument) => self.misfit(function, domain, size),
            None => self.inhabit(domain, size),
        }
    }

    fn application_of(&mut self, (function, _): Typed, argument: Term) -> Term {
        Expr::Apply(function, argument).into()
    }

    /// The normal type `ty` with a part η-expanded, or replaced by another term of that part's type.
    fn perturbed(&mut self, ty: &Term) -> Option<Term> {
        let replace = |this: &mut Self, part: &Term| {
            let goal = this.type_of(part)?;
            (0..3).find_map(|size| this.inhabit(&goal, size).filter(|other| other != part))
        };
        let expansions = if self.choices.chance(1, 2) { 6 } else { 0 };
        (0..expansions + 3).find_map(|tries| {
            let changed = self.somewhere_in(ty, if tries < expansions { Self::eta_expanded } else { replace })?;
            self.normal(&changed).filter(|changed| changed != ty)
        })
    }

    fn any_term(&mut self, size: u32) -> Option<Typed> {
        self.term_where(&|_| true, size)
    }

    fn inhabit(&mut self, goal: &Term, size: u32) -> Option<Term> {
        let sort = if let Expr::Sort(sort) = **goal { Some(sort) } else { None };
        let (features, leaf) = (self.features, if size < 2 { 12 } else { 1 });
        let rules: Table<'_, Self, _> = &[
            ("variable", leaf, &|this| this.call(goal, 0..1, size)),
            ("sort", when(sort.is_some(), leaf), &|this| {
                let system = this.kernel.system;
                let below: Vec<_> = system.sorts().filter(|&lower| system.axiom(lower) == sort).collect();
                this.choices.pick(&below).map(|&lower| Expr::Sort(lower).into())
            }),
            ("abstraction", when(matches!(**goal, Expr::Pi(..)), 8), &|this| {
                let [domain, codomain] = Self::as_product(goal)?;
                let body = this.under(domain, |this| this.inhabit(codomain, size.saturating_sub(1)))?;
                Some(Expr::Lambda(name_for(domain), this.annotation(domain), body).into())
            }),
            ("application", when(size > 0, features.applications), &|this| this.call(goal, 1..u32::MAX, size)),
            ("product", when(size > 0 && sort.is_some(), features.products), &|this| this.product(sort?, size)),
            ("redex", when(size > 3, features.redexes / 2), &|this| {
                let sort = this.sort_of(goal)?;
                let body = |this: &mut Self, size| Some((this.inhabit(&goal.shift(1), size)?, goal.shift(1)));
                this.redex(sort, size, body).map(|(term, _)| term)
            }),
        ];
        self.goal("term", |this| this.by_any(rules))
    }
}

impl Generator<'_> {
    fn product(&mut self, sort: Sort, size: u32) -> Option<Term> {
        let (from, to) = self.rule_for(sort)?;
        let (domain, normal) = self.some_type(&|sort| sort == from, size / 2)?;
        let codomain = self.codomain(&normal, size, |this| this.inhabit(&Expr::Sort(to).into(), size / 2))?;
        Some(Expr::Pi(name_for(&normal), domain, codomain).into())
    }

    /// The sorts of the domain and codomain of a product of the given sort.
    fn rule_for(&mut self, sort: Sort) -> Option<(Sort, Sort)> {
        let (system, any) = (self.kernel.system, self.near_miss(NearMiss::Rule));
        let pairs = system.sorts().flat_map(|from| system.sorts().map(move |to| (from, to)));
        let rules: Vec<_> =
            pairs.filter(|&(from, to)| system.rule(from, to) == Some(sort) || (any && to == sort)).collect();
        self.choices.pick(&rules).copied()
    }

    /// `(λx:A. body) a`, where the type of the body has the given sort.
    fn redex(&mut self, sort: Sort, size: u32, body: impl FnOnce(&mut Self, u32) -> Option<Typed>) -> Option<Typed> {
        let system = self.kernel.system;
        let share = size * (1 + self.choices.below(2) as u32) / 4;
        let (argument, actual) = self.term_where(&|from| system.rule(from, sort).is_some(), share)?;
        let domain = if self.near_miss_at(&actual) { self.perturbed(&actual)? } else { actual };
        let (body, codomain) = self.under(&domain, |this| body(this, (size - share).saturating_sub(2)))?;
        let ty = self.instance(&codomain, &argument)?;
        let function = Expr::Lambda(name_for(&domain), self.annotation(&domain), body).into();
        Some((Expr::Apply(function, argument).into(), ty))
    }

    /// With nothing assumed, the first type has to be a product over a sort. This binds one, and goes on from there.
    pub(super) fn closed(&mut self, size: u32) -> Option<Typed> {
        let sort = Term::new(Expr::Sort(self.kernel.system.sorts().next()?));
        let codomain = self.under(&sort, |this| this.inhabit(&sort, size / 6))?;
        let first = Term::new(Expr::Pi(name_for(&sort), sort.clone(), codomain));
        let (body, _) = self.under(&sort, |this| this.redex_or_any(size))?;
        let term = Expr::Apply(lambda(sort, body), first).into();
        // A near miss inside leaves it without a type, and any will do to state.
        let ty = self.type_of(&term).unwrap_or_else(|| term.clone());
        Some((term, ty))
    }

    /// Most often a redex, so that there is a step to take.
    pub(super) fn redex_or_any(&mut self, size: u32) -> Option<Typed> {
        let system = self.kernel.system;
        let redex = |this: &mut Self, sort| this.redex(sort, size, |this, size| this.term_of_sort(sort, size));
        let rules: Table<'_, Self, _> = &[
            ("any term", 1, &|this| this.any_term(size)),
            ("redex of the lowest sort", when(size > 3, 12), &|this| redex(this, system.sorts().next()?)),
            ("redex of the highest sort", when(size > 3, 2), &|this| redex(this, system.sorts().last()?)),
        ];
        self.goal("main", |this| this.by_any(rules))
    }

    /// A term whose type has a sort that is `wanted`.
    fn term_where(&mut self, wanted: &dyn Fn(Sort) -> bool, size: u32) -> Option<Typed> {
        let sorts: Vec<_> = self.kernel.system.sorts().filter(|&sort| wanted(sort)).map(|sort| (sort, 1)).collect();
        self.try_each(Tactics::RANKED, &sorts, |this, &sort| this.term_of_sort(sort, size))
    }

    /// A term whose type has the given sort.
    fn term_of_sort(&mut self, sort: Sort, size: u32) -> Option<Typed> {
        let rules: Table<'_, Self, _> = &[
            ("variable", if size < 2 { 12 } else { 3 }, &|this| this.variable_where(&|own| own == sort, 1)),
            ("for a type", 4, &|this| {
                let (_, goal) = this.some_type(&|other| other == sort, size / 4)?;
                Some((this.inhabit(&goal, size)?, goal))
            }),
            ("abstraction", when(size > 0, 5), &|this| this.abstraction(sort, size)),
            ("application", when(size > 0, self.features.applications), &|this| this.application(sort, size)),
            ("redex", when(size > 3, self.features.redexes), &|this| {
                this.redex(sort, size, |this, size| this.term_of_sort(sort, size))
            }),
        ];
        self.goal("typed term", |this| this.by_any(rules))
    }

    /// A variable whose type has a sort that is `wanted`, and at least so many `nodes`.
    fn variable_where(&mut self, wanted: &dyn Fn(Sort) -> bool, nodes: usize) -> Option<Typed> {
        let places: Vec<_> = (0..self.heads().count()).zip(recency()).collect();
        self.try_each(Tactics::RANKED, &places, |this, &place| {
            let (variable, ty) = this.heads().nth(place)?.typed();
            (ty.nodes() >= nodes && this.sort_of(&ty).is_some_and(wanted)).then_some((variable, ty))
        })
    }

    fn abstraction(&mut self, sort: Sort, size: u32) -> Option<Typed> {
        let (from, to) = self.rule_for(sort)?;
        let (domain, normal) = self.some_type(&|sort| sort == from, size / 4)?;
        let (body, codomain) =
            self.under(&normal, |this| this.term_of_sort(to, (size - size / 4).saturating_sub(1)))?;
        let name = name_for(&normal);
        Some((Expr::Lambda(name.clone(), domain, body).into(), Expr::Pi(name, normal, codomain).into()))
    }

    /// A variable or an abstraction, applied to one argument or more.
    fn application(&mut self, sort: Sort, size: u32) -> Option<Typed> {
        let mut typed = if size > 3 && self.choices.chance(1, 4) {
            self.abstraction(sort, size / 2)?
        } else {
            self.head_where(|ty| matches!(**ty, Expr::Pi(..)))?
        };
        let mut share = size / 2;
        loop {
            typed = self.apply(typed, None, share)?;
            share /= 2;
            if !matches!(*typed.1, Expr::Pi(..)) || !self.choices.chance(3, 4) {
                return (self.sort_of(&typed.1) == Some(sort)).then_some(typed);
            }
        }
    }

    /// A type of a sort that is `wanted`, and its normal form.
    pub(super) fn some_type(&mut self, wanted: &dyn Fn(Sort) -> bool, size: u32) -> Option<(Term, Term)> {
        // The type of a variable has an inhabitant, and a composite one is hard to come by again by chance.
        if size > 0
            && self.choices.chance(1, 3)
            && let Some((_, ty)) = self.variable_where(wanted, 2)
        {
            return Some((ty.clone(), ty));
        }
        // The lower sorts are the likelier.
        let weights = [3, 2].into_iter().chain(std::iter::repeat(1));
        let sorts: Vec<_> = self.kernel.system.sorts().filter(|&sort| wanted(sort)).zip(weights).collect();
        let ty = self.try_each(Tactics::RANKED, &sorts, |this, &sort| this.inhabit(&Expr::Sort(sort).into(), size))?;
        Some((ty.clone(), self.normal(&ty)?))
    }
}
