//! The terms of any calculus, locally nameless: a bound variable is an index, and a free one is an atom.
//!
//! Rules speak of variables by name. So going under a binder *opens* its body with a fresh atom, and building a binder
//! *closes* its body over the atom again. Derived equality is then α-equivalence.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use gainsay_engine::{Span, deep};
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::grammar::{Grammar, Notation, NotationId, SortId};
use super::terms::Terms;

/// The most children that a form may have.
pub(crate) const MAX_CHILDREN: usize = 8;

/// A term no higher than this is walked without a look at the stack.
const SHALLOW: u32 = 24;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    /// A place that is yet to be filled: the output of a goal, or a part that the generator is free to choose.
    Hole,
    /// While generating: a grade that is solved only when the whole term is there. It unifies with anything.
    Ungraded,
    /// A unification variable, by its place in the solver's store.
    Unknown(u32),
    /// A form with no children.
    Constant(NotationId),
    Integer(i64),
    Bound(u32),
    Atom(Atom),
    Node(Rc<Node>),
}

/// A free variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub(crate) sort: SortId,
    pub(crate) number: u32,
}

/// A form, and how many variables it binds in each child: four bits for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub(crate) id: NotationId,
    binds: u32,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) form: Form,
    pub(crate) children: Terms,
    pub(crate) span: Span,
    hash: u64,
    summary: Summary,
    /// The last reduction of which it was found to hold no redex.
    pub(crate) inert_under: Cell<usize>,
}

/// What is known of a term without a walk.
#[derive(Clone, Copy, Debug, Default)]
struct Summary {
    /// A bit for each form that occurs, modulo 64.
    forms: u64,
    nodes: u32,
    height: u32,
    /// One more than the highest index that no binder inside the term accounts for.
    loose: u32,
    /// One more than the highest number of an atom.
    atoms: u32,
    gaps: u8,
}

const HOLE: u8 = 1;
const UNGRADED: u8 = 2;
const UNKNOWN: u8 = 4;

impl Form {
    pub(crate) fn of(id: NotationId, notation: &Notation) -> Self {
        let binds =
            notation.children().enumerate().map(|(child, operand)| (operand.binders.len() as u32) << (4 * child));
        Self { id, binds: binds.sum() }
    }

    pub(crate) fn binds(self, child: usize) -> u32 {
        (self.binds >> (4 * child)) & 15
    }
}

pub(crate) fn form_bit(form: NotationId) -> u64 {
    1 << (form.0 % 64)
}

impl Term {
    pub(crate) fn node(form: Form, children: Terms) -> Self {
        Self::node_at(form, children, Span::default())
    }

    pub(crate) fn node_at(form: Form, children: Terms, span: Span) -> Self {
        if children.is_empty() {
            return Self::Constant(form.id);
        }
        let mut summary = Summary { forms: form_bit(form.id), nodes: 1, ..Summary::default() };
        let mut hasher = FxHasher::default();
        hasher.write_u16(form.id.0);
        for (index, child) in children.iter().enumerate() {
            let part = child.summary();
            summary.forms |= part.forms;
            summary.nodes = summary.nodes.saturating_add(part.nodes);
            summary.height = summary.height.max(part.height + 1);
            summary.loose = summary.loose.max(part.loose.saturating_sub(form.binds(index)));
            summary.atoms = summary.atoms.max(part.atoms);
            summary.gaps |= part.gaps;
            child.hash(&mut hasher);
        }
        Self::Node(Rc::new(Node { form, children, span, hash: hasher.finish(), summary, inert_under: Cell::new(0) }))
    }

    #[inline]
    fn summary(&self) -> Summary {
        let leaf = Summary { nodes: 1, ..Summary::default() };
        match self {
            Self::Node(node) => node.summary,
            Self::Constant(form) => Summary { forms: form_bit(*form), ..leaf },
            Self::Bound(index) => Summary { loose: index + 1, ..leaf },
            Self::Atom(atom) => Summary { atoms: atom.number + 1, ..leaf },
            Self::Integer(_) => leaf,
            Self::Hole => Summary { gaps: HOLE, ..leaf },
            Self::Ungraded => Summary { gaps: UNGRADED, ..leaf },
            Self::Unknown(_) => Summary { gaps: UNKNOWN, ..leaf },
        }
    }

