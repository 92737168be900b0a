//! What the settings of a search come to for one property.

use std::time::Instant;

use crate::language::set::Set;
use crate::language::switch::Rules;
use crate::property::Property;
use crate::property::attempt::{Attempt, Conditions};
use crate::search::settings::Settings;

pub(super) struct Setup {
    /// The switches that are off.
    pub(super) off: Set,
    /// Those that are off with nothing flipped, if the flipped ones have to be to blame.
    baseline: Option<Set>,
    /// Whether a case that runs out of fuel is looked into.
    doubts_a_limit: bool,
}

impl Setup {
    pub(super) fn new(property: &Property, settings: &Settings) -> Self {
        let off = |rules: &Rules| property.probe(rules).off().clone();
        Self {
            off: off(&settings.rules),
            baseline: settings.needs_blame.then(|| off(&Rules::new(settings.rules.edition()))),
            doubts_a_limit: settings.seeks_suspects && property.claims_an_end,
        }
    }

    /// The conditions of a test whose samples come from `salt`, and whose shrinking ends at `deadline`.
    pub(super) fn conditions<'a>(
        &'a self,
        settings: &'a Settings,
        salt: u64,
        deadline: Option<Instant>,
    ) -> Conditions<'a> {
        Conditions {
            evidence: settings.evidence,
            baseline: self.baseline.as_ref(),
            halt: settings.halt(deadline),
            ..Conditions::new(&self.off, salt)
        }
    }

    /// Whether the case of `attempt` may be a [suspect](crate::Suspect). A hunt for a switch has none.
    pub(super) fn may_be_suspect(&self, attempt: &Attempt) -> bool {
        self.baseline.is_none() && (attempt.suspicion().is_some() || (self.doubts_a_limit && attempt.limit().is_some()))
    }
}
