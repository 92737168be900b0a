//! What the checker admits does no harm, however it is used.

use std::sync::Arc;

use gainsay_calculi::pts::reference::Reducer;
use gainsay_calculi::pts::{Checker, Expr, Program, System, Term};
use gainsay_engine::{Choices, Outcome, Property, Trial};
use gainsay_kit::{Fuel, Judge, Typing, theorems};

use super::for_each_judgment_within;
use super::subject_reduction::keeps_types;
use super::termination::normalises;
use crate::shared::{self, Applying, all_of, no_harm_in_uses};

pub(super) fn no_harm(systems: &[Arc<System>]) -> Property {
    let statement = "An accepted program, and each application of its parts to one another, keeps its types under \
        reduction. It ends where its system claims that.";
    let systems = systems.to_vec();
    let edited = move |choices: &mut Choices| gainsay_generators::pts::edited_program(choices, &systems);
    shared::no_harm(statement, edited, |program, trial| all_of(program, trial, &[keeps_types, normalises, uses]))
}

fn uses(program: &Program, trial: &Trial) -> Outcome {
    for_each_judgment_within(program, trial, &Fuel::for_case(program).times(4), |checker, reducer, [term, _]| {
        checker.environment_mut().remember();
        let variables = (0..checker.environment().len() as u32).map(Term::variable);
        no_harm_in_uses(Uses { checker, reducer, trial }, &[term], variables)
    })
}

struct Uses<'u, 'a> {
    checker: &'u mut Checker<'a>,
    reducer: &'u Reducer<'u>,
    trial: &'u Trial,
}

impl Applying for Uses<'_, '_> {
    type Shape = Expr;

    fn type_of(&mut self, term: &Term) -> Option<Term> {
        let ty = self.checker.infer(term).ok()?;
        self.checker.normal_form(&ty).ok()
    }

    fn product(ty: &Term) -> Option<[&Term; 2]> {
        if let Expr::Pi(_, domain, codomain) = ty.shape() { Some([domain, codomain]) } else { None }
    }

    fn apply(function: &Term, _: &Term, argument: &Term) -> Term {
        Expr::Apply(function.clone(), argument.clone()).into()
    }

    fn is_harmless(&mut self, term: &Term, ty: &Term) -> Outcome {
        theorems::subject_reduction(self.checker, self.reducer, [term, ty], self.trial)
    }
}
