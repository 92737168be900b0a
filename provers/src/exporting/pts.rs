//! What the exporters share for pure type systems.

use gainsay_calculi::pts::{Term, reference};
use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Rewriting};

use super::{NORMAL_FORM_FUEL, foreign_name};

/// The fuel for checking a program.
pub(crate) const FILE_FUEL: u64 = 50_000_000;

/// A program has no globals: its definitions are written out, and its assumptions are variables.
pub(crate) type Names = super::Names<()>;

pub(crate) fn names(reserved: &str) -> Names {
    Names::new(|name| foreign_name(name, '_'), reserved, [])
}

pub(crate) fn normal_form(term: &Term, probe: &Probe) -> Option<Term> {
    reference::Reducer::new(probe, &Fuel::new(NORMAL_FORM_FUEL)).normal_form(term).ok()
}
