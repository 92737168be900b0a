//! Terms and declarations.

use std::rc::Rc;

use gainsay_kit::{Change, Declarations, Index, Name, Shape, Tree, holder};

pub use crate::cic::Global;

pub type Term = Tree<Expr>;

/// The marks that [`Tree::has`] finds.
pub const GLOBAL: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// `SProp`: any two proofs of such a proposition are convertible.
    Strict,
    Prop,
    /// `Set` is `Type(0)`.
    Type(u32),
}

impl Sort {
    pub const SET: Self = Self::Type(0);

    pub fn level(self) -> u32 {
        if let Self::Type(level) = self { level } else { 0 }
    }

    pub fn is_proposition(self) -> bool {
        !matches!(self, Self::Type(_))
    }

    pub fn term(self) -> Term {
        Expr::Sort(self).into()
    }
}

impl Global {
    pub fn term(&self) -> Term {
        Expr::Global(self.clone()).into()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Variable(Index),
    Sort(Sort),
    Global(Global),
    Apply(Term, Term),
    Pi(Name, Term, Term),
    Lambda(Name, Term, Term),
    /// The type, the value and the body.
    Let(Name, Term, Term, Term),
    /// A term and its type.
    Cast(Term, Term, Conversion),
    Match(Box<Match>),
    Fix(Box<Fix>),
}

/// How a prover is asked to check a cast. They mean the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    Lazy,
    Compiled,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    pub data: Global,
    pub scrutinee: Term,
    /// What the motive binds: the indices, and then the scrutinee.
    pub names: Rc<[Name]>,
    pub motive: Term,
    pub branches: Vec<Branch>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    pub constructor: Global,
    /// One for each field, and for each `let` among the fields.
    pub names: Rc<[Name]>,
    pub body: Term,
}

/// One of some mutual fixpoints or cofixpoints.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub functions: Vec<Recursive>,
    pub chosen: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Recursive {
    pub name: Name,
    /// The place of the structural argument, from 0. A cofixpoint has none.
    pub argument: Option<usize>,
    pub ty: Term,
    /// It is under a binder for each of the functions, and need not be a λ.
    pub body: Term,
}

impl Recursive {
    /// Whether its type has to be reduced to show the products up to that of the structural argument.
    pub fn hides_its_products(&self) -> bool {
        self.argument.is_some_and(|place| self.ty.arrows().0.len() <= place)
    }

    /// Whether its body does not bind the structural argument by a λ, after only λs and lets.
    pub fn is_bare(&self) -> bool {
        let mut body = &self.body;
        let mut lambdas = 0;
        while let Expr::Lambda(_, _, rest) | Expr::Let(_, _, _, rest) = body.shape() {
            lambdas += usize::from(matches!(body.shape(), Expr::Lambda(..)));
            body = rest;
        }
        self.argument.is_some_and(|place| lambdas <= place)
    }
}

impl Fix {
    pub fn function(&self) -> &Recursive {
        &self.functions[self.chosen]
    }

    /// The chosen body, with the fixpoints put for their names.
    pub fn unfolded(&self, itself: &Term) -> Term {
        let sibling = |chosen| match chosen == self.chosen {
            true => itself.clone(),
            false => Expr::Fix(Box::new(Self { chosen, ..self.clone() })).into(),
        };
        self.function().body.substitute(&(0..self.functions.len()).map(sibling).collect::<Vec<_>>())
    }
}

impl Shape for Expr {
    gainsay_kit::variables!(Expr::Variable);

    fn marks(&self) -> u8 {
        if matches!(self, Self::Global(_) | Self::Match(_)) { GLOBAL } else { 0 }
    }

    gainsay_kit::children! {
        Self::Variable(index),
        Self::Sort(sort),
        Self::Global(global),
        Self::Apply(function @ 0, argument @ 0),
        Self::Pi(name, domain @ 0, codomain @ 1),
        Self::Lambda(name, domain @ 0, body @ 1),
        Self::Let(name, ty @ 0, value @ 0, body @ 1),
        Self::Cast(term @ 0, ty @ 0, conversion),
        Self::Match(matching @ 0),
        Self::Fix(fix @ 0),
    }
}

holder!(Match in Expr, _ => Self { data, scrutinee @ 0, names, motive @ names.len(), branches @ 0 });
holder!(Branch in Expr, _ => Self { constructor, names, body @ names.len() });
holder!(Fix in Expr, _ => Self { functions @ functions.len(), chosen });
holder!(Recursive in Expr, siblings => Self { name, argument, ty @ 0, body @ siblings });

gainsay_kit::applicative!(Expr);

/// `domain → codomain`.
pub fn arrow(domain: Term, codomain: &Term) -> Term {
    Expr::Pi(Name::Hint("x"), domain, codomain.shift(1)).into()
}

/// The global at the head of an application.
pub fn head_global(term: &Term) -> Option<&Global> {
    if let Expr::Global(global) = term.head().0.shape() { Some(global) } else { None }
}

