//! Types, and types that are like a given one.

use gainsay_calculi::trellys::program::Datatype;
use gainsay_calculi::trellys::syntax::Relevance::{Irrelevant, Relevant};
use gainsay_calculi::trellys::syntax::{Expr, Relevance, Term, TermExt};
use gainsay_kit::generate::{Generate, when};

use super::features::{Features, NearMiss};
use super::scope::{Generator, Typed, binder};
use super::variants::Edit;

impl Generator<'_> {
    /// A term of type `⋆`.
    pub(super) fn ty(&mut self, size: u32) -> Term {
        self.goal("type", |this| this.try_type(this.affordable(size)).filter(|ty| this.is_small(ty)))
            .unwrap_or_else(Term::nat)
    }

    fn try_type(&mut self, size: u32) -> Option<Term> {
        if self.misses(NearMiss::WrongType, 40) {
            return Some(self.anything(size).term);
        }
        let Features { polymorphism, equations, computed_types, effects, .. } = self.features;
        let variables = self.facts_of(&Term::star());
        self.by_one(&[
            ("datatype", 8, &|this| {
                this.choices.pick(&this.datatypes).cloned().and_then(|it| this.instance(&it, size))
            }),
            ("variable", when(!variables.is_empty(), 8), &|this| {
                this.pick_recent(variables.iter().collect()).map(|it| it.term.clone()).filter(|term| this.may_use(term))
            }),
            ("star", polymorphism, &|_| Some(Term::star())),
            ("arrow", when(size > 0, 6), &|this| Some(this.arrow(size))),
            ("claim", when(size > 0, equations), &|this| Some(this.claim(size - 1))),
            ("expansion", when(size > 0, computed_types), &|this| {
                let ty = this.ty(size - 1);
                this.expansion(&ty, &Term::star(), size / 2)
            }),
            ("computed", when(size > 0, 2 * computed_types), &|this| this.computation(&Term::star(), size)),
            ("abort", when(size > 0 && effects > 0 && computed_types > 0, 1), &|_| {
                Some(Expr::Abort(Term::star()).into())
            }),
        ])
    }

    /// A type for a variable.
    pub(super) fn domain(&mut self, size: u32) -> Term {
        if self.misses(NearMiss::WrongDomain, 1) { self.any_value(size).term } else { self.ty(size) }
    }

    /// `D Ā`.
    pub(super) fn instance(&mut self, datatype: &Datatype, size: u32) -> Option<Term> {
        let arguments = self.arguments(&datatype.parameters, size.saturating_sub(1), false)?;
        Some(Expr::Data(datatype.name.clone(), arguments.into_iter().map(|argument| argument.term).collect()).into())
    }

    pub(super) fn arrow(&mut self, size: u32) -> Term {
        let (first, second) = self.split(size);
        let domain = if !self.odds(self.features.equations, 8) { self.domain(first) } else { self.claim(first / 2) };
        let relevance = self.relevance();
        self.arrow_from(relevance, domain, second)
    }

    pub(super) fn arrow_from(&mut self, relevance: Relevance, domain: Term, size: u32) -> Term {
        // The range may mention an irrelevant variable anywhere.
        let range = self.under(&binder(Relevant, domain.clone()), |this, variable| this.type_about(variable, size));
        Expr::Pi(binder(relevance, domain), range).into()
    }

    /// A type that often takes `subject` apart, or says something about it.
    pub(super) fn type_about(&mut self, subject: Typed, size: u32) -> Term {
        let Features { computed_types, equations, irrelevance, .. } = self.features;
        let ty = self.by_one(&[
            ("nothing", 6, &|_| None),
            ("consumed", 2 * computed_types, &|this| this.consume(subject.clone(), &Term::star(), size + 1)),
            ("reflexivity", equations, &|_| Some(Term::equation(subject.term.clone(), subject.term.clone()))),
            ("bound", 2 * irrelevance, &|this| {
                this.goal("term", |this| this.bind_and_use(subject.clone(), &Term::star(), size / 2))
            }),
            ("equation", equations, &|this| {
                let side = this.refine_often(subject.clone(), size + 2).term;
                Some(Term::equation(side.clone(), this.variant(&side, Edit::Equal, size / 2)))
            }),
        ]);
        ty.filter(|ty| self.is_small(ty)).unwrap_or_else(|| self.ty(size))
    }

    pub(super) fn is_non_dependent(&mut self, function: &Term) -> bool {
        self.context.type_of(function).is_some_and(|ty| matches!(&*ty, Expr::Pi(_, range) if !range.mentions(0)))
    }

    /// Whether `family` surely stays well formed when non-values are put for its innermost `count` variables.
    pub(super) fn takes_non_values(&self, family: &Term, count: u32) -> bool {
        let is_safe = |ty: &Term, count| !needs_values(ty, count);
        let mut declared = self.datatypes.iter().flat_map(|datatype| datatype.types());
        !family.mentions_any(0..count)
            || (is_safe(family, count)
                && declared.all(|ty| is_safe(ty, ty.loose()))
                && self.fact_types().all(|ty| is_safe(ty, 0))
                && self.context.variables().iter().all(|(_, ty)| is_safe(ty, 0)))
    }
}

/// Whether one of the innermost `count` variables, or one bound inside `term`, is where being a value may matter.
fn needs_values(term: &Term, count: u32) -> bool {
    let mut found = false;
    term.for_each_subterm(&mut |depth, node| {
        let mentioned = |part: &Term| part.mentions_any(0..depth + count);
        found |= match &**node {
            Expr::Join(..) | Expr::InjDom(_) | Expr::InjRng(..) | Expr::InjTCon(..) | Expr::Conv(_) => mentioned(node),
            Expr::Rec(_, _, body) => !matches!(**body, Expr::Lam(..)) && mentioned(node),
            Expr::App(_, argument) => argument.relevance == Irrelevant && mentioned(&argument.term),
            Expr::Con(_, _, fields) => {
                fields.iter().any(|field| field.relevance == Irrelevant && mentioned(&field.term))
            }
            _ => false,
        };
    });
    found
}
