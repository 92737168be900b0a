//! Checking expressions (Figures 3.1 and 5.6), inferring their types (Figure 3.2), and types (Figure 3.3).

use super::evaluate::WORTH_KEEPING;
use super::signature::Kind;
use super::value::{Atom, Environment, Generic, Stack, Value};
use super::{Checker, Checking, type_error};
use crate::mugda::syntax::{Expr, Term};
use crate::mugda::{Premise, Rule};
use gainsay_kit::{Name, sequent};

/// `ρ` and `Γ`: the value of each variable in scope, and its name and type.
#[derive(Clone, Default)]
pub struct Context {
    pub values: Environment,
    pub types: Stack<(Name, Value)>,
}

impl Context {
    #[must_use]
    pub fn with(&self, name: &Name, value: impl Into<Value>, ty: Value) -> Self {
        Self { values: self.values.with(value.into()), types: self.types.with((name.clone(), ty)) }
    }

    /// The names of the variables, outermost first.
    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.types.iter().map(|(name, _)| name).collect::<Vec<_>>().into_iter().rev()
    }
}

impl Checker<'_> {
    /// `context` with a fresh generic value of the type `domain`.
    pub(super) fn assume(&self, context: &Context, name: &Name, domain: &Term) -> Checking<Context> {
        Ok(context.with(name, self.evaluator.fresh(), self.evaluator.evaluate(domain, &context.values)?))
    }

    /// The context of a function type's codomain. A domain is not evaluated unless its variable is used.
    fn under_arrow(&self, context: &Context, name: &Name, domain: &Term, codomain: &Term) -> Checking<Context> {
        if codomain.mentions(0) {
            self.assume(context, name, domain)
        } else {
            Ok(context.with(name, self.evaluator.fresh(), Value::SET))
        }
    }

    /// `k;ρ;Γ ⊢ A Type`.
    pub fn is_type(&self, context: &Context, term: &Term) -> Checking<()> {
        let judgment = self.probe.open();
        let checked = self.by_type_rule(context, term);
        self.probe.close(judgment, checked.is_ok(), || self.sequent(context, term, "Type", Some(String::new())));
        checked
    }

    /// `k;ρ;Γ ⊢ e ⇇ v`.
    pub fn check(&self, context: &Context, term: &Term, expected: &Value) -> Checking<()> {
        let judgment = self.probe.open();
        let checked = self.by_checking_rule(context, term, expected);
        self.probe
            .close(judgment, checked.is_ok(), || self.sequent(context, term, "⇇", Some(self.show(context, expected))));
        checked
    }

    /// `k;ρ;Γ ⊢ e ⇉ v`.
    fn infer(&self, context: &Context, term: &Term) -> Checking<Value> {
        // The type of a closed term is the same in every context.
        let place = || if term.loose() == 0 { 0 } else { context.types.address() };
        let key = (self.follows_reducts && term.nodes() >= WORTH_KEEPING).then(|| (place(), term.clone()));
        if let Some(ty) = key.as_ref().and_then(|key| Some(self.inferred.borrow().get(key)?.0.clone())) {
            return Ok(ty);
        }
        let judgment = self.probe.open();
        let ty = self.by_inference_rule(context, term);
        if let (Some(key), Ok(ty)) = (key, &ty) {
            self.inferred.borrow_mut().insert(key, (ty.clone(), context.clone()));
        }
        let shown = || ty.as_ref().ok().map(|ty| self.show(context, ty));
        self.probe.close(judgment, ty.is_ok(), || self.sequent(context, term, "⇉", shown()));
        ty
    }

    /// It shows the variables that `term` mentions, since others may have no type: see [`Self::under_arrow`].
    fn sequent(&self, context: &Context, term: &Term, relation: &str, ty: Option<String>) -> String {
        let types = (0..).zip(context.types.iter());
        let mut used: Vec<_> = types.filter(|&(index, _)| term.mentions(index)).collect();
        used.reverse();
        let entry = |level: usize| {
            let (index, (_, ty)) = used[level];
            format!("{} : {}", self.excerpt(context, &Term::variable(index)), self.show(context, ty))
        };
        sequent(used.len(), entry, &self.excerpt(context, term), relation, ty)
    }

    fn by_type_rule(&self, context: &Context, term: &Term) -> Checking<()> {
        match term.shape() {
            Expr::Set => self.probe.fire(Rule::TypeSet),
            Expr::Size => self.probe.fire(Rule::TypeSize),
            Expr::Pi(name, domain, codomain) => {
                self.probe.fire(Rule::TypePi);
                if !self.probe.premise(Premise::SizeNotAResult, *codomain.shape() != Expr::Size) {
                    return Err(type_error("TYPE-PI", codomain.span(), "a function may not return a size"));
                }
                term.descend(|| {
                    self.is_type(context, domain)?;
                    self.is_type(&self.under_arrow(context, name, domain, codomain)?, codomain)
                })?;
            }
            _ => {
                self.probe.fire(Rule::TypeSmall);
                self.check(context, term, &Value::SET)?;
            }
        }
        Ok(())
    }

    fn by_checking_rule(&self, context: &Context, term: &Term, expected: &Value) -> Checking<()> {
        let misfit = |rule, what: &str| {
            Err(type_error(rule, term.span(), format!("{what} cannot have type `{}`", self.show(context, expected))))
        };
        term.descend(|| match (term.shape(), expected) {
            (Expr::Ascribed(lambda, _), _) => self.check(context, lambda, expected),
            // CHK-LET
            (Expr::Let(name, ty, bound, body), _) => {
                self.check(&self.define(context, name, ty, bound)?, body, expected)
            }
            // CHK-LAM
            (Expr::Lambda(name, body), Value::Pi(pi)) => {
                self.probe.fire(Rule::ChkLam);
                if let Some(types) = self.lambda_types.borrow_mut().as_mut() {
                    types.push(self.evaluator.quote(expected, &context.values)?);
                }
                let variable: Generic = self.evaluator.fresh();
                let codomain = self.evaluator.instantiate(&pi.codomain, variable.into())?;
                self.check(&context.with(name, variable, pi.domain.clone()), body, &codomain)
            }
            (Expr::Lambda(..), _) => misfit("CHK-LAM", "a function"),
            // CHK-PI
            (Expr::Pi(name, domain, codomain), Value::Atom(Atom::Set)) => {
                self.probe.fire(Rule::ChkPi);
                self.check(context, domain, expected)?;
                self.check(&self.under_arrow(context, name, domain, codomain)?, codomain, expected)
            }
            (Expr::Pi(..), _) => misfit("CHK-PI", "a function type"),
            // CHK-SUCC
            (Expr::Successor(size), Value::Atom(Atom::Size)) => {
                self.probe.fire(Rule::ChkSucc);
                self.check(context, size, expected)
            }
            (Expr::Successor(_), _) => misfit("CHK-SUCC", "a size"),
            (Expr::Set, _) => misfit("CHK-INF", "`Set` is a large type, and"),
            (Expr::Size, _) if self.waived.sizes && expected.is(Atom::Set) => Ok(()),
            (Expr::Size, _) => misfit("CHK-INF", "`Size` is a large type, and"),
            // CHK-INF
            _ => {
                self.probe.fire(Rule::ChkInf);
                let found = self.infer(context, term)?;
                if self.evaluator.subtype(&found, expected)? {
                    return Ok(());
                }
                let (found, expected) = (self.show(context, &found), self.show(context, expected));
                Err(type_error("CHK-INF", term.span(), format!("expected type `{expected}`, found `{found}`")))
            }
        })
    }

    /// The premises of CHK-LET, and the context of its body.
    fn define(&self, context: &Context, name: &Name, ty: &Term, bound: &Term) -> Checking<Context> {
        self.probe.fire(Rule::ChkLet);
        let key = (self.follows_reducts && ty.loose() == 0 && bound.loose() == 0).then(|| [ty.clone(), bound.clone()]);
        if let Some([ty, value]) = key.as_ref().and_then(|key| self.defined.borrow().get(key).cloned()) {
            return Ok(context.with(name, value, ty));
        }
        self.is_type(context, ty)?;
        let ty = self.evaluator.evaluate(ty, &context.values)?;
        self.check(context, bound, &ty)?;
        // Evaluating a reduct's let would run the rest of the program again at every step, and few types need it.
        let value = match self.follows_reducts {
            true => Value::delayed(bound, &context.values),
            false => self.evaluator.evaluate(bound, &context.values)?,
        };
        self.defined.borrow_mut().extend(key.map(|key| (key, [ty.clone(), value.clone()])));
        Ok(context.with(name, value, ty))
    }

    fn by_inference_rule(&self, context: &Context, term: &Term) -> Checking<Value> {
        match term.shape() {
            // INF-VAR
            Expr::Variable(index) => {
                self.probe.fire(Rule::InfVar);
                let unbound = || type_error("INF-VAR", term.span(), "a variable is out of scope");
                context.types.get(index.0).map(|(_, ty)| ty.clone()).ok_or_else(unbound)
            }
            // INF-FUN, INF-CON, INF-DATA, INF-DEF
            Expr::Constant(constant) => {
                let entry = self.entry(constant, term.span())?;
                self.probe.fire(match entry.kind {
                    Kind::Function { .. } => Rule::InfFun,
                    Kind::Constructor(_) => Rule::InfCon,
                    Kind::Data(_) => Rule::InfData,
                    Kind::Let { .. } => Rule::InfDef,
                });
                Ok(entry.ty.clone())
            }
            // INF-INFTY
            Expr::Infinity => {
                self.probe.fire(Rule::InfInfty);
                Ok(Value::SIZE)
            }
            // INF-APP-I, INF-APP-II. An argument that the type does not mention is not evaluated.
            Expr::Apply(function, argument) => term.descend(|| {
                self.probe.fire(Rule::InfApp);
                let ty = self.infer(context, function)?;
                let Value::Pi(pi) = &ty else {
                    let message = format!("an expression of type `{}` is applied", self.show(context, &ty));
                    return Err(type_error("INF-APP", function.span(), message));
                };
                self.check(context, argument, &pi.domain)?;
                let needed = pi.codomain.is_dependent();
                let value = if needed { self.evaluator.evaluate(argument, &context.values)? } else { Value::SET };
                Ok(self.evaluator.instantiate(&pi.codomain, value)?)
            }),
            // The two heads that only reduction makes.
            Expr::Ascribed(lambda, ty) => {
                let ty = self.evaluator.evaluate(ty, &context.values)?;
                self.check(context, lambda, &ty)?;
                Ok(ty)
            }
            Expr::Let(name, ty, bound, body) if self.follows_reducts => {
                term.descend(|| self.infer(&self.define(context, name, ty, bound)?, body))
            }
            _ => Err(type_error(
                "INF-APP",
                term.span(),
                "the type of this expression cannot be inferred, so it cannot be applied",
            )),
        }
    }
}
