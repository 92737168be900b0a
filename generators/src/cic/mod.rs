//! Programs of the two languages of `cic`.

pub mod matching;
mod names;
pub mod recursors;
