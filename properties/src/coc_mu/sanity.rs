//! The generator, the printer and the checker agree with one another.

use gainsay_calculi::coc_mu::Checker;
use gainsay_engine::{Claim, Probe, Property};

use super::{ALL_LANGUAGES, Cases};
use crate::shared::{fuel_for, round_trip, then};

const FAMILY: &str = "sanity";

pub(super) fn properties() -> Vec<Property> {
    let cases = Cases::of(ALL_LANGUAGES);
    let checks = Claim::new(
        "generated-programs-check",
        FAMILY,
        "Figures 3, 6 and 8",
        "A program that is built by the rules is accepted.",
    );
    let reads_back =
        Claim::new("print-then-parse", FAMILY, "the concrete syntax", "Printing and then parsing is the identity.");
    vec![
        Cases { near_misses: 0, ..cases }.property(checks, |case, trial| {
            let verdict = Checker::program(&case.0, trial.probe(), &fuel_for(case));
            // Two kinds, so that shrinking does not wander from a rejection that a switch causes to any other.
            let is_the_switch = || Checker::program(&case.0, &Probe::repaired(), &fuel_for(case)).is_ok();
            let kind = if verdict.is_ok() || is_the_switch() { "rejected" } else { "ill typed as generated" };
            then(verdict, kind, || "The checker rejects it.".to_owned()).map(drop)
        }),
        cases.property(reads_back, |case, trial| round_trip(case, &case.0.print(trial.probe()))),
    ]
}
