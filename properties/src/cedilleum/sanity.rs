//! The generator, the printer and the checker agree with one another.

use gainsay_calculi::cedilleum::Checker;
use gainsay_engine::Property;
use gainsay_generators::cedilleum::Request;
use gainsay_kit::Fuel;

use super::{WHOLE, programs};
use crate::shared::{self, AsGenerated, accepted, generated_programs_check, round_trip};

pub(super) fn generated_programs() -> Property {
    let by_the_rules = programs(Request { near_misses: 0, ..WHOLE });
    generated_programs_check("Figures 7 to 10", by_the_rules, |AsGenerated(case), trial| {
        accepted(Checker::new(trial.probe(), &Fuel::for_case(case)).program(case))
    })
}

pub(super) fn print_then_parse() -> Property {
    shared::print_then_parse("Figures 3 to 5", programs(WHOLE), |program, trial| {
        // A program is printed as one module, which declares what was imported.
        let mut whole = program.clone();
        for declaration in &mut whole.0 {
            declaration.imported = false;
        }
        round_trip(&whole, &program.print_under(trial.probe()))
    })
}
