//! When work that could go on has to end.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

/// The default never comes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Halt<'a> {
    /// It is set from outside, such as by a signal.
    pub(crate) interrupt: Option<&'a AtomicBool>,
    pub(crate) deadline: Option<Instant>,
}

impl Halt<'_> {
    pub(crate) fn has_come(self) -> bool {
        self.interrupt.is_some_and(|flag| flag.load(Relaxed)) || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}
