//! Generators of well-typed programs and near misses. Each is a function of its choices and of nothing else.
//!
//! Every generator is built on [`gainsay_kit::generate`], and a file has the same job in each folder that has it.
//!
//! | File | Job |
//! |---|---|
//! | `mod.rs` | The kinds of program that can be asked for |
//! | `features.rs` | What varies from case to case: weights and near misses |
//! | `scope.rs` | The generator's state, and what is in scope |
//! | `declarations.rs`, `datatypes.rs` | What a program declares |
//! | `terms.rs`, `types.rs` | The tables of rules for a goal |
//! | `heads.rs`, `eliminations.rs`, `equations.rs` | Calls, case analysis, and proofs of equality |
//! | `disguises.rs`, `variants.rs`, `transport.rs` | Terms that are equal to another, or only look so |
//! | `edits.rs`, `raw.rs` | Terms by the grammar alone |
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
