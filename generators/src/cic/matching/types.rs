//! Types, and other ways to write a given type.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Expr, Global, Sort, Term, arrow};
use gainsay_kit::Name;
use gainsay_kit::generate::{Generate, Table, pick_by, when};

use super::features::{Dialect, NearMiss};
use super::scope::{Generator, name_for};

impl Generator<'_> {
    /// A small type that has values: a simple datatype, or that of a variable.
    pub(super) fn known_type(&mut self) -> Option<Term> {
        let mut options: Vec<_> = (2..).zip(&self.simple).map(|(weight, ty)| (ty.clone(), weight)).collect();
        for index in self.free_variables() {
            let ty = self.kernel.type_of_variable(index)?;
            let ty = if ty == Sort::SET.term() { Term::variable(index) } else { ty };
            if !matches!(ty.shape(), Expr::Pi(..)) && self.kernel.sort_of(&ty) == Ok(Sort::SET) {
                options.push((ty, 3));
            }
        }
        self.one_of(&options)
    }

    /// The type of something that may help to build a `goal`.
    pub(super) fn useful_type(&mut self, goal: &Term) -> Option<Term> {
        let is_small = self.kernel.sort_of(goal) == Ok(Sort::SET);
        let result = if is_small && self.choices.chance(1, 2) { goal.clone() } else { self.known_type()? };
        if self.uses(Feature::ComputedType) && self.choices.chance(1, 3) {
            return Some(Sort::SET.term());
        } else if !self.odds(2 + self.weight(Feature::HigherOrder), 4) {
            return Some(result);
        }
        let domain = match self.empty.clone() {
            Some(empty) if self.choices.chance(1, 4) => empty,
            _ => self.known_type()?,
        };
        Some(arrow(domain, &result))
    }

    /// A type in the sort `goal`.
    pub(super) fn type_in(&mut self, goal: &Term, size: i32) -> Option<Term> {
        match goal.shape() {
            Expr::Sort(Sort::SET) if size > 0 && self.choices.chance(1, 2) => {
                let (first, second) = self.split(size);
                Some(arrow(self.term(goal, first)?, &self.term(goal, second)?))
            }
            Expr::Sort(Sort::SET) => self.known_type(),
            Expr::Sort(Sort::Type(1)) => Some(Sort::SET.term()),
            _ => None,
        }
    }

    /// The type of an argument or a field.
    pub(super) fn argument_type(&mut self) -> Option<Term> {
        let families =
            self.weight(Feature::Index) + self.weight(Feature::Parameter) + self.weight(Feature::ComputedType);
        let stress = |near_miss| if self.ignores(near_miss) { 4 } else { 1 };
        let half = |feature| self.weight(feature) / 2;
        let rules: Table<'_, Self, _> = &[
            ("known", 8, &|_| None),
            ("that of the argument before", when(self.kernel.depth() > 0, 3), &|this| {
                this.kernel.type_of_variable(0).filter(|_| this.free_variables().contains(&0))
            }),
            ("equation", stress(NearMiss::Coverage) * half(Feature::Index), &Self::constraint),
            ("function", 2 * self.weight(Feature::HigherOrder), &|this| {
                Some(arrow(this.known_type()?, &this.known_type()?))
            }),
            ("family", families, &|this| this.family(Sort::SET)),
            ("strict proposition", stress(NearMiss::Elimination) * half(Feature::StrictProp), &|this| {
                this.family(Sort::Strict)
            }),
            ("proposition", half(Feature::Prop), &|this| this.family(Sort::Prop)),
            ("type", half(Feature::Polymorphism), &|_| Some(Sort::SET.term())),
            ("empty", half(Feature::Absurd), &|this| this.empty.clone()),
        ];
        let ty = self.scoped("type", |this| this.by_one(rules));
        ty.or_else(|| self.known_type())
    }

    /// An equation that a unifier has something to do with.
    fn constraint(&mut self) -> Option<Term> {
        let ty = self.known_type()?;
        let sides = [self.pattern_term(&ty, 1)?, self.pattern_term(&ty, 3)?];
        let sides = if self.choices.chance(1, 2) { sides } else { [sides[1].clone(), sides[0].clone()] };
        Some(self.identity.as_ref()?.term().applied([ty]).applied(sides))
    }

    /// A term of type `goal` that is made of variables and constructors, nested at most `depth` deep if it can be.
    pub(super) fn pattern_term(&mut self, goal: &Term, depth: i32) -> Option<Term> {
        let goal = self.kernel.normal_form(goal).ok()?;
        let mut variables = self.free_variables();
        variables.retain(|index| {
            self.kernel.type_of_variable(*index).is_some_and(|ty| self.kernel.convertible(&ty, &goal) == Ok(true))
        });
        if !variables.is_empty() && (depth <= 0 || self.choices.chance(2, 2 + depth as u32)) {
            return self.choices.pick(&variables).copied().map(Term::variable);
        }
        let Some(instance) = self.kernel.instance(&goal).ok().filter(|_| depth > 0) else { return self.head(&goal, 0) };
        // While there is depth left, a constructor with fields says more.
        let has_fields = |it: &Global| self.kernel.arity(it) > Some(instance.data.parameters);
        let weight = |it: &Global| if has_fields(it) { depth as u32 } else { 1 };
        let constructor = pick_by(self.choices, &instance.data.constructors, weight)?;
        let (term, ty) =
            self.with_fields(&instance, constructor, &mut |this, _, ty| this.pattern_term(ty, depth - 1))?;
        self.kernel.convertible(&ty, &goal).ok()?.then_some(term)
    }

    /// A global that gives a type in `sort`, with its arguments.
    fn family(&mut self, sort: Sort) -> Option<Term> {
        let is_family = |ty: &Term| *ty.arrows().1 == sort.term() && (sort != Sort::SET || *ty != sort.term());
        let families: Vec<_> = self.globals.iter().filter(|(_, ty)| is_family(ty)).cloned().collect();
        let (family, ty) = self.choices.pick(&families)?;
        let size = self.choices.below(3) as i32 + ty.arrows().0.len() as i32;
        self.apply(family.term(), ty, &sort.term(), size, None)
    }

    /// Binds up to `most` more arguments, and puts their products around what `result` builds.
    pub(super) fn products(&mut self, most: usize, result: &mut dyn FnMut(&mut Self) -> Option<Term>) -> Option<Term> {
        let domain =
            self.span("argument", |this| (most > 0 && this.choices.chance(1, 2)).then(|| this.argument_type()));
        match domain {
            Some(domain) => self.product(domain?, &mut |this| this.products(most - 1, result)),
            None => result(self),
        }
    }

    pub(super) fn product(
        &mut self,
        domain: Term,
        codomain: &mut dyn FnMut(&mut Self) -> Option<Term>,
    ) -> Option<Term> {
        let codomain = self.under(&name_for(&domain), &domain, None, codomain)?;
        Some(Expr::Pi(name_for(&domain), domain, codomain).into())
    }

    /// The type that the case is about: the latest datatype, or a proposition if its elimination is.
    pub(super) fn subject(&mut self) -> Option<Term> {
        let proposition = self.ignores(NearMiss::Elimination).then(|| self.family(Sort::Strict)).flatten();
        proposition.or_else(|| self.simple.last().cloned())
    }

    /// The type of a function. One argument is of a datatype, and most often of the latest.
    pub(super) fn function_type(&mut self) -> Option<Term> {
        let before = usize::from(self.choices.chance(1, 3));
        self.products(before, &mut |this| {
            let subject = if this.choices.chance(2, 3) { this.subject() } else { this.argument_type() }?;
            this.product(subject, &mut |this| this.products(2, &mut Self::result_type))
        })
    }

    fn result_type(&mut self) -> Option<Term> {
        let empty = self.empty.clone().filter(|_| self.near_misses.are_allowed);
        let codata =
            self.simple.iter().find(|ty| self.kernel.instance(ty).is_ok_and(|it| it.data.is_coinductive)).cloned();
        let (indices, computed) = (self.weight(Feature::Index), self.weight(Feature::ComputedType));
        let ty = self.by_one(&[
            ("known", 8, &|this| codata.clone().filter(|_| this.choices.chance(1, 2))),
            ("empty", when(empty.is_some(), if self.ignores(NearMiss::Coverage) { 8 } else { 2 }), &|_| empty.clone()),
            ("type", computed / 2, &|_| Some(Sort::SET.term())),
            ("family", (indices + computed) / 4, &|this| this.family(Sort::SET)),
            ("strict proposition", self.weight(Feature::StrictProp) / 4, &|this| this.family(Sort::Strict)),
            ("proposition", self.weight(Feature::Prop) / 4, &|this| this.family(Sort::Prop)),
        ]);
        ty.or_else(|| self.known_type())
    }

    /// `ty`, or now and then a term that computes to it.
    pub(super) fn disguised(&mut self, ty: &Term) -> Term {
        let is_wanted =
            self.dialect == Dialect::Fixpoints && self.uses(Feature::ComputedType) && self.choices.chance(1, 3);
        is_wanted.then(|| self.scoped("disguise", |this| this.disguise(ty))).flatten().unwrap_or_else(|| ty.clone())
    }

    fn disguise(&mut self, ty: &Term) -> Option<Term> {
        let kind = self.kernel.sort_of(ty).ok()?.term();
        let (own, value, body) = if self.choices.chance(1, 2) {
            (kind, ty.clone(), Term::variable(0))
        } else {
            let own = self.known_type()?;
            (own.clone(), self.covered(|this| this.term(&own, 1))?, ty.shift(1))
        };
        Some(match self.choices.chance(1, 2) {
            true => Expr::Let(Name::Hint("z"), own, value, body).into(),
            false => Term::from(Expr::Lambda(Name::Hint("z"), own, body)).applied([value]),
        })
    }
}
