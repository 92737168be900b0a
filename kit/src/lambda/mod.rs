//! The typed λ-calculus with Π, as pure type systems and λCμ share it: notation, files and β.

mod lexer;
mod parser;
mod printer;
mod script;

pub use lexer::Token;
pub use parser::Parser;
pub use printer::{Printer, show};
pub use script::{Definition, Entry, Script};

use super::{Doc, Fuel, Fueled, Judged, Name, Precedence, Rewriting, Shape, Shifting, Tree};

/// A syntax that has λ, Π and application.
pub trait Core: Shape {
    /// `λname : domain. body`.
    fn lambda(name: Name, domain: Tree<Self>, body: Tree<Self>) -> Self;

    /// `Πname : domain. codomain`.
    fn pi(name: Name, domain: Tree<Self>, codomain: Tree<Self>) -> Self;

    /// `function argument`.
    fn apply(function: Tree<Self>, argument: Tree<Self>) -> Self;

    /// Which of those this is.
    fn form(&self) -> Form<'_, Self>;
}

/// A node, as far as it is one of the shared forms.
pub enum Form<'a, S: Shape> {
    /// The name, the domain and the body.
    Lambda(&'a Name, &'a Tree<S>, &'a Tree<S>),
    /// The name, the domain and the codomain.
    Pi(&'a Name, &'a Tree<S>, &'a Tree<S>),
    /// The function and the argument.
    Apply(&'a Tree<S>, &'a Tree<S>),
    /// A variable, or a form of the calculus's own.
    Other,
}

/// How a calculus writes the forms that are its own.
pub trait Notation: Sized {
    /// Its syntax.
    type Shape: Core;

    /// Whether `word` is a keyword of the calculus.
    fn is_keyword(&self, word: &str) -> bool;

    /// The constant, such as a sort, that `word` names.
    fn constant(&self, word: &str) -> Option<Self::Shape>;

    /// Reads a form of the calculus's own, if one starts here. Arguments may follow it.
    fn parse(_parser: &mut Parser<'_, Self>) -> Judged<Option<Self::Shape>> {
        Ok(None)
    }

    /// Prints a form of the calculus's own.
    fn print<'a>(printer: &mut Printer<'a, Self>, term: &Tree<Self::Shape>) -> (Precedence, Doc<'a>);
}

/// Such a syntax has spines and arrows.
impl<S: Core> crate::Applicative for S {
    fn apply(function: Tree<Self>, argument: Tree<Self>) -> Self {
        Core::apply(function, argument)
    }

    fn as_apply(&self) -> Option<(&Tree<Self>, &Tree<Self>)> {
        if let Form::Apply(function, argument) = self.form() { Some((function, argument)) } else { None }
    }

    fn as_pi(&self) -> Option<(&Tree<Self>, &Tree<Self>)> {
        if let Form::Pi(_, domain, codomain) = self.form() { Some((domain, codomain)) } else { None }
    }
}

/// `domain → codomain`, where `codomain` is outside the binder.
pub fn arrow<S: Core>(domain: Tree<S>, codomain: &Tree<S>) -> Tree<S> {
    S::pi(Name::Hint("x"), domain, codomain.shift(1)).into()
}

/// β, and perhaps η, in any context.
pub struct Beta<'a, S> {
    /// The work that it may still do.
    pub fuel: &'a Fuel,
    /// That of its substitution.
    pub shifting: Shifting,
    /// Whether η is a rule too.
    pub eta: bool,
    shape: std::marker::PhantomData<S>,
}

impl<'a, S: Core> Beta<'a, S> {
    /// β alone, with correct substitution.
    pub fn new(fuel: &'a Fuel) -> Self {
        Self { fuel, shifting: Shifting::Correct, eta: false, shape: std::marker::PhantomData }
    }

    /// `M`, if `term` is `λx:A. M x` and `x` is not free in `M`.
    fn eta_contractum(&self, term: &Tree<S>) -> Option<Tree<S>> {
        match term.form() {
            Form::Lambda(_, _, body) if self.eta => match body.form() {
                Form::Apply(function, argument) if *argument == Tree::variable(0) => function.strengthen(1),
                _ => None,
            },
            _ => None,
        }
    }
}

impl<S: Core> Rewriting for Beta<'_, S> {
    type Shape = S;

    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn is_redex(&self, term: &Tree<S>) -> bool {
        match term.form() {
            Form::Apply(function, _) => matches!(function.form(), Form::Lambda(..)),
            _ => self.eta_contractum(term).is_some(),
        }
    }

    fn contract(&self, term: &Tree<S>) -> Fueled<Tree<S>> {
        if let Form::Apply(function, argument) = term.form()
            && let Form::Lambda(_, _, body) = function.form()
        {
            return body.instantiate_within(std::slice::from_ref(argument), self.shifting, self.fuel);
        }
        Ok(self.eta_contractum(term).unwrap_or_else(|| term.clone()))
    }
}
