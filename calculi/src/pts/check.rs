//! The checker. In a functional system the rules are syntax-directed once conversion is tried only at arguments.

use gainsay_engine::{Class, Diagnostic, Probe, RuleName};

use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Kind, Program, Term};
use super::system::{Sort, System};
use crate::shared::lambda::{self, Definition, Entry, apply_all, spine};
use crate::shared::{Fuel, Memo, Name, OutOfFuel, Shifting, deep, out_of_fuel, required};

pub struct Checker<'a> {
    system: &'a System,
    probe: &'a Probe,
    fuel: &'a Fuel,
    context: Vec<(Name, Term)>,
    memo: Memo<Kind, Term>,
}

impl<'a> Checker<'a> {
    /// A checker in the scope of the program's first `depth` variables, whose types it trusts.
    pub fn new(program: &'a Program, depth: usize, probe: &'a Probe, fuel: &'a Fuel) -> Self {
        let variables = program.script.variables().take(depth);
        let context = variables.map(|variable| (variable.name.clone(), variable.ty.clone())).collect();
        Self { system: &program.system, probe, fuel, context, memo: Memo::off() }
    }

    /// The same checker, for many terms that are much alike.
    #[must_use]
    pub fn remembering(self) -> Self {
        Self { memo: Memo::on(), ..self }
    }

    /// Checks a program, and gives the type of each definition: the stated one, if there is one.
    pub fn program(program: &'a Program, probe: &'a Probe, fuel: &'a Fuel) -> Result<Vec<Term>, Diagnostic> {
        let mut checker = Self::new(program, 0, probe, fuel);
        let mut types = Vec::new();
        for entry in &program.script.0 {
            match entry {
                Entry::Variable(variable) => {
                    checker.sort_of(&variable.ty, Rule::Start)?;
                    checker.context.push((variable.name.clone(), variable.ty.clone()));
                }
                Entry::Definition(definition) => types.push(checker.definition(definition)?),
            }
        }
        Ok(types)
    }

    fn definition(&mut self, Definition { ty, term, .. }: &Definition<Kind>) -> Result<Term, Diagnostic> {
        let Some(stated) = ty else { return self.infer(term) };
        if !matches!(**stated, Kind::Sort(_)) {
            self.require(Premise::StatedTypeHasSort, |checker| checker.sort_of(stated, Rule::Conversion))?;
        }
        self.check(term, stated).map(|()| stated.clone())
    }

    /// `Γ ⊢ term : expected`, for a type that is well formed.
    pub fn check(&mut self, term: &Term, expected: &Term) -> Result<(), Diagnostic> {
        let actual = self.infer(term)?;
        self.convert(term, &actual, expected)
    }

    fn convert(&self, term: &Term, actual: &Term, expected: &Term) -> Result<(), Diagnostic> {
        if actual != expected {
            self.probe.fire(Rule::Conversion);
            if !self.convertible(actual, expected).map_err(|_| out_of_fuel(term))? {
                let error = self.error(Rule::Conversion, term, "this term does not have the type that is expected");
                return Err(error
                    .note(format!("expected {}", self.show(expected)))
                    .note(format!("found {}", self.show(actual))));
            }
        }
        Ok(())
    }

    pub fn infer(&mut self, term: &Term) -> Result<Term, Diagnostic> {
        if let Some(ty) = self.memo.recall(term) {
            return Ok(ty);
        }
        let judgment = self.probe.open();
        let ty = self.by_rule(term);
        ty.iter().for_each(|ty| self.memo.keep(term, ty));
        self.probe.close(judgment, ty.is_ok(), || {
            let entry = |level: usize| (&self.context[level].0, &self.context[level].1);
            lambda::judgment(&self.system, (self.context.len(), entry), term, ty.as_ref().ok())
        });
        ty
    }

