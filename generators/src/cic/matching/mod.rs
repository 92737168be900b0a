//! Programs, built by the typing rules towards a goal. A near miss ignores one kind of side condition.
//!
//! Each case draws its own few [`Feature`]s and leaves the rest out, so that unusual forms meet each other often.

mod clauses;
mod datatypes;
mod declarations;
mod eliminations;
mod equations;
mod expansions;
mod features;
mod fixpoints;
pub mod harm;
mod heads;
mod recursion;
mod scope;
mod strays;
mod terms;
mod types;

use gainsay_calculi::cic::matching::check::Kernel;
use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::Program;
use gainsay_engine::{Choices, Probe};
use gainsay_kit::generate::NearMisses;

use self::features::{draw_features, draw_near_miss};
use self::scope::{Generator, Recursion};
use crate::cic::names::Names;

pub use self::features::Dialect;

/// The kernel's fuel for one declaration.
const FUEL: u64 = 30_000;

/// Which programs to generate.
#[derive(Clone, Copy, Debug)]
pub struct Order<'a> {
    pub dialect: Dialect,
    pub near_miss: bool,
    /// The features that are not to be drawn. Some can still come about by chance.
    pub without: &'a [Feature],
}

pub fn program(choices: &mut Choices, order: Order<'_>) -> Program {
    let probe = Probe::repaired();
    let near_miss = if order.near_miss { draw_near_miss(choices, order.dialect) } else { None };
    near_miss.inspect(|near_miss| choices.note_near_miss((order.dialect, near_miss)));
    let features = draw_features(choices, order.dialect, order.without, near_miss);
    let mut generator = Generator {
        choices,
        kernel: Kernel::new(&probe, FUEL),
        dialect: order.dialect,
        near_misses: near_miss.map_or(NearMisses::NONE, |it| NearMisses::only(it, u32::MAX)),
        features,
        without: order.without,
        program: Program::default(),
        globals: Vec::new(),
        simple: Vec::new(),
        empty: None,
        identity: None,
        open: Vec::new(),
        recursion: Recursion::default(),
        effort: 0,
        names: Names::default(),
    };
    generator.declarations();
    without_unused_datatypes(generator.program)
}

/// A prover spends time on each declaration.
fn without_unused_datatypes(mut program: Program) -> Program {
    for place in (1..program.declarations.len()).rev() {
        let (declaration, later) = (&program.declarations[place - 1], &program.declarations[place..]);
        let globals = declaration.globals();
        let is_only_data = declaration.functions().is_empty() && !declaration.data().is_empty();
        if is_only_data && !later.iter().any(|it| it.names_any(&globals)) {
            program.declarations.remove(place - 1);
        }
    }
    program
}
