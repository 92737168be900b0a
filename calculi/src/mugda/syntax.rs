//! Expressions, patterns and declarations (sections 2.2, 5.1.1 and 5.2).

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use gainsay_kit::generate::Editable;
use gainsay_kit::{Index, Name, Shape, Tree};

pub use gainsay_kit::Place;

pub type Term = Tree<Expr>;

/// A constant's place in a signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id(pub u32);

/// A datatype, a constructor, a function or a global let. No two in a program share a name, so the name decides equality.
#[derive(Clone, Debug)]
pub struct Constant {
    pub id: Id,
    pub name: Rc<str>,
}

impl Constant {
    pub fn term(&self) -> Term {
        Expr::Constant(self.clone()).into()
    }
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Constant {}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Variable(Index),
    Constant(Constant),
    Lambda(Name, Term),
    Pi(Name, Term, Term),
    Apply(Term, Term),
    /// The name, its type, its value and the body.
    Let(Name, Term, Term, Term),
    Set,
    Size,
    Successor(Term),
    Infinity,
    /// A λ with the type that it was checked against. It is not in the thesis and cannot be written: it lets the
    /// checker follow a λ that reduction moves to the head of an application.
    Ascribed(Term, Term),
}

impl Editable for Expr {
    fn variants(&self) -> Vec<Self> {
        match self {
            Self::Set => vec![Self::Size],
            Self::Size => vec![Self::Set],
            _ => Vec::new(),
        }
    }
}

impl Shape for Expr {
    gainsay_kit::variables!(Expr::Variable);

    gainsay_kit::children! {
        Self::Variable(index),
        Self::Constant(constant),
        Self::Lambda(name, body @ 1),
        Self::Pi(name, domain @ 0, codomain @ 1),
        Self::Apply(function @ 0, argument @ 0),
        Self::Let(name, ty @ 0, bound @ 0, body @ 1),
        Self::Set,
        Self::Size,
        Self::Successor(size @ 0),
        Self::Infinity,
        Self::Ascribed(term @ 0, ty @ 0),
    }
}

gainsay_kit::applicative!(Expr);

impl Expr {
    /// The constant at the head, if there is one.
    pub fn head_constant(&self) -> Option<&Constant> {
        let head = if let Self::Apply(function, _) = self { function.head().0.shape() } else { self };
        if let Self::Constant(constant) = head { Some(constant) } else { None }
    }

    /// Whether the constant `id` occurs in this term.
    pub fn names(&self, id: Id) -> bool {
        let is_it = |part: &Self| matches!(part, Self::Constant(constant) if constant.id == id);
        let mut found = is_it(self);
        self.for_each_child(|_, child| found = found || child.contains(|part| is_it(part)));
        found
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// A clause binds its variables from left to right. The index is the one that the body knows the variable by.
    Variable(Name, Index),
    Constructor(Constant, Vec<Pattern>, Place),
    /// An inaccessible pattern. Its expression is in the scope of all the clause's variables.
    Dot(Term),
    Successor(Box<Pattern>, Place),
}

impl Pattern {
    /// Visits this pattern and all inside it, from left to right.
    pub fn for_each<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Variable(..) | Self::Dot(_) => {}
            Self::Constructor(_, parts, _) => parts.iter().for_each(|part| part.for_each(visit)),
            Self::Successor(size, _) => size.for_each(visit),
        }
    }

    /// The expression that the pattern stands for.
    pub fn to_term(&self) -> Term {
        match self {
            Self::Variable(_, index) => Term::variable(index.0),
            Self::Constructor(name, parts, _) => name.term().applied(parts.iter().map(Self::to_term)),
            Self::Dot(term) => term.clone(),
            Self::Successor(size, _) => Expr::Successor(size.to_term()).into(),
        }
    }

    /// This pattern with each variable and dot pattern replaced.
    pub fn map_leaves(&self, replace: &mut impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Variable(..) | Self::Dot(_) => replace(self),
            Self::Constructor(name, parts, place) => {
                Self::Constructor(name.clone(), parts.iter().map(|part| part.map_leaves(replace)).collect(), *place)
            }
            Self::Successor(size, place) => Self::Successor(Box::new(size.map_leaves(replace)), *place),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub body: Term,
    pub place: Place,
}

