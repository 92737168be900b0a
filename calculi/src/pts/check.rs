//! The checker. In a functional system the rules are syntax-directed once conversion is tried only at arguments.

use gainsay_engine::{Class, Diagnostic, Probe, RuleName};
use gainsay_kit::lambda::{self, Definition, Entry};
use gainsay_kit::{Environment, Fuel, Fueled, Judge, Judged, Shifting, Typing, Variable, deep, out_of_fuel};

use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Expr, Program, Term};
use super::system::{Sort, System};

pub struct Checker<'a> {
    system: &'a System,
    probe: &'a Probe,
    fuel: &'a Fuel,
    context: Environment<Variable<Expr>>,
}

impl Judge for Checker<'_> {
    type Shape = Expr;
    type Hypothesis = Variable<Expr>;

    gainsay_kit::judge_fields!(context);

    fn show_in(&self, scope: &[Self::Hypothesis], term: &Term) -> String {
        lambda::show(&self.system, scope, term)
    }
}

impl Typing for Checker<'_> {
    fn by_rule(&mut self, term: &Term) -> Judged<Term> {
        match &**term {
            Expr::Sort(sort) => {
                self.probe.fire(Rule::Axioms);
                let ty = self.system.axiom(*sort).map(|ty| Expr::Sort(ty).into());
                ty.ok_or_else(|| self.error(Rule::Axioms, term, format!("the sort {} has no type", self.show(term))))
            }
            Expr::Variable(index) => {
                self.probe.fire(if index.0 == 0 { Rule::Start } else { Rule::Weakening });
                let ty = self.declared_type(Rule::Start, term, *index)?;
                Ok(ty.shift(if self.probe.on(Premise::WeakeningShifts) { index.0 + 1 } else { 1 }))
            }
            Expr::Pi(name, domain, codomain) => {
                self.probe.fire(Rule::Product);
                let from = self.sort_of(domain, Rule::Product)?;
                let to = self.under([Variable::new(name, domain)], |this| this.sort_of(codomain, Rule::Product))?;
                Ok(Expr::Sort(self.product(term, from, to)?).into())
            }
            Expr::Lambda(name, domain, body) => {
                self.probe.fire(Rule::Abstraction);
                let from = self.sort_of(domain, Rule::Abstraction)?;
                let codomain = self.under([Variable::new(name, domain)], |this| this.infer(body))?;
                self.require(Premise::AbstractionHasProduct, |this| {
                    let to =
                        this.under([Variable::new(name, domain)], |this| this.sort_of(&codomain, Rule::Abstraction));
                    this.product(term, from, to.map_err(|cause| relocate(cause, body))?)
                })?;
                Ok(Expr::Pi(name.clone(), domain.clone(), codomain).into())
            }
            Expr::Apply(function, argument) => {
                self.probe.fire(Rule::Application);
                let ty = self.infer(function)?;
                let ty = self.whnf(&ty).map_err(|_| out_of_fuel(function))?;
                let Expr::Pi(_, domain, codomain) = &*ty else {
                    let message = "this term is applied, but is not a function";
                    return Err(self.ill_typed(Rule::Application, [function, &ty], message));
                };
                let actual = self.infer(argument)?;
                self.require(Premise::ArgumentHasDomainType, |this| this.convert(argument, &actual, domain))?;
                let value = if self.probe.on(Premise::ApplicationSubstitutes) { argument } else { domain };
                self.substitute(term, codomain, std::slice::from_ref(value))
            }
        }
    }

    fn convert(&self, term: &Term, actual: &Term, expected: &Term) -> Judged<()> {
        if actual != expected {
            self.probe.fire(Rule::Conversion);
            if !self.convertible(actual, expected).map_err(|_| out_of_fuel(term))? {
                return Err(self.mismatch(Rule::Conversion, [term, actual, expected]));
            }
        }
        Ok(())
    }

    fn well_formed(&mut self, ty: &Term) -> Judged<()> {
        if matches!(**ty, Expr::Sort(_)) { Ok(()) } else { self.sort_of(ty, Rule::Conversion).map(drop) }
    }

    fn bound_in(&self, term: &Term, _: usize) -> Vec<Variable<Expr>> {
        match &**term {
            Expr::Lambda(name, domain, _) | Expr::Pi(name, domain, _) => vec![Variable::new(name, domain)],
            _ => Vec::new(),
        }
    }
}

impl<'a> Checker<'a> {
    /// A checker with nothing in scope.
    pub fn new(system: &'a System, probe: &'a Probe, fuel: &'a Fuel) -> Self {
        Self { system, probe, fuel, context: Environment::default() }
    }

