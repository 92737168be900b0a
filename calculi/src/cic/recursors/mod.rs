//! The dialect of recursors: datatypes are taken apart by their recursors and projections, any two proofs of a
//! proposition are convertible, and declarations have level parameters.
//!
//! It shares no term with the other two dialects, since it has neither `match` nor clauses, and they have no levels.

pub mod check;
pub mod features;
pub mod level;
pub mod local;
mod parser;
mod printer;
pub mod reference;
pub mod signature;
mod simplify;
pub mod syntax;
mod variants;

pub use parser::{is_of_dialect, parse};
pub use printer::show;
