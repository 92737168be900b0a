//! The language of pattern matching: datatypes are taken apart by `match` and fixpoints, or by clauses.

mod call_graph;
pub mod check;
pub mod features;
mod parser;
mod printer;
pub mod reference;
pub mod signature;
mod simplify;
pub mod syntax;

pub use parser::parse;
pub use printer::show;
