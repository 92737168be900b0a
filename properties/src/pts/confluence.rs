//! Parallel β is confluent, with or without types.

use std::sync::Arc;

use gainsay_calculi::pts::reference::Reducer;
use gainsay_calculi::pts::{Program, System, Term};
use gainsay_engine::{Choices, Outcome, Property, Trial};
use gainsay_kit::Fuel;
use gainsay_kit::theorems::{self, Show};

use super::{NEAR_MISSES, for_each_judgment, programs};
use crate::shared::CONFLUENCE;

const SOURCE: &str = "Church–Rosser, section 2.2.1";

pub(super) fn diamond(systems: &[Arc<System>]) -> Property {
    let statement = "Two parallel steps from a well-typed term meet in one more each.";
    CONFLUENCE.theorem("diamond", SOURCE, statement, programs(systems, NEAR_MISSES), typed(DIAMOND))
}

pub(super) fn confluence(systems: &[Arc<System>]) -> Property {
    let statement = "Two reduction sequences from a well-typed term meet.";
    CONFLUENCE.theorem("confluence", SOURCE, statement, programs(systems, NEAR_MISSES), typed(JOIN))
}

pub(super) fn raw_diamond(systems: &[Arc<System>]) -> Property {
    let statement = "Two parallel steps from any term meet in one more each.";
    CONFLUENCE.theorem("raw-diamond", SOURCE, statement, untyped(systems), |case, trial| raw(case, trial, DIAMOND))
}

pub(super) fn raw_confluence(systems: &[Arc<System>]) -> Property {
    let statement = "Two reduction sequences from any term meet.";
    CONFLUENCE.theorem("raw-confluence", SOURCE, statement, untyped(systems), |case, trial| raw(case, trial, JOIN))
}

fn untyped(systems: &[Arc<System>]) -> impl Fn(&mut Choices) -> Program + use<> {
    let systems = systems.to_vec();
    move |choices| gainsay_generators::pts::raw_program(choices, &systems)
}

type Statement = for<'a> fn(&Reducer<'a>, &Term, &Trial, Show<'_, Reducer<'a>>) -> Outcome;

const DIAMOND: Statement = |rules, term, trial, show| theorems::diamond(rules, term, trial, show);
const JOIN: Statement = |rules, term, trial, show| theorems::confluence(rules, term, trial, show);

fn typed(statement: Statement) -> impl Fn(&Program, &Trial) -> Outcome {
    move |program, trial| {
        for_each_judgment(program, trial, |_, _, _| Ok(()))?;
        raw(program, trial, statement)
    }
}

fn raw(program: &Program, trial: &Trial, statement: Statement) -> Outcome {
    let fuel = Fuel::for_case(program);
    let reduction = Reducer::new(trial.probe(), &fuel);
    let mut definitions = program.script.definitions();
    definitions.try_for_each(|(depth, it)| statement(&reduction, &it.term, trial, &|term| program.show(depth, term)))
}
