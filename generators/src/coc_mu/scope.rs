//! The generator's state, and what is in scope.

use gainsay_calculi::coc_mu::reference::Reducer;
use gainsay_calculi::coc_mu::{Checker, Expr, Language, Role, Term};
use gainsay_engine::{Choices, Probe};
use gainsay_kit::generate::{Generate, NearMisses, largest_type};
use gainsay_kit::{Fuel, Index, Name, Shifting, Typing, Variable};

use super::features::{Features, NearMiss};

/// A term and its type.
pub(super) type Typed = (Term, Term);

pub(super) struct Generator<'a> {
    pub(super) choices: &'a mut Choices,
    pub(super) context: Vec<Variable<Expr, Role>>,
    pub(super) features: Features,
    pub(super) near_misses: NearMisses<NearMiss>,
    pub(super) patience: u32,
    pub(super) fuel: Fuel,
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
    /// The indices of the nearest variables, with their types in their own scopes.
    pub(super) fn variables(&self) -> impl Iterator<Item = (u32, &Variable<Expr, Role>)> {
        (0..24).zip(self.context.iter().rev())
    }

    pub(super) fn variable(&self, index: u32) -> Option<Typed> {
        Some((Term::variable(index), Index(index).entry(&self.context)?.ty.shift(index + 1)))
    }

    pub(super) fn under<T>(&mut self, types: &[Term], build: impl FnOnce(&mut Self) -> T) -> T {
        let assumption = |ty: &Term| Variable { name: Name::Hint("x"), role: Role::Assumption, ty: ty.clone() };
        self.within(|it| &mut it.context, types.iter().map(assumption), build)
    }

    pub(super) fn under_one<T>(&mut self, ty: &Term, build: impl FnOnce(&mut Self) -> T) -> T {
        self.under(std::slice::from_ref(ty), build)
    }

    pub(super) fn instantiate(&self, body: &Term, value: &Term) -> Option<Term> {
        let ty = body.instantiate_within(std::slice::from_ref(value), Shifting::Correct, &self.fuel);
        ty.ok().filter(|ty| ty.nodes() <= 2 * largest_type(self.choices))
    }

    /// The type of a part of a goal, which the generator no longer knows.
    pub(super) fn type_of(&self, term: &Term) -> Option<Term> {
        Checker::new(Language::MuCase, &self.context, &Probe::repaired(), &self.fuel).infer(term).ok()
    }

    /// The type that `beta` makes of `ty`.
    pub(super) fn stepped(&self, ty: &Term) -> Option<Term> {
        let reducer = Reducer { language: Language::MuCase, probe: &Probe::repaired(), fuel: &self.fuel };
        Some(reducer.step(ty).ok()??.1).filter(|ty| ty.nodes() <= 2 * largest_type(self.choices))
    }

    pub(super) fn near_miss(&mut self, condition: NearMiss) -> bool {
        self.near_misses.strike(self.choices, condition)
    }
}

pub(super) fn is_kind(mut ty: &Term) -> bool {
    while let Expr::Pi(_, _, codomain) = &**ty {
        ty = codomain;
    }
    matches!(**ty, Expr::Star | Expr::Square)
}

/// A name that hints at what a variable of the type `ty` is.
pub(super) fn name_for(ty: &Term) -> Name {
    Name::Hint(match (matches!(**ty, Expr::Pi(..)), is_kind(ty)) {
        (false, true) => "A",
        (true, true) => "P",
        (false, false) => "x",
        (true, false) => "f",
    })
}
