//! Parallel reduction of erased terms, with μ, is confluent.

use gainsay_calculi::cedilleum::reference::Reducer;
use gainsay_calculi::cedilleum::{Program, Term};
use gainsay_engine::{Choices, Outcome, Property, Trial};
use gainsay_generators::cedilleum::raw_program;
use gainsay_kit::Fuel;
use gainsay_kit::theorems::{self, Show};

use super::{WHOLE, programs, well_typed};
use crate::shared::CONFLUENCE;

pub(super) fn diamond() -> Property {
    let statement = "Two parallel steps from the erasure of a well-typed term meet in one more each.";
    CONFLUENCE.theorem("diamond", "the reduction rules", statement, programs(WHOLE), of_each_term(DIAMOND))
}

pub(super) fn confluence() -> Property {
    let statement = "Two reduction sequences from the erasure of a well-typed term meet.";
    CONFLUENCE.theorem("confluence", "the reduction rules", statement, programs(WHOLE), of_each_term(JOIN))
}

pub(super) fn raw_diamond() -> Property {
    let statement = "Two parallel steps from any untyped term meet in one more each.";
    CONFLUENCE.theorem("raw-diamond", "the reduction rules", statement, untyped, of_each_term(DIAMOND))
}

pub(super) fn raw_confluence() -> Property {
    let statement = "Two reduction sequences from any untyped term meet.";
    CONFLUENCE.theorem("raw-confluence", "the reduction rules", statement, untyped, of_each_term(JOIN))
}

fn untyped(choices: &mut Choices) -> Program {
    raw_program(choices, 0)
}

type Statement = for<'a> fn(&Reducer<'a>, &Term, &Trial, Show<'_, Reducer<'a>>) -> Outcome;

const DIAMOND: Statement = |rules, term, trial, show| theorems::diamond(rules, term, trial, show);
const JOIN: Statement = |rules, term, trial, show| theorems::confluence(rules, term, trial, show);

/// Any untyped term `p` is the erasure of the well-typed `β{p}`, so raw terms need no premise of their own.
fn of_each_term(statement: Statement) -> impl Fn(&Program, &Trial) -> Outcome {
    move |program, trial| {
        let fuel = Fuel::for_case(program);
        well_typed(program, trial, &fuel)?;
        let reducer = Reducer { probe: trial.probe(), fuel: &fuel };
        program.own_terms().try_for_each(|(depth, term)| {
            statement(&reducer, &program.closed_erasure(depth, term, &fuel)?, trial, &|term| program.show(depth, term))
        })
    }
}