    fn by_rule(&mut self, term: &Term) -> Result<Term, Diagnostic> {
        self.fuel.burn(1).map_err(|_| out_of_fuel(term))?;
        deep(|| match &**term {
            Kind::Sort(sort) => {
                self.probe.fire(Rule::Axioms);
                let ty = self.system.axiom(*sort).map(|ty| Kind::Sort(ty).into());
                ty.ok_or_else(|| self.error(Rule::Axioms, term, format!("the sort {} has no type", self.show(term))))
            }
            Kind::Variable(index) => {
                self.probe.fire(if index.0 == 0 { Rule::Start } else { Rule::Weakening });
                let level = index.level(self.context.len() as u32);
                let level = level.ok_or_else(|| self.error(Rule::Start, term, "this variable is not in scope"))?;
                let ty = &self.context[level.0 as usize].1;
                self.fuel.burn(ty.nodes() as u64).map_err(|_| out_of_fuel(term))?;
                Ok(ty.shift(if self.probe.on(Premise::WeakeningShifts) { index.0 + 1 } else { 1 }))
            }
            Kind::Pi(name, domain, codomain) => {
                self.probe.fire(Rule::Product);
                let from = self.sort_of(domain, Rule::Product)?;
                let to = self.under(name, domain, |checker| checker.sort_of(codomain, Rule::Product))?;
                Ok(Kind::Sort(self.product(term, from, to)?).into())
            }
            Kind::Lambda(name, domain, body) => {
                self.probe.fire(Rule::Abstraction);
                let from = self.sort_of(domain, Rule::Abstraction)?;
                let codomain = self.under(name, domain, |checker| checker.infer(body))?;
                self.require(Premise::AbstractionHasProduct, |checker| {
                    let to = checker.under(name, domain, |checker| checker.sort_of(&codomain, Rule::Abstraction));
                    checker.product(term, from, to.map_err(|cause| relocate(cause, body))?)
                })?;
                Ok(Kind::Pi(name.clone(), domain.clone(), codomain).into())
            }
            Kind::Apply(function, argument) => {
                self.probe.fire(Rule::Application);
                let ty = self.infer(function)?;
                let ty = self.whnf(&ty).map_err(|_| out_of_fuel(function))?;
                let Kind::Pi(_, domain, codomain) = &*ty else {
                    let error = self.error(Rule::Application, function, "this term is applied, but is not a function");
                    return Err(error.note(format!("its type is {}", self.show(&ty))));
                };
                let actual = self.infer(argument)?;
                self.require(Premise::ArgumentHasDomainType, |checker| checker.convert(argument, &actual, domain))?;
                let value = if self.probe.on(Premise::ApplicationSubstitutes) { argument } else { domain };
                self.instantiate(codomain, value).map_err(|_| out_of_fuel(term))
            }
        })
    }

    /// The sort of the type `ty`, which `rule` asks for.
    pub fn sort_of(&mut self, ty: &Term, rule: Rule) -> Result<Sort, Diagnostic> {
        let kind = self.infer(ty)?;
        match *self.whnf(&kind).map_err(|_| out_of_fuel(ty))? {
            Kind::Sort(sort) => Ok(sort),
            _ => Err(self.error(rule, ty, "this term is not a type").note(format!("its type is {}", self.show(&kind)))),
        }
    }

    fn product(&self, term: &Term, from: Sort, to: Sort) -> Result<Sort, Diagnostic> {
        let rule = self.system.rule(from, to);
        if self.probe.premise(Premise::ProductHasRule, rule.is_some()) {
            return Ok(rule.unwrap_or(to));
        }
        let (from, to) = (self.system.sort_name(from), self.system.sort_name(to));
        Err(self.error(Rule::Product, term, format!("the system has no rule ({from}, {to})")))
    }

    /// A premise that is itself a judgment.
    fn require<T>(
        &mut self,
        premise: Premise,
        judge: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        required(self.probe, premise, judge(self))
    }

    pub fn under<T>(&mut self, name: &Name, ty: &Term, judge: impl FnOnce(&mut Self) -> T) -> T {
        self.context.push((name.clone(), ty.clone()));
        let outside = self.memo.enter(std::iter::once(ty).cloned());
        let result = judge(self);
        self.memo.leave(outside);
        self.context.pop();
        result
    }

