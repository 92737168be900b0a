//! A new question about an existing calculus, asked through what every calculus offers.

use super::calculus::{Calculus, Ending, EvalOptions, Evaluation};
use super::claim::Claim;
use super::outcome::{NotHeld, Outcome};
use super::statement::given;
use super::suite::Suite;
use super::trial::Trial;
use crate::choices::Choices;
use crate::language::derivation::Judgment;
use crate::language::probe::Probe;

/// The most steps for each term of a program.
const FUEL: u64 = 2000;

/// An accepted program of any calculus, as a lemma sees it. See [`Suite::with_lemma`].
pub struct Program<'a> {
    text: &'a str,
    calculus: &'a dyn Calculus,
    trial: &'a Trial,
}

impl Program<'_> {
    /// Its text.
    pub fn text(&self) -> &str {
        self.text
    }

    /// Whether checking it, or an evaluation so far, has used the rule with this name in the paper.
    ///
    /// # Panics
    /// If the calculus has no such rule, since a misspelt premise would otherwise be true of every program.
    pub fn uses(&self, rule: &str) -> bool {
        let rules = self.calculus.rules();
        let index = rules.iter().position(|known| *known == rule);
        self.trial.probe().has_fired(index.unwrap_or_else(|| panic!("`{rule}` is not one of the rules {rules:?}")))
    }

    /// The judgments of its typing derivation, each before its premises.
    pub fn derivation(&self) -> Result<Vec<Judgment>, NotHeld> {
        let (_, judgments) = self.trial.probe().derivation(|probe| self.calculus.check(self.text, probe));
        judgments.ok_or(NotHeld::Unknown("the size of a derivation"))
    }

    /// What the reference evaluator makes of each of its terms, as `gainsay eval` shows it.
    /// The case is discarded if it has none, and unknown if one of them runs out of fuel.
    pub fn evaluate(&self) -> Result<Vec<Evaluation>, NotHeld> {
        evaluate(self.calculus, self.text, self.trial.probe())
    }
}

/// The evaluations of the terms of the program `text`, if it has some and all of them end.
pub(crate) fn evaluate(calculus: &dyn Calculus, text: &str, probe: &Probe) -> Result<Vec<Evaluation>, NotHeld> {
    let evaluations = given(calculus.evaluate(text, probe, &EvalOptions { fuel: FUEL, trace: false }))?;
    if evaluations.is_empty() {
        Err(NotHeld::Discarded("nothing to evaluate"))
    } else if evaluations.iter().any(|evaluation| evaluation.ending == Ending::OutOfFuel) {
        Err(NotHeld::Unknown("out of fuel"))
    } else {
        Ok(evaluations)
    }
}

impl Suite {
    /// This suite with one more property: that `test` holds of every program that the checker accepts.
    ///
    /// The programs come from the calculus's own generator, near misses included, and are shrunk as any others.
    /// `examples/lemma.rs` asks a question of Trellys in this way.
    #[must_use]
    pub fn with_lemma(self, claim: Claim, test: impl Fn(&Program<'_>) -> Outcome + Send + Sync + 'static) -> Self {
        let generator = self.shared_calculus();
        let generate = move |choices: &mut Choices| {
            let near_miss = choices.chance(1, 4);
            generator.generate(choices, near_miss)
        };
        let calculus = self.shared_calculus();
        let of_accepted = move |text: &str, trial: &Trial| {
            given(calculus.check(text, trial.probe()).verdict)?;
            test(&Program { text, calculus: &*calculus, trial })
        };
        let property = self.property_of_texts(claim, generate, of_accepted);
        self.with(property)
    }
}
