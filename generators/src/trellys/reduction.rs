//! Computing with annotated terms, forwards and backwards, in ways that keep their types exactly.

use gainsay_calculi::trellys::syntax::Relevance::Relevant;
use gainsay_calculi::trellys::syntax::{Case, Conv, Expr, Term, TermExt};
use gainsay_kit::generate::{Generate, Table};
use gainsay_kit::{Index, Shape};

use super::scope::{Generator, Typed, binder, redex};

/// The most steps that one unfolding takes.
const STEPS: usize = 12;

impl Generator<'_> {
    /// A term of type `ty` that evaluates as `term` does, after a step or two.
    pub(super) fn expansion(&mut self, term: &Term, ty: &Term, size: u32) -> Option<Term> {
        let rules: Table<'_, Self, _> = &[
            ("constant function", 3, &|this| {
                let relevance = this.relevance();
                let argument = this.at(relevance, |this| this.any_value(size / 2));
                Some(redex(&binder(relevance, argument.ty), term.shift(1), argument.term))
            }),
            ("identity", 2, &|_| Some(redex(&binder(Relevant, ty.clone()), Term::variable(0), term.clone()))),
            ("case on a known constructor", 2, &|this| {
                let scrutinee = this.construction(size / 3).filter(|scrutinee| scrutinee.term.is_value())?;
                let Expr::Con(taken, ..) = &*scrutinee.term else { return None };
                let Expr::Case(mut case) = this.case(&scrutinee, ty, size / 2)?.shape().clone() else { return None };
                let branch = case.branches.iter_mut().find(|branch| branch.constructor == *taken)?;
                branch.body = term.shift(branch.binders());
                Some(Expr::Case(case).into())
            }),
        ];
        self.goal("expansion", |this| this.by_one(rules))
    }

    pub(super) fn any_value(&mut self, size: u32) -> Typed {
        let typed = self.anything(size);
        if typed.term.is_value() { typed } else { Typed { term: Term::nat(), ty: Term::star() } }
    }

    /// A type that is provably `ty`, and nearer to showing its form.
    pub(super) fn simpler_type(&mut self, ty: &Term) -> Option<Term> {
        self.unfold(ty).or_else(|| self.rewrite(ty)).filter(|simpler| self.is_workable(simpler))
    }

    /// A reduct of `term` by at least one call-by-value step.
    pub(super) fn unfold(&mut self, term: &Term) -> Option<Term> {
        let mut reduct = self.step(term).filter(|reduct| self.is_workable(reduct))?;
        for _ in 1..STEPS {
            let Some(next) = self.step(&reduct).filter(|next| self.is_workable(next)) else { break };
            reduct = next;
        }
        Some(reduct).filter(|reduct| reduct.is_value() || blocking_variable(reduct).is_some())
    }

    /// A step that needs no cast to keep the type.
    fn step(&mut self, term: &Term) -> Option<Term> {
        match &**term {
            Expr::App(function, argument) if !function.is_value() => Some(self.step(function)?.apply(argument.clone())),
            Expr::App(function, argument) if !argument.term.is_value() => {
                let reduct = self.step(&argument.term).filter(|_| self.is_non_dependent(function))?;
                Some(function.apply(argument.with_term(reduct)))
            }
            Expr::App(function, argument) => match &**function {
                Expr::Lam(_, body) => Some(body.substitute_one(&argument.term)),
                Expr::Rec(_, _, body) => Some(body.substitute_one(function).apply(argument.clone())),
                _ => None,
            },
            Expr::Case(case) if !case.scrutinee.is_value() => {
                let uses_equation = case.branches.iter().any(|branch| branch.body.mentions(0));
                let scrutinee = self.step(&case.scrutinee).filter(|_| !uses_equation)?;
                Some(Expr::Case(Case { scrutinee, ..case.clone() }).into())
            }
            Expr::Case(case) => case.taken_branch(&case.scrutinee),
            Expr::Conv(conv) if self.context.type_of(&conv.subject) == self.context.type_of(term) => {
                Some(conv.subject.clone())
            }
            Expr::Conv(conv) => Some(Expr::Conv(Conv { subject: self.step(&conv.subject)?, ..conv.clone() }).into()),
            _ => None,
        }
    }

    /// `ty`, with the variable that it waits for replaced by a value that a fact equates with that variable.
    fn rewrite(&mut self, ty: &Term) -> Option<Term> {
        let variable = blocking_variable(ty)?;
        let (Index(index), own_type) = (variable.as_variable()?, self.context.type_of(&variable)?);
        let value = self.irrelevantly(|this| this.equal_by_fact(&variable, &own_type))?;
        // The other variables of `ty` keep their types, so those must not depend on this one.
        let is_entangled =
            |other| ty.mentions(other) && self.context.variable_type(Index(other)).is_some_and(|ty| ty.mentions(index));
        let is_progress =
            value.is_value() && !value.mentions(index) && value.as_variable().is_none_or(|other| other.0 > index);
        (is_progress && !(0..index).any(is_entangled)).then(|| ty.replace_everywhere(&variable, &value))
    }
}

/// The variable that `term` is, or that the evaluation of `term` waits for.
pub(super) fn blocking_variable(term: &Term) -> Option<Term> {
    match &**term {
        Expr::Var(_) => Some(term.clone()),
        Expr::Case(Case { scrutinee: inner, .. }) | Expr::App(inner, _) => blocking_variable(inner),
        _ => None,
    }
}
