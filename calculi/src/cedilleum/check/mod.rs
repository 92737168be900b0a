//! The bidirectional checker.

mod conversion;
mod data;
mod equality;
mod matching;
mod sorts;
mod step;
mod terms;

pub use data::constructor_is_positive;
pub use matching::Family;

use gainsay_engine::{Class, Diagnostic, Probe};
use gainsay_kit::{Environment, Fuel, Hypothesis, Index, Judge, Judged, Name, out_of_fuel, sequent};

use super::printer;
use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Declaration, Expr, Form, Program, Term};

/// A variable of the context. Its classifier and value are in the scope of those before it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Entry {
    pub name: Name,
    pub classifier: Term,
    pub value: Option<Term>,
    pub role: Role,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Role {
    Variable,
    /// With its number of parameters.
    Datatype(u32),
    Constructor,
    /// The abstract type of a μ, with the datatype that it stands for, applied to its parameters.
    Abstract(Term),
}

impl Entry {
    pub fn variable(name: &Name, classifier: &Term) -> Self {
        Self { name: name.clone(), classifier: classifier.clone(), value: None, role: Role::Variable }
    }
}

impl Hypothesis for Entry {
    type Shape = Expr;

    fn name(&self) -> &Name {
        &self.name
    }

    fn ty(&self) -> &Term {
        &self.classifier
    }
}

/// Called with each term whose type the checker has inferred, and that type.
type Observer<'a> = fn(&mut Checker<'a>, &Term, &Term) -> Judged<()>;

pub struct Checker<'a> {
    probe: &'a Probe,
    fuel: &'a Fuel,
    pub context: Environment<Entry>,
    /// How many variables of the context the modules declare.
    declared: usize,
    pub observer: Option<Observer<'a>>,
}

impl Judge for Checker<'_> {
    type Shape = Expr;
    type Hypothesis = Entry;

    gainsay_kit::judge_fields!(context);

    fn show_in(&self, scope: &[Self::Hypothesis], term: &Term) -> String {
        printer::show(scope.len(), &|level| (&scope[level].name, scope[level].role == Role::Constructor), term)
    }
}

impl<'a> Checker<'a> {
    pub fn new(probe: &'a Probe, fuel: &'a Fuel) -> Self {
        Self { probe, fuel, context: Environment::default(), declared: 0, observer: None }
    }

    /// Goes back to the scope of the first `depth` declarations, for many terms that are much alike. Gives the
    /// classifier of the next.
    pub fn rewind(&mut self, depth: usize) -> Term {
        let classifier = self.context[depth].classifier.clone();
        self.context.truncate(depth);
        self.context.remember();
        classifier
    }

    /// Checks a program, and leaves its declarations in the context.
    pub fn program(&mut self, program: &Program) -> Judged<()> {
        program.0.iter().try_for_each(|declaration| {
            let entry = self.declaration(declaration)?;
            self.context.push(entry);
            self.declared = self.context.len();
            Ok(())
        })
    }

    fn declaration(&mut self, Declaration { name, form, .. }: &Declaration) -> Judged<Entry> {
        match form {
            Form::Definition(classifier, term) => self.definition(name, classifier.as_ref(), term),
            // Its name is never looked up.
            Form::Kind(kind) => self.kind(kind).map(|()| Entry::variable(name, kind)),
            Form::Datatype(parameters, kind) => {
                self.probe.fire(Rule::Data);
                self.kind(kind).map(|()| Entry { role: Role::Datatype(*parameters), ..Entry::variable(name, kind) })
            }
            Form::Constructor(ty) => {
                self.constructor(ty).map(|()| Entry { role: Role::Constructor, ..Entry::variable(name, ty) })
            }
        }
    }

    /// `id : C = s` or `id = t`, in a module or in a `let`.
    fn definition(&mut self, name: &Name, classifier: Option<&Term>, bound: &Term) -> Judged<Entry> {
        let classifier = match classifier {
            Some(kind) if kind.is_kind() => {
                self.kind(kind).and_then(|()| self.check_kind(bound, kind)).map(|()| kind.clone())
            }
            Some(ty) => self.proper_type(ty).and_then(|_| self.check(bound, ty)).map(|()| ty.clone()),
            None => self.infer(bound),
        }?;
        Ok(Entry { value: Some(bound.clone()), ..Entry::variable(name, &classifier) })
    }

    pub fn entry(&self, index: Index) -> Option<&Entry> {
        self.context.lookup(index)
    }

    /// The classifier of the variable `term`.
    fn classifier(&self, term: &Term, index: Index) -> Judged<Term> {
        Ok(self.declared_type(Rule::Variable, term, index)?.shift(index.0 + 1))
    }

    /// `[value/x] body`, for a variable with the classifier `domain`.
    pub fn instantiate(&self, body: &Term, domain: &Term, value: &Term) -> Judged<Term> {
        self.substitute(body, &[self.ascribed(value, domain)])
    }

    fn substitute(&self, body: &Term, values: &[Term]) -> Judged<Term> {
        Judge::substitute(self, body, body, values)
    }

    /// `value`, in a form that can stand wherever a variable with the classifier `domain` can.
    fn ascribed(&self, value: &Term, domain: &Term) -> Term {
        let synthesises = matches!(**value, Expr::Variable(_) | Expr::Apply(..) | Expr::Chi(..)) || domain.is_kind();
        if synthesises || !self.probe.on(Premise::ArgumentsAreAscribed) {
            value.clone()
        } else {
            Expr::Chi(domain.clone(), value.clone()).into()
        }
    }

    /// A judgment, under the variables that the module does not declare.
    fn sequent(&self, term: &Term, relation: &str, classifier: Option<&Term>) -> String {
        let (depth, entry) =
            (self.context.len().saturating_sub(self.declared), |at| self.show_variable(self.declared + at));
        sequent(depth, entry, &self.show(term), relation, classifier.map(|it| self.show(it)))
    }

    /// A hole is always an error, which gives its goal, and the variables that the module does not declare.
    fn hole(&self, term: &Term, goal: Option<&Term>) -> Diagnostic {
        let goal = goal.map_or("nothing is known of the goal here".to_owned(), |it| format!("goal: {}", self.show(it)));
        let mut error = Diagnostic::new(Class::Type, "hole", term.span(), "this is a hole").note(goal);
        for level in self.context.len().saturating_sub(MAX_HOLE_CONTEXT).max(self.declared)..self.context.len() {
            error = error.note(self.show_variable(level));
        }
        error
    }
}

/// The most variables that a hole lists.
const MAX_HOLE_CONTEXT: usize = 100;
