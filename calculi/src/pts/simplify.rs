//! Smaller programs, for the shrinker to try.

use std::sync::Arc;

use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Judge, Typing};

use super::check::Checker;
use super::syntax::Program;

impl Program {
    pub(super) fn smaller(&self) -> Vec<Self> {
        let probe = Probe::repaired();
        let fuel = Fuel::new(1_000_000);
        let mut checker = Checker::new(&self.system, &probe, &fuel);
        self.script.variables().for_each(|variable| checker.environment_mut().push(variable.clone()));
        let scripts = self.script.smaller(|term| checker.infer(term).ok());
        scripts.map(|script| Self { system: Arc::clone(&self.system), script }).collect()
    }
}
