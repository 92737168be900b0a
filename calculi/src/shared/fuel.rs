//! Bounds on work, and room on the stack.

use std::cell::Cell;

/// The work that a computation may still do.
#[derive(Debug)]
pub struct Fuel(Cell<u64>);

/// The fuel ran out: the answer is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfFuel;

impl Fuel {
    pub fn new(units: u64) -> Self {
        Self(Cell::new(units))
    }

    #[inline]
    pub fn burn(&self, units: u64) -> Result<(), OutOfFuel> {
        let left = self.0.get().checked_sub(units);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(OutOfFuel)
    }

    #[must_use]
    pub fn times(self, factor: u64) -> Self {
        Self::new(self.left().saturating_mul(factor))
    }

    pub fn left(&self) -> u64 {
        self.0.get()
    }
}

impl From<OutOfFuel> for gainsay_engine::NotHeld {
    fn from(_: OutOfFuel) -> Self {
        Self::Unknown("out of fuel")
    }
}

/// Runs one level of a recursion whose depth the input decides, on a new stack segment if this one is nearly full.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 128 * 1024;
    const SEGMENT: usize = 8 * 1024 * 1024;
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
