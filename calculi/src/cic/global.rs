//! The names that declarations give.

use std::fmt;
use std::rc::Rc;

/// The name of a datatype, a constructor, a definition or a function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Global(pub Rc<str>);

impl Global {
    /// What follows its last dot.
    pub fn last_part(&self) -> &str {
        self.0.rsplit('.').next().unwrap_or_default()
    }
}

impl fmt::Display for Global {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}
