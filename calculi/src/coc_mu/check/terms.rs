//! `Γ ⊢ E : T`: Figures 3 and 6, and (Let) of Figure 8.

use gainsay_engine::Diagnostic;
use gainsay_kit::{Judge, Judged, Name, Typing, Variable};

use super::Checker;
use crate::coc_mu::{Expr, Language, Premise, Rule, Term};

impl Checker<'_> {
    pub(super) fn derive(&mut self, term: &Term) -> Judged<(Rule, Term)> {
        let bind = |name: &Name, ty: &Term| [Variable::new(name, ty)];
        match &**term {
            Expr::Star => Ok((Rule::Ax, Expr::Square.into())),
            Expr::Square => Err(self.error(Rule::Ax, term, "□ has no type")),
            Expr::Escaped(name) => Err(self.error(Rule::Var, term, format!("`{name}` is outside its scope"))),
            Expr::Variable(index) => {
                let ty = self.declared_type(Rule::Var, term, *index)?;
                let by = if self.probe.on(Premise::WeakeningShifts) { index.0 + 1 } else { 1 };
                Ok((if index.0 == 0 { Rule::Var } else { Rule::Weak }, ty.shift(by)))
            }
            Expr::Pi(name, domain, codomain) => {
                self.sort_of(domain, Rule::Pi)?;
                Ok((Rule::Pi, self.under(bind(name, domain), |checker| checker.sort_of(codomain, Rule::Pi))?))
            }
            // A type that is inferred is □ or has a sort, so the product is well formed unless its codomain is □.
            Expr::Lambda(name, domain, body) => {
                self.sort_of(domain, Rule::Lam)?;
                let codomain = self.under(bind(name, domain), |checker| checker.infer(body))?;
                let message = "the body of a λ cannot be a kind";
                self.premise(Premise::AbstractionHasProduct, *codomain != Expr::Square, Rule::Lam, body, message)?;
                Ok((Rule::Lam, Expr::Pi(name.clone(), domain.clone(), codomain).into()))
            }
            Expr::Apply(function, argument) => {
                let mut ty = self.infer(function)?;
                if !matches!(*ty, Expr::Pi(..)) {
                    ty = self.normal(function, &ty)?;
                }
                let Expr::Pi(_, domain, codomain) = &*ty else {
                    return Err(self.misshapen(Rule::App, function, &ty, "a product"));
                };
                let actual = self.infer(argument)?;
                self.agree_if(Premise::ArgumentHasDomainType, Rule::App, [argument, &actual, domain])?;
                Ok((Rule::App, self.substitute(term, codomain, std::slice::from_ref(argument))?))
            }
            Expr::Mu(..) | Expr::Fold(..) | Expr::Unfold(_) | Expr::Beta(_) if self.language == Language::Plain => {
                Err(self.error(Rule::Mu, term, "λC has no `μ`, `fold`, `unfold` or `beta`"))
            }
            // The sort is *, since `x : □` cannot enter an environment.
            Expr::Mu(name, body) => {
                let star = Expr::Star.into();
                self.under(bind(name, &star), |checker| {
                    let sort = checker.infer(body)?;
                    checker.agree_if(Premise::RecursiveBodyIsType, Rule::Mu, [body, &sort, &star])
                })?;
                Ok((Rule::Mu, star))
            }
            Expr::Fold(ty, folded) => {
                let Expr::Mu(_, body) = &**ty else {
                    return Err(self.error(Rule::Fold, ty, "this is not a recursive type"));
                };
                self.require(Premise::FoldTypeIsWellFormed, |checker| checker.sort_of(ty, Rule::Fold))?;
                let (unrolled, actual) = (self.substitute(term, body, std::slice::from_ref(ty))?, self.infer(folded)?);
                self.agree_if(Premise::FoldedHasUnrolledType, Rule::Fold, [folded, &actual, &unrolled])?;
                Ok((Rule::Fold, ty.clone()))
            }
            Expr::Unfold(operand) => {
                let ty = self.infer(operand)?;
                let Expr::Mu(_, body) = &*ty else {
                    return Err(self.misshapen(Rule::Unfold, operand, &ty, "a recursive type"));
                };
                let unrolled = self.substitute(term, body, std::slice::from_ref(&ty))?;
                self.sort_of(&unrolled, Rule::Unfold)?;
                Ok((Rule::Unfold, unrolled))
            }
            Expr::Beta(operand) => {
                let ty = self.infer(operand)?;
                let step = self.step(term, &ty)?;
                let reduct = step.ok_or_else(|| self.misshapen(Rule::Beta, operand, &ty, "one that takes a step"))?;
                self.sort_of(&reduct, Rule::Beta)?;
                Ok((Rule::Beta, reduct))
            }
            Expr::Let(..) | Expr::Case(..) if self.language != Language::MuCase => {
                Err(self.error(Rule::Case, term, "λCμ has no `let` or `case`"))
            }
            Expr::Let(name, ty, bound, body) => {
                self.sort_of(ty, Rule::Let)?;
                let actual = self.infer(bound)?;
                self.agree_if(Premise::BoundHasStatedType, Rule::Let, [bound, &actual, ty])?;
                let result = self.under(bind(name, ty), |checker| checker.infer(body))?;
                let message = "the body of a `let` cannot be a kind";
                self.premise(Premise::LetBodyIsNotKind, *result != Expr::Square, Rule::Let, body, message)?;
                let escaped = || Expr::Escaped(name.clone()).into();
                let value = if self.probe.on(Premise::LetSubstitutes) { bound.clone() } else { escaped() };
                Ok((Rule::Let, self.substitute(term, &result, &[value])?))
            }
            Expr::Case(scrutinee, alternatives) => Ok((Rule::Case, self.case(term, scrutinee, alternatives)?)),
        }
    }

    fn misshapen(&self, rule: Rule, term: &Term, ty: &Term, wanted: &str) -> Diagnostic {
        self.ill_typed(rule, [term, ty], &format!("this term's type is not {wanted}"))
    }
}
