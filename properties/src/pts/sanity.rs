//! The generator, the printer, the checker and the reference agree with one another.

use std::sync::Arc;

use gainsay_calculi::pts::{Checker, Kernel, Premise, System, reference};
use gainsay_calculi::shared::Rewriting;
use gainsay_calculi::shared::lambda::Beta;
use gainsay_engine::generate::Context;
use gainsay_engine::{Choices, Claim, NotHeld, Outcome, Property, Trial};
use gainsay_generators::pts::program;

use super::{Pts, Theorem, judgments};
use crate::shared::{AsGenerated, Judgment, accepted, expect, explain, fuel_for, generated_programs_check, round_trip};

const FAMILY: &str = "sanity";

pub(super) fn generated_programs(systems: Vec<Arc<System>>) -> Property {
    let by_the_rules = move |choices: &mut Choices| Pts(program(choices, &systems, 0));
    generated_programs_check("Definition 2.1.2", by_the_rules, |AsGenerated(case), trial| {
        accepted(Checker::program(&case.0, trial.probe(), &fuel_for(case)))
    })
}

pub(super) const THEOREMS: [Theorem; 4] = [
    (
        Claim::new(
            "accepted-is-derivable",
            FAMILY,
            "Definition 2.1.2",
            "A second checker accepts what the checker accepts.",
        ),
        |case, trial| {
            judgments(&case.0, trial, &fuel_for(case))?;
            expect(derivable(case, trial)?, "underivable", || {
                "The checker accepts it, but it has no derivation.".to_owned()
            })
        },
    ),
    (
        Claim::new(
            "derivable-is-accepted",
            FAMILY,
            "Definition 2.1.2",
            "The checker accepts what a second checker accepts.",
        ),
        |case, trial| match derivable(case, trial)? {
            true => accepted(Checker::program(&case.0, trial.probe(), &fuel_for(case))),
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
        |case, trial| round_trip(case, &case.0.print(trial.probe())),
    ),
];

/// Whether the kernel, which has none of the checker's switches, accepts the program.
fn derivable(case @ Pts(program): &Pts, trial: &Trial) -> Result<bool, NotHeld> {
    let fuel = fuel_for(case);
    let mut conversion = Beta::new(&fuel);
    conversion.eta = !trial.probe().on(Premise::ConversionHasNoEta);
    Ok(Kernel { system: &program.system, conversion, context: Context::default() }.derives(&program.script)?)
}

fn evaluators_agree(case @ Pts(program): &Pts, trial: &Trial) -> Outcome {
    let fuel = fuel_for(case);
    let reduction = reference::reduction(trial.probe(), &fuel);
    for Judgment { depth, ref term, .. } in judgments(program, trial, &fuel)? {
        let own = Checker::new(program, depth, trial.probe(), &fuel).normal_form(term)?;
        let mut normal = term.clone();
        while let Some(reduct) = reduction.step(&normal, 0)? {
            trial.count_step();
            normal = reduct;
        }
        let show = |term| program.show(depth, term);
        expect(own == normal, "two normal forms", || {
            explain([("The checker finds", show(&own)), ("and the reference", show(&normal))])
        })?;
    }
    Ok(())
}
