//! Programs of the two languages of `cic`.

pub mod harm;
pub mod matching;
mod names;
pub mod recursors;