    /// Checks a program, and gives the type of each definition: the stated one, if there is one.
    pub fn program(program: &'a Program, probe: &'a Probe, fuel: &'a Fuel) -> Judged<Vec<Term>> {
        let mut checker = Self::new(&program.system, probe, fuel);
        let mut types = Vec::new();
        for entry in &program.script.0 {
            match entry {
                Entry::Variable(variable) => {
                    checker.sort_of(&variable.ty, Rule::Start)?;
                    checker.context.push(variable.clone());
                }
                Entry::Definition(definition) => types.push(checker.definition(definition)?),
            }
        }
        Ok(types)
    }

    fn definition(&mut self, Definition { ty, term, .. }: &Definition<Expr>) -> Judged<Term> {
        let Some(stated) = ty else { return self.infer(term) };
        self.require(Premise::StatedTypeHasSort, |this| this.well_formed(stated))?;
        self.check(term, stated).map(|()| stated.clone())
    }

    /// The sort of the type `ty`, which `rule` asks for.
    fn sort_of(&mut self, ty: &Term, rule: Rule) -> Judged<Sort> {
        let kind = self.infer(ty)?;
        match *self.whnf(&kind).map_err(|_| out_of_fuel(ty))? {
            Expr::Sort(sort) => Ok(sort),
            _ => Err(self.ill_typed(rule, [ty, &kind], "this term is not a type")),
        }
    }

    fn product(&self, term: &Term, from: Sort, to: Sort) -> Judged<Sort> {
        let rule = self.system.rule(from, to);
        if self.probe.premise(Premise::ProductHasRule, rule.is_some()) {
            return Ok(rule.unwrap_or(to));
        }
        let (from, to) = (self.system.sort_name(from), self.system.sort_name(to));
        Err(self.error(Rule::Product, term, format!("the system has no rule ({from}, {to})")))
    }

    /// The weak head normal form.
    fn whnf(&self, term: &Term) -> Fueled<Term> {
        if !matches!(**term, Expr::Apply(..)) || !matches!(**term.head().0, Expr::Lambda(..)) {
            return Ok(term.clone());
        }
        let mut head = term.clone();
        let mut stack = Vec::new();
        loop {
            head = match (&*head, stack.last()) {
                (Expr::Apply(function, argument), _) => {
                    stack.push(argument.clone());
                    function.clone()
                }
                (Expr::Lambda(_, _, body), Some(argument)) => {
                    let reduct =
                        body.instantiate_within(std::slice::from_ref(argument), Shifting::Correct, self.fuel)?;
                    stack.pop();
                    reduct
                }
                _ => return Ok(head.applied(stack.into_iter().rev())),
            };
        }
    }

    /// The normal form, by the checker's own evaluator.
    pub fn normal_form(&self, term: &Term) -> Fueled<Term> {
        self.fuel.burn(1)?;
        let head_normal = self.whnf(term)?;
        deep(|| head_normal.try_map(|_, child| self.normal_form(child)))
    }

    fn convertible(&self, one: &Term, other: &Term) -> Fueled<bool> {
        self.fuel.burn(1)?;
        if one == other {
            return Ok(true);
        }
        let (one, other) = (self.whnf(one)?, self.whnf(other)?);
        let both = |premise, left, right| Ok(self.probe.premise(premise, self.convertible(left, right)?));
        deep(|| match (&*one, &*other) {
            (Expr::Pi(_, domain, codomain), Expr::Pi(_, other_domain, other_codomain)) => {
                Ok(both(Premise::PiDomainCompared, domain, other_domain)?
                    && both(Premise::PiCodomainCompared, codomain, other_codomain)?)
            }
            (Expr::Lambda(_, domain, body), Expr::Lambda(_, other_domain, other_body)) => {
                Ok(self.convertible(domain, other_domain)? && self.convertible(body, other_body)?)
            }
            (Expr::Apply(function, argument), Expr::Apply(other_function, other_argument)) => Ok(self
                .convertible(function, other_function)?
                && both(Premise::ArgumentsCompared, argument, other_argument)?),
            (Expr::Lambda(_, _, body), _) => self.is_expansion(body, &other),
            (_, Expr::Lambda(_, _, body)) => self.is_expansion(body, &one),
            _ => Ok(one == other),
        })
    }

    /// η, which only a switch allows: whether `λx. body` is `λx. neutral x`.
    fn is_expansion(&self, body: &Term, neutral: &Term) -> Fueled<bool> {
        let expanded = neutral.shift(1).applied([Term::variable(0)]);
        Ok(self.probe.premise(Premise::ConversionHasNoEta, false) && self.convertible(body, &expanded)?)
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
