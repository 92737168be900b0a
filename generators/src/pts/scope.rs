//! The generator's state, and what is in scope.

use gainsay_calculi::pts::{Expr, Kernel, Sort, Term};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Generate, NearMisses};
use gainsay_kit::{Level, Name};

use super::features::{Features, NearMiss};

/// Goals and the types in the context are kept in normal form.
pub(super) struct Generator<'a> {
    pub(super) choices: &'a mut Choices,
    pub(super) kernel: Kernel<'a>,
    pub(super) features: Features,
    pub(super) near_misses: NearMisses<NearMiss>,
    pub(super) patience: u32,
    /// The level of an assumption that is left unused, so that there is something to strengthen.
    pub(super) spare: Option<Level>,
}

impl Generate for Generator<'_> {
    fn source(&mut self) -> &mut Choices {
        self.choices
    }

    fn effort(&mut self) -> Option<&mut u32> {
        Some(&mut self.patience)
    }
}

impl Generator<'_> {
    pub(super) fn sort_of(&mut self, ty: &Term) -> Option<Sort> {
        self.kernel.sort_of(ty).ok()?
    }

    pub(super) fn type_of(&mut self, term: &Term) -> Option<Term> {
        self.kernel.type_of(term).ok()?
    }

    pub(super) fn near_miss(&mut self, condition: NearMiss) -> bool {
        self.near_misses.strike(self.choices, condition)
    }
}

/// A name that hints at what a variable of the type `ty` is.
pub(super) fn name_for(ty: &Term) -> Name {
    let mut result = ty;
    while let Expr::Pi(_, _, codomain) = &**result {
        result = codomain;
    }
    Name::Hint(match (result.same(ty), matches!(**result, Expr::Sort(_))) {
        (true, true) => "A",
        (false, true) => "P",
        (true, false) => "x",
        (false, false) => "f",
    })
}

pub(super) fn lambda(domain: Term, body: Term) -> Term {
    Expr::Lambda(name_for(&domain), domain, body).into()
}
