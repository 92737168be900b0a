//! The metatheory of pure type systems.

mod about;
mod calculus;
mod confluence;
mod harm;
mod sanity;
mod structure;
mod subject_reduction;
mod termination;

use std::sync::Arc;

use gainsay_calculi::pts::reference::Reducer;
use gainsay_calculi::pts::{Checker, Program, System, Term};
use gainsay_engine::{Choices, Claim, Outcome, Property, Suite, Trial};
use gainsay_generators::pts as generate;
use gainsay_kit::Fuel;

use crate::shared::{Declarations, given, no_harm};

/// The share of cases, in percent, that may ignore a side condition.
const NEAR_MISSES: u32 = 25;

const DECLARATIONS: Declarations = Declarations {
    harm: &[],
    lemmas: &["substitution", "diamond", "raw-diamond"],
    disagreements: &[],
    about_steps: &["subject-reduction", "confluence", "termination", "evaluators-agree", "weakening"],
    claim_an_end: &["termination"],
    unshared: &["generated-programs-check"],
    about: about::ABOUT,
};

/// The theorems, on programs of the lambda cube, CCω and λ*.
pub fn suite() -> Suite {
    suite_for(System::built_in())
}

fn suite_for(systems: &[Arc<System>]) -> Suite {
    let normalising: Vec<_> = systems.iter().filter(|system| system.normalising).cloned().collect();
    let typed = |systems: &[Arc<System>], near_misses, (claim, test): Theorem| {
        let systems = systems.to_vec();
        Property::new(claim, move |choices: &mut Choices| generate::program(choices, &systems, near_misses), test)
    };
    let raw = |(claim, test): Theorem| {
        let systems = systems.to_vec();
        Property::new(claim, move |choices: &mut Choices| generate::raw_program(choices, &systems), test)
    };
    let theorems = subject_reduction::THEOREMS.into_iter().chain(structure::THEOREMS).chain(confluence::TYPED);
    let mut properties: Vec<_> = theorems.map(|theorem| typed(systems, NEAR_MISSES, theorem)).collect();
    properties.extend(confluence::RAW.map(raw));
    properties.extend((!normalising.is_empty()).then(|| typed(&normalising, NEAR_MISSES, termination::NORMALISATION)));
    let edited = {
        let systems = systems.to_vec();
        move |choices: &mut Choices| generate::edited_program(choices, &systems)
    };
    properties.push(no_harm(harm::STATEMENT, edited, harm::harmless));
    properties.push(sanity::generated_programs(systems.to_vec()));
    let (claim, test) = sanity::ACCEPTED_IS_DERIVABLE;
    let own = systems.to_vec();
    let edited_or_not = move |choices: &mut Choices| match choices.chance(4, 5) {
        true => generate::edited_program(choices, &own),
        false => generate::program(choices, &own, 2 * NEAR_MISSES),
    };
    properties.push(Property::new(claim, edited_or_not, test).mostly_rejected());
    properties.extend(sanity::THEOREMS.map(|theorem| typed(systems, NEAR_MISSES, theorem)));
    let is_built_in = systems.len() > 1;
    let about = if is_built_in { about::ABOUT } else { &about::ABOUT[..about::ABOUT.len() - 1] };
    Declarations { about, ..DECLARATIONS }.suite(calculus::PureTypeSystems { systems: systems.to_vec() }, properties)
}

type Theorem = (Claim, fn(&Program, &Trial) -> Outcome);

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
