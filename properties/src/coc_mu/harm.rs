//! What the checker admits does no harm, however it is used.

use gainsay_calculi::coc_mu::reference::Reducer;
use gainsay_calculi::coc_mu::{Checker, Expr, Program, Term};
use gainsay_engine::{Outcome, Property, Trial};
use gainsay_kit::{Fuel, Judge, Typing};

use super::for_each_judgment;
use super::subject_reduction::{is_closed, keeps_its_type, keeps_types, never_stuck, progresses};
use crate::shared::{self, Applying, all_of, no_harm_in_uses};

pub(super) fn no_harm() -> Property {
    let statement = "An accepted program, and each application of its parts to one another, keeps its types under \
                     reduction. A closed one does not get stuck.";
    shared::no_harm(statement, super::edited, |program, trial| all_of(program, trial, &[keeps_types, progresses, uses]))
}

fn uses(program: &Program, trial: &Trial) -> Outcome {
    for_each_judgment(program, trial, &Fuel::for_case(program).times(4), |checker, reducer, [term, _]| {
        checker.environment_mut().remember();
        let variables = (0..checker.environment().len() as u32).map(Term::variable);
        no_harm_in_uses(Uses { checker, reducer, trial, is_closed: is_closed(program) }, &[term], variables)
    })
}

struct Uses<'u, 'a> {
    checker: &'u mut Checker<'a>,
    reducer: &'u Reducer<'u>,
    trial: &'u Trial,
    is_closed: bool,
}

impl Applying for Uses<'_, '_> {
    type Shape = Expr;

    fn type_of(&mut self, term: &Term) -> Option<Term> {
        self.checker.infer(term).ok()
    }

    fn product(ty: &Term) -> Option<[&Term; 2]> {
        if let Expr::Pi(_, domain, codomain) = ty.shape() { Some([domain, codomain]) } else { None }
    }

    fn apply(function: &Term, _: &Term, argument: &Term) -> Term {
        Expr::Apply(function.clone(), argument.clone()).into()
    }

    fn eliminations(term: &Term) -> Vec<Term> {
        vec![Expr::Unfold(term.clone()).into(), Expr::Beta(term.clone()).into()]
    }

    fn is_harmless(&mut self, term: &Term, _: &Term) -> Outcome {
        keeps_its_type(self.checker, self.reducer, term, self.trial)?;
        if self.is_closed { never_stuck(self.checker, self.reducer, term, self.trial) } else { Ok(()) }
    }
}
