//! Figures 1, 4 and 7.

use gainsay_kit::generate::{Editable, with_one_moved};
use gainsay_kit::lambda::{Core, Form, Script};
use gainsay_kit::{Index, Name, Shape, Tree};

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

    fn for_each_child(&self, mut visit: impl FnMut(u32, &Term)) {
        let mut each = |children: &[(u32, &Term)]| children.iter().for_each(|&(binders, child)| visit(binders, child));
        match self {
            Self::Variable(_) | Self::Star | Self::Square | Self::Escaped(_) => {}
            Self::Apply(one, other) | Self::Fold(one, other) => each(&[(0, one), (0, other)]),
            Self::Lambda(_, domain, body) | Self::Pi(_, domain, body) => each(&[(0, domain), (1, body)]),
            Self::Mu(_, body) => each(&[(1, body)]),
            Self::Unfold(term) | Self::Beta(term) => each(&[(0, term)]),
            Self::Let(_, ty, bound, body) => each(&[(0, ty), (0, bound), (1, body)]),
            Self::Case(scrutinee, alternatives) => {
                each(&[(0, scrutinee)]);
                for Alternative { constructor, fields, body } in alternatives {
                    each(&[(0, constructor)]);
                    (0..).zip(fields).for_each(|(before, (_, ty))| each(&[(before, ty)]));
                    each(&[(fields.len() as u32, body)]);
                }
            }
        }
    }

    fn map_children(&self, mut replace: impl FnMut(u32, &Term) -> Term) -> Self {
        match self {
            Self::Variable(index) => Self::Variable(*index),
            Self::Star => Self::Star,
            Self::Square => Self::Square,
            Self::Escaped(name) => Self::Escaped(name.clone()),
            Self::Apply(function, argument) => Self::Apply(replace(0, function), replace(0, argument)),
            Self::Lambda(name, domain, body) => Self::Lambda(name.clone(), replace(0, domain), replace(1, body)),
            Self::Pi(name, domain, codomain) => Self::Pi(name.clone(), replace(0, domain), replace(1, codomain)),
            Self::Mu(name, body) => Self::Mu(name.clone(), replace(1, body)),
            Self::Fold(ty, term) => Self::Fold(replace(0, ty), replace(0, term)),
            Self::Unfold(term) => Self::Unfold(replace(0, term)),
            Self::Beta(term) => Self::Beta(replace(0, term)),
            Self::Let(name, ty, bound, body) => {
                Self::Let(name.clone(), replace(0, ty), replace(0, bound), replace(1, body))
            }
            Self::Case(scrutinee, alternatives) => {
                let scrutinee = replace(0, scrutinee);
                let alternatives = alternatives.iter().map(|Alternative { constructor, fields, body }| Alternative {
                    constructor: replace(0, constructor),
                    fields: (0..).zip(fields).map(|(before, (name, ty))| (name.clone(), replace(before, ty))).collect(),
                    body: replace(fields.len() as u32, body),
                });
                Self::Case(scrutinee, alternatives.collect())
            }
        }
    }
}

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
