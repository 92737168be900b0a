//! Parallel β is confluent, with or without types.

use gainsay_calculi::pts::{Kind, Term, reference};
use gainsay_calculi::shared::lambda::Beta;
use gainsay_engine::{Claim, Outcome, Trial};

use super::{Pts, Theorem, judgments};
use crate::shared::confluence::{Show, confluence, diamond};
use crate::shared::fuel_for;

const FAMILY: &str = "confluence";
const SOURCE: &str = "Church–Rosser, section 2.2.1";

pub(super) const TYPED: [Theorem; 2] = [
    (
        Claim::new("diamond", FAMILY, SOURCE, "Two parallel steps from a well-typed term meet in one more each."),
        |case, trial| typed(case, trial, |rules, term, trial, show| diamond(rules, term, trial, show)),
    ),
    (
        Claim::new("confluence", FAMILY, SOURCE, "Two reduction sequences from a well-typed term meet."),
        |case, trial| typed(case, trial, |rules, term, trial, show| confluence(rules, term, trial, show)),
    ),
];

pub(super) const RAW: [Theorem; 2] = [
    (
        Claim::new("raw-diamond", FAMILY, SOURCE, "Two parallel steps from any term meet in one more each."),
        |case, trial| raw(case, trial, |rules, term, trial, show| diamond(rules, term, trial, show)),
    ),
    (Claim::new("raw-confluence", FAMILY, SOURCE, "Two reduction sequences from any term meet."), |case, trial| {
        raw(case, trial, |rules, term, trial, show| confluence(rules, term, trial, show))
    }),
];

type Statement = for<'a> fn(&Beta<'a, Kind>, &Term, &Trial, Show<'_, Beta<'a, Kind>>) -> Outcome;

fn typed(case: &Pts, trial: &Trial, statement: Statement) -> Outcome {
    judgments(&case.0, trial, &fuel_for(case))?;
    raw(case, trial, statement)
}

fn raw(case @ Pts(program): &Pts, trial: &Trial, statement: Statement) -> Outcome {
    let fuel = fuel_for(case);
    let reduction = reference::reduction(trial.probe(), &fuel);
    let mut definitions = program.script.definitions();
    definitions.try_for_each(|(depth, it)| statement(&reduction, &it.term, trial, &|term| program.show(depth, term)))
}
