//! What a generator draws from, where the draws come from, and the edits that simplify or vary a recording of them.

mod draw;
pub(crate) mod edits;
pub(crate) mod enumerate;
pub(crate) mod mutate;
pub(crate) mod seeds;
pub(crate) mod source;

pub use draw::{Choices, DEFAULT_SIZE, OpenSpan};
pub(crate) use draw::{NearMiss, Recording};
