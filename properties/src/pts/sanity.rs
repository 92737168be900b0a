//! The generator, the printer, the checker and the reference agree with one another.

use std::sync::Arc;

use gainsay_calculi::pts::{Checker, Kernel, Premise, Program, System};
use gainsay_engine::{Choices, Claim, NotHeld, Outcome, Property, Trial};
use gainsay_generators::pts::program;
use gainsay_kit::Fuel;
use gainsay_kit::lambda::Beta;
use gainsay_kit::{Judge, Rewriting};

use super::{Theorem, for_each_judgment};
use crate::shared::{AsGenerated, accepted, expect, explain, generated_programs_check, round_trip};

const FAMILY: &str = "sanity";

pub(super) fn generated_programs(systems: Vec<Arc<System>>) -> Property {
    let by_the_rules = move |choices: &mut Choices| program(choices, &systems, 0);
    generated_programs_check("Definition 2.1.2", by_the_rules, |AsGenerated(case), trial| {
        accepted(Checker::program(case, trial.probe(), &Fuel::for_case(case)))
    })
}

pub(super) const ACCEPTED_IS_DERIVABLE: Theorem = (
    Claim::new(
        "accepted-is-derivable",
        FAMILY,
        "Definition 2.1.2",
        "A second checker accepts what the checker accepts.",
    ),
    |case, trial| {
        for_each_judgment(case, trial, |_, _, _| Ok(()))?;
        expect(derivable(case, trial)?, "underivable", || {
            "The checker accepts it, but it has no derivation.".to_owned()
        })
    },
);

pub(super) const THEOREMS: [Theorem; 3] = [
    (
        Claim::new(
            "derivable-is-accepted",
            FAMILY,
            "Definition 2.1.2",
            "The checker accepts what a second checker accepts.",
        ),
        |case, trial| match derivable(case, trial)? {
            true => accepted(Checker::program(case, trial.probe(), &Fuel::for_case(case))),
            false => Err(NotHeld::Discarded("underivable")),
        },
    ),
    (
        Claim::new(
            "evaluators-agree",
            FAMILY,
            "β",
            "The checker's evaluator and the reference give the same normal form.",
        ),
        evaluators_agree,
    ),
    (
        Claim::new("print-then-parse", FAMILY, "the concrete syntax", "Printing and then parsing is the identity."),
        |case, trial| round_trip(case, &case.print_under(trial.probe())),
    ),
];

/// Whether the kernel, which has none of the checker's switches, accepts the program.
fn derivable(program: &Program, trial: &Trial) -> Result<bool, NotHeld> {
    let fuel = Fuel::for_case(program);
    let mut conversion = Beta::new(&fuel);
    conversion.eta = !trial.probe().on(Premise::ConversionHasNoEta);
    Ok(Kernel { system: &program.system, conversion, context: Vec::new() }.derives(&program.script)?)
}

fn evaluators_agree(program: &Program, trial: &Trial) -> Outcome {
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
}
