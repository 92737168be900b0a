//! Terms and declarations.

use std::rc::Rc;

use gainsay_kit::{Change, Declarations, Index, Name, Shape, Tree};

use super::level::Level;
use super::local::Local;
pub use crate::cic::Global;
use crate::cic::words::words;

pub type Term = Tree<Expr>;

/// The names of a declaration's level parameters.
pub type Parameters = Rc<[Rc<str>]>;

/// The marks that [`Tree::has`] finds: a constant, a [`Local`], and a level parameter.
pub const CONSTANT: u8 = 1;
pub const LOCAL: u8 = 2;
pub const POLYMORPHIC: u8 = 4;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Variable(Index),
    /// A variable whose binder has been opened. No program holds one.
    Local(Local),
    Sort(Level),
    Constant(Global, Rc<[Level]>),
    Apply(Term, Term),
    Pi(Name, Term, Term),
    Lambda(Name, Term, Term),
    /// The type, the value and the body.
    Let(Name, Term, Term, Term),
    /// A datatype of one constructor, the place of a field from 0, and a value of that type.
    Project(Global, usize, Term),
}

pub fn sort(level: Level) -> Term {
    Expr::Sort(level).into()
}

/// The constant `name`, at its own level parameters.
pub fn generic(name: &Global, parameters: &[Rc<str>]) -> Term {
    Expr::Constant(name.clone(), parameters.iter().cloned().map(Level::Parameter).collect()).into()
}

/// The constant that `term` is an application of.
pub fn head_constant(term: &Term) -> Option<&Global> {
    if let Expr::Constant(name, _) = term.head().0.shape() { Some(name) } else { None }
}

pub fn mentions_constant(term: &Term, test: impl Fn(&Global) -> bool) -> bool {
    let mut found = false;
    term.for_each_marked(CONSTANT, &mut |leaf| found = found || head_constant(leaf).is_some_and(&test));
    found
}

/// `term` with `values` for the level parameters `names`.
pub fn at_levels(term: &Term, names: &[Rc<str>], values: &[Level]) -> Term {
    with_levels(term, &|level| level.instantiate(names, values))
}

/// `term` with `replace` applied to the levels of each sort and constant that has a level parameter.
pub fn with_levels(term: &Term, replace: &dyn Fn(&Level) -> Level) -> Term {
    term.map_marked(POLYMORPHIC, 0, &mut |_, leaf| Some(leaf.map_levels(replace)?.into()))
}

impl Expr {
    /// The levels in this node itself.
    pub fn levels(&self) -> &[Level] {
        match self {
            Self::Sort(level) => std::slice::from_ref(level),
            Self::Constant(_, levels) => levels,
            _ => &[],
        }
    }

    /// This sort or constant with each level replaced.
    pub fn map_levels(&self, mut replace: impl FnMut(&Level) -> Level) -> Option<Self> {
        match self {
            Self::Sort(level) => Some(Self::Sort(replace(level))),
            Self::Constant(name, levels) => Some(Self::Constant(name.clone(), levels.iter().map(replace).collect())),
            _ => None,
        }
    }
}

impl Shape for Expr {
    gainsay_kit::variables!(Expr::Variable);

    fn marks(&self) -> u8 {
        let polymorphic = if self.levels().iter().any(Level::has_parameter) { POLYMORPHIC } else { 0 };
        match self {
            Self::Constant(..) => CONSTANT | polymorphic,
            Self::Local(_) => LOCAL,
            _ => polymorphic,
        }
    }

    gainsay_kit::children! {
        Self::Variable(index),
        Self::Local(local),
        Self::Sort(level),
        Self::Constant(name, levels),
        Self::Apply(function @ 0, argument @ 0),
        Self::Pi(name, domain @ 0, codomain @ 1),
        Self::Lambda(name, domain @ 0, body @ 1),
        Self::Let(name, ty @ 0, value @ 0, body @ 1),
        Self::Project(data, field, value @ 0),
    }
}

