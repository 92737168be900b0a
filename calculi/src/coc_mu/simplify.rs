//! Smaller programs, for the shrinker to try.

use gainsay_engine::Probe;
use gainsay_kit::lambda::Entry;
use gainsay_kit::{Fuel, Typing};

use super::check::Checker;
use super::syntax::{Program, Role, Term, fields};

impl Program {
    pub(super) fn smaller(&self) -> Vec<Self> {
        let probe = Probe::repaired();
        let fuel = Fuel::new(1_000_000);
        let mut checker = Checker::new(self.language, &self.script.context(usize::MAX), &probe, &fuel);
        let scripts = self.script.smaller(|term| checker.infer(term).ok());
        scripts.map(|script| Self { language: self.language, script }).filter(Self::has_its_form).collect()
    }

    /// Whether the declarations still have the form of Figure 7, with the assumptions first.
    pub fn has_its_form(&self) -> bool {
        let mut siblings = 0;
        let constructors_have_it = self.script.0.iter().all(|entry| match entry {
            Entry::Variable(variable) if variable.role == Role::Constructor => {
                siblings += 1;
                variable.ty.strengthen(siblings - 1).is_some_and(|ty| fields(&ty).1 == Term::variable(0))
            }
            _ => {
                siblings = 0;
                true
            }
        });
        constructors_have_it && self.script.variables().is_sorted_by_key(|variable| variable.role != Role::Assumption)
    }
}
