//! What the code of a calculus uses: errors with their place, switches and rules, and the probe that joins them to a run.

pub(crate) mod derivation;
pub(crate) mod diagnostic;
pub(crate) mod latex;
pub(crate) mod patience;
pub(crate) mod probe;
pub(crate) mod set;
pub(crate) mod stack;
pub(crate) mod svg;
pub(crate) mod switch;
pub(crate) mod tables;
pub(crate) mod text;
