//! Strong normalisation, in the systems that claim it.

use gainsay_calculi::pts::reference;
use gainsay_engine::{Claim, NotHeld, Outcome, Trial};

use super::{Pts, Theorem, judgments};
use crate::shared::normalisation::strongly_normalising;
use crate::shared::{Judgment, fuel_for};

pub(super) const NORMALISATION: Theorem = (
    Claim::new(
        "normalisation",
        "termination",
        "Theorem 2.2.4",
        "In the cube, in CCω and in a system marked `normalising`, no well-typed term has an endless reduction.",
    ),
    normalisation,
);

fn normalisation(case @ Pts(program): &Pts, trial: &Trial) -> Outcome {
    if !program.system.normalising {
        return Err(NotHeld::Discarded("the system does not claim it"));
    }
    let fuel = fuel_for(case);
    let reduction = reference::reduction(trial.probe(), &fuel);
    for Judgment { depth, ref term, .. } in judgments(program, trial, &fuel)? {
        strongly_normalising(&reduction, term, trial, &|term| program.show(depth, term))?;
    }
    Ok(())
}
