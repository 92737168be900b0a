//! What the fuzz targets share.

use std::sync::LazyLock;

use gainsay_allocator as _;
use gainsay_engine::{Rules, Suite, fuzz};

static SUITES: LazyLock<Vec<Suite>> = LazyLock::new(suites);
static RULES: LazyLock<Rules> = LazyLock::new(|| fuzz::or_exit(fuzz::rules(&SUITES)));

/// The built-in suites, or that of the rules file in `GAINSAY_SPEC`.
pub fn suites() -> Vec<Suite> {
    let Some(path) = std::env::var("GAINSAY_SPEC").ok().filter(|path| !path.is_empty()) else {
        return gainsay_properties::suites();
    };
    let bytes = fuzz::or_exit(std::fs::read(&path).map_err(|cause| format!("cannot read {path}: {cause}")));
    let text = gainsay_engine::decode(&bytes);
    let rulebook = gainsay_rulebook::Rulebook::read(&text).map_err(|mistake| mistake.render(&path, &text));
    vec![fuzz::or_exit(rulebook).suite().clone()]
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

/// What `build.rs` puts in the place of libFuzzer's tracers. A function with such a name is not itself instrumented.
#[unsafe(no_mangle)]
extern "C" fn __sanitizer_ignore() {}