/// Whether `term` names one of `globals`, or matches on it.
pub fn names_any(term: &Term, globals: &[Global]) -> bool {
    match term.shape() {
        _ if !term.has(GLOBAL) => false,
        Expr::Global(global) => globals.contains(global),
        Expr::Match(it) if globals.contains(&it.data) => true,
        _ => {
            let mut found = false;
            term.descend(|| term.for_each_child(|_, child| found = found || names_any(child, globals)));
            found
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Program {
    /// How many constructors a prover's termination checker is asked to count. It means nothing to ours.
    pub termination_depth: Option<u32>,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Declaration {
    Definition(Definition),
    Block(Block),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub name: Global,
    pub ty: Term,
    pub body: Term,
    pub evaluate: bool,
}

/// Datatypes and functions that may all mention each other.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Block {
    pub data: Vec<Data>,
    pub functions: Vec<Function>,
}

/// Its type and those of its constructors are closed: each starts with a Π for each parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Data {
    pub name: Global,
    pub is_coinductive: bool,
    pub parameters: usize,
    pub ty: Term,
    pub constructors: Vec<(Global, Term)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub name: Global,
    pub ty: Term,
    pub clauses: Vec<Clause>,
}

/// Each leaf of its patterns is a *slot*, and binds a variable, from left to right. The body and every dot pattern are
/// under them all.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    /// There is none if a pattern is absurd.
    pub body: Option<Term>,
    /// Whether a prover is told that it overlaps with an earlier clause. It means nothing to our kernel.
    pub is_catchall: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Variable(Name),
    Dot(Term),
    Absurd,
    /// Without the parameters.
    Constructor(Global, Vec<Pattern>),
}

/// The leaves of `patterns`, from left to right.
pub fn slots(patterns: &[Pattern]) -> Vec<&Pattern> {
    let (mut pending, mut leaves): (Vec<_>, _) = (patterns.iter().rev().collect(), Vec::new());
    while let Some(pattern) = pending.pop() {
        match pattern {
            Pattern::Constructor(_, fields) => pending.extend(fields.iter().rev()),
            leaf => leaves.push(leaf),
        }
    }
    leaves
}

/// `patterns`, with each leaf replaced by what `replace` makes of it and its number.
pub fn map_slots(patterns: &[Pattern], replace: &mut dyn FnMut(usize, &Pattern) -> Pattern) -> Vec<Pattern> {
    fn from(next: &mut usize, all: &[Pattern], replace: &mut dyn FnMut(usize, &Pattern) -> Pattern) -> Vec<Pattern> {
        let one = |pattern: &Pattern| match pattern {
            Pattern::Constructor(name, fields) => Pattern::Constructor(name.clone(), from(next, fields, replace)),
            leaf => {
                *next += 1;
                replace(*next - 1, leaf)
            }
        };
        all.iter().map(one).collect()
    }
    from(&mut 0, patterns, replace)
}

impl Data {
    /// `ty`, which is its own type or that of a constructor, under the binders of the parameters.
    pub fn after_parameters<'t>(&self, ty: &'t Term) -> &'t Term {
        ty.after_products(self.parameters)
    }
}

impl Pattern {
    pub fn nodes(&self) -> usize {
        if let Self::Constructor(_, fields) = self { 1 + fields.iter().map(Self::nodes).sum::<usize>() } else { 1 }
    }

    pub fn names_any(&self, globals: &[Global]) -> bool {
        matches!(self, Self::Constructor(name, fields)
            if globals.contains(name) || fields.iter().any(|field| field.names_any(globals)))
    }
}

impl Declaration {
    /// The names that it declares.
    pub fn globals(&self) -> Vec<Global> {
        match self {
            Self::Definition(definition) => vec![definition.name.clone()],
            Self::Block(Block { data, functions }) => {
                let constructors = data.iter().flat_map(|data| &data.constructors).map(|(name, _)| name);
                let types = data.iter().map(|data| &data.name);
                types.chain(constructors).chain(functions.iter().map(|function| &function.name)).cloned().collect()
            }
        }
    }

    pub fn functions(&self) -> &[Function] {
        if let Self::Block(block) = self { &block.functions } else { &[] }
    }

    pub fn data(&self) -> &[Data] {
        if let Self::Block(block) = self { &block.data } else { &[] }
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.functions().iter().flat_map(|function| &function.clauses)
    }

    pub fn names_any(&self, globals: &[Global]) -> bool {
        self.all_terms().iter().any(|term| names_any(term, globals))
            || self.clauses().flat_map(|clause| &clause.patterns).any(|pattern| pattern.names_any(globals))
    }
}

/// Its terms are its types, bodies and dot patterns.
impl Declarations for Declaration {
    type Shape = Expr;

    fn with_terms(&self, new: &mut Change<'_, Expr>) -> Self {
        let mut copy = self.clone();
        match &mut copy {
            Self::Definition(definition) => {
                definition.ty = new(&definition.ty);
                definition.body = new(&definition.body);
            }
            Self::Block(block) => {
                for data in &mut block.data {
                    data.ty = new(&data.ty);
                    for (_, ty) in &mut data.constructors {
                        *ty = new(ty);
                    }
                }
                for function in &mut block.functions {
                    function.ty = new(&function.ty);
                    for clause in &mut function.clauses {
                        clause.patterns = map_slots(&clause.patterns, &mut |_, leaf| match leaf {
                            Pattern::Dot(term) => Pattern::Dot(new(term)),
                            _ => leaf.clone(),
                        });
                        clause.body = clause.body.as_ref().map(&mut *new);
                    }
                }
            }
        }
        copy
    }
}

impl Program {
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.declarations.iter().filter_map(|it| if let Declaration::Definition(it) = it { Some(it) } else { None })
    }

    pub fn nodes(&self) -> usize {
        let clause = |it: &Clause| usize::from(it.is_catchall) + it.patterns.iter().map(Pattern::nodes).sum::<usize>();
        let declaration = |it: &Declaration| {
            let is_mutual = it.data().len() + it.functions().len() > 1;
            let terms: usize = it.all_terms().iter().map(Term::nodes).sum();
            terms + usize::from(is_mutual) + it.clauses().map(clause).sum::<usize>()
        };
        usize::from(self.termination_depth.is_some()) + self.declarations.iter().map(declaration).sum::<usize>()
    }
}
