//! What the checker admits does no harm, however it is used.

use gainsay_calculi::pts::reference::Reducer;
use gainsay_calculi::pts::{Checker, Expr, Program, Term};
use gainsay_engine::{Outcome, Trial};
use gainsay_kit::{Fuel, Judge, Typing, theorems};

use super::for_each_judgment_within;
use super::subject_reduction::subject_reduction;
use super::termination::normalisation;
use crate::shared::{Applying, all_of, no_harm_in_uses};

pub(super) const STATEMENT: &str = "An accepted program, and each application of its parts to one another, keeps its \
                                    types under reduction. It ends where its system claims that.";

pub(super) fn harmless(program: &Program, trial: &Trial) -> Outcome {
    all_of(program, trial, &[subject_reduction, normalisation, uses])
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
