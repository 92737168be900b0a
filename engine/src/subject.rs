//! One case of a property, with the type of the case hidden, so that suites can hold properties of any kind.

use std::any::Any;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use crate::choices::Choices;
use crate::diagnostic::Diagnostic;
use crate::leads::Strength;
use crate::outcome::{NotHeld, Outcome, Refutation};
use crate::panics;
use crate::probe::{Probe, Set};
use crate::property::{Case, Trial};
use crate::shrink::{Shrinker, Shrunk};

/// What came of testing one case. Unlike the case, it can cross threads.
#[derive(Clone, Debug)]
pub(crate) struct Attempt {
    pub(crate) outcome: Outcome,
    pub(crate) nodes: usize,
    pub(crate) steps: u32,
    pub(crate) hash: u64,
    pub(crate) fired: Set,
    pub(crate) failed: Set,
    pub(crate) shapes: Set,
    pub(crate) sampled: bool,
    swayed: bool,
    /// Known only if leads were sought.
    pub(crate) lead: Option<Strength>,
}

impl Attempt {
    fn without_case(refutation: Refutation) -> Self {
        let (outcome, [fired, failed, shapes]) = (Err(refutation.into()), [Set::default(); 3]);
        Self { outcome, nodes: 0, steps: 0, hash: 0, fired, failed, shapes, sampled: false, swayed: false, lead: None }
    }

    /// How this differs from the attempt at the same case under the `repaired` rules.
    fn against(&self, repaired: &Self) -> Option<Strength> {
        let course = |it: &Self| (it.outcome.is_ok(), it.steps, it.fired, it.failed, it.shapes);
        match repaired.outcome {
            Err(NotHeld::Discarded(_)) => Some(Strength::Admitted),
            _ => (course(self) != course(repaired)).then_some(Strength::Diverted),
        }
    }

    pub(crate) fn is_decided(&self) -> bool {
        matches!(self.outcome, Ok(()) | Err(NotHeld::Refuted(_)))
    }

    pub(crate) fn refutation(&self) -> Option<&Refutation> {
        match &self.outcome {
            Err(NotHeld::Refuted(refutation)) => Some(refutation),
            _ => None,
        }
    }
}

/// The switches of a test, and the seed of its samples.
#[derive(Clone, Copy)]
pub(crate) struct Conditions<'a> {
    pub(crate) probe: &'a Probe,
    pub(crate) salt: u64,
}

pub(crate) trait Subject: Any + Send + Sync {
    fn extension(&self) -> &'static str;

    /// This test with the generator of `other`, if their cases have one type.
    fn on_cases_of(&self, other: &dyn Subject) -> Option<Arc<dyn Subject>>;

