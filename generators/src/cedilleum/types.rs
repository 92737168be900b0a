//! Kinds and types.

use gainsay_calculi::cedilleum::{Expr, Flavour, Mode, Role, Term, apply_all};
use gainsay_kit::generate::{Generate, Table, recent_first, smaller, when};

use super::features::NearMiss;
use super::scope::{Generator, SMALLEST, Typed, name_for, product, written};

impl Generator<'_> {
    pub(super) fn kind(&mut self, size: i32) -> Option<Term> {
        if size <= 0 || !self.choices.chance(size as u32, 4) {
            return Some(Expr::Star.into());
        }
        let domain = self.classifier(size, 1)?;
        let codomain = self.under_one(Mode::Kept, &domain, |this| this.kind(size / 2))?;
        Some(product(Mode::Kept, domain, codomain))
    }

    /// A type, or with a chance of `kinds` in 5 a kind.
    pub(super) fn classifier(&mut self, size: i32, kinds: u32) -> Option<Term> {
        if self.choices.chance(kinds, 5) { self.kind(size.min(3) - 1) } else { self.ty(size - 1) }
    }

    pub(super) fn ty(&mut self, size: i32) -> Option<Term> {
        self.inhabit_kind(&Expr::Star.into(), size)
    }

    /// A type of the given kind.
    pub(super) fn inhabit_kind(&mut self, kind: &Term, size: i32) -> Option<Term> {
        let is_star = **kind == Expr::Star;
        let rules: Table<'_, Self, _> = &[
            ("named", when(size > SMALLEST, 8), &|this| this.named(kind, size, |_| true)),
            ("function", when(!is_star, 8), &|this| {
                let Expr::Product(_, _, domain, rest) = &**kind else { return this.equation(size) };
                let stated = this.disguised(&written(domain)?);
                let body = this.under_one(Mode::Kept, &stated, |this| this.inhabit_kind(rest, size))?;
                Some(Expr::Lambda(Mode::Kept, name_for(domain), Some(stated), body).into())
            }),
            ("product", when(is_star, 2 * size.clamp(0, 6) as u32), &|this| {
                let domain = this.classifier(1 + size / 2, 1)?;
                let (mode, domain) = (this.mode_for(&domain), this.disguised(&domain));
                let codomain = this.under_one(mode, &domain, |this| this.ty(size - 1))?;
                Some(product(mode, domain, codomain))
            }),
            ("equation", when(is_star && size > 0, self.features.equations), &|this| this.equation(size)),
        ];
        self.goal("type", |this| this.by_any(rules))
    }

    pub(super) fn of_datatype(&mut self, size: i32) -> Option<Term> {
        self.named(&Expr::Star.into(), size, |role| matches!(role, Role::Datatype(_)))
    }

    /// A type variable, applied until it has the given kind.
    fn named(&mut self, kind: &Term, size: i32, wanted: fn(&Role) -> bool) -> Option<Term> {
        let candidates = self.variables().filter(|(_, entry)| entry.classifier.is_kind() && wanted(&entry.role));
        let candidates = candidates.map(|(index, _)| index).collect();
        let index = recent_first(self.choices, candidates)?;
        self.saturate(self.variable(index)?, kind, size)
    }

    pub(super) fn saturate(&mut self, (mut ty, mut kind): Typed, goal: &Term, size: i32) -> Option<Term> {
        while !self.checker.types_convert(&kind, goal).ok()? {
            let Expr::Product(_, _, domain, rest) = &*kind.clone() else { return None };
            let argument = self.erased(|this| this.of_classifier(domain, smaller(size, 1)))?;
            kind = self.instantiate(rest, domain, &argument)?;
            ty = apply_all(ty, [(Flavour::of(Mode::Kept, domain), argument)]);
        }
        Some(ty)
    }

    /// A type for a kind, or a term for a type.
    pub(super) fn of_classifier(&mut self, classifier: &Term, size: i32) -> Option<Term> {
        if !classifier.is_kind() {
            return self.inhabit(classifier, size);
        }
        let kind = if self.near_miss(NearMiss::Kinding) { self.kind(4)? } else { classifier.clone() };
        self.inhabit_kind(&kind, size.min(3))
    }

    /// What to write for `classifier`: as a near miss, something that does not have the kind ★.
    pub(super) fn annotation(&mut self, classifier: &Term) -> Option<Term> {
        let classifier = written(classifier)?;
        if classifier.is_kind() || !self.near_miss(NearMiss::Kinding) {
            return Some(self.disguised(&classifier));
        }
        let Expr::Apply(flavour, function, _) = &*self.under_a_redex(&classifier)? else { return None };
        let misfit = if *flavour == Flavour::Type { self.synthesise(0)?.0 } else { self.ty(0)? };
        Some(Expr::Apply(*flavour, function.clone(), misfit).into())
    }

    /// Often `classifier` itself, and sometimes a β-expansion of it.
    fn disguised(&mut self, classifier: &Term) -> Term {
        if !self.choices.chance(self.features.disguises, 8) {
            return classifier.clone();
        }
        let expanded = match &**classifier {
            Expr::Product(Mode::Kept, _, domain, rest) if classifier.is_kind() && !domain.is_kind() => {
                self.under_a_redex(domain).map(|domain| product(Mode::Kept, domain, rest.clone()))
            }
            _ if classifier.is_kind() => None,
            _ if self.choices.chance(1, 2) => self.under_a_redex(classifier),
            _ => {
                let named = self.identity.map(|level| Term::at_level(level, self.depth()));
                Some(apply_all(named.unwrap_or_else(identity), [(Flavour::Type, classifier.clone())]))
            }
        };
        expanded.unwrap_or_else(|| classifier.clone())
    }

    /// `(λ x : C . ty) s`.
    fn under_a_redex(&mut self, ty: &Term) -> Option<Term> {
        let domain = self.classifier(0, 1)?;
        let argument = self.erased(|this| this.of_classifier(&domain, 0))?;
        let flavour = Flavour::of(Mode::Kept, &domain);
        let function = Expr::Lambda(Mode::Kept, name_for(&domain), Some(domain), ty.shift(1));
        Some(apply_all(function.into(), [(flavour, argument)]))
    }
}

/// `λ A : ★ . A`.
pub(super) fn identity() -> Term {
    let star = Term::new(Expr::Star);
    Expr::Lambda(Mode::Kept, name_for(&star), Some(star), Term::variable(0)).into()
}
