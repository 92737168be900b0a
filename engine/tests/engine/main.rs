//! The engine, tested through its public API on a calculus of sums and conditionals.

mod campaigns;
mod drivers;
mod fuzzing;
mod hunts;
mod layout;
mod runs;
mod saved;
mod text;
mod toy;
