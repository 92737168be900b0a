//! What the checker admits does no harm, however it is used.

use gainsay_calculi::caledon::reference::Reducer;
use gainsay_calculi::caledon::{Checker, Expr, Program, Reduce, Role, System, Term};
use gainsay_engine::{Outcome, Property, Trial};
use gainsay_generators::caledon::{Request, edited_program};
use gainsay_kit::Fuel;
use gainsay_kit::theorems::{UpTo, follow_at_random, keeps_type};

use super::subject_reduction::{MAX_STEPS, keeps_types};
use super::termination::normalises;
use super::{WHOLE, show, well_typed};
use crate::shared::{self, Applying, all_of, given, no_harm_in_uses};

pub(super) fn no_harm() -> Property {
    shared::no_harm(
        "An accepted program of CICC ends. It keeps its types under reduction, and so does each application of its \
         parts to one another.",
        |choices| edited_program(choices, Request { near_misses: 0, universes: 50, ..WHOLE }),
        |program, trial| all_of(program, trial, &[keeps_types, normalises, uses]),
    )
}

fn uses(case: &Program, trial: &Trial) -> Outcome {
    let fuel = Fuel::for_case(case).times(4);
    let (program, kernel) = well_typed(case, System::Cicc, trial.probe(), &fuel)?;
    let reducer = Reducer { probe: trial.probe(), fuel: &fuel, eta: true };
    let terms: Vec<_> = program.definitions().map(|(_, term)| term).collect();
    let declared = program.declarations.iter().rev().filter(|declaration| declaration.role != Role::Query);
    let constants = declared.map(|declaration| Expr::Constant(declaration.name.clone()).into());
    no_harm_in_uses(Uses { kernel, reducer, trial }, &terms, constants)
}

struct Uses<'a> {
    kernel: Checker<'a>,
    reducer: Reducer<'a>,
    trial: &'a Trial,
}

impl Applying for Uses<'_> {
    type Shape = Expr;

    fn type_of(&mut self, term: &Term) -> Option<Term> {
        let ty = self.kernel.type_apart(term).ok()?;
        self.kernel.whnf(&ty).ok()
    }

    fn product(ty: &Term) -> Option<[&Term; 2]> {
        if let Expr::Pi(_, _, domain, codomain) = ty.shape() { Some([domain, codomain]) } else { None }
    }

    fn apply(function: &Term, ty: &Term, argument: &Term) -> Term {
        let Expr::Pi(mode, ..) = ty.shape() else { return function.clone() };
        Expr::Apply(mode.clone(), function.clone(), argument.clone()).into()
    }

    /// Each judgment gives every `type` in the term and in `ty` a universe of its own.
    fn is_harmless(&mut self, term: &Term, ty: &Term) -> Outcome {
        given(self.kernel.proves(term, ty))?;
        follow_at_random(&self.reducer, (term.clone(), UpTo::Steps(MAX_STEPS)), self.trial, |[term, reduct]| {
            keeps_type(self.kernel.proves(reduct, ty), [term, ty, reduct], show)
        })
    }
}
