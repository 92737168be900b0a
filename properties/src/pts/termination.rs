//! Strong normalisation, in the systems that claim it.

use std::sync::Arc;

use gainsay_calculi::pts::{Program, System};
use gainsay_engine::{NotHeld, Outcome, Property, Trial};
use gainsay_kit::Judge;
use gainsay_kit::theorems::strongly_normalising;

use super::{NEAR_MISSES, for_each_judgment, programs};
use crate::shared::TERMINATION;

pub(super) fn normalisation(systems: &[Arc<System>]) -> Property {
    let statement =
        "In the cube, in CCω and in a system marked `normalising`, no well-typed term has an endless reduction.";
    TERMINATION.theorem("normalisation", "Theorem 2.2.4", statement, programs(systems, NEAR_MISSES), normalises)
}

pub(super) fn normalises(program: &Program, trial: &Trial) -> Outcome {
    if !program.system.normalising {
        return Err(NotHeld::Discarded("the system does not claim it"));
    }
    for_each_judgment(program, trial, |checker, reducer, [term, _]| {
        strongly_normalising(reducer, term, trial, &|term| checker.show(term))
    })
}
