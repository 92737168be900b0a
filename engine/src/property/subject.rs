//! Generates, reads and tests one case of a property, whatever the type of the case.

use std::sync::Arc;

use super::attempt::{Attempt, Conditions, FAILS_ANYWAY, LOST_IN_PRINT, OTHER_GRADE};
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
    pub(crate) grammar: Arc<dyn AnyGrammar>,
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

    /// The text of `case`, which is empty if the printer panics.
    pub(crate) fn print(&self, case: &AnyCase) -> String {
        panics::catch("The printer", || self.grammar.print_any(case)).unwrap_or_default()
    }

    pub(crate) fn attempt(&self, choices: &mut Choices, conditions: Conditions<'_>) -> Attempt {
        self.attempt_if(&|_, _| true, choices, conditions, false).expect("every case is wanted")
    }

    /// The text of a case is all that a user gets, so a case refutes nothing unless its text fails in the same way.
    /// A disagreement is exempt, since the printer or the parser may be just what it accuses.
    pub(crate) fn test_generated(&self, case: &AnyCase, conditions: Conditions<'_>) -> Attempt {
        let mut attempt = self.test(case, conditions);
        if let Some(refutation) = attempt.refutation().filter(|it| it.grade(self.evidence) != Evidence::Disagreement)
            && !self.text_fails(&self.print(case), conditions, refutation)
        {
            let explanation = format!(
                "{}\nThe printed case does not fail in this way when it is read back. That is a fault of the \
                 printer or the parser.",
                refutation.explanation.trim_end()
            );
            attempt.outcome = Err(NotHeld::suspected(LOST_IN_PRINT, explanation));
        }
        attempt
    }

    /// Whether the case in `text` fails in the same way as `refutation`.
    pub(super) fn text_fails(&self, text: &str, conditions: Conditions<'_>, refutation: &Refutation) -> bool {
        let attempt = self.attempt_text(text, Conditions { baseline: None, ..conditions });
        attempt.is_ok_and(|attempt| attempt.refutation().is_some_and(|again| again.way() == refutation.way()))
    }

    pub(crate) fn attempt_text(&self, text: &str, conditions: Conditions<'_>) -> Result<Attempt, Diagnostic> {
        match self.parse(text) {
            Ok(parsed) => Ok(self.test(&parsed?, conditions)),
            Err(panic) => Ok(Attempt::without_case(Err(panic.into()))),
        }
    }

    /// The same as `attempt`, but `None` unless the case `is_wanted`, by its hash and its nodes. It looks for a lead if
    /// `seeks_lead`.
    pub(crate) fn attempt_if(
        &self,
        is_wanted: &dyn Fn(u64, usize) -> bool,
        choices: &mut Choices,
        conditions: Conditions<'_>,
        seeks_lead: bool,
    ) -> Option<Attempt> {
        let case = match self.generate(choices, conditions) {
            Ok(case) if !is_wanted(case.hash, case.nodes) => return None,
            Ok(case) => case,
            Err(panic) => return Some(Attempt::without_case(Err(panic.into()))),
        };
        let mut attempt = self.test_generated(&case, conditions);
        let may_lead = !matches!(attempt.outcome, Err(NotHeld::Refuted(_) | NotHeld::Discarded(_)));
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
            work: trial.work(),
            hash: case.hash,
            exercised: trial.probe().take_exercised(),
            lead: None,
            sampled: trial.sampled(),
        }
    }
}