gainsay_kit::applicative!(Expr);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Program {
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Declaration {
    Definition(Definition),
    Block(Block),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub kind: Kind,
    pub name: Global,
    pub levels: Parameters,
    pub ty: Term,
    pub body: Term,
}

words! {
    /// The first four mean the same. They tell a kernel how eager to be in unfolding the definition.
    pub enum Kind {
        Regular = "def",
        /// A regular one, whose normal form is asked for.
        Evaluated = "eval",
        Abbreviation = "abbrev",
        Irreducible = "irreducible",
        /// Its type must be a proposition.
        Theorem = "theorem",
        /// It is never unfolded.
        Opaque = "opaque",
    }
}

/// Datatypes that may mention each other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    pub levels: Parameters,
    /// How many of the leading products, in each type and each constructor, are parameters.
    pub parameters: usize,
    pub data: Vec<Data>,
    pub claims: Vec<Claim>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Data {
    pub name: Global,
    pub ty: Term,
    pub constructors: Vec<(Global, Term)>,
}

/// What an export says of a datatype, a constructor or a recursor, in the place of what a kernel derives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Claim {
    pub about: Global,
    pub fact: Fact,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    Count(Count, usize),
    /// The recursors of the block eliminate into every sort.
    Large,
    /// The type of a recursor.
    Type(Term),
    /// The right side of a recursor's rule, by its place from 0.
    Rule(usize, Term),
}

words! {
    /// A number, or a flag as 0 or 1.
    pub enum Count {
        Parameters = "parameters",
        Indices = "indices",
        Nested = "nested",
        Recursive = "recursive",
        Reflexive = "reflexive",
        Place = "place",
        /// Of a constructor, or in the last rule of a recursor.
        Fields = "fields",
        Motives = "motives",
        Minors = "minors",
        Rules = "rules",
        K = "k",
    }
}

impl Declaration {
    /// The names that it spells out. Those of recursors start with one of them.
    pub fn globals(&self) -> Vec<&Global> {
        match self {
            Self::Definition(definition) => vec![&definition.name],
            Self::Block(block) => {
                let constructors = block.data.iter().flat_map(|data| &data.constructors);
                block.data.iter().map(|data| &data.name).chain(constructors.map(|(name, _)| name)).collect()
            }
        }
    }

    pub fn levels(&self) -> &Parameters {
        match self {
            Self::Definition(definition) => &definition.levels,
            Self::Block(block) => &block.levels,
        }
    }

    pub fn levels_mut(&mut self) -> &mut Parameters {
        match self {
            Self::Definition(definition) => &mut definition.levels,
            Self::Block(block) => &mut block.levels,
        }
    }

    /// Whether `name` is one of its own, or that of one of its recursors.
    pub fn declares(&self, name: &Global) -> bool {
        match self {
            Self::Definition(definition) => definition.name == *name,
            Self::Block(block) => {
                let stem = name.0.rsplit_once('.').map_or("", |(stem, _)| stem);
                block.data.iter().any(|data| data.name == *name || *data.name.0 == *stem)
            }
        }
    }

    /// Whether it mentions a name that `other` declares.
    pub fn uses(&self, other: &Self) -> bool {
        self.all_terms().iter().any(|term| mentions_constant(term, |name| other.declares(name)))
    }
}

/// All its terms are closed.
impl Declarations for Declaration {
    type Shape = Expr;

    fn with_terms(&self, replace: &mut Change<'_, Expr>) -> Self {
        let mut new = self.clone();
        match &mut new {
            Self::Definition(definition) => {
                definition.ty = replace(&definition.ty);
                definition.body = replace(&definition.body);
            }
            Self::Block(block) => {
                for data in &mut block.data {
                    data.ty = replace(&data.ty);
                    for (_, ty) in &mut data.constructors {
                        *ty = replace(ty);
                    }
                }
                for claim in &mut block.claims {
                    if let Fact::Type(term) | Fact::Rule(_, term) = &mut claim.fact {
                        *term = replace(term);
                    }
                }
            }
        }
        new
    }
}

impl Program {
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.declarations.iter().filter_map(|it| if let Declaration::Definition(it) = it { Some(it) } else { None })
    }

    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.declarations.iter().filter_map(|it| if let Declaration::Block(it) = it { Some(it) } else { None })
    }

    pub fn nodes(&self) -> usize {
        let nodes = |term: &Term| {
            let mut nodes = 0;
            term.for_each_subterm(&mut |_, part| nodes += 1 + part.levels().iter().map(Level::nodes).sum::<usize>());
            nodes
        };
        let terms: usize = self.declarations.iter().flat_map(Declaration::all_terms).map(|term| nodes(&term)).sum();
        let names: usize = self.declarations.iter().map(|it| it.globals().len() + it.levels().len()).sum();
        terms + names + self.blocks().map(|block| block.claims.len()).sum::<usize>()
    }

    /// The program as a kernel reads it that derives everything itself.
    #[must_use]
    pub fn without_claims(&self) -> Self {
        let mut program = self.clone();
        for declaration in &mut program.declarations {
            if let Declaration::Block(block) = declaration {
                block.claims.clear();
            }
        }
        program
    }
}
