//! What a test gets beside its case.

use std::cell::{Cell, RefCell, RefMut};

use crate::choices::{Choices, DEFAULT_SIZE};
use crate::language::probe::Probe;

/// What a test gets beside its case.
pub struct Trial {
    probe: Probe,
    sampler: RefCell<Choices>,
    steps: Cell<u32>,
    work: Cell<usize>,
}

impl Trial {
    /// A trial under the switches of `probe`, whose samples depend on `salt` alone.
    pub fn new(probe: Probe, salt: u64) -> Self {
        Self {
            probe,
            sampler: RefCell::new(Choices::from_seed(salt, DEFAULT_SIZE)),
            steps: Cell::new(0),
            work: Cell::new(0),
        }
    }

    /// The switches to obey, and the record of what was exercised.
    pub fn probe(&self) -> &Probe {
        &self.probe
    }

    /// Choices for what a statement quantifies over beside the case, such as which reduct to take.
    /// A saved failure keeps their seed.
    ///
    /// # Panics
    /// If the result of an earlier call is still alive.
    pub fn sampler(&self) -> RefMut<'_, Choices> {
        self.sampler.borrow_mut()
    }

    /// Records that the case took one more reduction step.
    pub fn count_step(&self) {
        self.steps.set(self.steps.get().saturating_add(1));
    }

    /// The number of steps recorded so far.
    pub fn steps(&self) -> u32 {
        self.steps.get()
    }

    /// Records work out of proportion to the case, as the size of a case whose usual test would take as long. It counts
    /// against the budget for shrinking.
    pub fn count_work(&self, nodes: usize) {
        self.work.set(self.work.get().saturating_add(nodes));
    }

    pub(crate) fn work(&self) -> usize {
        self.work.get()
    }

    /// Whether the test drew a sample, so that another salt could give another outcome.
    pub(crate) fn sampled(self) -> bool {
        !self.sampler.into_inner().finish().0.values.is_empty()
    }
}
