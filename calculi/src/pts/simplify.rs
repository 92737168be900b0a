//! Smaller programs, for the shrinker to try.

use std::sync::Arc;

use gainsay_engine::Probe;

use super::check::Checker;
use super::syntax::Program;
use crate::shared::Fuel;

impl Program {
    pub fn simplifications(&self) -> Vec<Self> {
        let (probe, fuel) = (Probe::repaired(), Fuel::new(1_000_000));
        let mut checker = Checker::new(self, usize::MAX, &probe, &fuel);
        let scripts = self
            .script
            .simplifications()
            .into_iter()
            .chain(self.script.generalisations(|term| checker.infer(term).ok()));
        scripts.map(|script| Self { system: Arc::clone(&self.system), script }).collect()
    }
}
