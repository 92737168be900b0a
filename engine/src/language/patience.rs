//! More fuel for one test than a search can afford for all.

use std::cell::Cell;

thread_local! {
    static FACTOR: Cell<u64> = const { Cell::new(1) };
}

/// How many times its usual fuel the test at hand may use. It is 1, except while a [`Suspect`](crate::Suspect) gets its
/// last chance to end. Multiply a bound on work by it.
#[inline]
pub fn patience() -> u64 {
    FACTOR.get()
}

/// Runs `test`, which must not panic, with a [`patience`] of `factor`.
pub(crate) fn with_patience<T>(factor: u64, test: impl FnOnce() -> T) -> T {
    let usual = FACTOR.replace(factor);
    let result = test();
    FACTOR.set(usual);
    result
}
