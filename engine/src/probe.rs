//! What code under test holds: the switches that it obeys, and a record of what it exercised.

use std::cell::Cell;

use crate::switch::{Edition, RuleName, Rules, Switch, SwitchName};

/// A set of switches or of rules, by index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Set(u128);

impl Set {
    fn with(self, index: usize) -> Self {
        Self(self.0 | 1 << index)
    }

    fn contains(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    pub(crate) fn members(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let lowest = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(lowest)
        })
    }
}

/// The switches of one calculus, and a record of the rules that fired and the premises that failed.
#[derive(Clone, Debug, Default)]
pub struct Probe {
    off: Set,
    pub(crate) fired: Cell<Set>,
    pub(crate) failed: Cell<Set>,
}

impl Probe {
    /// The most switches, and the most rules, that one calculus can have.
    pub const CAPACITY: usize = u128::BITS as usize;

    /// A probe with every switch on.
    pub fn repaired() -> Self {
        Self::default()
    }

    /// A probe with the repairs among the switches `S` off.
    pub fn printed<S: SwitchName>() -> Self {
        Self::under(&Rules::new(Edition::Printed), "", S::ALL)
    }

    /// This probe with one switch flipped, and nothing recorded.
    #[must_use]
    pub fn flip(&self, switch: impl SwitchName) -> Self {
        Self { off: Set(self.off.0 ^ 1 << switch.index()), ..Self::default() }
    }

    pub(crate) fn under(rules: &Rules, calculus: &str, switches: &[Switch]) -> Self {
        let mut off = Set::default();
        for (index, switch) in switches.iter().enumerate() {
            let off_in_edition = switch.is_repair && rules.edition() == Edition::Printed;
            if off_in_edition != rules.flipped_in(calculus).any(|name| name == switch.name) {
                off = off.with(index);
            }
        }
        Self { off, ..Self::default() }
    }

    /// A probe with the same switches, and nothing recorded.
    #[must_use]
    pub fn fresh(&self) -> Self {
        Self { off: self.off, ..Self::default() }
    }

    /// Whether `switch` is on.
    #[inline]
    pub fn on(&self, switch: impl SwitchName) -> bool {
        !self.off.contains(switch.index())
    }

    /// Whether a rule may go ahead: its side condition `holds`, or is switched off. Records a condition that fails.
    #[inline]
    #[must_use]
    pub fn premise(&self, switch: impl SwitchName, holds: bool) -> bool {
        if !holds {
            self.failed.set(self.failed.get().with(switch.index()));
        }
        holds || !self.on(switch)
    }

    /// Records that `rule` was used.
    #[inline]
    pub fn fire(&self, rule: impl RuleName) {
        self.fired.set(self.fired.get().with(rule.index()));
    }
}
