//! The signature `Σ` (section 2.3.2).

use std::cell::OnceCell;
use std::rc::Rc;

use super::value::Value;
use crate::mugda::syntax::{Block, Clause, Constant, Expr, Id, Term};

#[derive(Default)]
pub struct Signature {
    entries: Vec<Option<Entry>>,
}

pub struct Entry {
    pub name: Constant,
    /// The name as an expression.
    pub term: Term,
    pub ty: Value,
    pub kind: Kind,
}

pub enum Kind {
    Data(Rc<Family>),
    Constructor(Rc<Family>),
    /// A function reduces only once its clauses are `checked`.
    Function {
        clauses: Rc<[Clause]>,
        corecursive: bool,
        checked: bool,
    },
    Let {
        body: Term,
        value: OnceCell<Value>,
    },
}

/// What is known of a datatype.
pub struct Family {
    pub id: Id,
    /// For each parameter, whether it is declared strictly positive.
    pub positive: Vec<bool>,
    pub sized: bool,
    pub coinductive: bool,
    pub constructors: Vec<Id>,
}

impl Family {
    pub fn parameters(&self) -> usize {
        self.positive.len()
    }

    pub fn is_positive(&self, position: usize) -> bool {
        self.positive.get(position) == Some(&true)
    }

    /// Whether the argument at `position`, of the datatype or of one of its constructors, is the size.
    pub fn is_size(&self, position: usize) -> bool {
        self.sized && position == self.parameters()
    }
}

impl Signature {
    pub fn get(&self, id: Id) -> Option<&Entry> {
        self.entries.get(id.0 as usize)?.as_ref()
    }

    pub fn kind(&self, id: Id) -> Option<&Kind> {
        self.get(id).map(|entry| &entry.kind)
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().flatten()
    }

    /// The datatype at the head of `value`, and its arguments.
    pub fn as_data<'v>(&self, value: &'v Value) -> Option<(&Rc<Family>, &'v [Value])> {
        let (id, arguments) = value.constant_spine()?;
        if let Kind::Data(family) = self.kind(id)? { Some((family, arguments)) } else { None }
    }

    /// The datatype that the constructor `id` belongs to.
    pub fn family_of(&self, id: Id) -> Option<&Rc<Family>> {
        if let Kind::Constructor(family) = self.kind(id)? { Some(family) } else { None }
    }

    /// The constructor at the head of `value`, and its arguments.
    pub fn as_constructed<'v>(&self, value: &'v Value) -> Option<(Id, &'v [Value])> {
        value.constant_spine().filter(|&(id, _)| self.family_of(id).is_some())
    }

    /// Lets the functions of `block` reduce, by the clauses that it gives them.
    pub fn enable(&mut self, block: &Block) {
        for function in &block.functions {
            if let Some(Some(entry)) = self.entries.get_mut(function.head.name.id.0 as usize) {
                let clauses = Rc::clone(&function.clauses);
                entry.kind = Kind::Function { clauses, corecursive: block.corecursive, checked: true };
            }
        }
    }

    pub(super) fn insert(&mut self, name: &Constant, ty: Value, kind: Kind) {
        let place = name.id.0 as usize;
        if self.entries.len() <= place {
            self.entries.resize_with(place + 1, || None);
        }
        self.entries[place] = Some(Entry { name: name.clone(), term: Expr::Constant(name.clone()).into(), ty, kind });
    }
}
