//! A property, the test of one case, and the shrinking of a case that fails. A suite joins properties to their calculus.

pub(crate) mod attempt;
pub(crate) mod calculus;
pub(crate) mod case;
pub(crate) mod claim;
mod definition;
pub(crate) mod disputes;
pub(crate) mod evaluation;
pub(crate) mod halt;
pub(crate) mod lemma;
pub mod oracle;
pub(crate) mod outcome;
pub(crate) mod panics;
pub mod select;
pub(crate) mod shrink;
pub mod standard;
pub mod statement;
pub(crate) mod stepping;
pub(crate) mod subject;
pub(crate) mod suite;
pub(crate) mod texts;
mod trial;

pub(crate) use case::Case;
pub(crate) use claim::Claim;
pub(crate) use definition::Home;
pub use definition::Property;
pub use trial::Trial;
