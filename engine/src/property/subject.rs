//! Generates, reads and tests one case of a property, whatever the type of the case.

use std::sync::Arc;

use super::attempt::{Attempt, Conditions, FAILS_ANYWAY, OTHER_GRADE};
use super::case::{AnyCase, AnyGrammar};
use super::claim::Evidence;
use super::outcome::{NotHeld, Outcome, Refutation};
use super::panics;
use super::trial::Trial;
use crate::choices::{Choices, seeds};
use crate::language::diagnostic::Diagnostic;
use crate::language::probe::Probe;
use crate::language::set::Set;

/// How many salts a case gets in which to fail under the baseline too, if its test draws samples.
const BASELINE_SALTS: usize = 8;

/// It is told which switches are off, though only a generator that is derived from the rules looks at that.
type Generate = dyn Fn(&mut Choices, &Set) -> AnyCase + Send + Sync;

type Test = dyn Fn(&AnyCase, &Trial) -> Outcome + Send + Sync;

#[derive(Clone)]
pub(crate) struct Subject {
    pub(super) grammar: Arc<dyn AnyGrammar>,
    pub(super) generate: Arc<Generate>,
    pub(super) test: Arc<Test>,
    /// The grade of the claim.
    pub(super) evidence: Evidence,
}

impl Subject {
    /// A case, or the panic of the generator.
    pub(crate) fn generate(&self, choices: &mut Choices, conditions: Conditions<'_>) -> Result<AnyCase, Refutation> {
        panics::catch("The generator", || (self.generate)(choices, conditions.generated_with))
    }

    /// What the parser makes of `text`, or its panic.
    pub(crate) fn parse(&self, text: &str) -> Result<Result<AnyCase, Diagnostic>, Refutation> {
        panics::catch("The parser", || self.grammar.parse_any(text))
    }

    pub(crate) fn attempt(&self, choices: &mut Choices, conditions: Conditions<'_>) -> Attempt {
        self.generate(choices, conditions).map_or_else(Attempt::without_case, |case| self.test(&case, conditions))
    }

    pub(crate) fn attempt_text(&self, text: &str, conditions: Conditions<'_>) -> Result<Attempt, Diagnostic> {
        match self.parse(text) {
            Ok(parsed) => Ok(self.test(&parsed?, conditions)),
            Err(panic) => Ok(Attempt::without_case(panic)),
        }
    }

    /// The same as `attempt`, but `None` if the case has the hash `known`. It looks for a lead if `seeks_lead`.
    pub(crate) fn attempt_unless(
        &self,
        known: Option<u64>,
        choices: &mut Choices,
        conditions: Conditions<'_>,
        seeks_lead: bool,
    ) -> Option<Attempt> {
        let case = match self.generate(choices, conditions) {
            Ok(case) if known == Some(case.hash) => return None,
            Ok(case) => case,
            Err(panic) => return Some(Attempt::without_case(panic)),
        };
        let mut attempt = self.test(&case, conditions);
        let may_lead = matches!(attempt.outcome, Ok(()) | Err(NotHeld::Unknown(_)));
        if seeks_lead && may_lead && attempt.exercised.consulted_off_switch {
            attempt.lead = attempt.against(&self.run(&case, &Set::default(), conditions.salt));
        }
        Some(attempt)
    }

    /// Tests `case`. A refutation that does not count under the `conditions` makes it unknown.
    pub(super) fn test(&self, case: &AnyCase, conditions: Conditions<'_>) -> Attempt {
        let mut attempt = self.run(case, conditions.off, conditions.salt);
        if let Some(refutation) = attempt.refutation() {
            if conditions.evidence.is_some_and(|wanted| wanted != refutation.grade(self.evidence)) {
                attempt.outcome = Err(NotHeld::Unknown(OTHER_GRADE));
            } else if conditions.baseline.is_some_and(|baseline| self.fails(case, baseline, conditions.salt)) {
                attempt.outcome = Err(NotHeld::Unknown(FAILS_ANYWAY));
            }
        }
        attempt
    }

    fn fails(&self, case: &AnyCase, off: &Set, salt: u64) -> bool {
        for salt in seeds::salts(salt).take(BASELINE_SALTS) {
            let attempt = self.run(case, off, salt);
            if attempt.refutation().is_some() || !attempt.sampled {
                return attempt.refutation().is_some();
            }
        }
        false
    }

    fn run(&self, case: &AnyCase, off: &Set, salt: u64) -> Attempt {
        let trial = Trial::new(Probe::with_off(off.clone()), salt);
        let outcome = panics::catch("The code under test", || (self.test)(case, &trial));
        Attempt {
            outcome: outcome.unwrap_or_else(|panic| Err(panic.into())),
            nodes: case.nodes,
            steps: trial.steps(),
            hash: case.hash,
            exercised: trial.probe().take_exercised(),
            lead: None,
            sampled: trial.sampled(),
        }
    }
}
