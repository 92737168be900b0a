//! The tests of Mugda.

mod algebra;
mod files;
#[path = "../harness/mod.rs"]
mod harness;
mod switches;
