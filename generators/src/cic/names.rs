//! The names that both languages give to what they declare.

use gainsay_calculi::cic::Global;

/// A supply of names for globals, which are numbered through a whole program.
#[derive(Default)]
pub(super) struct Names(u32);

impl Names {
    /// A new name that starts with `stem`.
    pub(super) fn fresh(&mut self, stem: &str) -> Global {
        self.0 += 1;
        Global(format!("{stem}{}", self.0).into())
    }

    pub(super) fn is_unused(&self) -> bool {
        self.0 == 0
    }
}
