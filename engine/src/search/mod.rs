//! Which cases are tested, in what order, on how many threads, and for how long.

mod guide;
pub(crate) mod hunt;
mod leads;
pub mod parallel;
pub(crate) mod pursuit;
pub(crate) mod run;
pub(crate) mod settings;
mod stream;
