//! The checker for all three languages. Every term has at most one type: up to β in λC, and exactly in the others.

mod case;
mod step;
mod terms;

use gainsay_engine::{Class, Diagnostic, Probe, RuleName};
use gainsay_kit::lambda::{self, Beta, Definition, Entry};
use gainsay_kit::{Environment, Fuel, Judge, Judged, Name, Rewriting, Typing, Variable, out_of_fuel, required};

use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Alternative, Expr, Language, Program, Role, Term};

pub struct Checker<'a> {
    language: Language,
    probe: &'a Probe,
    fuel: &'a Fuel,
    context: Environment<Variable<Expr, Role>>,
}

impl Judge for Checker<'_> {
    type Shape = Expr;
    type Hypothesis = Variable<Expr, Role>;

    gainsay_kit::judge_fields!(context);

    fn show_in(&self, scope: &[Self::Hypothesis], term: &Term) -> String {
        lambda::show(&self.language, scope, term)
    }

    fn error(&self, rule: impl RuleName, term: &Term, message: impl Into<String>) -> Diagnostic {
        // Without (Conv), a stated type is a matter of no rule: it is the term's type or it is not.
        let is_stated = rule.name() == Rule::Conv.name() && self.language != Language::Plain;
        Diagnostic::new(Class::Type, if is_stated { "Pgm" } else { rule.name() }, term.span(), message)
    }
}

impl Typing for Checker<'_> {
    fn by_rule(&mut self, term: &Term) -> Judged<Term> {
        let (rule, ty) = self.derive(term)?;
        self.probe.conclude(rule);
        Ok(ty)
    }

    fn convert(&self, term: &Term, actual: &Term, expected: &Term) -> Judged<()> {
        self.agree(term, actual, expected, Rule::Conv)
    }

    /// `ty` is □, or has a sort.
    fn well_formed(&mut self, ty: &Term) -> Judged<()> {
        if **ty == Expr::Square { Ok(()) } else { self.sort_of(ty, Rule::Conv).map(drop) }
    }

    fn bound_in(&self, term: &Term, position: usize) -> Vec<Self::Hypothesis> {
        match &**term {
            Expr::Lambda(name, ty, _) | Expr::Pi(name, ty, _) | Expr::Let(name, ty, ..) => {
                vec![Variable::new(name, ty)]
            }
            Expr::Mu(name, _) => vec![Variable::new(name, &Expr::Star.into())],
            // After the scrutinee, each alternative has its constructor, the type of each field, and its body.
            Expr::Case(_, alternatives) => {
                let mut scopes = alternatives.iter().flat_map(|Alternative { fields, .. }| {
                    std::iter::once(&fields[..0]).chain((0..=fields.len()).map(|before| &fields[..before]))
                });
                assumed(scopes.nth(position - 1).unwrap_or_default()).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn assumed(fields: &[(Name, Term)]) -> impl Iterator<Item = Variable<Expr, Role>> {
    fields.iter().map(|(name, ty)| Variable::new(name, ty))
}

impl<'a> Checker<'a> {
    /// A checker in the scope of `variables`, whose types it trusts.
    pub fn new(language: Language, variables: &[Variable<Expr, Role>], probe: &'a Probe, fuel: &'a Fuel) -> Self {
        let mut context = Environment::default();
        variables.iter().for_each(|variable| context.push(variable.clone()));
        Self { language, probe, fuel, context }
    }

    /// (Pgm). Gives the type of each definition: the stated one, if there is one.
    pub fn program(program: &Program, probe: &'a Probe, fuel: &'a Fuel) -> Judged<Vec<Term>> {
        let mut checker = Self::new(program.language, &[], probe, fuel);
        let mut types = Vec::new();
        for entry in &program.script.0 {
            match entry {
                Entry::Variable(variable) if variable.role == Role::Constructor => {
                    probe.fire(Rule::Data);
                    checker.require(Premise::FieldsAreTypes, |checker| checker.sort_of(&variable.ty, Rule::Data))?;
                    checker.context.push(variable.clone());
                }
                Entry::Variable(variable) => {
                    checker.sort_of(&variable.ty, Rule::Var)?;
                    checker.context.push(variable.clone());
                }
                Entry::Definition(Definition { ty: None, term, .. }) => types.push(checker.infer(term)?),
                Entry::Definition(Definition { ty: Some(ty), term, .. }) => {
                    checker.well_formed(ty)?;
                    checker.check(term, ty)?;
                    types.push(ty.clone());
                }
            }
        }
        Ok(types)
    }

    /// That `actual`, the type of `term`, is `expected`, as `rule` asks.
    fn agree(&self, term: &Term, actual: &Term, expected: &Term, rule: Rule) -> Judged<()> {
        if actual == expected || self.normal(term, actual)? == self.normal(term, expected)? {
            return Ok(());
        }
        Err(self.mismatch(rule, [term, actual, expected]))
    }

    /// The same, as a premise that `switch` can drop.
    fn agree_if(&self, switch: Premise, rule: Rule, [term, actual, expected]: [&Term; 3]) -> Judged<()> {
        required(self.probe, switch, self.agree(term, actual, expected, rule))
    }

    /// (Conv), which only λC has: the type `ty` of `term`, in normal form.
    fn normal(&self, term: &Term, ty: &Term) -> Judged<Term> {
        if self.language != Language::Plain {
            return Ok(ty.clone());
        }
        let normal = Beta::new(self.fuel).normal_form(ty).map_err(|_| out_of_fuel(term))?;
        if normal != *ty {
            self.probe.fire(Rule::Conv);
        }
        Ok(normal)
    }

    /// `Γ ⊢ ty : s`. Gives `s`.
    fn sort_of(&mut self, ty: &Term, rule: Rule) -> Judged<Term> {
        let sort = self.infer(ty)?;
        match *sort {
            Expr::Star | Expr::Square => Ok(sort),
            _ => Err(self.ill_typed(rule, [ty, &sort], "this term is not a type")),
        }
    }
}
