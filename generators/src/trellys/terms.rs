//! Terms of a given type, and terms of any type.

use gainsay_calculi::trellys::syntax::Relevance::{Irrelevant, Relevant};
use gainsay_calculi::trellys::syntax::{Argument, Binder, Expr, Term, TermExt};
use gainsay_kit::Name;
use gainsay_kit::generate::{Generate, when};

use super::features::NearMiss;
use super::scope::{Generator, Typed, binder, redex};
use super::variants::Edit;

impl Generator<'_> {
    /// A term of type `goal`. Every type has one, if only `abort`.
    pub(super) fn term(&mut self, goal: &Term, size: u32) -> Term {
        self.attempt(goal, size).unwrap_or_else(|| self.failure(goal))
    }

    /// A term of type `goal` that, as a rule, has a value.
    pub(super) fn attempt(&mut self, goal: &Term, size: u32) -> Option<Term> {
        self.goal("term", |this| {
            let size = this.affordable_for(goal, size)?;
            if this.misses(NearMiss::WrongType, 40) {
                return Some(this.anything(size).term);
            }
            let room = size.min(8);
            let plain = |this: &mut Self| this.introduce(goal, size / 2, false);
            this.by_one(&[
                ("introduction", 12, &|this| this.introduce(goal, size, false)),
                ("computation", 4 * room, &|this| this.computation(goal, size).or_else(|| plain(this))),
                ("cast", this.features.casts * room.min(3), &|this| {
                    this.cast_to(goal, size, false).or_else(|| plain(this))
                }),
                ("failure", this.features.effects, &|this| Some(this.failure(goal))),
            ])
        })
    }

    /// A value of type `goal`.
    pub(super) fn value(&mut self, goal: &Term, size: u32) -> Option<Term> {
        self.goal("value", |this| {
            let size = this.affordable_for(goal, size)?;
            if this.misses(NearMiss::WrongType, 40) {
                return Some(this.any_value(size).term);
            }
            let cast = (size > 0 && this.odds(this.features.casts, 8)).then(|| this.cast_to(goal, size, true));
            cast.flatten().or_else(|| this.introduce(goal, size, true))
        })
    }

    /// A term for a place where a rule asks for a value. A near miss does not mind, least of all if it has none.
    pub(super) fn required_value(&mut self, goal: &Term, size: u32, missed: NearMiss) -> Option<Term> {
        let value = self.value(goal, size);
        if self.misses(missed, if value.is_some() { 24 } else { 1 }) { Some(self.term(goal, size + 1)) } else { value }
    }

    /// `abort`, or a loop.
    pub(super) fn failure(&mut self, goal: &Term) -> Term {
        if !self.odds(self.features.recursion, 8) {
            return Expr::Abort(goal.clone()).into();
        }
        let parameter = binder(self.relevance(), Term::nat());
        let ty = Expr::Pi(parameter.clone(), goal.shift(1)).into();
        let forever = Term::new(Expr::Rec(Name::Hint("f"), ty, Term::variable(0)));
        forever.apply(parameter.argument(Typed::numeral(0).term))
    }

    /// A term of type `goal` that binds something or takes something apart.
    pub(super) fn computation(&mut self, goal: &Term, size: u32) -> Option<Term> {
        let (first, second) = self.split(size);
        self.by_one(&[
            ("binding", 3, &|this| {
                let bound = this.anything(first);
                this.bind_and_use(bound, goal, second)
            }),
            ("any subject", 4, &|this| {
                let subject = this.anything(second);
                this.consume(subject, goal, first + 1)
            }),
            ("fact", when(self.has_facts(), 6), &|this| this.any_fact().and_then(|it| this.consume(it, goal, size))),
            ("construction", when(self.datatypes.len() > 1, 3), &|this| {
                this.construction(first).and_then(|subject| this.consume(subject, goal, second))
            }),
            ("recursive call", self.features.recursion, &|this| {
                this.recursive_call(second).and_then(|call| this.consume(call, goal, first))
            }),
            // A lemma is stated, whether or not it is true. It is relied on at once, or under a name.
            ("lemma", self.features.equations, &|this| {
                let claim = this.irrelevantly(|this| this.claim(first));
                this.consequence(&claim, first / 2).and_then(|consequence| this.consume(consequence, goal, second))
            }),
            ("hypothesis", self.features.equations, &|this| {
                let parameter = binder(this.relevance(), this.irrelevantly(|this| this.claim(first)));
                let may_fail = parameter.relevance == Relevant && this.features.effects > 0;
                let proof = this.argument(&parameter, first / 2, false, NearMiss::NonValueArgument);
                let argument = proof.or_else(|| may_fail.then(|| this.failure(&parameter.ty)))?;
                this.binding(&parameter, argument, goal, second)
            }),
        ])
    }

    /// `(λx : A. b) a`, where `b` has the type `goal`.
    pub(super) fn bind_and_use(&mut self, bound: Typed, goal: &Term, size: u32) -> Option<Term> {
        let is_erased =
            self.relevance() == Irrelevant && (bound.term.is_value() || self.misses(NearMiss::NonValueArgument, 16));
        if !is_erased && !self.may_use(&bound.term) {
            return None;
        }
        self.binding(&binder(if is_erased { Irrelevant } else { Relevant }, bound.ty), bound.term, goal, size)
    }

    /// `(λx : A. b) argument`, where `b` has the type `goal` from outside and is likely to use `x`.
    pub(super) fn binding(&mut self, parameter: &Binder, argument: Term, goal: &Term, size: u32) -> Option<Term> {
        let body = self.under(parameter, |this, variable| this.using(variable, &goal.shift(1), size))?;
        Some(redex(parameter, body, argument))
    }

    /// A term of type `goal` that is likely to use `fact`.
    pub(super) fn using(&mut self, fact: Typed, goal: &Term, size: u32) -> Option<Term> {
        let used = self.by_one(&[
            ("ignored", 3, &|_| None),
            ("consumed", when(size > 0, 12), &|this| this.consume(fact.clone(), goal, size)),
            ("bound", 1, &|this| this.goal("term", |this| this.bind_and_use(fact.clone(), goal, size / 2))),
        ]);
        used.or_else(|| self.attempt(goal, size))
    }

    /// An argument for `parameter`. It is a value if it is irrelevant, or if `as_value` is set.
    pub(super) fn argument(&mut self, parameter: &Binder, size: u32, as_value: bool, missed: NearMiss) -> Option<Term> {
        match parameter.relevance {
            Irrelevant => self.irrelevantly(|this| this.required_value(&parameter.ty, size, missed)),
            Relevant if as_value => self.value(&parameter.ty, size),
            Relevant => self.attempt(&parameter.ty, size),
        }
    }

    /// `conv a at …`, of type `goal`.
    fn cast_to(&mut self, goal: &Term, size: u32, as_value: bool) -> Option<Term> {
        let edit = self.edit();
        let source =
            Some(self.irrelevantly(|this| this.variant(goal, edit, size / 4))).filter(|source| source != goal)?;
        let cast = self.conversion(&source, goal)?;
        let subject = if as_value { self.value(&source, size / 2) } else { self.attempt(&source, size * 2 / 3) }?;
        Some(cast.of(subject))
    }

    /// `subject`, cast to a variant of its type.
    pub(super) fn recast(&mut self, subject: &Typed, size: u32) -> Option<Typed> {
        let edit = self.edit();
        let target = Some(self.irrelevantly(|this| this.variant(&subject.ty, edit, size / 2)))
            .filter(|target| *target != subject.ty)?;
        Some(Typed { term: self.conversion(&subject.ty, &target)?.of(subject.term.clone()), ty: target })
    }

    /// A cast is as a rule between equal types. Any other is dropped unless a proof turns up, as by a near miss.
    fn edit(&mut self) -> Edit {
        let eighths = if self.near_misses.focus().is_some() { 3 } else { 1 };
        if self.choices.chance(eighths, 8) { Edit::Arbitrary } else { Edit::Equal }
    }

    /// A term of whatever type it turns out to have.
    pub(super) fn anything(&mut self, size: u32) -> Typed {
        let found = self.goal("anything", |this| {
            let size = this.affordable(size);
            let (features, room) = (this.features, size.min(2));
            let (first, second) = this.split(size);
            let typed = this.by_one(&[
                ("for a type", 3, &|this| {
                    let ty = this.irrelevantly(|this| this.ty(first));
                    Some(Typed { term: this.attempt(&ty, second)?, ty })
                }),
                ("fact", when(this.has_facts(), 3), &|this| this.any_fact().filter(|fact| this.may_use(&fact.term))),
                ("construction", 3, &|this| this.construction(size)),
                ("function", 3 * room, &|this| this.function(size)),
                ("proof", features.equations, &|this| this.proof(size)),
                ("type", features.polymorphism, &|this| Some(Typed { term: this.ty(size), ty: Term::star() })),
                ("dependent binding", room, &|this| this.dependent_binding(first, second)),
            ])?;
            let typed = if size > 1 && this.choices.chance(1, 3) { this.refine_often(typed, first) } else { typed };
            Some(typed).filter(|typed| this.is_small(&typed.ty))
        });
        found.unwrap_or_else(|| Typed::numeral(0))
    }

    /// A λ whose body decides its range, or a `rec`.
    pub(super) fn function(&mut self, size: u32) -> Option<Typed> {
        let (features, (first, second)) = (self.features, self.split(size));
        let from = |this: &mut Self, domain: &dyn Fn(&mut Self) -> Term| {
            let domain = this.irrelevantly(domain);
            let parameter = binder(this.relevance(), domain);
            Some(this.function_from(&parameter, second))
        };
        let for_an_arrow = |this: &mut Self, build: fn(&mut Self, &Term, u32) -> Option<Term>| {
            let ty = this.irrelevantly(|this| this.arrow(first));
            Some(Typed { term: build(this, &ty, second)?, ty })
        };
        self.by_one(&[
            ("of a term", 6, &|this| from(this, &|this| this.domain(first / 2))),
            ("of a type", features.polymorphism, &|this| from(this, &|_| Term::star())),
            ("of a proof", features.equations, &|this| from(this, &|this| this.claim(first))),
            ("recursive", 2 * features.recursion, &|this| for_an_arrow(this, Self::recursion)),
            ("for an arrow", 1 + features.computed_types, &|this| for_an_arrow(this, Self::value)),
        ])
    }

    fn function_from(&mut self, parameter: &Binder, size: u32) -> Typed {
        let body = self.under(parameter, |this, variable| {
            let refined = this.choices.chance(1, 3).then(|| this.refine(&variable, size)).flatten();
            refined.filter(|refined| this.may_use(&refined.term)).unwrap_or_else(|| this.anything(size))
        });
        Typed { term: Expr::Lam(parameter.clone(), body.term).into(), ty: Expr::Pi(parameter.clone(), body.ty).into() }
    }

    /// `(λx : A. b) a`, whose type may mention `a`.
    pub(super) fn dependent_binding(&mut self, first: u32, second: u32) -> Option<Typed> {
        let mut bound = self.anything(first);
        if self.choices.chance(1, 2) {
            bound.term = self.expansion(&bound.term, &bound.ty, 0)?;
        }
        let function = if self.choices.chance(1, 3) {
            self.function_from(&binder(Relevant, bound.ty), second)
        } else {
            let ty = self.irrelevantly(|this| this.arrow_from(Relevant, bound.ty, first / 2));
            Typed { term: self.value(&ty, second)?, ty }
        };
        let Expr::Pi(_, range) = &*function.ty else { return None };
        (bound.term.is_value() || self.takes_non_values(range, 1) || self.misses(NearMiss::Dependency, 1)).then(|| {
            Typed { ty: range.substitute_one(&bound.term), term: function.term.apply(Argument::relevant(bound.term)) }
        })
    }
}
