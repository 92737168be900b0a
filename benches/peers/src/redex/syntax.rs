//! The terms of Redex's three models, and their text, which Redex reads too.

use std::rc::Rc;

use gainsay_engine::{Case, Diagnostic};

use crate::sexp::Sexp;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Int,
    List(Rc<Type>),
    Function(Rc<(Type, Type)>),
}

/// A letter and a number, which is not written if it is zero.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Name(pub(super) char, pub(super) u32);

/// A constant has the types at which it is used. In the models without polymorphism they are all `int`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Constant {
    Integer(i64),
    Plus,
    Nil(Type),
    Cons(Type),
    Head(Type),
    Tail(Type),
    Map(Type, Type),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Variable(Name),
    Constant(Constant),
    Lambda(Name, Type, Rc<Term>),
    Apply(Rc<(Term, Term)>),
}

#[derive(Hash)]
pub(super) struct Program {
    pub(super) term: Term,
    /// Whether constants are written with their types.
    pub(super) is_polymorphic: bool,
}

impl Type {
    pub(super) fn list(&self) -> Self {
        Self::List(Rc::new(self.clone()))
    }

    pub(super) fn to(&self, range: Self) -> Self {
        Self::Function(Rc::new((self.clone(), range)))
    }

    fn nodes(&self) -> usize {
        match self {
            Self::Int => 1,
            Self::List(element) => 1 + element.nodes(),
            Self::Function(parts) => 1 + parts.0.nodes() + parts.1.nodes(),
        }
    }

    pub(super) fn write(&self) -> String {
        match self {
            Self::Int => "int".to_owned(),
            Self::List(element) => format!("(list {})", element.write()),
            Self::Function(parts) => format!("({} → {})", parts.0.write(), parts.1.write()),
        }
    }

    fn read(sexp: &Sexp) -> Option<Self> {
        match sexp.items() {
            [] => (sexp.word() == "int").then_some(Self::Int),
            [head, element] if head.word() == "list" => Some(Self::read(element)?.list()),
            [domain, arrow, range] if arrow.word() == "→" => Some(Self::read(domain)?.to(Self::read(range)?)),
            _ => None,
        }
    }
}

impl Name {
    fn write(self) -> String {
        if self.1 == 0 { self.0.to_string() } else { format!("{}{}", self.0, self.1) }
    }

    fn read(word: &str) -> Option<Self> {
        let mut characters = word.chars();
        let letter = characters.next().filter(char::is_ascii_lowercase)?;
        Some(Self(letter, if word.len() == 1 { 0 } else { characters.as_str().parse().ok()? }))
    }
}

impl Term {
    pub(super) fn apply(self, argument: Self) -> Self {
        Self::Apply(Rc::new((self, argument)))
    }

    pub(super) fn nodes(&self) -> usize {
        match self {
            Self::Variable(_) | Self::Constant(_) => 1,
            Self::Lambda(_, domain, body) => 1 + domain.nodes() + body.nodes(),
            Self::Apply(parts) => 1 + parts.0.nodes() + parts.1.nodes(),
        }
    }

    pub(super) fn write(&self, is_polymorphic: bool) -> String {
        let at = |head: String, ty: &Type| if is_polymorphic { format!("({head} @ {})", ty.write()) } else { head };
        match self {
            Self::Variable(name) => name.write(),
            Self::Constant(Constant::Integer(integer)) => integer.to_string(),
            Self::Constant(Constant::Plus) => "+".to_owned(),
            Self::Constant(Constant::Nil(element)) => at("nil".to_owned(), element),
            Self::Constant(Constant::Cons(element)) => at("cons".to_owned(), element),
            Self::Constant(Constant::Head(element)) => at("hd".to_owned(), element),
            Self::Constant(Constant::Tail(element)) => at("tl".to_owned(), element),
            Self::Constant(Constant::Map(from, to)) => at(at("map".to_owned(), from), to),
            Self::Lambda(name, domain, body) => {
                format!("(λ ({} {}) {})", name.write(), domain.write(), body.write(is_polymorphic))
            }
            Self::Apply(parts) => format!("({} {})", parts.0.write(is_polymorphic), parts.1.write(is_polymorphic)),
        }
    }

    fn read(sexp: &Sexp) -> Option<Self> {
        let constant = |word: &str, element: Type| match word {
            "nil" => Some(Constant::Nil(element)),
            "cons" => Some(Constant::Cons(element)),
            "hd" => Some(Constant::Head(element)),
            "tl" => Some(Constant::Tail(element)),
            "+" => Some(Constant::Plus),
            _ => word.parse().ok().map(Constant::Integer),
        };
        match sexp.items() {
            [] => constant(sexp.word(), Type::Int).map(Self::Constant).or(Name::read(sexp.word()).map(Self::Variable)),
            [function, argument] => Some(Self::read(function)?.apply(Self::read(argument)?)),
            [head, at, ty] if at.word() == "@" => match head.items() {
                [map, _, from] if map.word() == "map" => Some(Constant::Map(Type::read(from)?, Type::read(ty)?)),
                _ => constant(head.word(), Type::read(ty)?),
            }
            .map(Self::Constant),
            [lambda, binder, body] if lambda.word() == "λ" => {
                let [name, domain] = binder.items() else { return None };
                Some(Self::Lambda(Name::read(name.word())?, Type::read(domain)?, Rc::new(Self::read(body)?)))
            }
            _ => None,
        }
    }

    /// This term with one subterm in the place of its parent.
    fn hoistings(&self) -> Vec<Self> {
        match self {
            Self::Variable(_) | Self::Constant(_) => Vec::new(),
            Self::Lambda(name, domain, body) => {
                let inside = body.hoistings().into_iter().map(|body| Self::Lambda(*name, domain.clone(), body.into()));
                std::iter::once((**body).clone()).chain(inside).collect()
            }
            Self::Apply(parts) => {
                let left = parts.0.hoistings().into_iter().map(|function| function.apply(parts.1.clone()));
                let right = parts.1.hoistings().into_iter().map(|argument| parts.0.clone().apply(argument));
                [parts.0.clone(), parts.1.clone()].into_iter().chain(left).chain(right).collect()
            }
        }
    }
}

impl Case for Program {
    const EXTENSION: &'static str = "rktd";

    fn print(&self) -> String {
        self.term.write(self.is_polymorphic)
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Ok(Self { term: Sexp::parse(text, Term::read)?, is_polymorphic: text.contains('@') })
    }

    fn nodes(&self) -> usize {
        self.term.nodes()
    }

    fn simplifications(&self) -> Vec<Self> {
        self.term.hoistings().into_iter().map(|term| Self { term, ..*self }).collect()
    }
}
