//! The generator, the printer and the checker agree with one another.

use gainsay_calculi::cedilleum::Checker;
use gainsay_engine::{Claim, Probe, Property};
use gainsay_generators::cedilleum::Request;

use super::{WHOLE, property};
use crate::shared::{fuel_for, generated_checks, round_trip};

pub(super) fn properties() -> Vec<Property> {
    let checks = Claim::new("generated-programs-check", "sanity", "Figures 7 to 10", "A program that is built by the rules is accepted.");
    let reads_back = Claim::new("print-then-parse", "sanity", "Figures 3 to 5", "Printing and then parsing is the identity.");
    vec![
        property(Request { near_misses: 0, ..WHOLE }, checks, |case, trial| {
            generated_checks(trial, |probe: &Probe| Checker::new(probe, &fuel_for(case)).program(&case.0))
        }),
        property(WHOLE, reads_back, |case, trial| round_trip(case, &case.0.print(trial.probe()))),
    ]
}
