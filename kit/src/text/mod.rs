//! Reading and printing.

pub(crate) mod layout;
pub(crate) mod printing;
pub(crate) mod reading;
pub(crate) mod scope;
pub(crate) mod tokens;