    /// Visits `term` and everything in it, each in its own context, up to the first error.
    pub fn for_each_subterm<E>(
        &mut self,
        term: &Term,
        visit: &mut impl FnMut(&mut Self, &Term) -> Result<(), E>,
    ) -> Result<(), E> {
        visit(self, term)?;
        term.descend(|| match &**term {
            Kind::Variable(_) | Kind::Sort(_) => Ok(()),
            Kind::Apply(function, argument) => {
                [function, argument].into_iter().try_for_each(|part| self.for_each_subterm(part, visit))
            }
            Kind::Lambda(name, domain, body) | Kind::Pi(name, domain, body) => {
                self.for_each_subterm(domain, visit)?;
                self.under(name, domain, |checker| checker.for_each_subterm(body, visit))
            }
        })
    }

    fn instantiate(&self, body: &Term, value: &Term) -> Result<Term, OutOfFuel> {
        body.instantiate_within(std::slice::from_ref(value), Shifting::Correct, self.fuel)
    }

    /// The weak head normal form.
    fn whnf(&self, term: &Term) -> Result<Term, OutOfFuel> {
        if !matches!(**term, Kind::Apply(..)) || !matches!(**spine(term).0, Kind::Lambda(..)) {
            return Ok(term.clone());
        }
        let (mut head, mut stack) = (term.clone(), Vec::new());
        loop {
            head = match (&*head, stack.last()) {
                (Kind::Apply(function, argument), _) => {
                    stack.push(argument.clone());
                    function.clone()
                }
                (Kind::Lambda(_, _, body), Some(argument)) => {
                    let reduct = self.instantiate(body, argument)?;
                    stack.pop();
                    reduct
                }
                _ => return Ok(apply_all(head, stack.into_iter().rev())),
            };
        }
    }

    /// The normal form, by the checker's own evaluator.
    pub fn normal_form(&self, term: &Term) -> Result<Term, OutOfFuel> {
        self.fuel.burn(1)?;
        let head_normal = self.whnf(term)?;
        deep(|| head_normal.try_map(|_, child| self.normal_form(child)))
    }

    fn convertible(&self, one: &Term, other: &Term) -> Result<bool, OutOfFuel> {
        self.fuel.burn(1)?;
        if one == other {
            return Ok(true);
        }
        let (one, other) = (self.whnf(one)?, self.whnf(other)?);
        let both = |premise, left, right| Ok(self.probe.premise(premise, self.convertible(left, right)?));
        deep(|| match (&*one, &*other) {
            (Kind::Pi(_, domain, codomain), Kind::Pi(_, other_domain, other_codomain)) => {
                Ok(both(Premise::PiDomainCompared, domain, other_domain)?
                    && both(Premise::PiCodomainCompared, codomain, other_codomain)?)
            }
            (Kind::Lambda(_, domain, body), Kind::Lambda(_, other_domain, other_body)) => {
                Ok(self.convertible(domain, other_domain)? && self.convertible(body, other_body)?)
            }
            (Kind::Apply(function, argument), Kind::Apply(other_function, other_argument)) => Ok(self
                .convertible(function, other_function)?
                && both(Premise::ArgumentsCompared, argument, other_argument)?),
            (Kind::Lambda(_, _, body), _) | (_, Kind::Lambda(_, _, body)) => {
                let neutral = if matches!(*one, Kind::Lambda(..)) { &other } else { &one };
                let expanded = Kind::Apply(neutral.shift(1), Term::variable(0)).into();
                Ok(self.probe.premise(Premise::ConversionHasNoEta, false) && self.convertible(body, &expanded)?)
            }
            _ => Ok(one == other),
        })
    }

    pub fn show(&self, term: &Term) -> String {
        lambda::show(&self.system, self.context.iter().map(|(name, _)| name), term)
    }

    fn error(&self, rule: Rule, term: &Term, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Class::Type, rule.name(), term.span(), message)
    }
}

/// An error in the inferred type of `body`, which has no place of its own in the text.
fn relocate(mut cause: Diagnostic, body: &Term) -> Diagnostic {
    cause.span = body.span();
    if cause.class != Class::Limit {
        cause.rule = Rule::Abstraction.name();
        cause.message = format!("the type of this body is not well formed: {}", cause.message);
    }
    cause
}
