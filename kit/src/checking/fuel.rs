//! Bounds on work, and room on the stack.

use std::cell::Cell;

pub use gainsay_engine::deep;
use gainsay_engine::{Case, patience};

/// The fuel for checking or evaluating a user's file.
pub const FILE_FUEL: u64 = 50_000_000;

/// The work that a computation may still do.
#[derive(Debug)]
pub struct Fuel(Cell<u64>);

/// The fuel ran out: the answer is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfFuel;

impl Fuel {
    /// So many units. A unit is about the work of visiting one node. A suspect gets [more](patience).
    pub fn new(units: u64) -> Self {
        Self(Cell::new(units.saturating_mul(patience()).min(units.max(FILE_FUEL))))
    }

    /// The fuel for testing one case: enough for all but those that explode.
    pub fn for_case(case: &impl Case) -> Self {
        Self::new(FILE_FUEL.min(20_000 + 1000 * case.nodes() as u64))
    }

    /// Pays for work.
    #[inline]
    pub fn burn(&self, units: u64) -> Result<(), OutOfFuel> {
        let left = self.0.get().checked_sub(units);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(OutOfFuel)
    }

    /// `factor` times as much.
    #[must_use]
    pub fn times(self, factor: u64) -> Self {
        Self(Cell::new(self.left().saturating_mul(factor)))
    }

    /// Makes it as much as `full`.
    pub fn refill(&self, full: &Self) {
        self.0.set(full.left());
    }

    /// The units that are left.
    pub fn left(&self) -> u64 {
        self.0.get()
    }
}

impl From<OutOfFuel> for gainsay_engine::NotHeld {
    fn from(_: OutOfFuel) -> Self {
        Self::Unknown("out of fuel")
    }
}
