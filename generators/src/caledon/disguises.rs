//! Terms that only convert to the one that is meant, and types that nearly do.

use gainsay_calculi::caledon::{Expr, Term, TermExt};
use gainsay_kit::generate::{Generate, Products, Replace};

use super::features::NearMiss;
use super::scope::{Generator, is_kind, lambda};

impl Generator<'_> {
    /// How the type `ty` is written on a binder or a definition.
    pub(super) fn annotation(&mut self, ty: &Term) -> Term {
        let other = self.miswritten(ty);
        self.disguised(other.as_ref().unwrap_or(ty))
    }

    /// `term`, perhaps with one part folded into a definition, η-expanded, or put under a redex.
    pub(super) fn disguised(&mut self, term: &Term) -> Term {
        if !self.choices.chance(self.features.disguises, 8) {
            return term.clone();
        }
        self.span("disguise", |this| this.somewhere(term, &mut Self::disguise)).unwrap_or_else(|| term.clone())
    }

    fn disguise(&mut self, part: &Term) -> Option<Term> {
        if let Some(definition) = self.constants.iter().find(|constant| constant.value.as_ref() == Some(part)) {
            return Some(definition.term.clone());
        }
        let ty = self.type_of(part).filter(|_| !is_kind(part))?;
        match &*ty {
            Expr::Pi(mode, _, domain, _) if self.has_eta && self.choices.chance(2, 3) => {
                Some(lambda(mode.clone(), domain.clone(), part.shift(1).applied(mode.clone(), Term::variable(0))))
            }
            _ if self.features.redexes == 0 => None,
            _ => {
                let mode = self.mode();
                let (argument, domain, body) = match self.choices.chance(1, 2) {
                    true => self.head_where(|_| true).map(|(leaf, ty)| (leaf, ty, part.shift(1)))?,
                    false => (part.clone(), ty, Term::variable(0)),
                };
                Some(lambda(mode.clone(), domain, body).applied(mode, argument))
            }
        }
    }

    /// If this is the place for a near miss: a type in normal form that is nearly `ty`.
    pub(super) fn miswritten(&mut self, ty: &Term) -> Option<Term> {
        if self.near_miss(NearMiss::Annotation) {
            return self.perturbed(ty);
        }
        let applications = positions(ty, |it| matches!(it, Expr::Apply(..)));
        let products = positions(ty, |it| matches!(it, Expr::Pi(..)));
        let candidates = if !applications.is_empty() && self.near_miss(NearMiss::Index) {
            applications
        } else {
            (!products.is_empty() && self.near_miss(NearMiss::Name)).then_some(products)?
        };
        let position = *self.choices.pick(&candidates)?;
        let other = self.replace_at(ty, position, &mut |this, part| match &**part {
            Expr::Apply(mode, function, argument) => {
                Some(function.clone().applied(mode.clone(), this.other_than(argument)?))
            }
            Expr::Pi(_, name, domain, codomain) => {
                Some(Expr::Pi(this.mode(), name.clone(), domain.clone(), codomain.clone()).into())
            }
            _ => None,
        })?;
        self.normal(&other)
    }

    pub(super) fn other_than(&mut self, term: &Term) -> Option<Term> {
        if is_kind(term) {
            return self.kind(2);
        }
        let goal = self.type_of(term)?;
        (0..3).find_map(|size| self.inhabit(&goal, size).filter(|other| other != term))
    }

    /// `term` with one part replaced, which is not the function of an application.
    pub(super) fn somewhere(&mut self, term: &Term, replace: &mut Replace<'_, Self, Expr>) -> Option<Term> {
        let applications = positions(term, |it| matches!(it, Expr::Apply(..)));
        let parts: Vec<_> =
            (0..term.nodes()).filter(|at| *at == 0 || applications.binary_search(&(at - 1)).is_err()).collect();
        let position = if self.choices.chance(7, 8) { *self.choices.pick(&parts)? } else { 0 };
        self.replace_at(term, position, replace)
    }
}

/// The positions, parents first, of the subterms that are `wanted`.
fn positions(term: &Term, wanted: fn(&Expr) -> bool) -> Vec<usize> {
    term.subterms().iter().filter(|part| wanted(&part.term)).map(|part| part.position).collect()
}
