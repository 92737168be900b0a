//! Programs of any functional pure type system, built from its sorts, axioms and rules alone.

mod declarations;
mod disguises;
mod features;
mod raw;
mod scope;
mod terms;
mod transport;

use std::sync::Arc;

use gainsay_calculi::pts::{Expr, Kernel, Program, Sort, System, Term};
use gainsay_engine::Choices;
use gainsay_kit::generate::{NearMisses, pick_by};
use gainsay_kit::lambda::{Beta, Script};
use gainsay_kit::{Fuel, Name, Variable};

use self::declarations::{Entry, main_entry};
use self::features::{Features, NearMiss};
use self::raw::raw;
use self::scope::Generator;

/// A program of one of `systems`. In `near_misses` percent of them, a side condition may be ignored.
pub fn program(choices: &mut Choices, systems: &[Arc<System>], near_misses: u32) -> Program {
    program_of(choices, systems, near_misses, true)
}

/// The same, with no assumptions unless it is `open`.
pub(crate) fn program_of(choices: &mut Choices, systems: &[Arc<System>], near_misses: u32, open: bool) -> Program {
    build(choices, systems, |generator| {
        let near_misses = NearMisses::draw(generator.choices, near_misses, &NearMiss::WEIGHTS);
        let mut entries = if open { generator.assumptions() } else { Vec::new() };
        generator.near_misses = near_misses;
        entries.extend(generator.main(generator.choices.size()));
        entries
    })
}

/// A [`program`] after an edit that knows no rule, or else a transport between two terms that need not be equal.
pub fn edited_program(choices: &mut Choices, systems: &[Arc<System>]) -> Program {
    if choices.chance(1, 6) {
        return build(choices, systems, |generator| {
            let mut entries = generator.assumptions();
            entries.extend(generator.transport(generator.choices.size()).map(|term| main_entry(None, term)));
            entries
        });
    }
    let mut program = program(choices, systems, 0);
    program.script.edit(choices);
    // An edit may have made a sort that the system lacks, and that no text has.
    let is_foreign = |term: &Term| matches!(**term, Expr::Sort(sort) if !program.system.has_sort(sort));
    let entries = program.script.0.iter();
    let kept = entries.take_while(|entry| !entry.terms().any(|term| term.contains(is_foreign))).count();
    program.script.0.truncate(kept);
    program
}

/// A raw term, with up to two free variables.
pub fn raw_program(choices: &mut Choices, systems: &[Arc<System>]) -> Program {
    let system = pick_system(choices, systems);
    let free = choices.below(3) as u32;
    let variable = |_| Entry::Variable(Variable::new(&Name::Hint("a"), &Expr::Sort(Sort(0)).into()));
    let main = main_entry(None, raw(choices, free, choices.size()));
    Program { system, script: Script((0..free).map(variable).chain([main]).collect()) }
}

fn build(choices: &mut Choices, systems: &[Arc<System>], entries: impl Fn(&mut Generator) -> Vec<Entry>) -> Program {
    let system = pick_system(choices, systems);
    let fuel = Fuel::new(50_000 + 2000 * u64::from(choices.size()));
    let kernel = Kernel { system: &system, conversion: Beta::new(&fuel), context: Vec::new() };
    let features = Features::draw(choices);
    let mut generator =
        Generator { choices, kernel, features, near_misses: NearMisses::NONE, patience: 0, spare: None };
    Program { script: Script(entries(&mut generator)), system: Arc::clone(&system) }
}

/// A system with more rules has more terms, so it gets more cases.
fn pick_system(choices: &mut Choices, systems: &[Arc<System>]) -> Arc<System> {
    let richness = |system: &Arc<System>| {
        let has = |from, to| system.rule(from, to).is_some();
        let sorts = || system.sorts().take(2).cycle().take(2);
        1 << sorts().flat_map(|from| sorts().filter(move |&to| has(from, to))).count()
    };
    Arc::clone(pick_by(choices, systems, richness).unwrap_or(&System::built_in()[0]))
}
