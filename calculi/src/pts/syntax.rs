//! Terms and programs.

use std::sync::Arc;

use gainsay_kit::generate::Editable;
use gainsay_kit::lambda::{Core, Form, Script};
use gainsay_kit::{Index, Name, Shape, Tree};

use super::system::{Sort, System};

pub type Term = Tree<Expr>;

/// Definition 2.1.1.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Variable(Index),
    Sort(Sort),
    Apply(Term, Term),
    Lambda(Name, Term, Term),
    Pi(Name, Term, Term),
}

/// A system, a context, and terms to check in it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Program {
    pub system: Arc<System>,
    pub script: Script<Expr, ()>,
}

impl Editable for Expr {
    fn variants(&self) -> Vec<Self> {
        match self {
            Self::Sort(Sort(level)) => {
                level.checked_sub(1).into_iter().chain([level + 1]).map(Sort).map(Self::Sort).collect()
            }
            Self::Lambda(name, domain, body) => vec![Self::Pi(name.clone(), domain.clone(), body.clone())],
            Self::Pi(name, domain, body) => vec![Self::Lambda(name.clone(), domain.clone(), body.clone())],
            Self::Variable(_) | Self::Apply(..) => Vec::new(),
        }
    }
}

impl Shape for Expr {
    gainsay_kit::variables!(Expr::Variable);

    gainsay_kit::children! {
        Self::Variable(index),
        Self::Sort(sort),
        Self::Apply(function @ 0, argument @ 0),
        Self::Lambda(name, domain @ 0, body @ 1),
        Self::Pi(name, domain @ 0, codomain @ 1),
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
            Self::Variable(_) | Self::Sort(_) => Form::Other,
        }
    }
}
