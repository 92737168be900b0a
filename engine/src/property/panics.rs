//! A panic in code under test is a failure to report, not the end of the run.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::property::claim::Evidence;
use crate::property::outcome::{PANIC, Refutation};

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    static LOCATION: Cell<Option<String>> = const { Cell::new(None) };
}

/// Runs `work`, and turns a panic into a refutation whose first line says that `who` panicked, and where.
/// Panics elsewhere still reach the hook that was set before.
pub(crate) fn catch<T>(who: &str, work: impl FnOnce() -> T) -> Result<T, Refutation> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if CATCHING.get() { LOCATION.set(info.location().map(ToString::to_string)) } else { earlier(info) }
        }));
    });
    let outer = CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    CATCHING.set(outer);
    result.map_err(|payload| {
        let text = payload.downcast_ref::<&str>().copied();
        let message = text.or_else(|| payload.downcast_ref::<String>().map(String::as_str)).unwrap_or("(no message)");
        let location = LOCATION.take().unwrap_or_else(|| "an unknown place".to_owned());
        let explanation = format!("{who} panicked at {location}:\n{message}");
        Refutation { at_most: Evidence::Disagreement, ..Refutation::new(PANIC, explanation) }
    })
}
