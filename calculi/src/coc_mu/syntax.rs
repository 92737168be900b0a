//! Figures 1, 4 and 7.

use gainsay_kit::generate::{Editable, with_one_moved};
use gainsay_kit::lambda::{Core, Form, Script};
use gainsay_kit::{Index, Name, Shape, Tree, holder};

pub type Term = Tree<Expr>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A variable, a datatype or a constructor: Figure 7 keeps all three in the environment.
    Variable(Index),
    Star,
    Square,
    Apply(Term, Term),
    Lambda(Name, Term, Term),
    Pi(Name, Term, Term),
    Mu(Name, Term),
    /// The recursive type, and the term.
    Fold(Term, Term),
    Unfold(Term),
    Beta(Term),
    /// The type, the bound term and the body. In λC and λCμ, `let` is only sugar for a redex.
    Let(Name, Term, Term, Term),
    Case(Term, Vec<Alternative>),
    /// A variable outside its scope, as the printed (Let) and (Alt) leave one in a type. No text has it.
    Escaped(Name),
}

/// `K (x : A) … ⇒ body`. Each field's type is in the scope of the fields before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Alternative {
    pub constructor: Term,
    pub fields: Vec<(Name, Term)>,
    pub body: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    /// λC, section 1: conversion, and call by value.
    Plain,
    /// λCμ, section 2: recursive types, no conversion, and call by name.
    Mu,
    /// λCμc, section 3: λCμ with datatypes, `let` and `case`.
    MuCase,
}

impl Language {
    pub(super) const ALL: [Self; 3] = [Self::Plain, Self::Mu, Self::MuCase];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Plain => "lambda_c",
            Self::Mu => "lambda_c_mu",
            Self::MuCase => "lambda_c_mu_case",
        }
    }
}

/// What a variable of the environment is. A datatype is followed at once by its constructors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    #[default]
    Assumption,
    Datatype,
    Constructor,
}

/// Assumptions come before datatypes, as Γ₀ does in (Pgm).
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub language: Language,
    pub script: Script<Expr, Role>,
}

/// The fields and the result of a constructor's type `A → … → T`, all outside its arrows.
pub fn fields(ty: &Term) -> (Vec<Term>, Term) {
    let mut fields = Vec::new();
    let mut result = ty.clone();
    while let Expr::Pi(_, field, rest) = &*result
        && let Some(rest) = rest.strengthen(1)
    {
        fields.push(field.clone());
        result = rest;
    }
    (fields, result)
}

impl Editable for Expr {
    fn variants(&self) -> Vec<Self> {
        match self {
            Self::Star => vec![Self::Square],
            Self::Lambda(name, domain, body) => vec![Self::Pi(name.clone(), domain.clone(), body.clone())],
            Self::Pi(name, domain, body) => vec![Self::Lambda(name.clone(), domain.clone(), body.clone())],
            Self::Unfold(term) => vec![Self::Beta(term.clone())],
            Self::Beta(term) => vec![Self::Unfold(term.clone())],
            Self::Case(scrutinee, alternatives) => {
                with_one_moved(alternatives).map(|others| Self::Case(scrutinee.clone(), others)).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Shape for Expr {
    gainsay_kit::variables!(Expr::Variable);

    gainsay_kit::children! {
        Self::Variable(index),
        Self::Star,
        Self::Square,
        Self::Apply(function @ 0, argument @ 0),
        Self::Lambda(name, domain @ 0, body @ 1),
        Self::Pi(name, domain @ 0, codomain @ 1),
        Self::Mu(name, body @ 1),
        Self::Fold(ty @ 0, term @ 0),
        Self::Unfold(term @ 0),
        Self::Beta(term @ 0),
        Self::Let(name, ty @ 0, bound @ 0, body @ 1),
        Self::Case(scrutinee @ 0, alternatives @ 0),
        Self::Escaped(name),
    }
}

holder!(Alternative in Expr, _ => Self { constructor @ 0, fields @ 0.., body @ fields.len() });

impl Core for Expr {
    fn lambda(name: Name, domain: Term, body: Term) -> Self {
        Self::Lambda(name, domain, body)
    }

    fn pi(name: Name, domain: Term, codomain: Term) -> Self {
        Self::Pi(name, domain, codomain)
    }

    fn apply(function: Term, argument: Term) -> Self {
        Self::Apply(function, argument)
    }

    fn form(&self) -> Form<'_, Self> {
        match self {
            Self::Lambda(name, domain, body) => Form::Lambda(name, domain, body),
            Self::Pi(name, domain, codomain) => Form::Pi(name, domain, codomain),
            Self::Apply(function, argument) => Form::Apply(function, argument),
            _ => Form::Other,
        }
    }
}
