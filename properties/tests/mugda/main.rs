//! The tests of Mugda.

mod algebra;
mod files;
mod switches;
