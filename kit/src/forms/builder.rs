//! The state of a generator for a table of forms.

use gainsay_engine::Choices;

use super::{Rules, Term};
use crate::generate::{Generate, recent_first};

/// How many rules may fail in one case before only the simplest are tried.
const PATIENCE: u32 = 200;

/// A source of choices, and the variables in scope. [`first_of`](crate::generate::Search::first_of) draws its rules.
pub struct Builder<'a, F: Rules> {
    choices: &'a mut Choices,
    patience: u32,
    context: Vec<Term<F>>,
}

impl<'a, F: Rules> Builder<'a, F> {
    /// A builder with nothing in scope.
    pub fn new(choices: &'a mut Choices) -> Self {
        Self { choices, patience: PATIENCE, context: Vec::new() }
    }

    /// Runs `build` in the scope of one more variable.
    pub fn under<T>(&mut self, ty: &Term<F>, build: impl FnOnce(&mut Self) -> T) -> T {
        self.within(|it| &mut it.context, [ty.normal().unwrap_or_else(|| ty.clone())], build)
    }

    /// A variable whose type is `goal`, which must be in normal form. Inner ones are likelier, so binders get used.
    pub fn variable_of(&mut self, goal: &Term<F>) -> Option<Term<F>> {
        let fitting = (0..).zip(self.context.iter().rev()).filter(|(index, ty)| ty.shift(index + 1) == *goal);
        recent_first(self.choices, fitting.map(|(index, _)| Term::variable(index)).collect())
    }

    /// One of `forms`, which have no parts.
    pub fn one_of<const N: usize>(&mut self, forms: [F; N]) -> Option<Term<F>> {
        self.choices.pick(&forms).map(|form| form.of([]))
    }
}

impl<F: Rules> Generate for Builder<'_, F> {
    fn source(&mut self) -> &mut Choices {
        self.choices
    }

    fn effort(&mut self) -> Option<&mut u32> {
        Some(&mut self.patience)
    }
}
