//! Generators of well-typed programs and near misses. Each is a function of its choices and of nothing else.
//!
//! This crate is a part of Gainsay's implementation. Its items are public only so that the properties can
//! reach them; build on `gainsay-engine` and `gainsay-properties` instead.
#![doc(hidden)]

pub mod caledon;
pub mod cedilleum;
pub mod cic;
pub mod coc_mu;
pub mod mugda;
pub mod pts;
pub mod trellys;
