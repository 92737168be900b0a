//! Terms. One tree holds CICC, what a user may write beside it, and the derivations of CICC⁻.

use std::rc::Rc;

use gainsay_kit::generate::Editable;
use gainsay_kit::{Index, Name, Shape, Tree};

pub type Term = Tree<Expr>;

/// The name of a constant, or the outer name of an implicit binder. Unlike a [`Name`], its spelling matters.
pub type Symbol = Rc<str>;

/// The types of the variables in scope, the outermost first.
pub type Context = Vec<(Name, Term)>;

/// The outer name of an implicit binder that is written with none, as in `A => B`.
pub const NAMELESS: &str = "_";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    Explicit,
    Implicit(Symbol),
    /// In a derivation: inst/f or abs/f, which leave no trace in the term that is derived.
    Silent(Symbol),
}

impl Mode {
    pub fn label(&self) -> Option<&Symbol> {
        match self {
            Self::Explicit => None,
            Self::Implicit(label) | Self::Silent(label) => Some(label),
        }
    }

    /// The mode of the product that this abstraction or application belongs to.
    pub fn spoken(&self) -> Self {
        self.label().map_or(Self::Explicit, |label| Self::Implicit(label.clone()))
    }
}

/// Which `type` is meant. Only the kernel tells them apart; everywhere else it is [`Universe::LOWEST`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Universe(pub(super) u32);

impl Universe {
    pub const LOWEST: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Prop,
    Type(Universe),
}

impl Sort {
    pub const TYPE: Self = Self::Type(Universe::LOWEST);
}

/// An existential variable, raised to the front of the prefix, by its place among its unifier's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Unknown(pub(super) usize);

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Variable(Index),
    Constant(Symbol),
    Sort(Sort),
    Char(char),
    Apply(Mode, Term, Term),
    Lambda(Mode, Name, Term, Term),
    Pi(Mode, Name, Term, Term),
    Unknown(Unknown),
    /// `_`
    Hole,
    /// `t : A`
    Ascribe(Term, Term),
    /// `infer x : A . b`
    Find(Name, Term, Term),
    /// In a derivation: the rule strength, with its assumption and its premise.
    Strengthen(Name, Term, Term),
    /// In a derivation, as the body of a silent λ: the `U`, the `N` and the premise of abs/f.
    Witness(Term, Term, Term),
}

/// What a term has somewhere in it: see [`Tree::has`].
pub mod mark {
    pub const UNKNOWN: u8 = 1;
    pub const TYPE: u8 = 2;
    pub const PROP: u8 = 4;
    /// A constant, or a character, whose type is one.
    pub const CONSTANT: u8 = 8;
    /// A rule of CICC⁻ that CICC lacks.
    pub const DERIVATION: u8 = 16;
}

