//! Programs of the two languages of `cic`.

pub mod matching;
pub mod recursors;
