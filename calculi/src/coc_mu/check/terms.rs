//! `Γ ⊢ E : T`: Figures 3 and 6, and (Let) of Figure 8.

use gainsay_engine::{Diagnostic, Probe};

use super::{Checker, out_of_fuel};
use crate::coc_mu::reference::Reference;
use crate::coc_mu::{Kind, Language, Premise, Rule, Term};
use crate::shared::{Name, deep, lambda};

impl Checker<'_> {
    pub fn infer(&mut self, term: &Term) -> Result<Term, Diagnostic> {
        self.fuel.burn(1).map_err(|_| out_of_fuel(term))?;
        if let Some(ty) = self.memo.recall(term) {
            return Ok(ty);
        }
        let judgment = self.probe.open();
        let ty = deep(|| self.by_rule(term)).inspect(|(rule, _)| self.probe.conclude(*rule)).map(|(_, ty)| ty);
        ty.iter().for_each(|ty| self.memo.keep(term, ty));
        self.probe.close(judgment, ty.is_ok(), || {
            let entry = |level: usize| (&self.context[level].name, &self.context[level].ty);
            lambda::judgment(&self.language, (self.context.len(), entry), term, ty.as_ref().ok())
        });
        ty
    }

    fn by_rule(&mut self, term: &Term) -> Result<(Rule, Term), Diagnostic> {
        let bind = |name: &Name, ty: &Term| [(name.clone(), ty.clone())];
        match &**term {
            Kind::Star => Ok((Rule::Ax, Kind::Square.into())),
            Kind::Square => Err(self.error(Rule::Ax, term, "□ has no type")),
            Kind::Escaped(name) => Err(self.error(Rule::Var, term, format!("`{name}` is outside its scope"))),
            Kind::Variable(index) => {
                let level = index.level(self.context.len() as u32);
                let level = level.ok_or_else(|| self.error(Rule::Var, term, "this variable is not in scope"))?;
                let ty = &self.context[level.0 as usize].ty;
                self.fuel.burn(ty.nodes() as u64).map_err(|_| out_of_fuel(term))?;
                let by = if self.probe.on(Premise::WeakeningShifts) { index.0 + 1 } else { 1 };
                Ok((if index.0 == 0 { Rule::Var } else { Rule::Weak }, ty.shift(by)))
            }
            Kind::Pi(name, domain, codomain) => {
                self.sort_of(domain, Rule::Pi)?;
                Ok((Rule::Pi, self.under(&bind(name, domain), |checker| checker.sort_of(codomain, Rule::Pi))?))
            }
            // A type that is inferred is □ or has a sort, so the product is well formed unless its codomain is □.
            Kind::Lambda(name, domain, body) => {
                self.sort_of(domain, Rule::Lam)?;
                let codomain = self.under(&bind(name, domain), |checker| checker.infer(body))?;
                let message = "the body of a λ cannot be a kind";
                self.premise(Premise::AbstractionHasProduct, *codomain != Kind::Square, Rule::Lam, body, message)?;
                Ok((Rule::Lam, Kind::Pi(name.clone(), domain.clone(), codomain).into()))
            }
            Kind::Apply(function, argument) => {
                let mut ty = self.infer(function)?;
                if !matches!(*ty, Kind::Pi(..)) {
                    ty = self.convert(function, &ty)?;
                }
                let Kind::Pi(_, domain, codomain) = &*ty else {
                    return Err(self.misshapen(Rule::App, function, &ty, "a product"));
                };
                let actual = self.infer(argument)?;
                self.require(Premise::ArgumentHasDomainType, |checker| {
                    checker.agree(argument, &actual, domain, Rule::App)
                })?;
                Ok((Rule::App, self.instantiate(term, codomain, std::slice::from_ref(argument))?))
            }
            // The sort is *, since `x : □` cannot enter an environment.
            Kind::Mu(name, body) => {
                let star = Kind::Star.into();
                self.under(&bind(name, &star), |checker| {
                    let sort = checker.infer(body)?;
                    checker.require(Premise::RecursiveBodyIsType, |checker| checker.agree(body, &sort, &star, Rule::Mu))
                })?;
                Ok((Rule::Mu, star))
            }
            Kind::Fold(ty, folded) => {
                let Kind::Mu(_, body) = &**ty else {
                    return Err(self.error(Rule::Fold, ty, "this is not a recursive type"));
                };
                self.require(Premise::FoldTypeIsWellFormed, |checker| checker.sort_of(ty, Rule::Fold))?;
                let (unrolled, actual) = (self.instantiate(term, body, std::slice::from_ref(ty))?, self.infer(folded)?);
                self.require(Premise::FoldedHasUnrolledType, |checker| {
                    checker.agree(folded, &actual, &unrolled, Rule::Fold)
                })?;
                Ok((Rule::Fold, ty.clone()))
            }
            Kind::Unfold(operand) => {
                let ty = self.infer(operand)?;
                let Kind::Mu(_, body) = &*ty else {
                    return Err(self.misshapen(Rule::Unfold, operand, &ty, "a recursive type"));
                };
                let unrolled = self.instantiate(term, body, std::slice::from_ref(&ty))?;
                self.sort_of(&unrolled, Rule::Unfold)?;
                Ok((Rule::Unfold, unrolled))
            }
            Kind::Beta(operand) => {
                let (ty, unrecorded) = (self.infer(operand)?, Probe::fresh(self.probe));
                let reference = Reference { language: self.language, probe: &unrecorded, fuel: self.fuel };
                let step = reference.step(&ty).map_err(|_| out_of_fuel(term))?;
                let (_, reduct) =
                    step.ok_or_else(|| self.misshapen(Rule::Beta, operand, &ty, "one that takes a step"))?;
                self.sort_of(&reduct, Rule::Beta)?;
                Ok((Rule::Beta, reduct))
            }
            Kind::Let(..) | Kind::Case(..) if self.language != Language::MuCase => {
                Err(self.error(Rule::Case, term, "λCμ has no `let` or `case`"))
            }
            Kind::Let(name, ty, bound, body) => {
                self.sort_of(ty, Rule::Let)?;
                let actual = self.infer(bound)?;
                self.require(Premise::BoundHasStatedType, |checker| checker.agree(bound, &actual, ty, Rule::Let))?;
                let result = self.under(&bind(name, ty), |checker| checker.infer(body))?;
                let message = "the body of a `let` cannot be a kind";
                self.premise(Premise::LetBodyIsNotKind, *result != Kind::Square, Rule::Let, body, message)?;
                let value = if self.probe.on(Premise::LetSubstitutes) {
                    bound.clone()
                } else {
                    Kind::Escaped(name.clone()).into()
                };
                Ok((Rule::Let, self.instantiate(term, &result, &[value])?))
            }
            Kind::Case(scrutinee, alternatives) => Ok((Rule::Case, self.case(term, scrutinee, alternatives)?)),
        }
    }

    fn misshapen(&self, rule: Rule, term: &Term, ty: &Term, wanted: &str) -> Diagnostic {
        self.error(rule, term, format!("this term's type is not {wanted}"))
            .note(format!("its type is {}", self.show(ty)))
    }
}
