//! The generator, the printer and the checker agree with one another.

use gainsay_calculi::coc_mu::Checker;
use gainsay_engine::Property;
use gainsay_kit::Fuel;

use super::{ALL_LANGUAGES, cases, programs};
use crate::shared::{self, AsGenerated, accepted, generated_programs_check, round_trip};

pub(super) fn generated_programs() -> Property {
    generated_programs_check("Figures 3, 6 and 8", cases(ALL_LANGUAGES, false, 0), |AsGenerated(case), trial| {
        accepted(Checker::program(case, trial.probe(), &Fuel::for_case(case)))
    })
}

pub(super) fn print_then_parse() -> Property {
    shared::print_then_parse("the concrete syntax", programs(ALL_LANGUAGES), |case, trial| {
        round_trip(case, &case.print_under(trial.probe()))
    })
}
