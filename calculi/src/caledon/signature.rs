//! The constants that unification and search can see.

use rustc_hash::FxHashMap;

use super::check::Global;
use super::program::{Declaration, Order, Program, Role};
use super::syntax::{Sort, Symbol, mark};

pub struct Signature {
    globals: FxHashMap<Symbol, Global>,
    /// The axioms of each family, in the order of the file. Some may not be declared yet.
    axioms: FxHashMap<Symbol, Vec<(Symbol, Order)>>,
    /// Whether the program says `prop` anywhere, so that a sort that is left out has two possible values.
    pub(super) has_prop: bool,
    /// The value that such a sort gets if nothing decides it.
    pub(super) usual_sort: Sort,
}

impl Signature {
    /// The signature for `program`, before any of it is declared.
    pub(super) fn empty(program: &Program) -> Self {
        let mut axioms = FxHashMap::<_, Vec<_>>::default();
        for declaration in &program.declarations {
            if let Role::Axiom(family, order) = &declaration.role {
                axioms.entry(family.clone()).or_default().push((declaration.name.clone(), *order));
            }
        }
        let usual_sort = if program.has(mark::TYPE) { Sort::TYPE } else { Sort::Prop };
        Self { globals: FxHashMap::default(), axioms, has_prop: program.has(mark::PROP), usual_sort }
    }

    /// The signature of a program that is elaborated.
    pub fn of(program: &Program) -> Self {
        let mut signature = Self::empty(program);
        program.declarations.iter().for_each(|declaration| signature.declare(declaration));
        signature
    }

    pub(super) fn declare(&mut self, declaration: &Declaration) {
        if declaration.role != Role::Query {
            let global = Global { ty: declaration.ty.clone(), value: declaration.value().cloned() };
            self.globals.insert(declaration.name.clone(), global);
        }
    }

    pub(super) fn global(&self, name: &str) -> Option<&Global> {
        self.globals.get(name)
    }

    pub(super) fn axioms(&self, family: &str) -> &[(Symbol, Order)] {
        self.axioms.get(family).map_or(&[], Vec::as_slice)
    }
}
