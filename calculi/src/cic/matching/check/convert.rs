//! Conversion: β, δ, ζ, ι and η, and any two proofs of a strict proposition.

use gainsay_kit::deep;

use super::Kernel;
use crate::cic::Premise;
use crate::cic::matching::syntax::{Expr, Sort, Term};

impl Kernel<'_> {
    /// Whether two terms of one type are convertible.
    pub fn convertible(&mut self, one: &Term, other: &Term) -> bool {
        if one == other {
            return true;
        }
        self.spend(1) && (self.is_strict_proof(one) || deep(|| self.same_heads(&self.whnf(one), &self.whnf(other))))
    }

    /// Whether a term of the type `found` has the type `expected`.
    pub(super) fn fits(&mut self, found: &Term, expected: &Term) -> bool {
        self.convertible(found, expected) || (self.is_liberal && deep(|| self.is_included(found, expected)))
    }

    /// Cumulativity: each sort but that of strict propositions is included in those above it.
    fn is_included(&mut self, small: &Term, large: &Term) -> bool {
        let depth = self.depth();
        match (self.whnf(small).shape(), self.whnf(large).shape()) {
            (Expr::Sort(small), Expr::Sort(Sort::Type(large))) => *small != Sort::Strict && small.level() <= *large,
            (Expr::Pi(name, domain, small), Expr::Pi(_, other, large)) if self.convertible(domain, other) => {
                self.bind(name, domain, None);
                let fits = self.fits(small, large);
                self.leave_to(depth);
                fits
            }
            _ => false,
        }
    }

    fn same_heads(&mut self, one: &Term, other: &Term) -> bool {
        let depth = self.depth();
        match (one.shape(), other.shape()) {
            _ if one == other => true,
            (Expr::Lambda(name, domain, _), _) | (_, Expr::Lambda(name, domain, _)) => {
                let expanded = |term: &Term| term.shift(1).applied([Term::variable(0)]);
                self.bind(name, domain, None);
                let same = self.convertible(&expanded(one), &expanded(other));
                self.leave_to(depth);
                same
            }
            (Expr::Apply(function, argument), Expr::Apply(other_function, other_argument)) => {
                deep(|| self.same_heads(function, other_function)) && self.convertible(argument, other_argument)
            }
            _ => one.zip(other).is_some_and(|pairs| {
                pairs.iter().enumerate().all(|(position, (count, left, right))| {
                    self.enter(one, position, *count);
                    let same = self.convertible(left, right);
                    self.leave_to(depth);
                    let is_branch = matches!(one.shape(), Expr::Match(_)) && position >= 2;
                    if is_branch { self.probe.premise(Premise::BranchesCompared, same) } else { same }
                })
            }),
        }
    }

    pub(super) fn is_strict_proof(&mut self, term: &Term) -> bool {
        self.has_strict && self.sort_of_value(term) == Some(Sort::Strict)
    }

    /// The sort of the type of `term`.
    pub fn sort_of_value(&mut self, term: &Term) -> Option<Sort> {
        let ty = self.type_of(term)?;
        self.sort_of(&ty)
    }

    /// The sort of `ty`, which is taken to be a type.
    pub fn sort_of(&mut self, ty: &Term) -> Option<Sort> {
        let kind = self.type_of(ty)?;
        if let Expr::Sort(sort) = self.whnf(&kind).shape() { Some(*sort) } else { None }
    }

    /// The type of `term`, which is taken to have one.
    pub fn type_of(&mut self, term: &Term) -> Option<Term> {
        if !self.spend(1) {
            return None;
        }
        let depth = self.depth();
        let ty = term.descend(|| self.type_of_form(term));
        self.leave_to(depth);
        ty
    }

    fn type_of_form(&mut self, term: &Term) -> Option<Term> {
        Some(match term.shape() {
            Expr::Variable(index) => self.type_of_variable(index.0)?,
            Expr::Sort(sort) => Sort::Type(sort.level().checked_add(1)?).term(),
            Expr::Global(global) => self.signature.get(global)?.ty.clone(),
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
                (values.len() == it.names.len()).then(|| it.motive.substitute(&values))?
            }
            Expr::Fix(fix) => fix.function().ty.clone(),
        })
    }

    /// The type of a function of type `ty` once it is applied to `argument`.
    pub fn codomain(&self, ty: &Term, argument: &Term) -> Option<Term> {
        if let Expr::Pi(_, _, codomain) = self.whnf(ty).shape() {
            Some(codomain.substitute_one(argument))
        } else {
            None
        }
    }
}

/// The sort of a product. Both sorts of propositions are impredicative.
pub(super) fn product_sort(domain: Sort, codomain: Sort) -> Sort {
    if codomain.is_proposition() { codomain } else { Sort::Type(domain.level().max(codomain.level())) }
}
