//! The reference semantics: small steps by substitution, and lazy evaluation with certificates of divergence.

mod lazy;
mod step;

pub use lazy::Machine;
pub use step::{contract, step};
