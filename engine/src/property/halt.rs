//! When work that could go on has to end.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

/// When work that could go on has to end. The default never comes.
#[derive(Clone, Copy, Default)]
pub struct Halt<'a> {
    /// It is set from outside, such as by a signal.
    pub interrupt: Option<&'a AtomicBool>,
    /// It is set once the result is no longer wanted.
    pub called_off: Option<&'a AtomicBool>,
    /// When the result is no longer wanted in any case.
    pub deadline: Option<Instant>,
}

impl Halt<'_> {
    /// Whether the work has to end now.
    pub fn has_come(self) -> bool {
        let is_set = |flag: Option<&AtomicBool>| flag.is_some_and(|flag| flag.load(Relaxed));
        is_set(self.interrupt) || is_set(self.called_off) || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}
