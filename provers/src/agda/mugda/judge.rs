//! Our checker, as it judges the programs that are rewritten to say what Agda reads.

use gainsay_calculi::mugda::check::{Checker, Waived};
use gainsay_calculi::mugda::syntax::Program;
use gainsay_engine::{Diagnostic, Probe};

use crate::exporting::mugda::CHECKER_FUEL;

/// Our checker, without the checks that Agda has so far been found to lack.
#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub(super) probe: &'a Probe,
    pub(super) waived: &'a Waived,
}

impl<'a> Judge<'a> {
    pub(super) fn checker(self) -> Checker<'a> {
        let mut checker = Checker::new(self.probe, CHECKER_FUEL);
        checker.waived = self.waived.clone();
        checker
    }

    pub(super) fn objection(self, program: &Program) -> Option<Diagnostic> {
        self.checker().program(program).err().map(|rejection| *rejection.0)
    }
}
