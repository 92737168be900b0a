//! The generator, the printer, the elaborator and the kernel agree with one another.

use gainsay_engine::{Choices, Property};
use gainsay_generators::caledon::{coercion, derivation, incomplete_program, logic_program, problem, program};
use gainsay_kit::Fuel;

use super::calculus::checked;
use super::{Generator, TYPED, WHOLE};
use crate::shared::{self, AsGenerated, accepted, expect, generated_programs_check, round_trip};

/// The first three build programs of CICC with nothing left out.
const GENERATORS: [Generator; 6] = [program, logic_program, problem, derivation, coercion, incomplete_program];

pub(super) fn generated_programs() -> Property {
    let by_the_rules = |choices: &mut Choices| GENERATORS[choices.below(3)](choices, TYPED);
    generated_programs_check("sections 2.3 and 4.2", by_the_rules, |AsGenerated(case), trial| {
        let fuel = Fuel::for_case(case);
        let verdict = checked(case, trial.probe(), &fuel).map(|(elaborated, _)| elaborated);
        let is_kept = verdict.as_ref().is_ok_and(|elaborated| elaborated == case);
        accepted(verdict)?;
        expect(is_kept, "changed", || "It leaves nothing out, and yet the elaborator changes it.".to_owned())
    })
}

pub(super) fn print_then_parse() -> Property {
    let any_program = |choices: &mut Choices| GENERATORS[choices.below(GENERATORS.len())](choices, WHOLE);
    shared::print_then_parse("section 2.3", any_program, |case, trial| {
        round_trip(case, &case.print_under(trial.probe()))
    })
}
