//! The ways in for other tools: `cargo test`, libFuzzer, and the `Arbitrary` traits of `quickcheck` and `arbitrary`.

mod environment;
pub mod fuzz;
mod holds;
pub(crate) mod sample;
pub mod testing;
pub(crate) mod well_typed;
