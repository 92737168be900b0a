//! Syntax trees with binders.

pub(crate) mod binding;
pub(crate) mod children;
pub(crate) mod names;
mod simplify;
pub(crate) mod spine;
pub(crate) mod subterms;
pub(crate) mod tree;
