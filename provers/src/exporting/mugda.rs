//! What the exporters share for Mugda.

use std::rc::Rc;

use gainsay_calculi::mugda::check::Checker;
use gainsay_calculi::mugda::reference::{Reducer, Strategy};
use gainsay_calculi::mugda::syntax::{Constant, Declaration, Id, Program, Term};
use gainsay_kit::Fuel;

use super::NORMAL_FORM_FUEL;

/// What our checker may spend on one declaration.
pub(crate) const CHECKER_FUEL: u64 = 2_000_000;

/// A larger normal form is not claimed: it would take a prover longer to read than the rest of a batch.
const MOST_NODES: usize = 5000;

pub(crate) type Names = super::Names<Id>;

impl Names {
    pub(crate) fn of_mugda(program: &Program, spell: fn(&str) -> String, reserved: &str) -> Self {
        let heads = program.declarations.iter().flat_map(Declaration::heads);
        Self::new(spell, reserved, heads.map(|head| (head.name.id, Rc::clone(&head.name.name))))
    }

    pub(crate) fn constant(&self, constant: &Constant) -> Rc<str> {
        self.declared(&constant.id).unwrap_or_else(|| Rc::clone(&constant.name))
    }
}

/// The place of the declaration that is not accepted, if there is one.
pub(crate) fn first_rejected(checker: &mut Checker<'_>, program: &Program) -> Option<usize> {
    program.declarations.iter().position(|declaration| checker.declaration(declaration).is_err())
}

pub(crate) fn normal_form(term: &Term, reducer: &Reducer<'_>) -> Option<Term> {
    let value = reducer.normalise(term, &Fuel::new(NORMAL_FORM_FUEL), || Strategy::INNERMOST).ok();
    value.filter(|value| value.nodes() <= MOST_NODES)
}
