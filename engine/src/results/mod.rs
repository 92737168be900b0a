//! What a search found: counts, verdicts, counterexamples with their causes, and the forms in which they are stored.

pub(crate) mod agreement;
pub(crate) mod cause;
pub(crate) mod counterexample;
pub(crate) mod failures;
pub(crate) mod finding;
pub(crate) mod replay;
pub(crate) mod report;
pub(crate) mod saved;
pub(crate) mod stored;
pub(crate) mod suspects;
pub(crate) mod verdict;
