//! The theorems that Gainsay tests: a suite for each calculus.

pub mod caledon;
pub mod cedilleum;
pub mod cic;
pub mod coc_mu;
pub mod mugda;
pub mod programs;
pub mod pts;
mod shared;
pub mod trellys;

/// The syntax trees of the calculi, for [`Accepted::syntax`](gainsay_engine::Accepted::syntax). They are not stable.
pub use gainsay_calculi as calculi;
use gainsay_engine::Suite;

/// The suite of every calculus.
pub fn suites() -> Vec<Suite> {
    vec![
        trellys::suite(),
        mugda::suite(),
        pts::suite(),
        coc_mu::suite(),
        cedilleum::suite(),
        caledon::suite(),
        cic::suite(),
    ]
}