impl Clause {
    /// Visits every pattern, outer ones first, from left to right.
    pub fn for_each_pattern<'a>(&'a self, mut visit: impl FnMut(&'a Pattern)) {
        self.patterns.iter().for_each(|pattern| pattern.for_each(&mut visit));
    }

    /// The variables that the clause binds, outermost first.
    pub fn variables(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        self.for_each_pattern(|pattern| {
            if let Pattern::Variable(name, _) = pattern {
                names.push(name);
            }
        });
        names
    }
}

/// A constant that is being declared, with its type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Typed {
    pub name: Constant,
    pub ty: Term,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    pub name: Name,
    pub positive: bool,
    pub ty: Term,
}

impl Parameter {
    /// Whether its type mentions `Size` and ends in `Set`.
    pub fn is_family_over_sizes(&self) -> bool {
        *self.ty.arrows().1.shape() == Expr::Set && self.ty.contains(|part| *part.shape() == Expr::Size)
    }
}

/// A datatype. The types of `head` and of the constructors are in the scope of the parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Data {
    pub head: Typed,
    pub sized: bool,
    pub coinductive: bool,
    pub parameters: Vec<Parameter>,
    pub constructors: Vec<Typed>,
}

impl Data {
    /// `τ → ty`, for the telescope `τ` of the parameters.
    pub fn under_parameters(&self, ty: &Term) -> Term {
        let bind = |rest, parameter: &Parameter| Expr::Pi(parameter.name.clone(), parameter.ty.clone(), rest).into();
        self.parameters.iter().rev().fold(ty.clone(), bind)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub head: Typed,
    pub clauses: Rc<[Clause]>,
}

impl Function {
    /// `ar(f)`: the number of patterns in each clause.
    pub fn arity(&self) -> usize {
        self.clauses.first().map_or(0, |clause| clause.patterns.len())
    }
}

/// A mutual block, all `fun` or all `cofun`. A lone function is a block of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    pub corecursive: bool,
    pub functions: Vec<Function>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Let {
    pub head: Typed,
    pub body: Term,
    /// Whether it is written `eval let`.
    pub eval: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Declaration {
    Data(Data),
    Block(Block),
    Let(Let),
}

impl Declaration {
    /// The constants that it declares.
    pub fn heads(&self) -> Vec<&Typed> {
        match self {
            Self::Data(data) => std::iter::once(&data.head).chain(&data.constructors).collect(),
            Self::Block(block) => block.functions.iter().map(|function| &function.head).collect(),
            Self::Let(definition) => vec![&definition.head],
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Program {
    pub declarations: Vec<Declaration>,
}

impl Program {
    pub fn lets(&self) -> impl Iterator<Item = &Let> {
        self.declarations.iter().filter_map(|it| if let Declaration::Let(found) = it { Some(found) } else { None })
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.declarations.iter().filter_map(|it| if let Declaration::Block(found) = it { Some(found) } else { None })
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.blocks().flat_map(|block| &block.functions).flat_map(|function| function.clauses.iter())
    }

    /// This program with each clause replaced, and the body of each global let, in the order in which they are written.
    pub fn map_bodies(&self, mut replace: impl FnMut(&[Pattern], &Term) -> (Vec<Pattern>, Term)) -> Self {
        let mut program = self.clone();
        for declaration in &mut program.declarations {
            match declaration {
                Declaration::Data(_) => {}
                Declaration::Let(definition) => definition.body = replace(&[], &definition.body).1,
                Declaration::Block(block) => {
                    for function in &mut block.functions {
                        let clauses = function.clauses.iter().map(|clause| {
                            let (patterns, body) = replace(&clause.patterns, &clause.body);
                            Clause { patterns, body, place: clause.place }
                        });
                        function.clauses = clauses.collect();
                    }
                }
            }
        }
        program
    }
}
