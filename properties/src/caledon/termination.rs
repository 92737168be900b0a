//! Theorem 2.3.9.

use gainsay_calculi::caledon::reference::Reducer;
use gainsay_calculi::caledon::{Program, System};
use gainsay_engine::{NotHeld, Outcome, Property, Trial};
use gainsay_generators::caledon::program;
use gainsay_kit::Fuel;
use gainsay_kit::theorems::strongly_normalising;

use super::{WHOLE, drawn, inlined, show, well_typed};
use crate::shared::TERMINATION;

pub(super) fn normalisation() -> Property {
    let statement = "Every sequence of βη steps and unfoldings from a term of CICC ends, with or without universes.";
    TERMINATION.theorem("strong-normalisation", "Theorem 2.3.9", statement, drawn(program, WHOLE), normalises)
}

pub(super) fn normalises(case: &Program, trial: &Trial) -> Outcome {
    let fuel = Fuel::for_case(case);
    let program = inlined(&well_typed(case, System::Cicc, trial.probe(), &fuel)?.0, &fuel)?;
    program.definitions().next().ok_or(NotHeld::Discarded("no term"))?;
    let reducer = Reducer { probe: trial.probe(), fuel: &fuel, eta: true };
    program.definitions().try_for_each(|(_, term)| strongly_normalising(&reducer, term, trial, &show))
}
