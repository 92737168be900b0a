//! The checker for all three languages. Every term has at most one type: up to β in λC, and exactly in the others.

mod case;
mod terms;

use gainsay_engine::{Class, Diagnostic, Probe, RuleName};

use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Kind, Language, Program, Role, Term};
use crate::shared::lambda::{self, Beta, Definition, Entry, Variable};
use crate::shared::{Fuel, Memo, Name, Rewriting, Shifting, out_of_fuel, required};

pub struct Checker<'a> {
    language: Language,
    probe: &'a Probe,
    fuel: &'a Fuel,
    context: Vec<Variable<Kind, Role>>,
    memo: Memo<Kind, Term>,
}

impl<'a> Checker<'a> {
    /// A checker in the scope of the program's first `depth` variables, whose types it trusts.
    pub fn new(program: &Program, depth: usize, probe: &'a Probe, fuel: &'a Fuel) -> Self {
        let mut checker = Self { language: program.language, probe, fuel, context: Vec::new(), memo: Memo::off() };
        program.script.variables().take(depth).for_each(|variable| checker.declare(variable));
        checker
    }

    /// The same checker, for many terms that are much alike.
    #[must_use]
    pub fn remembering(self) -> Self {
        Self { memo: Memo::on(), ..self }
    }

    /// (Pgm). Gives the type of each definition: the stated one, if there is one.
    pub fn program(program: &Program, probe: &'a Probe, fuel: &'a Fuel) -> Result<Vec<Term>, Diagnostic> {
        let mut checker = Self::new(program, 0, probe, fuel);
        let mut types = Vec::new();
        for entry in &program.script.0 {
            match entry {
                Entry::Variable(variable) if variable.role == Role::Constructor => {
                    probe.fire(Rule::Data);
                    checker.require(Premise::FieldsAreTypes, |checker| checker.sort_of(&variable.ty, Rule::Data))?;
                    checker.declare(variable);
                }
                Entry::Variable(variable) => {
                    checker.sort_of(&variable.ty, Rule::Var)?;
                    checker.declare(variable);
                }
                Entry::Definition(Definition { ty: None, term, .. }) => types.push(checker.infer(term)?),
                Entry::Definition(Definition { ty: Some(ty), term, .. }) => {
                    checker.well_formed(ty, Rule::Conv)?;
                    checker.check(term, ty, Rule::Conv)?;
                    types.push(ty.clone());
                }
            }
        }
        Ok(types)
    }

    pub(super) fn declare(&mut self, variable: &Variable<Kind, Role>) {
        self.context.push(Variable { name: variable.name.clone(), role: variable.role, ty: variable.ty.clone() });
    }

    /// Leaves the scope of the variable that was declared last.
    pub(super) fn forget(&mut self) {
        self.context.pop();
    }

    /// `Γ ⊢ term : expected`, as `rule` asks.
    pub fn check(&mut self, term: &Term, expected: &Term, rule: Rule) -> Result<(), Diagnostic> {
        let actual = self.infer(term)?;
        self.agree(term, &actual, expected, rule)
    }

    fn agree(&self, term: &Term, actual: &Term, expected: &Term, rule: Rule) -> Result<(), Diagnostic> {
        if actual == expected || self.convert(term, actual)? == self.convert(term, expected)? {
            return Ok(());
        }
        let error = self.error(rule, term, "this term does not have the type that is expected");
        Err(error.note(format!("expected {}", self.show(expected))).note(format!("found {}", self.show(actual))))
    }

    /// (Conv), which only λC has: the type `ty` of `term`, in normal form.
    fn convert(&self, term: &Term, ty: &Term) -> Result<Term, Diagnostic> {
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
    fn sort_of(&mut self, ty: &Term, rule: Rule) -> Result<Term, Diagnostic> {
        let sort = self.infer(ty)?;
        match *sort {
            Kind::Star | Kind::Square => Ok(sort),
            _ => Err(self.error(rule, ty, "this term is not a type").note(format!("its type is {}", self.show(&sort)))),
        }
    }

    /// `ty` is □, or has a sort.
    pub fn well_formed(&mut self, ty: &Term, rule: Rule) -> Result<(), Diagnostic> {
        if **ty == Kind::Square { Ok(()) } else { self.sort_of(ty, rule).map(drop) }
    }

    /// A premise that is itself a judgment.
    fn require<T>(
        &mut self,
        premise: Premise,
        judge: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        required(self.probe, premise, judge(self))
    }

    /// A premise that is a plain fact about `term`.
    fn premise(&self, premise: Premise, holds: bool, rule: Rule, term: &Term, message: &str) -> Result<(), Diagnostic> {
        if self.probe.premise(premise, holds) { Ok(()) } else { Err(self.error(rule, term, message)) }
    }

    /// Runs `judge` in the scope of more variables, each with a type in the scope of those before it.
    pub fn under<T>(&mut self, variables: &[(Name, Term)], judge: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.context.len();
        let bound =
            variables.iter().map(|(name, ty)| Variable { name: name.clone(), role: Role::Assumption, ty: ty.clone() });
        self.context.extend(bound);
        let outside = self.memo.enter(variables.iter().map(|(_, ty)| ty.clone()));
        let result = judge(self);
        self.memo.leave(outside);
        self.context.truncate(depth);
        result
    }

    /// Visits `term` and everything in it, each in its own environment, up to the first error.
    pub fn for_each_subterm<E>(
        &mut self,
        term: &Term,
        visit: &mut impl FnMut(&mut Self, &Term) -> Result<(), E>,
    ) -> Result<(), E> {
        visit(self, term)?;
        let mut within = |variables: &[(Name, Term)], part: &Term| {
            self.under(variables, |checker| part.descend(|| checker.for_each_subterm(part, visit)))
        };
        term.children().iter().filter(|(binders, _)| *binders == 0).try_for_each(|(_, child)| within(&[], child))?;
        match &**term {
            Kind::Case(_, alternatives) => {
                alternatives.iter().filter(|it| !it.fields.is_empty()).try_for_each(|it| within(&it.fields, &it.body))
            }
            _ => term.binder().map_or(Ok(()), |(variable, body)| within(&[variable], body)),
        }
    }

    fn instantiate(&self, term: &Term, body: &Term, values: &[Term]) -> Result<Term, Diagnostic> {
        body.instantiate_within(values, Shifting::Correct, self.fuel).map_err(|_| out_of_fuel(term))
    }

    pub fn show(&self, term: &Term) -> String {
        lambda::show(&self.language, self.context.iter().map(|variable| &variable.name), term)
    }

    fn error(&self, rule: Rule, term: &Term, message: impl Into<String>) -> Diagnostic {
        // Without (Conv), a stated type is a matter of no rule: it is the term's type or it is not.
        let rule = if rule == Rule::Conv && self.language != Language::Plain { "Pgm" } else { rule.name() };
        Diagnostic::new(Class::Type, rule, term.span(), message)
    }
}
