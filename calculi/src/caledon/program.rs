//! Declarations, and the unification problem that a file may end in.

use gainsay_engine::Span;
use gainsay_kit::{Name, Place};

use super::syntax::{Symbol, Term};

#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Program {
    /// The axioms of a family come straight after it.
    pub declarations: Vec<Declaration>,
    /// Definition 3.4.1, flattened: each quantifier reaches to the end.
    pub problem: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Declaration {
    pub name: Symbol,
    pub ty: Term,
    pub role: Role,
    /// Whether it may be circular.
    pub is_unsound: bool,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Role {
    /// A family, or a constant that search does not use.
    Constant,
    Definition(Term),
    /// An axiom of the family that is named.
    Axiom(Symbol, Order),
    Query,
}

/// Section 5.3: how an axiom is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    Sequential,
    Concurrent,
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Item {
    Forall(Name, Term),
    /// With its type, and perhaps a value that is said to solve the problem. The unifier never looks at that.
    Exists(Name, Term, Option<Term>),
    Equation(Term, Term),
}

impl Declaration {
    pub fn new(name: Symbol, ty: Term, role: Role) -> Self {
        Self { name, ty, role, is_unsound: false, place: Place::default() }
    }

    pub fn value(&self) -> Option<&Term> {
        if let Role::Definition(value) = &self.role { Some(value) } else { None }
    }

    /// The type, and the value if there is one.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        std::iter::once(&self.ty).chain(self.value())
    }

    #[must_use]
    pub fn map(&self, mut replace: impl FnMut(&Term) -> Term) -> Self {
        let ty = replace(&self.ty);
        let role = self.value().map_or_else(|| self.role.clone(), |value| Role::Definition(replace(value)));
        Self { name: self.name.clone(), ty, role, ..*self }
    }
}

impl Item {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let (first, second) = match self {
            Self::Forall(_, ty) => (ty, None),
            Self::Exists(_, ty, planted) => (ty, planted.as_ref()),
            Self::Equation(left, right) => (left, Some(right)),
        };
        std::iter::once(first).chain(second)
    }

    #[must_use]
    pub fn map(&self, mut replace: impl FnMut(&Term) -> Term) -> Self {
        match self {
            Self::Forall(name, ty) => Self::Forall(name.clone(), replace(ty)),
            Self::Exists(name, ty, planted) => Self::Exists(name.clone(), replace(ty), planted.as_ref().map(replace)),
            Self::Equation(left, right) => Self::Equation(replace(left), replace(right)),
        }
    }

    pub fn binds(&self) -> bool {
        !matches!(self, Self::Equation(..))
    }
}

impl Program {
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.declarations.iter().flat_map(Declaration::terms).chain(self.problem.iter().flat_map(Item::terms))
    }

    /// Whether it was read from text, and so may leave out what a generator would write.
    pub fn is_written(&self) -> bool {
        self.declarations.iter().any(|declaration| declaration.place.0 != Span::default())
    }

    /// Whether any term has one of `marks`.
    pub fn has(&self, marks: u8) -> bool {
        self.terms().any(|term| term.has(marks))
    }

    pub fn definitions(&self) -> impl Iterator<Item = (&Declaration, &Term)> {
        self.declarations.iter().filter_map(|declaration| Some((declaration, declaration.value()?)))
    }

    pub fn queries(&self) -> impl Iterator<Item = &Declaration> {
        self.declarations.iter().filter(|declaration| declaration.role == Role::Query)
    }

    #[must_use]
    pub fn map(&self, mut replace: impl FnMut(&Term) -> Term) -> Self {
        Self {
            declarations: self.declarations.iter().map(|declaration| declaration.map(&mut replace)).collect(),
            problem: self.problem.iter().map(|item| item.map(&mut replace)).collect(),
        }
    }
}
