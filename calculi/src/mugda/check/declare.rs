//! Extending the signature. Nothing is checked here.

use super::evaluate::{Evaluating, Evaluator};
use super::signature::{Family, Kind};
use super::value::Environment;
use crate::mugda::syntax::{Block, Constant, Data, Let, Term};
use std::cell::OnceCell;
use std::rc::Rc;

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