impl Editable for Expr {
    fn variants(&self) -> Vec<Self> {
        let others = |own: &Mode| {
            let modes = [Mode::Explicit, Mode::Implicit("A".into()), Mode::Implicit("n".into())];
            modes.into_iter().filter(|mode| mode != own).collect::<Vec<_>>().into_iter()
        };
        match self {
            Self::Sort(Sort::Prop) => vec![Self::Sort(Sort::TYPE)],
            Self::Sort(Sort::Type(_)) => vec![Self::Sort(Sort::Prop)],
            Self::Apply(mode, one, other) => {
                others(mode).map(|mode| Self::Apply(mode, one.clone(), other.clone())).collect()
            }
            Self::Lambda(mode, name, ty, body) => {
                others(mode).map(|mode| Self::Lambda(mode, name.clone(), ty.clone(), body.clone())).collect()
            }
            Self::Pi(mode, name, ty, body) => {
                others(mode).map(|mode| Self::Pi(mode, name.clone(), ty.clone(), body.clone())).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Shape for Expr {
    gainsay_kit::variables!(Expr::Variable);

    fn marks(&self) -> u8 {
        match self {
            Self::Unknown(_) => mark::UNKNOWN,
            Self::Sort(Sort::Type(_)) => mark::TYPE,
            Self::Sort(Sort::Prop) => mark::PROP,
            Self::Constant(_) | Self::Char(_) => mark::CONSTANT,
            Self::Apply(Mode::Silent(_), ..)
            | Self::Lambda(Mode::Silent(_), ..)
            | Self::Strengthen(..)
            | Self::Witness(..) => mark::DERIVATION,
            _ => 0,
        }
    }

    gainsay_kit::children! {
        Self::Variable(index),
        Self::Constant(name),
        Self::Sort(sort),
        Self::Char(character),
        Self::Apply(mode, function @ 0, argument @ 0),
        Self::Lambda(mode, name, domain @ 0, body @ 1),
        Self::Pi(mode, name, domain @ 0, codomain @ 1),
        Self::Unknown(unknown),
        Self::Hole,
        Self::Ascribe(term @ 0, ty @ 0),
        Self::Find(name, ty @ 0, body @ 1),
        Self::Strengthen(name, assumption @ 0, premise @ 1),
        Self::Witness(ty @ 0, witness @ 0, premise @ 0),
    }
}

/// The ways to build Caledon's terms and to take them apart.
pub trait TermExt: Sized {
    fn constant(name: &str) -> Self;

    fn sort(sort: Sort) -> Self;

    /// What stands for a variable that a rule leaves outside its scope. No file can declare it.
    fn escaped(name: &Name) -> Self;

    fn applied(self, mode: Mode, argument: Self) -> Self;

    /// What is left when all arguments are taken away.
    fn head(&self) -> &Self;

    /// The head, and the arguments from the first.
    fn spine(&self) -> (&Self, Vec<(&Mode, &Self)>);

    /// What is left when all products are taken away, and how many there are.
    fn target(&self) -> (&Self, u32);

    /// The term with every implicit argument left out, as a user would write it.
    fn terse(&self) -> Self;
}

impl TermExt for Term {
    fn constant(name: &str) -> Self {
        Expr::Constant(name.into()).into()
    }

    fn sort(sort: Sort) -> Self {
        Expr::Sort(sort).into()
    }

    fn escaped(name: &Name) -> Self {
        Self::constant(&format!("?{name}"))
    }

    fn applied(self, mode: Mode, argument: Self) -> Self {
        Expr::Apply(mode, self, argument).into()
    }

    fn head(&self) -> &Self {
        let mut head = self;
        while let Expr::Apply(_, function, _) = &**head {
            head = function;
        }
        head
    }

    fn spine(&self) -> (&Self, Vec<(&Mode, &Self)>) {
        let mut head = self;
        let mut arguments = Vec::new();
        while let Expr::Apply(mode, function, argument) = &**head {
            arguments.push((mode, argument));
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    fn target(&self) -> (&Self, u32) {
        let mut target = self;
        let mut count = 0;
        while let Expr::Pi(_, _, _, codomain) = &**target {
            (target, count) = (codomain, count + 1);
        }
        (target, count)
    }

    fn terse(&self) -> Self {
        match &**self {
            Expr::Apply(Mode::Implicit(_), function, _) => self.descend(|| function.terse()),
            _ => self.map(|_, child| child.terse()),
        }
    }
}

/// The list of characters that a string literal stands for.
pub(super) fn string(text: &str, node: impl Fn(Expr) -> Term) -> Term {
    let cons = node(Expr::Constant("cons".into()));
    text.chars().rev().fold(node(Expr::Constant("nil".into())), |rest, character| {
        let first = node(Expr::Apply(Mode::Explicit, cons.clone(), node(Expr::Char(character))));
        node(Expr::Apply(Mode::Explicit, first, rest))
    })
}

/// The type of `index` in `context`, as it stands there: shift it by one more than the index.
pub fn entry(context: &Context, index: Index) -> Option<&Term> {
    index.entry(context).map(|(_, ty)| ty)
}
