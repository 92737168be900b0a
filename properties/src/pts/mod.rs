//! The metatheory of pure type systems.

mod calculus;
mod confluence;
mod harm;
mod sanity;
mod structure;
mod subject_reduction;
mod termination;

use std::sync::Arc;

use gainsay_calculi::pts::reference::Reducer;
use gainsay_calculi::pts::{Checker, System};
pub use gainsay_calculi::pts::{Expr, Program, Term};
use gainsay_engine::Evidence::Lemma;
use gainsay_engine::{Choices, Outcome, Suite, Trial};
use gainsay_generators::pts as generate;
use gainsay_kit::Fuel;

use crate::shared::{self, Group, given};

/// The share of cases, in percent, that may ignore a side condition.
const NEAR_MISSES: u32 = 25;

const TYPING: Group = &["conversion", "axioms", "start", "weakening", "product", "application", "abstraction"];
const BETA: Group = &["β"];

/// The theorems, on programs of the lambda cube, CCω and λ*.
pub fn suite() -> Suite {
    suite_for(System::built_in())
}

fn suite_for(systems: &[Arc<System>]) -> Suite {
    let normalising: Vec<_> = systems.iter().filter(|system| system.normalising).cloned().collect();
    // A user's system may have no use for conversion.
    let typing = if systems.len() > 1 { TYPING } else { &TYPING[1..] };
    let table: [(_, &[Group]); 17] = [
        (subject_reduction::subject_reduction(systems).about_steps(), &[typing, BETA]),
        (subject_reduction::substitution(systems).graded(Lemma).about_steps(), &[typing]),
        (structure::unique_types(systems), &[typing]),
        (structure::strengthening(systems), &[typing]),
        (structure::regularity(systems), &[typing]),
        (structure::weakening(systems).about_steps(), &[typing]),
        (confluence::diamond(systems).graded(Lemma).about_steps(), &[typing, BETA]),
        (confluence::confluence(systems).about_steps(), &[typing, BETA]),
        (confluence::raw_diamond(systems).graded(Lemma).about_steps(), &[BETA]),
        (confluence::raw_confluence(systems).about_steps(), &[BETA]),
        (termination::normalisation(&normalising).about_steps().claiming_an_end(), &[typing, BETA]),
        (harm::no_harm(systems), &[typing, BETA]),
        (sanity::generated_programs(systems), &[typing]),
        (sanity::accepted_is_derivable(systems).mostly_rejected(), &[typing]),
        (sanity::derivable_is_accepted(systems), &[typing]),
        (sanity::evaluators_agree(systems).about_steps(), &[typing, BETA]),
        (sanity::print_then_parse(systems), &[]),
    ];
    let suite = shared::suite(calculus::PureTypeSystems { systems: systems.to_vec() }, table);
    if normalising.is_empty() { suite.without("normalisation") } else { suite }
}

fn programs(systems: &[Arc<System>], near_misses: u32) -> impl Fn(&mut Choices) -> Program + use<> {
    let systems = systems.to_vec();
    move |choices| generate::program(choices, &systems, near_misses)
}

/// The premise of most theorems: the program is well typed, and has a term. Gives `each` every term with its type, and
/// a checker that has the variables before it in scope.
fn for_each_judgment(
    program: &Program,
    trial: &Trial,
    each: impl FnMut(&mut Checker<'_>, &Reducer<'_>, [&Term; 2]) -> Outcome,
) -> Outcome {
    for_each_judgment_within(program, trial, &Fuel::for_case(program), each)
}

fn for_each_judgment_within(
    program: &Program,
    trial: &Trial,
    fuel: &Fuel,
    mut each: impl FnMut(&mut Checker<'_>, &Reducer<'_>, [&Term; 2]) -> Outcome,
) -> Outcome {
    let types = given(Checker::program(program, trial.probe(), fuel))?;
    let checker = Checker::new(&program.system, trial.probe(), fuel);
    let reducer = Reducer::new(trial.probe(), fuel);
    program.script.for_each_judgment(checker, &types, &mut |checker, judgment| each(checker, &reducer, judgment))
}
