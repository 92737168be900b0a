//! The theorems that Gainsay tests: a suite for each calculus.

pub mod mugda;
pub mod trellys;