    pub(crate) fn form(&self) -> Option<NotationId> {
        match self {
            Self::Constant(form) => Some(*form),
            Self::Node(node) => Some(node.form.id),
            _ => None,
        }
    }

    pub(crate) fn as_atom(&self) -> Option<Atom> {
        if let Self::Atom(atom) = self { Some(*atom) } else { None }
    }

    /// Whether it is a member of `sort`. A bound variable or a gap has no sort of its own.
    pub(crate) fn is_of_sort(&self, grammar: &Grammar, sort: SortId) -> bool {
        match self {
            Self::Atom(atom) => grammar.accepts(sort, atom.sort),
            Self::Integer(_) => grammar.has_integers(sort),
            _ => self.form().is_some_and(|form| grammar[form].sort == sort),
        }
    }

    pub(crate) fn children(&self) -> &[Self] {
        if let Self::Node(node) = self { &node.children } else { &[] }
    }

    /// Where it is written, if it was read from a text and has children.
    pub(crate) fn span(&self) -> Span {
        if let Self::Node(node) = self { node.span } else { Span::default() }
    }

    pub(crate) fn nodes(&self) -> usize {
        self.summary().nodes as usize
    }

    /// Whether one of the forms with these [bits](form_bit) may occur in it.
    pub(crate) fn may_have(&self, forms: u64) -> bool {
        self.summary().forms & forms != 0
    }

    /// Whether every index in it has its binder in it too.
    pub(crate) fn is_locally_closed(&self) -> bool {
        self.summary().loose == 0
    }

    /// The least number from which on no atom occurs in it.
    pub(crate) fn atoms_end(&self) -> u32 {
        self.summary().atoms
    }

    pub(crate) fn has_hole(&self) -> bool {
        self.summary().gaps & HOLE != 0
    }

    pub(crate) fn has_unknown(&self) -> bool {
        self.summary().gaps & UNKNOWN != 0
    }

    /// Whether it is a hole or an unknown, and so may be any term.
    pub(crate) fn is_gap(&self) -> bool {
        matches!(self, Self::Hole | Self::Unknown(_))
    }

    /// Whether no part of it is open to choice.
    pub(crate) fn is_ground(&self) -> bool {
        self.summary().gaps == 0
    }

    /// Runs one level of a recursion over this term, with room on the stack.
    #[inline]
    pub(crate) fn descend<T>(&self, level: impl FnOnce() -> T) -> T {
        if self.summary().height <= SHALLOW { level() } else { deep(level) }
    }

    /// This term with each child replaced. `replace` is told the child's position.
    #[inline]
    pub(crate) fn map(&self, mut replace: impl FnMut(usize, &Self) -> Self) -> Self {
        let Self::Node(node) = self else { return self.clone() };
        let mut children = Terms::new();
        self.descend(|| {
            for (index, child) in node.children.iter().enumerate() {
                children.push(replace(index, child));
            }
        });
        Self::node_at(node.form, children, node.span)
    }

    pub(crate) fn with_child(&self, position: usize, new: &Self) -> Self {
        self.map(|index, child| if index == position { new } else { child }.clone())
    }

    /// How many variables it binds in the child at `position`.
    pub(crate) fn binds(&self, position: usize) -> u32 {
        if let Self::Node(node) = self { node.form.binds(position) } else { 0 }
    }

    /// The body of a binder, with `atoms` for its variables, the outermost first.
    pub(crate) fn open(&self, atoms: &[Atom]) -> Self {
        self.open_under(0, atoms)
    }

    fn open_under(&self, depth: u32, atoms: &[Atom]) -> Self {
        match self {
            _ if self.summary().loose <= depth => self.clone(),
            Self::Bound(index) => {
                atoms.iter().rev().nth((index - depth) as usize).map_or(Self::Hole, |&it| Self::Atom(it))
            }
            _ => self.map(|position, child| child.open_under(depth + self.binds(position), atoms)),
        }
    }

    /// The reverse of [`open`](Self::open).
    pub(crate) fn close(&self, atoms: &[Atom]) -> Self {
        let Some(least) = atoms.iter().map(|atom| atom.number).min() else { return self.clone() };
        self.map_atoms(0, least, &|depth, atom| {
            atoms.iter().rev().position(|own| *own == atom).map(|index| Self::Bound(depth + index as u32))
        })
    }

