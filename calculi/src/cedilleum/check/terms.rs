//! Figure 8: `Γ ⊢⇑ t : T` and `Γ ⊢⇓ t : T`. A rule that serves both takes the type to check against, if there is one.

use gainsay_engine::{Class, Diagnostic};
use gainsay_kit::{Judge, Judged, Name, deep};

use super::{Checker, Entry};
use crate::cedilleum::{Expr, Flavour, Mode, Premise, Rule, Term, erase};

/// Whether the memo holds the type that `term` infers, rather than one that it was checked against.
fn infers(term: &Term) -> bool {
    matches!(**term, Expr::Apply(..) | Expr::Chi(..))
}

impl Checker<'_> {
    pub fn infer(&mut self, term: &Term) -> Judged<Term> {
        self.judge(term, None)
    }

    pub fn check(&mut self, term: &Term, expected: &Term) -> Judged<()> {
        self.judge(term, Some(expected)).map(drop)
    }

    /// Gives the type: `expected`, if there is one.
    pub(super) fn judge(&mut self, term: &Term, expected: Option<&Term>) -> Judged<Term> {
        let serves = |ty: &Term| !ty.is_kind() && expected.map_or(infers(term), |expected| expected == ty);
        if let Some(ty) = self.context.recall(term).filter(serves) {
            return Ok(ty);
        }
        let judgment = self.probe.open();
        let ty = self.derive(term, expected);
        if let Ok(ty) = &ty
            && expected.is_some()
            && !infers(term)
        {
            self.context.keep(term, ty);
        }
        let relation = if expected.is_some() { "⇓" } else { "⇑" };
        self.probe.close(judgment, ty.is_ok(), || self.sequent(term, relation, expected.or(ty.as_ref().ok())));
        ty
    }

    fn derive(&mut self, term: &Term, expected: Option<&Term>) -> Judged<Term> {
        self.burn(term, 1)?;
        let (rule, inferred) = deep(|| self.by_typing_rule(term, expected))?;
        self.probe.conclude(rule);
        let Some(inferred) = inferred else {
            return expected
                .cloned()
                .ok_or_else(|| self.error(rule, term, "the type of this cannot be inferred; state it with χ"));
        };
        if infers(term) {
            self.context.keep(term, &inferred);
        }
        if let Some(observer) = self.observer.take() {
            let observed = observer(self, term, &inferred);
            self.observer = Some(observer);
            observed?;
        }
        expected.map_or(Ok(()), |expected| self.types_agree(term, &inferred, expected))?;
        Ok(expected.cloned().unwrap_or(inferred))
    }

    /// The rule, and the type that it infers: none if it has checked against `expected`, or needs to.
    fn by_typing_rule(&mut self, term: &Term, expected: Option<&Term>) -> Judged<(Rule, Option<Term>)> {
        match &**term {
            Expr::Variable(index) => {
                let ty = self.classifier(term, *index)?;
                if ty.is_kind() {
                    Err(self.error(Rule::Variable, term, "this is a type, not a term"))
                } else {
                    Ok((Rule::Variable, Some(ty)))
                }
            }
            Expr::Lambda(Mode::Kept, name, None, body) => {
                Ok((Rule::Lambda, self.abstraction(Rule::Lambda, term, (Mode::Kept, name, body), expected)?))
            }
            Expr::Lambda(Mode::Kept, name, Some(domain), body) => {
                if domain.is_kind() {
                    return Err(self.error(Rule::AnnotatedLambda, domain, "a term takes a type by Λ, not λ"));
                }
                Ok((Rule::AnnotatedLambda, self.annotated_abstraction((Mode::Kept, name, body), domain, expected)?))
            }
            Expr::Lambda(Mode::Erased, name, None, body) => {
                let ty = self.abstraction(Rule::ErasedLambda, term, (Mode::Erased, name, body), expected)?;
                if expected.is_some() {
                    self.is_unused(Rule::ErasedLambda, term, name, body)?;
                }
                Ok((Rule::ErasedLambda, ty))
            }
            Expr::Lambda(Mode::Erased, name, Some(domain), body) => {
                let ty = self.annotated_abstraction((Mode::Erased, name, body), domain, expected)?;
                self.is_unused(Rule::AnnotatedErasedLambda, term, name, body)?;
                Ok((Rule::AnnotatedErasedLambda, ty))
            }
            Expr::Apply(flavour, function, argument) => {
                self.application(*flavour, function, argument).map(|(rule, ty)| (rule, Some(ty)))
            }
            Expr::Let(name, classifier, bound, body) => {
                let entry = self.definition(name, classifier.as_ref(), bound)?;
                let rule = match classifier {
                    None => Rule::Let,
                    Some(kind) if kind.is_kind() => Rule::TypeLet,
                    Some(_) => Rule::AnnotatedLet,
                };
                let (domain, inside) = (entry.classifier.clone(), expected.map(|ty| ty.shift(1)));
                let ty = self.under([entry], |checker| checker.judge(body, inside.as_ref()))?;
                let ty = match expected {
                    Some(_) => None,
                    None if self.probe.on(Premise::LetSubstitutes) => Some(self.instantiate(&ty, &domain, bound)?),
                    None => Some(self.substitute(&ty, &[Expr::Escaped(name.clone()).into()])?),
                };
                Ok((rule, ty))
            }
            Expr::Chi(ty, inner) => {
                self.require(Premise::ChiKindsItsType, |checker| checker.check_kind(ty, &Expr::Star.into()))?;
                self.check(inner, ty).map(|()| (Rule::Chi, Some(ty.clone())))
            }
            Expr::Rho(proof, inner) => self.rho(term, proof, inner).map(|ty| (Rule::Rho, Some(ty))),
            Expr::Beta(witness) => self.beta(term, witness.as_ref(), expected).map(|()| (Rule::Beta, None)),
            Expr::Sym(proof) => self.symmetry(term, proof, expected).map(|ty| (Rule::Sym, Some(ty))),
            Expr::Phi(proof, typed, untyped) => {
                self.phi(proof, typed, untyped, expected).map(|ty| (Rule::Phi, expected.is_none().then_some(ty)))
            }
            Expr::Delta(proof) => self
                .require(Premise::DeltaHasProof, |checker| checker.check(proof, &Expr::absurdity()))
                .map(|()| (Rule::Delta, None)),
            Expr::Match(matching) => {
                let rule = if matching.recursion.is_some() { Rule::Mu } else { Rule::MuPrime };
                Ok((rule, self.matching(term, matching, expected)?))
            }
            Expr::Twin(abstracted, constructor) => {
                Ok((Rule::Variable, Some(self.constructor_type(constructor, &self.family_of(term, abstracted)?)?)))
            }
            Expr::Theta(_) => {
                let message = "θ has no typing rule: the specification leaves its premises as `??`";
                Err(Diagnostic::new(Class::Type, "θ", term.span(), message))
            }
            Expr::Hole => Err(self.hole(term, expected)),
            Expr::Escaped(name) => Err(self.error(Rule::Variable, term, format!("`{name}` is outside its scope"))),
            Expr::Star | Expr::Product(..) | Expr::Equal(..) => {
                Err(self.error(Rule::Variable, term, "this is not a term"))
            }
        }
    }

    /// A λ or a Λ with no annotation, which only checks.
    fn abstraction(
        &mut self,
        rule: Rule,
        term: &Term,
        (mode, name, body): (Mode, &Name, &Term),
        expected: Option<&Term>,
    ) -> Judged<Option<Term>> {
        let Some(product) = expected else { return Ok(None) };
        match &*self.whnf(product)? {
            Expr::Product(other, _, domain, codomain) if *other == mode => {
                self.under([Entry::variable(name, domain)], |checker| checker.check(body, codomain)).map(|()| None)
            }
            _ => {
                let error = self.error(rule, term, "a term of this form cannot have the type that is expected");
                Err(error.note(format!("expected {}", self.show(product))))
            }
        }
    }

    /// A λ or a Λ with its domain. It checks against a product of its own mode, and otherwise synthesises one.
    fn annotated_abstraction(
        &mut self,
        (mode, name, body): (Mode, &Name, &Term),
        stated: &Term,
        expected: Option<&Term>,
    ) -> Judged<Option<Term>> {
        self.domain(stated)?;
        let variable = [Entry::variable(name, stated)];
        match expected.map(|ty| self.whnf(ty)).transpose()?.as_deref() {
            Some(Expr::Product(other, _, domain, codomain)) if *other == mode => {
                self.types_agree(stated, stated, domain)?;
                self.under(variable, |checker| checker.check(body, codomain)).map(|()| None)
            }
            _ => {
                let codomain = self.under(variable, |checker| checker.infer(body))?;
                Ok(Some(Expr::Product(mode, name.clone(), stated.clone(), codomain).into()))
            }
        }
    }

    /// `x ∉ FV(|body|)`, for the variable of the Λ `term`.
    fn is_unused(&self, rule: Rule, term: &Term, name: &Name, body: &Term) -> Judged<()> {
        self.burn(term, body.nodes())?;
        if self.probe.premise(Premise::ErasedVariableIsUnused, !(body.mentions(0) && erase(body).mentions(0))) {
            return Ok(());
        }
        Err(self.error(rule, term, format!("the erased variable `{name}` is used at run time")))
    }

    fn application(&mut self, flavour: Flavour, function: &Term, argument: &Term) -> Judged<(Rule, Term)> {
        let rule = match flavour {
            Flavour::Explicit => Rule::Apply,
            Flavour::Erased => Rule::ApplyErased,
            Flavour::Type => Rule::ApplyType,
        };
        let ty = self.infer(function)?;
        match &*self.whnf(&ty)? {
            Expr::Product(mode, _, domain, codomain) if Flavour::of(*mode, domain) == flavour => {
                match flavour {
                    Flavour::Type => self.check_kind(argument, domain)?,
                    _ => self.require(Premise::ArgumentHasDomainType, |checker| checker.check(argument, domain))?,
                }
                Ok((rule, self.instantiate(codomain, domain, argument)?))
            }
            _ => Err(self.misapplied(rule, argument, flavour, &ty)),
        }
    }
}
