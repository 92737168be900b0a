//! What the fuzz targets share.

pub mod suites;

/// The same module without instrumentation, which `build.rs` builds.
#[cfg(has_plain_build)]
pub extern crate gainsay_plain as plain;

use std::sync::LazyLock;

use gainsay_engine::{Rules, Suite, fuzz};

#[cfg(not(has_plain_build))]
pub use self::suites as plain;

static SUITES: LazyLock<Vec<Suite>> = LazyLock::new(suites::suites);
static RULES: LazyLock<Rules> = LazyLock::new(|| fuzz::or_exit(fuzz::rules(&SUITES)));

/// Makes a target of the properties that the selectors name.
#[macro_export]
macro_rules! properties {
    ($($selector:expr),*) => {
        gainsay_engine::fuzz_properties!(
            search $crate::plain::Search = $crate::plain::suites(); $crate::suites::suites() $(, $selector)*
        );
    };
}

/// Parses, checks and evaluates `input` as a file of `calculus`.
///
/// # Panics
/// If any of that does, with a short text that panics in the same place.
pub fn file(calculus: &str, input: &[u8]) {
    let suite = SUITES.iter().find(|suite| suite.calculus().name() == calculus);
    let suite = fuzz::or_exit(suite.ok_or_else(|| format!("GAINSAY_SPEC leaves no calculus `{calculus}`")));
    if let Some((text, message)) = fuzz::shrink_file(suite, &RULES, input) {
        panic!("This {calculus} file causes a panic:\n\n{text}\n\n{message}");
    }
}
