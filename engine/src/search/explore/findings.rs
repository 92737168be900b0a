//! What an exploration has found, shrunk: a counterexample, or a suspect.

use std::sync::Arc;
use std::time::Instant;

use super::Explorer;
use super::accounts::Kept;
use super::visit::{Visit, Visited};
use crate::choices::Choices;
use crate::property::Property;
use crate::property::attempt::Attempt;
use crate::results::counterexample::Counterexample;
use crate::results::suspects::{KEPT, Stage, Suspect};
use crate::search::run::GRACE;

/// A case that may be a suspect, and has not been looked into.
pub(super) struct Waiting {
    /// The place of the property that it leaves undecided.
    place: usize,
    kept: Arc<Kept>,
    salt: u64,
    attempt: Attempt,
}

impl Explorer<'_> {
    /// If the visit has refuted a property: its place, and the counterexample. Shrinking ends soon after the `deadline`.
    pub(crate) fn shrink(
        &self,
        visit: &Visit,
        visited: &Visited,
        deadline: Option<Instant>,
    ) -> Option<(usize, Counterexample)> {
        let (place, refutation) = visited.refutation()?;
        let (property, choices) = self.again(place, &visited.kept);
        let conditions = self.conditions(place, visit.salt(), deadline.and_then(|end| end.checked_add(GRACE)));
        let shrunk = property.subject.shrink(choices, conditions, refutation.clone());
        Some((place, Counterexample::new(&property, &self.settings.rules, shrunk)))
    }

    /// Keeps the cases of the visit that may be suspects. As in a run, those are the first few of each kind.
    pub(super) fn keep_suspects(&mut self, visit: &Visit, visited: &Visited) {
        for (place, attempt, _) in &visited.tests {
            let arm = &mut self.arms[*place];
            let met = &mut arm.suspects_met[usize::from(attempt.is_firmly_suspected())];
            if *met < KEPT && arm.setup.may_be_suspect(attempt) {
                *met += 1;
                let kept = Arc::clone(&visited.kept);
                self.waiting.push(Waiting { place: *place, kept, salt: visit.salt(), attempt: attempt.clone() });
            }
        }
    }

    /// Looks into the cases that are kept, the firm and small ones first, until one stands as a suspect. It gives that
    /// with the place of its property, which then has no further ones. Shrinking ends at the `deadline`.
    pub(crate) fn next_suspect(&mut self, deadline: Option<Instant>) -> Option<(usize, Suspect)> {
        self.waiting.retain(|waiting| !self.arms[waiting.place].is_retired);
        self.waiting.sort_by_key(|it| (it.attempt.is_firmly_suspected(), std::cmp::Reverse(it.attempt.nodes)));
        while let Some(waiting) = self.waiting.pop() {
            let Some(mut suspect) = self.as_met(&waiting) else { continue };
            let (property, choices) = self.again(waiting.place, &waiting.kept);
            let conditions = self.conditions(waiting.place, waiting.salt, deadline);
            if !conditions.halt.has_come() {
                suspect.examine(&property.subject, &waiting.attempt, choices, conditions);
            }
            if suspect.stands() {
                self.waiting.retain(|other| other.place != waiting.place);
                self.arms[waiting.place].suspects_met = [KEPT; 2];
                return Some((waiting.place, Suspect { stage: Stage::Standing, ..suspect }));
            }
        }
        None
    }

    fn as_met(&self, Waiting { place, kept, salt, attempt }: &Waiting) -> Option<Suspect> {
        let (property, mut choices) = self.again(*place, kept);
        let case = property.subject.generate(&mut choices, self.conditions(*place, *salt, None)).ok()?;
        Suspect::met(property.subject.print(&case), attempt, (0, 0))
    }

    /// The property at `place` with the generator of the case `kept`, and the choices that make that case.
    fn again(&self, place: usize, kept: &Kept) -> (Property, Choices) {
        let own = self.arms[place].property;
        let property = own.on_cases_of(self.arms[kept.source].property).unwrap_or_else(|| own.clone());
        (property, Choices::replay(kept.recording.values.clone(), kept.size))
    }
}
