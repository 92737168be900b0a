//! The signature `Σ` (section 2.3.2).

use std::cell::OnceCell;
use std::rc::Rc;

use super::evaluate::{Evaluating, Evaluator};
use super::value::{Environment, Value};
use crate::mugda::syntax::{Block, Clause, Constant, Data, Expr, Id, Let, Term};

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

    fn insert(&mut self, name: &Constant, ty: Value, kind: Kind) {
        let place = name.id.0 as usize;
        if self.entries.len() <= place {
            self.entries.resize_with(place + 1, || None);
        }
        self.entries[place] = Some(Entry { name: name.clone(), term: Expr::Constant(name.clone()).into(), ty, kind });
    }
}

/// Extending the signature. Nothing is checked here.
impl Evaluator<'_> {
    fn declare(&mut self, name: &Constant, ty: &Term, kind: Kind) -> Evaluating<()> {
        let ty = self.evaluate(ty, &Environment::default())?;
        self.signature.insert(name, ty, kind);
        Ok(())
    }

    /// Adds a datatype without its constructors.
    pub fn declare_data(&mut self, data: &Data) -> Evaluating<Rc<Family>> {
        let family = Rc::new(Family {
            id: data.head.name.id,
            positive: data.parameters.iter().map(|parameter| parameter.positive).collect(),
            sized: data.sized,
            coinductive: data.coinductive,
            constructors: data.constructors.iter().map(|constructor| constructor.name.id).collect(),
        });
        self.declare(&data.head.name, &data.under_parameters(&data.head.ty), Kind::Data(Rc::clone(&family)))?;
        Ok(family)
    }

    pub fn declare_constructors(&mut self, data: &Data, family: &Rc<Family>) -> Evaluating<()> {
        data.constructors.iter().try_for_each(|constructor| {
            let ty = data.under_parameters(&constructor.ty);
            self.declare(&constructor.name, &ty, Kind::Constructor(Rc::clone(family)))
        })
    }

    /// Adds the functions of a block, which do not reduce until [`Signature::enable`] lets them.
    pub fn declare_block(&mut self, block: &Block) -> Evaluating<()> {
        block.functions.iter().try_for_each(|function| {
            let clauses = Rc::clone(&function.clauses);
            let kind = Kind::Function { clauses, corecursive: block.corecursive, checked: false };
            self.declare(&function.head.name, &function.head.ty, kind)
        })
    }

    pub fn declare_let(&mut self, definition: &Let) -> Evaluating<()> {
        let kind = Kind::Let { body: definition.body.clone(), value: OnceCell::new() };
        self.declare(&definition.head.name, &definition.head.ty, kind)
    }
}
