//! Builds programs, one declaration after another.
//!
//! A term is built towards a goal, and where nothing in scope has the type that is wanted, the declaration gets one
//! more hypothesis. The generator asks the kernel, with no switch, whether to keep each declaration. In a near miss the
//! last one is kept whatever the kernel says.

mod datatypes;
mod declarations;
mod edits;
mod eliminations;
mod equations;
mod features;
pub mod harm;
mod heads;
mod levels;
mod library;
mod lies;
mod scope;
mod terms;
mod uses;
mod variants;

use gainsay_calculi::cic::recursors::check::Kernel;
use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::syntax::Program;
use gainsay_engine::{Choices, Probe};

use self::scope::{FUEL, Generator};

pub use self::uses::{Use, closed_uses};

/// Which program to build.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    /// Whether its last declaration may be wrong.
    pub near_miss: bool,
    /// The features that are never drawn. They may still come about in other ways.
    pub without: &'a [Feature],
}

pub fn program(choices: &mut Choices, order: Order<'_>) -> Program {
    let probe = Probe::repaired();
    let allowed = Feature::all().filter(|it| !order.without.contains(it));
    let features: Vec<_> = allowed.filter(|_| choices.chance(2, 3)).collect();
    let mut generator = Generator::new(choices, Kernel::new(&probe, FUEL), &features);
    generator.open_library();
    let most = 1 + generator.choices.size() as usize / 8;
    let mut count = 0;
    while count < most && ((count == 0 && !order.near_miss) || generator.choices.chance(2, 3)) {
        generator.good_declaration(!order.near_miss);
        count += 1;
    }
    if order.near_miss {
        generator.near_miss();
    }
    generator.finish()
}
