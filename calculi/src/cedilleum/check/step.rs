//! Reduction of annotated terms, which is how subject reduction can be checked at all: erased terms have no checker.
//!
//! Each step keeps the types that the reduct needs, by χ. It does not go into ρ, φ or δ.

use gainsay_kit::{Judge, Judged, Name, Shape, deep};

use super::{Checker, Role};
use crate::cedilleum::{Expr, Flavour, Match, Mode, Term};

/// `term`, without the χ around it.
fn bare(mut term: &Term) -> &Term {
    while let Expr::Chi(_, inner) = &**term {
        term = inner;
    }
    term
}

fn with_type(ty: &Term, term: Term) -> Term {
    if matches!(*term, Expr::Chi(..)) { term } else { Expr::Chi(ty.clone(), term).into() }
}

/// The head of an application and its arguments, seen through χ.
fn bare_spine(term: &Term) -> (&Term, Vec<&Term>) {
    let mut head = bare(term);
    let mut arguments = Vec::new();
    while let Expr::Apply(_, function, argument) = &**head {
        arguments.push(argument);
        head = bare(function);
    }
    arguments.reverse();
    (head, arguments)
}

impl Checker<'_> {
    /// A step of `term`, which has the type `ty`: at its head, or else in an argument of the constructor there.
    pub fn step(&mut self, term: &Term, ty: &Term) -> Judged<Option<Term>> {
        self.burn(term, 1)?;
        deep(|| match &**term {
            Expr::Chi(stated, inner) => Ok(self.step(inner, stated)?.map(|reduct| with_type(stated, reduct))),
            Expr::Variable(index) => {
                let value =
                    self.entry(*index).and_then(|entry| entry.value.as_ref()).map(|value| value.shift(index.0 + 1));
                value.map(|value| Ok(with_type(&self.classifier(term, *index)?, value))).transpose()
            }
            Expr::Let(_, classifier, bound, body) => {
                let domain = classifier.clone().map_or_else(|| self.infer(bound), Ok)?;
                self.instantiate(body, &domain, bound).map(Some)
            }
            Expr::Apply(flavour, function, argument) => self.step_application(*flavour, function, argument),
            Expr::Match(matching) => self.step_match(matching, ty),
            _ => Ok(None),
        })
    }

    fn step_application(&mut self, flavour: Flavour, function: &Term, argument: &Term) -> Judged<Option<Term>> {
        let ty = self.infer(function)?;
        let Expr::Product(_, _, domain, codomain) = &*self.whnf(&ty)? else { return Ok(None) };
        if let Expr::Lambda(.., body) = &**bare(function) {
            let result = self.instantiate(codomain, domain, argument)?;
            return Ok(Some(with_type(&result, self.instantiate(body, domain, argument)?)));
        }
        if let Some(reduct) = self.step(function, &ty)? {
            return Ok(Some(Expr::Apply(flavour, with_type(&ty, reduct), argument.clone()).into()));
        }
        let head = bare_spine(function).0.as_variable().and_then(|index| self.entry(index));
        if flavour != Flavour::Explicit || head.is_none_or(|entry| entry.role != Role::Constructor) {
            return Ok(None);
        }
        Ok(self.step(argument, domain)?.map(|reduct| Expr::Apply(flavour, function.clone(), reduct).into()))
    }

    fn step_match(&mut self, matching: &Match, ty: &Term) -> Judged<Option<Term>> {
        let datatype = self.infer(&matching.scrutinee)?;
        let (head, arguments) = bare_spine(&matching.scrutinee);
        let Some(case) = matching.cases.iter().find(|case| case.constructor == *head) else {
            let reduct = self.step(&matching.scrutinee, &datatype)?.map(|reduct| with_type(&datatype, reduct));
            return Ok(reduct.map(|scrutinee| Match { scrutinee, ..matching.clone() }.into_term()));
        };
        let family = self.family_of(&matching.scrutinee, &datatype)?;
        let Some(motive) = self.motive(&family, matching.motive.as_ref(), Some(ty))? else { return Ok(None) };
        let mut values = Vec::new();
        if let Some(name) = &matching.recursion {
            let [_, to, recursion] = self.variables_of_mu(name, &family, &motive)?;
            values.push(family.concrete.clone());
            let to = Expr::Chi(to.classifier, to.value.unwrap_or_else(Expr::identity)).into();
            values.push(self.substitute(&to, &values)?);
            let ty = self.substitute(&recursion.classifier, &values)?;
            let again = Match { motive: Some(motive.clone()), ..matching.clone() }.into_term();
            values.push(Expr::Chi(ty, recursive_function(&again, family.indices.len() as u32)).into());
        }
        let (fields, _) = self.branch(&case.constructor, &family, &motive)?;
        let Some(given) = arguments.len().checked_sub(fields.len()).filter(|_| fields.len() == case.binders.len())
        else {
            return Ok(None);
        };
        let of_mu = values.len();
        for ((_, field), argument) in fields.iter().zip(&arguments[given..]) {
            let domain = self.substitute(&field.classifier, &values[of_mu..])?;
            values.push(self.ascribed(argument, &domain));
        }
        Ok(Some(with_type(ty, self.substitute(&case.body, &values)?)))
    }
}

/// `Λ Gd. λ v. μ rec. v @ P { cases }`.
fn recursive_function(matching: &Term, indices: u32) -> Term {
    let body = matching.shift(indices + 1).replace_subterm(1, &Term::variable(0));
    let function = Expr::Lambda(Mode::Kept, Name::Hint("v"), None, body).into();
    (0..indices).fold(function, |body, _| Expr::Lambda(Mode::Erased, Name::Hint("i"), None, body).into())
}
