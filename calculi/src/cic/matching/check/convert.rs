//! Conversion: β, δ, ζ, ι and η, and any two proofs of a strict proposition.

use gainsay_kit::{Applicative, Fueled, deep, try_all};

use super::Kernel;
use crate::cic::Missing::Undefined;
use crate::cic::matching::syntax::{Expr, Sort, Term};
use crate::cic::{Answer, Partial, Premise};

impl Kernel<'_> {
    /// Whether two terms of one type are convertible.
    pub fn convertible(&mut self, one: &Term, other: &Term) -> Fueled<bool> {
        if one == other {
            return Ok(true);
        }
        self.spend(1)?;
        Ok(self.is_strict_proof(one)? || deep(|| self.same_heads(&self.whnf(one)?, &self.whnf(other)?))?)
    }

    /// Whether a term of the type `found` has the type `expected`.
    pub(super) fn fits(&mut self, found: &Term, expected: &Term) -> Fueled<bool> {
        Ok(self.convertible(found, expected)? || (self.is_liberal && deep(|| self.is_included(found, expected))?))
    }

    /// Cumulativity: each sort but that of strict propositions is included in those above it.
    fn is_included(&mut self, small: &Term, large: &Term) -> Fueled<bool> {
        match (self.whnf(small)?.shape(), self.whnf(large)?.shape()) {
            (Expr::Sort(small), Expr::Sort(Sort::Type(large))) => Ok(*small != Sort::Strict && small.level() <= *large),
            (Expr::Pi(name, domain, small), Expr::Pi(_, other, large)) => {
                Ok(self.convertible(domain, other)? && self.under(name, domain, |kernel| kernel.fits(small, large))?)
            }
            _ => Ok(false),
        }
    }

    fn same_heads(&mut self, one: &Term, other: &Term) -> Fueled<bool> {
        match (one.shape(), other.shape()) {
            _ if one == other => Ok(true),
            // η
            (Expr::Lambda(name, domain, _), _) | (_, Expr::Lambda(name, domain, _)) => {
                let expanded = |term: &Term| term.shift(1).applied([Term::variable(0)]);
                self.under(name, domain, |kernel| kernel.convertible(&expanded(one), &expanded(other)))
            }
            (Expr::Apply(function, argument), Expr::Apply(other_function, other_argument)) => {
                Ok(deep(|| self.same_heads(function, other_function))? && self.convertible(argument, other_argument)?)
            }
            _ => {
                let Some(pairs) = one.zip(other) else { return Ok(false) };
                try_all(pairs.iter().enumerate(), |(position, (count, left, right))| {
                    let same =
                        self.scoped(|it| it.enter(one, position, *count).and_then(|()| it.convertible(left, right)))?;
                    let is_branch = matches!(one.shape(), Expr::Match(_)) && position >= 2;
                    Ok(if is_branch { self.probe.premise(Premise::BranchesCompared, same) } else { same })
                })
            }
        }
    }

    fn is_strict_proof(&mut self, term: &Term) -> Fueled<bool> {
        Ok(self.has_strict && self.sort_of_value(term).is(|sort| sort == Sort::Strict)?)
    }

    /// Whether the type of `term`, which is taken to have one, is convertible with `ty`.
    pub fn is_at_type(&mut self, term: &Term, ty: &Term) -> Fueled<bool> {
        self.type_of(term).defined()?.map_or(Ok(false), |own| self.convertible(&own, ty))
    }

    /// The sort of the type of `term`.
    pub fn sort_of_value(&mut self, term: &Term) -> Partial<Sort> {
        let ty = self.type_of(term)?;
        self.sort_of(&ty)
    }

    /// The sort of `ty`, which is taken to be a type.
    pub fn sort_of(&mut self, ty: &Term) -> Partial<Sort> {
        let kind = self.type_of(ty)?;
        if let Expr::Sort(sort) = self.whnf(&kind)?.shape() { Ok(*sort) } else { Err(Undefined) }
    }

    /// The type of `term`, which is taken to have one.
    pub fn type_of(&mut self, term: &Term) -> Partial<Term> {
        self.spend(1)?;
        self.scoped(|kernel| term.descend(|| kernel.type_of_form(term)))
    }

    fn type_of_form(&mut self, term: &Term) -> Partial<Term> {
        Ok(match term.shape() {
            Expr::Variable(index) => self.type_of_variable(index.0).ok_or(Undefined)?,
            Expr::Sort(sort) => Sort::Type(sort.level().checked_add(1).ok_or(Undefined)?).term(),
            Expr::Global(global) => self.type_applied(global, &[])?,
            Expr::Apply(function, argument) => {
                let ty = self.type_of(function)?;
                self.codomain(&ty, argument)?
            }
            Expr::Pi(name, domain, codomain) => {
                let from = self.sort_of(domain)?;
                self.bind(name, domain, None);
                product_sort(from, self.sort_of(codomain)?).term()
            }
            Expr::Lambda(name, domain, body) => {
                self.bind(name, domain, None);
                Expr::Pi(name.clone(), domain.clone(), self.type_of(body)?).into()
            }
            Expr::Let(name, ty, value, body) => {
                self.bind(name, ty, Some(value));
                self.type_of(body)?.substitute_one(value)
            }
            Expr::Cast(_, ty, _) => ty.clone(),
            Expr::Match(it) => {
                let ty = self.type_of(&it.scrutinee)?;
                let values = [self.instance(&ty)?.indices, vec![it.scrutinee.clone()]].concat();
                (values.len() == it.names.len()).then(|| it.motive.substitute(&values)).ok_or(Undefined)?
            }
            Expr::Fix(fix) => fix.function().ty.clone(),
        })
    }

    /// The type of a function of type `ty` once it is applied to `argument`.
    pub fn codomain(&self, ty: &Term, argument: &Term) -> Partial<Term> {
        self.whnf(ty)?.as_pi().map(|(_, codomain)| codomain.substitute_one(argument)).ok_or(Undefined)
    }
}

/// The sort of a product. Both sorts of propositions are impredicative.
pub(super) fn product_sort(domain: Sort, codomain: Sort) -> Sort {
    if codomain.is_proposition() { codomain } else { Sort::Type(domain.level().max(codomain.level())) }
}
