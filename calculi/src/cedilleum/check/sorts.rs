//! Figure 7: `Γ ⊢ C : S`.

use gainsay_engine::Diagnostic;
use gainsay_kit::{Judge, Judged, deep};

use super::{Checker, Entry};
use crate::cedilleum::{Expr, Flavour, Mode, Premise, Rule, Term};

impl Checker<'_> {
    /// `Γ ⊢ K : □`.
    pub(super) fn kind(&mut self, kind: &Term) -> Judged<()> {
        self.burn(kind, 1)?;
        match &**kind {
            Expr::Star => {
                self.probe.fire(Rule::SortStar);
                Ok(())
            }
            Expr::Product(Mode::Kept, name, domain, codomain) => deep(|| {
                self.domain(domain)?;
                self.under([Entry::variable(name, domain)], |checker| checker.kind(codomain))
            }),
            Expr::Hole => Err(self.hole(kind, None)),
            _ => Err(self.error(Rule::SortPi, kind, "this is not a kind")),
        }
    }

    /// `Γ ⊢ C : S`, for the classifier of a variable.
    pub(super) fn domain(&mut self, classifier: &Term) -> Judged<()> {
        if classifier.is_kind() { self.kind(classifier) } else { self.proper_type(classifier).map(drop) }
    }

    /// `Γ ⊢ T : K`, where `K` ought to be ★. Gives `K`.
    pub(super) fn proper_type(&mut self, ty: &Term) -> Judged<Term> {
        let star = Expr::Star.into();
        let kind = if **ty == Expr::Hole { Err(self.hole(ty, Some(&star))) } else { self.kind_of(ty) }?;
        self.require(Premise::TypesHaveKindStar, |checker| checker.kinds_agree(ty, &kind, &star))?;
        Ok(kind)
    }

    pub fn check_kind(&mut self, ty: &Term, expected: &Term) -> Judged<()> {
        let kind = if **ty == Expr::Hole { Err(self.hole(ty, Some(expected))) } else { self.kind_of(ty) }?;
        self.kinds_agree(ty, &kind, expected)
    }

    /// `Γ ⊢ T : K`.
    pub fn kind_of(&mut self, ty: &Term) -> Judged<Term> {
        self.burn(ty, 1)?;
        if let Some(kind) = self.context.recall(ty).filter(|kind| kind.is_kind()) {
            return Ok(kind);
        }
        let judgment = self.probe.open();
        let kind = deep(|| self.by_sorting_rule(ty)).inspect(|(rule, _)| self.probe.conclude(*rule)).map(|(_, it)| it);
        if let Ok(kind) = &kind {
            self.context.keep(ty, kind);
        }
        self.probe.close(judgment, kind.is_ok(), || self.sequent(ty, ":", kind.as_ref().ok()));
        kind
    }

    fn by_sorting_rule(&mut self, ty: &Term) -> Judged<(Rule, Term)> {
        match &**ty {
            Expr::Variable(index) => {
                let kind = self.classifier(ty, *index)?;
                if kind.is_kind() {
                    Ok((Rule::SortVariable, kind))
                } else {
                    Err(self.error(Rule::SortVariable, ty, "this is a term, not a type"))
                }
            }
            Expr::Product(Mode::Kept, _, domain, _) if domain.is_kind() => {
                Err(self.error(Rule::SortPi, ty, "a type cannot take a type by Π or ➔; use ∀"))
            }
            Expr::Product(Mode::Kept, name, domain, codomain) => {
                self.domain(domain)?;
                let kind = self.under([Entry::variable(name, domain)], |checker| checker.proper_type(codomain))?;
                Ok((Rule::SortPi, self.substitute(&kind, &[Expr::Escaped(name.clone()).into()])?))
            }
            Expr::Product(Mode::Erased, name, domain, codomain) => {
                self.domain(domain)?;
                let star = Expr::Star.into();
                self.under([Entry::variable(name, domain)], |checker| checker.check_kind(codomain, &star))?;
                Ok((Rule::SortForall, star))
            }
            Expr::Equal(left, right) => {
                [left, right].into_iter().try_for_each(|side| self.untyped(side, Rule::SortEqual))?;
                Ok((Rule::SortEqual, Expr::Star.into()))
            }
            Expr::Lambda(Mode::Kept, name, Some(domain), body) => {
                self.domain(domain)?;
                let kind = self.under([Entry::variable(name, domain)], |checker| checker.kind_of(body))?;
                Ok((Rule::SortLambda, Expr::Product(Mode::Kept, name.clone(), domain.clone(), kind).into()))
            }
            Expr::Lambda(..) => {
                Err(self.error(Rule::SortLambda, ty, "a function on types is a λ with its variable's classifier"))
            }
            Expr::Apply(flavour, family, argument) => {
                let kind = self.kind_of(family)?;
                let rule = if *flavour == Flavour::Type { Rule::SortApplyType } else { Rule::SortApplyTerm };
                match &*kind {
                    Expr::Product(mode, _, domain, codomain) if Flavour::of(*mode, domain) == *flavour => {
                        if domain.is_kind() {
                            self.check_kind(argument, domain)?
                        } else {
                            self.check(argument, domain)?
                        }
                        Ok((rule, self.instantiate(codomain, domain, argument)?))
                    }
                    _ => Err(self.misapplied(rule, argument, *flavour, &kind)),
                }
            }
            Expr::Hole => Err(self.hole(ty, None)),
            Expr::Escaped(name) => Err(self.error(Rule::SortVariable, ty, format!("`{name}` is outside its scope"))),
            _ => Err(self.error(Rule::SortVariable, ty, "this is not a type")),
        }
    }

    pub(super) fn misapplied(&self, rule: Rule, argument: &Term, flavour: Flavour, function: &Term) -> Diagnostic {
        let given = match flavour {
            Flavour::Explicit => "a term",
            Flavour::Erased => "an erased term",
            Flavour::Type => "a type",
        };
        let error = self.error(rule, argument, format!("this is given as {given} to something that does not take one"));
        error.note(format!("its classifier is {}", self.show(function)))
    }
}
