//! Types and terms, and their text.

use std::rc::Rc;

use gainsay_engine::{Case, Diagnostic};

use crate::sexp::Sexp;

/// A mutant can make an index negative.
#[derive(Clone, PartialEq, Hash)]
pub(in crate::etna) enum Type {
    Top,
    Variable(i32),
    Arrow(Rc<(Type, Type)>),
    /// A bound, and a body with one more type variable.
    All(Rc<(Type, Type)>),
}

#[derive(Clone, Hash)]
pub(in crate::etna) enum Term {
    Variable(i32),
    Lambda(Type, Rc<Term>),
    Apply(Rc<(Term, Term)>),
    Generic(Type, Rc<Term>),
    Instance(Rc<Term>, Type),
}

impl Type {
    pub(super) fn arrow(domain: Self, range: Self) -> Self {
        Self::Arrow(Rc::new((domain, range)))
    }

    pub(super) fn all(bound: Self, body: Self) -> Self {
        Self::All(Rc::new((bound, body)))
    }

    fn write(&self) -> String {
        match self {
            Self::Top => "top".to_owned(),
            Self::Variable(index) => index.to_string(),
            Self::Arrow(parts) => format!("(→ {} {})", parts.0.write(), parts.1.write()),
            Self::All(parts) => format!("(∀ {} {})", parts.0.write(), parts.1.write()),
        }
    }

    fn read(sexp: &Sexp) -> Option<Self> {
        match sexp.items() {
            [head, domain, range] if head.word() == "→" => Some(Self::arrow(Self::read(domain)?, Self::read(range)?)),
            [head, bound, body] if head.word() == "∀" => Some(Self::all(Self::read(bound)?, Self::read(body)?)),
            _ if sexp.word() == "top" => Some(Self::Top),
            _ => sexp.word().parse().ok().map(Self::Variable),
        }
    }
}

impl Term {
    pub(super) fn apply(self, argument: Self) -> Self {
        Self::Apply(Rc::new((self, argument)))
    }

    fn read(sexp: &Sexp) -> Option<Self> {
        match sexp.items() {
            [function, argument] => Some(Self::read(function)?.apply(Self::read(argument)?)),
            [head, first, second] => match head.word() {
                "λ" => Some(Self::Lambda(Type::read(first)?, Self::read(second)?.into())),
                "Λ" => Some(Self::Generic(Type::read(first)?, Self::read(second)?.into())),
                "@" => Some(Self::Instance(Self::read(first)?.into(), Type::read(second)?)),
                _ => None,
            },
            _ => sexp.word().parse().ok().map(Self::Variable),
        }
    }
}

impl Case for Term {
    const EXTENSION: &'static str = "fsub";

    fn print(&self) -> String {
        match self {
            Self::Variable(index) => index.to_string(),
            Self::Lambda(domain, body) => format!("(λ {} {})", domain.write(), body.print()),
            Self::Apply(parts) => format!("({} {})", parts.0.print(), parts.1.print()),
            Self::Generic(bound, body) => format!("(Λ {} {})", bound.write(), body.print()),
            Self::Instance(generic, ty) => format!("(@ {} {})", generic.print(), ty.write()),
        }
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Sexp::parse(text, Self::read)
    }

    /// Without types, as Etna counts.
    fn nodes(&self) -> usize {
        match self {
            Self::Variable(_) => 1,
            Self::Lambda(_, inner) | Self::Generic(_, inner) | Self::Instance(inner, _) => 1 + inner.nodes(),
            Self::Apply(parts) => 1 + parts.0.nodes() + parts.1.nodes(),
        }
    }
}
