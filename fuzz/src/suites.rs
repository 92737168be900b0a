//! The suites that are fuzzed. This file is built twice: as a module of the targets, and as the crate in `plain/`.

// The program has one allocator. If there is a plain build, it is that one's, or every allocation would be traced.
#[cfg(not(has_plain_build))]
use gainsay_allocator as _;
pub use gainsay_engine::fuzz::Search;
use gainsay_engine::{Suite, fuzz};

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
