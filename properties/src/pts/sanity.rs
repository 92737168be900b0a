//! The generator, the printer, the checker and the reference agree with one another.

use std::sync::Arc;

use gainsay_calculi::pts::{Checker, Kernel, Premise, Program, System};
use gainsay_engine::{Choices, NotHeld, Property, Trial};
use gainsay_generators::pts::{edited_program, program};
use gainsay_kit::lambda::Beta;
use gainsay_kit::{Fuel, Judge, Rewriting};

use super::{NEAR_MISSES, for_each_judgment, programs};
use crate::shared::{self, AsGenerated, SANITY, accepted, expect, explain, generated_programs_check, round_trip};

pub(super) fn generated_programs(systems: &[Arc<System>]) -> Property {
    generated_programs_check("Definition 2.1.2", programs(systems, 0), |AsGenerated(case), trial| {
        accepted(Checker::program(case, trial.probe(), &Fuel::for_case(case)))
    })
}

pub(super) fn print_then_parse(systems: &[Arc<System>]) -> Property {
    shared::print_then_parse("the concrete syntax", programs(systems, NEAR_MISSES), |case, trial| {
        round_trip(case, &case.print_under(trial.probe()))
    })
}

pub(super) fn accepted_is_derivable(systems: &[Arc<System>]) -> Property {
    let systems = systems.to_vec();
    let edited_or_not = move |choices: &mut Choices| {
        if choices.chance(4, 5) {
            edited_program(choices, &systems)
        } else {
            program(choices, &systems, 2 * NEAR_MISSES)
        }
    };
    let statement = "A second checker accepts what the checker accepts.";
    SANITY.theorem("accepted-is-derivable", "Definition 2.1.2", statement, edited_or_not, |case, trial| {
        for_each_judgment(case, trial, |_, _, _| Ok(()))?;
        expect(derivable(case, trial)?, "underivable", || {
            "The checker accepts it, but it has no derivation.".to_owned()
        })
    })
}

pub(super) fn derivable_is_accepted(systems: &[Arc<System>]) -> Property {
    let statement = "The checker accepts what a second checker accepts.";
    let cases = programs(systems, NEAR_MISSES);
    SANITY.theorem("derivable-is-accepted", "Definition 2.1.2", statement, cases, |case, trial| {
        derivable(case, trial)?.then_some(()).ok_or(NotHeld::Discarded("underivable"))?;
        accepted(Checker::program(case, trial.probe(), &Fuel::for_case(case)))
    })
}

/// Whether the kernel, which has none of the checker's switches, accepts the program.
fn derivable(program: &Program, trial: &Trial) -> Result<bool, NotHeld> {
    let fuel = Fuel::for_case(program);
    let mut conversion = Beta::new(&fuel);
    conversion.eta = !trial.probe().on(Premise::ConversionHasNoEta);
    Ok(Kernel { system: &program.system, conversion, context: Vec::new() }.derives(&program.script)?)
}

pub(super) fn evaluators_agree(systems: &[Arc<System>]) -> Property {
    let statement = "The checker's evaluator and the reference give the same normal form.";
    SANITY.theorem("evaluators-agree", "β", statement, programs(systems, NEAR_MISSES), |program, trial| {
        for_each_judgment(program, trial, |checker, reducer, [term, _]| {
            let own = checker.normal_form(term)?;
            let mut normal = term.clone();
            while let Some(reduct) = reducer.step(&normal, 0)? {
                trial.count_step();
                normal = reduct;
            }
            expect(own == normal, "two normal forms", || {
                explain([("The checker finds", checker.show(&own)), ("and the reference", checker.show(&normal))])
            })
        })
    })
}