    fn attempt(&self, choices: &mut Choices, conditions: Conditions<'_>) -> Attempt;

    /// The same as `attempt`, but `None` if the case has the hash `known`. It looks for a lead if `seeks_lead`.
    fn attempt_unless(
        &self,
        known: Option<u64>,
        choices: &mut Choices,
        conditions: Conditions<'_>,
        seeks_lead: bool,
    ) -> Option<Attempt>;

    /// Draws a case, only to see which choices that takes.
    fn draw(&self, choices: &mut Choices);

    fn attempt_text(&self, text: &str, conditions: Conditions<'_>) -> Result<Attempt, Diagnostic>;

    /// Shrinks the case of `choices`, which refutes the property with `refutation`.
    fn shrink(&self, choices: Choices, conditions: Conditions<'_>, refutation: Refutation) -> Shrunk;

    /// Shrinks the case of `text`, which refutes the property with `refutation`.
    fn shrink_text(&self, text: &str, conditions: Conditions<'_>, refutation: Refutation) -> Shrunk;
}

pub(crate) struct Typed<C> {
    pub(crate) generate: Arc<dyn Fn(&mut Choices) -> C + Send + Sync>,
    pub(crate) test: Arc<Test<C>>,
}

type Test<C> = dyn Fn(&C, &Trial) -> Outcome + Send + Sync;

impl<C: Case> Typed<C> {
    pub(crate) fn generate(&self, choices: &mut Choices) -> Result<C, Refutation> {
        panics::catch("The generator", || (self.generate)(choices))
    }

    pub(crate) fn parse(text: &str) -> Result<Result<C, Diagnostic>, Refutation> {
        panics::catch("The parser", || C::parse(text))
    }

    pub(crate) fn test(&self, case: &C, conditions: Conditions<'_>) -> Attempt {
        let trial = Trial::new(conditions.probe.fresh(), conditions.salt);
        let outcome = panics::catch("The code under test", || (self.test)(case, &trial));
        Attempt {
            outcome: outcome.unwrap_or_else(|panic| Err(panic.into())),
            nodes: case.nodes(),
            steps: trial.steps(),
            hash: FxBuildHasher.hash_one(case),
            fired: trial.probe().fired.get(),
            failed: trial.probe().failed.get(),
            shapes: trial.probe().shapes.get(),
            swayed: trial.probe().swayed.get(),
            lead: None,
            sampled: trial.sampled(),
        }
    }
}

impl<C: Case> Subject for Typed<C> {
    fn extension(&self) -> &'static str {
        C::EXTENSION
    }

    fn on_cases_of(&self, other: &dyn Subject) -> Option<Arc<dyn Subject>> {
        let other: &Self = (other as &dyn Any).downcast_ref()?;
        Some(Arc::new(Self { generate: Arc::clone(&other.generate), test: Arc::clone(&self.test) }))
    }

    fn attempt(&self, choices: &mut Choices, conditions: Conditions<'_>) -> Attempt {
        self.generate(choices).map_or_else(Attempt::without_case, |case| self.test(&case, conditions))
    }

    fn attempt_unless(
        &self,
        known: Option<u64>,
        choices: &mut Choices,
        conditions: Conditions<'_>,
        seeks_lead: bool,
    ) -> Option<Attempt> {
        let case = match self.generate(choices) {
            Ok(case) if known.is_some_and(|known| FxBuildHasher.hash_one(&case) == known) => return None,
            Ok(case) => case,
            Err(panic) => return Some(Attempt::without_case(panic)),
        };
        let mut attempt = self.test(&case, conditions);
        if seeks_lead && attempt.swayed && matches!(attempt.outcome, Ok(()) | Err(NotHeld::Unknown(_))) {
            attempt.lead = attempt.against(&self.test(&case, Conditions { probe: &Probe::repaired(), ..conditions }));
        }
        Some(attempt)
    }

    fn draw(&self, choices: &mut Choices) {
        let _ = self.generate(choices);
    }

    fn attempt_text(&self, text: &str, conditions: Conditions<'_>) -> Result<Attempt, Diagnostic> {
        match Self::parse(text) {
            Ok(parsed) => Ok(self.test(&parsed?, conditions)),
            Err(panic) => Ok(Attempt::without_case(panic)),
        }
    }

    fn shrink(&self, mut choices: Choices, conditions: Conditions<'_>, refutation: Refutation) -> Shrunk {
        let Ok(case) = self.generate(&mut choices) else {
            return Shrunk { program: String::new(), nodes: 0, salt: conditions.salt, refutation };
        };
        let mut shrinker = Shrinker::new(self, case, conditions, refutation);
        shrinker.shrink_choices(choices.size(), choices.finish().0);
        shrinker.finish()
    }

    fn shrink_text(&self, text: &str, conditions: Conditions<'_>, refutation: Refutation) -> Shrunk {
        match Self::parse(text) {
            Ok(Ok(case)) => Shrinker::new(self, case, conditions, refutation).finish(),
            _ => Shrunk { program: text.to_owned(), nodes: 0, salt: conditions.salt, refutation },
        }
    }
}
