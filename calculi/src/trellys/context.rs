//! The context Γ: declarations, which have names, then bound variables, which have indices.

use std::rc::Rc;

use gainsay_kit::{Index, Name};
use rustc_hash::FxHashMap;

use super::program::{Constructor, Datatype};
use super::syntax::{Binder, Expr, Symbol, Term};

#[derive(Clone, Debug, Default)]
pub struct Context {
    datatypes: FxHashMap<Symbol, Rc<Datatype>>,
    /// Every declaration of each name, oldest first. Only the printed rules allow more than one.
    constructors: FxHashMap<Symbol, Vec<ConstructorOf>>,
    assumptions: FxHashMap<Symbol, Term>,
    variables: Vec<(Name, Term)>,
}

/// A constructor, with the datatype that declares it.
#[derive(Clone, Debug)]
pub struct ConstructorOf {
    pub datatype: Rc<Datatype>,
    position: usize,
}

impl std::ops::Deref for ConstructorOf {
    type Target = Constructor;

    fn deref(&self) -> &Constructor {
        &self.datatype.constructors()[self.position]
    }
}

impl Context {
    /// Adds a datatype, in place of any abstract one of the same name.
    pub fn declare(&mut self, datatype: &Rc<Datatype>) {
        for (position, constructor) in datatype.constructors().iter().enumerate() {
            let declared = ConstructorOf { datatype: Rc::clone(datatype), position };
            self.constructors.entry(constructor.name.clone()).or_default().push(declared);
        }
        self.datatypes.insert(datatype.name.clone(), Rc::clone(datatype));
    }

    pub fn assume(&mut self, name: &Symbol, ty: &Term) {
        self.assumptions.insert(name.clone(), ty.clone());
    }

    pub fn datatype(&self, name: &str) -> Option<&Rc<Datatype>> {
        self.datatypes.get(name)
    }

    pub fn constructors(&self, name: &str) -> &[ConstructorOf] {
        self.constructors.get(name).map_or(&[], Vec::as_slice)
    }

    /// Whether some constructor is declared twice.
    pub fn is_ambiguous(&self) -> bool {
        self.constructors.values().any(|declarations| declarations.len() > 1)
    }

    pub fn assumption(&self, name: &str) -> Option<&Term> {
        self.assumptions.get(name)
    }

    /// Whether every free variable of `term` is declared.
    pub fn covers(&self, term: &Term) -> bool {
        term.loose() <= self.depth()
            && !term.contains(|node| matches!(node.shape(), Expr::Assumed(name) if self.assumption(name).is_none()))
    }

    /// The number of bound variables.
    pub fn depth(&self) -> u32 {
        self.variables.len() as u32
    }

    /// The bound variables, outermost first, each with its type in the context before it.
    pub fn variables(&self) -> &[(Name, Term)] {
        &self.variables
    }

    pub fn push(&mut self, name: &Name, ty: &Term) {
        self.variables.push((name.clone(), ty.clone()));
    }

    pub fn extend(&mut self, telescope: &[Binder]) {
        telescope.iter().for_each(|binder| self.push(&binder.name, &binder.ty));
    }

    /// Drops the bound variables after the first `depth`.
    pub fn truncate(&mut self, depth: u32) {
        self.variables.truncate(depth as usize);
    }

    /// A variable's type, as it was written where the variable was bound.
    pub(crate) fn declared_type(&self, index: Index) -> Option<&Term> {
        index.entry(&self.variables).map(|(_, ty)| ty)
    }

    /// A variable's type, in the whole context.
    pub fn variable_type(&self, index: Index) -> Option<Term> {
        self.declared_type(index).map(|ty| ty.shift(index.0 + 1))
    }
}
