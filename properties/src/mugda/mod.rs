//! Mugda.
