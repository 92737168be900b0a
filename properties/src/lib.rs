//! The theorems that Gainsay tests: a suite for each calculus.

pub mod mugda;
pub mod trellys;

use gainsay_engine::Suite;

/// The suite of every calculus.
pub fn suites() -> Vec<Suite> {
    vec![trellys::suite(), mugda::suite()]
}
