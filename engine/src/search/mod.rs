//! Which cases are tested, in what order, on how many threads, and for how long.

pub(crate) mod explore;
mod guide;
pub(crate) mod hunt;
mod leads;
pub(crate) mod mutants;
pub(crate) mod order;
mod parallel;
pub(crate) mod pursuit;
mod rulings;
pub(crate) mod run;
pub(crate) mod settings;
mod setup;
mod stream;
pub(crate) mod survey;
mod variations;
