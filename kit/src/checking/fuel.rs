//! Bounds on work, and room on the stack.

use std::cell::Cell;

pub use gainsay_engine::deep;
use gainsay_engine::{Case, Class, Diagnostic, Span, patience};

/// The fuel for checking or evaluating a user's file.
pub const FILE_FUEL: u64 = 50_000_000;

/// The work that a computation may still do.
#[derive(Debug)]
pub struct Fuel(Cell<u64>);

/// The fuel ran out: the answer is unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfFuel;

/// An answer, unless the fuel ran out first.
pub type Fueled<T> = Result<T, OutOfFuel>;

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

/// It has no place, so the caller gives it one.
impl From<OutOfFuel> for Diagnostic {
    fn from(_: OutOfFuel) -> Self {
        Self::new(Class::Limit, "fuel", Span::default(), "checking this took more work than the limit allows")
    }
}

impl From<OutOfFuel> for Box<Diagnostic> {
    fn from(cause: OutOfFuel) -> Self {
        Self::new(cause.into())
    }
}

/// Whether `test` holds of all the `items`. It stops at the first for which it does not, or at an error.
pub fn try_all<T, E>(
    items: impl IntoIterator<Item = T>,
    mut test: impl FnMut(T) -> Result<bool, E>,
) -> Result<bool, E> {
    for item in items {
        if !test(item)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether `test` holds of any of the `items`.
pub fn try_any<T, E>(
    items: impl IntoIterator<Item = T>,
    mut test: impl FnMut(T) -> Result<bool, E>,
) -> Result<bool, E> {
    Ok(!try_all(items, |item| Ok(!test(item)?))?)
}
