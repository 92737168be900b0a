//! Types that look different and are the same, and types that look alike and are not.

use gainsay_calculi::pts::{Expr, Term};
use gainsay_kit::generate::Products;

use super::features::NearMiss;
use super::scope::{Generator, lambda};

impl Generator<'_> {
    /// What to write for the type `ty`: as a near miss, something that is not quite it.
    pub(super) fn annotation(&mut self, ty: &Term) -> Term {
        let changed = self.near_miss_at(ty).then(|| self.perturbed(ty)).flatten();
        changed.unwrap_or_else(|| self.disguised(ty))
    }

    /// What to write for the type `ty` of a definition: as a near miss, something ill typed that converts to it.
    pub(super) fn stated(&mut self, ty: &Term) -> Term {
        let spoil = |this: &mut Self, part: &Term| {
            let Expr::Apply(function, _) = &*this.under_a_redex(part)? else { return None };
            Some(Expr::Apply(function.clone(), this.any_term(0)?.0).into())
        };
        let spoilt = self.near_miss(NearMiss::Formation).then(|| self.somewhere_in(ty, spoil)).flatten();
        spoilt.unwrap_or_else(|| self.annotation(ty))
    }

    /// Whether to miss the type `ty`. One with a term in it is rarer, and has more ways to be missed.
    pub(super) fn near_miss_at(&mut self, ty: &Term) -> bool {
        let has_arguments = ty.contains(|part| matches!(**part, Expr::Apply(..)));
        self.near_miss(if has_arguments { NearMiss::DependentAnnotation } else { NearMiss::Annotation })
    }

    /// Often `term` itself, and sometimes a β-expansion of it.
    pub(super) fn disguised(&mut self, term: &Term) -> Term {
        let expand = |this: &mut Self, part: &Term| {
            let expanded = if this.choices.chance(1, 2) {
                this.under_a_redex(part)?
            } else {
                let ty = this.type_of(part)?;
                Expr::Apply(lambda(ty, Term::variable(0)), part.clone()).into()
            };
            this.type_of(&expanded).map(|_| expanded)
        };
        let expanded = self.choices.chance(self.features.disguises, 8).then(|| self.somewhere_in(term, expand));
        expanded.flatten().unwrap_or_else(|| term.clone())
    }

    /// `(λx:A. term) a`, whether or not the system has such a function.
    fn under_a_redex(&mut self, term: &Term) -> Option<Term> {
        let (argument, ty) = self.any_term(0)?;
        Some(Expr::Apply(lambda(ty, term.shift(1)), argument).into())
    }

    pub(super) fn eta_expanded(&mut self, term: &Term) -> Option<Term> {
        let Expr::Pi(_, domain, _) = &*self.type_of(term)? else { return None };
        Some(lambda(domain.clone(), Expr::Apply(term.shift(1), Term::variable(0)).into()))
    }

    /// `term` with one subterm changed.
    pub(super) fn somewhere_in(&mut self, term: &Term, change: fn(&mut Self, &Term) -> Option<Term>) -> Option<Term> {
        // Each step down is likelier than stopping, so that leaves change more often than the root.
        let mut position = 0;
        let mut part = term.clone();
        while let [(_, first), (_, second)] = &part.children()[..]
            && self.choices.chance(4, 5)
        {
            let is_second = self.choices.chance(1, 2);
            position += 1 + usize::from(is_second) * first.nodes();
            part = if is_second { second } else { first }.clone();
        }
        self.replace_at(term, position, &mut { change })
    }
}