    /// This term with `value`, which is locally closed, for `atom`.
    pub(crate) fn substitute(&self, atom: Atom, value: &Self) -> Self {
        self.map_atoms(0, atom.number, &|_, other| (other == atom).then(|| value.clone()))
    }

    fn map_atoms(&self, depth: u32, least: u32, replace: &impl Fn(u32, Atom) -> Option<Self>) -> Self {
        match self {
            _ if self.atoms_end() <= least => self.clone(),
            Self::Atom(atom) => replace(depth, *atom).unwrap_or_else(|| self.clone()),
            _ => self.map(|position, child| child.map_atoms(depth + self.binds(position), least, replace)),
        }
    }

    /// This term with `new` for each occurrence of `old`.
    pub(crate) fn replaced(&self, old: &Self, new: &Self) -> Self {
        if self == old { new.clone() } else { self.map(|_, child| child.replaced(old, new)) }
    }

    /// This term with `atom` for those occurrences of `value` that `is_taken` says yes to.
    pub(crate) fn abstracted(&self, value: &Self, atom: Atom, is_taken: &mut dyn FnMut() -> bool) -> Self {
        match self {
            _ if self == value && is_taken() => Self::Atom(atom),
            _ if self.nodes() > value.nodes() => self.map(|_, child| child.abstracted(value, atom, is_taken)),
            _ => self.clone(),
        }
    }

    /// The entries of a context, the last first. Each is a term whose first child is the context before it.
    pub(crate) fn entries(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |entry| entry.children().first()).filter(|it| !it.children().is_empty())
    }

    /// The variable that an entry declares.
    pub(crate) fn key(&self) -> Option<Atom> {
        self.children().get(1)?.as_atom()
    }

    /// The variables that a context declares, the last first.
    pub(crate) fn keys(&self) -> impl Iterator<Item = Atom> {
        self.entries().filter_map(Self::key)
    }

    /// The unknowns of a term that is resolved.
    pub(crate) fn unknowns(&self) -> SmallVec<[u32; 4]> {
        let mut found = SmallVec::new();
        self.add_unknowns(&mut found);
        found
    }

    fn add_unknowns(&self, found: &mut SmallVec<[u32; 4]>) {
        match self {
            Self::Unknown(unknown) => found.push(*unknown),
            _ if self.has_unknown() => self.descend(|| self.children().iter().for_each(|it| it.add_unknowns(found))),
            _ => {}
        }
    }

    pub(crate) fn mentions(&self, atom: Atom) -> bool {
        self.atoms_end() > atom.number
            && (*self == Self::Atom(atom) || self.descend(|| self.children().iter().any(|child| child.mentions(atom))))
    }

    /// Whether `part` is this term, or is inside it.
    pub(crate) fn contains(&self, part: &Self) -> bool {
        self.nodes() >= part.nodes()
            && (self == part || self.descend(|| self.children().iter().any(|child| child.contains(part))))
    }

    /// Visits this term and all inside it, each before its children.
    pub(crate) fn for_each<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        self.descend(|| self.children().iter().for_each(|child| child.for_each(visit)));
    }
}

/// The least number from which on no atom occurs in any of `terms`.
pub(crate) fn first_free(terms: &[Term]) -> u32 {
    terms.iter().map(Term::atoms_end).max().unwrap_or(0)
}

pub(crate) fn nodes_in(terms: &[Term]) -> usize {
    terms.iter().map(Term::nodes).sum()
}

/// The distinct atoms of `terms`.
pub(crate) fn atoms_in(terms: &[Term]) -> Vec<Atom> {
    let mut atoms = Vec::new();
    for term in terms.iter().filter(|term| term.atoms_end() > 0) {
        term.for_each(&mut |part| part.as_atom().into_iter().for_each(|atom| super::add_new(&mut atoms, atom)));
    }
    atoms
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        let children = || self.children == other.children;
        self.hash == other.hash
            && self.form == other.form
            && if self.summary.height <= SHALLOW { children() } else { deep(children) }
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.summary.height > SHALLOW {
            let children = std::mem::replace(&mut self.children, Terms::new());
            deep(|| drop(children));
        }
    }
}
