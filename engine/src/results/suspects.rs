//! Cases that refute nothing, and keep a run from being a pass.
//!
//! There are two kinds. One seems to refute its claim, but that is not proved. The other runs out of fuel where it should
//! not: it is a suspect only if it still does so when it is shrunk to a few lines and given far more.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::choices::Choices;
use crate::language::patience::with_patience;
use crate::property::attempt::{Attempt, Conditions};
use crate::property::outcome::{NotHeld, Refutation};
use crate::property::subject::Subject;

/// How many cases of each kind are looked into in a run: the first so many.
pub(crate) const KEPT: usize = 4;

/// How many times its usual fuel a small case gets, before it is suspected of not ending.
const LAST_CHANCE: u64 = 200;

/// A case that is [suspected](crate::NotHeld::Suspected), or that runs out of fuel though its property
/// [claims an end](crate::Property::claiming_an_end). It is shrunk when the run ends without a counterexample.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Suspect {
    /// The case, as text.
    pub program: String,
    /// Its size.
    pub nodes: usize,
    /// Why it is undecided.
    pub reason: String,
    /// What seems to go wrong, if the test says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub explanation: Option<String>,
    /// Whether it is of the kind that no amount of fuel would decide.
    #[serde(default)]
    pub(crate) is_firm: bool,
    #[serde(default)]
    pub(crate) stage: Stage,
    /// The number of the case that it is made from, and of the try at that.
    pub(crate) place: (u64, u32),
}

/// How far a suspect has been looked into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Stage {
    /// It is as the search met it.
    Met,
    /// It is shrunk, and has had no more fuel.
    #[default]
    Shrunk,
    /// It has had far more fuel, and is still undecided.
    Standing,
    /// It is of no interest, and is kept only to count among the first few.
    Cleared,
}

impl Suspect {
    /// A case that runs out of fuel and stays larger than this may just have a great deal to compute.
    pub(crate) const MOST_NODES: usize = 40;

    /// The case in `program` as it was met. `None` unless its conclusion was left open.
    pub(crate) fn met(program: String, attempt: &Attempt, place: (u64, u32)) -> Option<Self> {
        let suspicion = attempt.suspicion();
        Some(Self {
            program,
            nodes: attempt.nodes,
            reason: suspicion.map(|it| it.kind).or(attempt.limit())?.to_owned(),
            explanation: suspicion.map(|it| it.explanation.clone()),
            is_firm: attempt.is_firmly_suspected(),
            stage: Stage::Met,
            place,
        })
    }

    /// Shrinks it, and gives it far more fuel if that could decide it. It was made from `choices`, and came to `attempt`.
    pub(crate) fn examine(
        &mut self,
        subject: &Subject,
        attempt: &Attempt,
        choices: Choices,
        conditions: Conditions<'_>,
    ) {
        let limit = || attempt.limit().map(|limit| Refutation::new(limit, ""));
        let Some(doubt) = attempt.suspicion().cloned().or_else(limit) else { return };
        let shrunk = subject.shrink_undecided(choices, conditions, doubt);
        let is_cured = || {
            let again = || subject.attempt_text(&shrunk.program, Conditions { salt: shrunk.salt, ..conditions });
            // Shrinking may have taken away what a later premise asks for, so a case that now ends may be a discard.
            with_patience(LAST_CHANCE, again)
                .is_ok_and(|attempt| matches!(attempt.outcome, Ok(()) | Err(NotHeld::Discarded(_))))
        };
        let is_small = shrunk.reads_back && shrunk.nodes <= Self::MOST_NODES;
        self.stage = if self.is_firm || (is_small && !is_cured()) { Stage::Standing } else { Stage::Cleared };
        self.explanation = self.explanation.as_ref().map(|_| shrunk.refutation.explanation);
        (self.program, self.nodes) = (shrunk.program, shrunk.nodes);
    }

    /// Whether it keeps its run from being a pass.
    pub(crate) fn stands(&self) -> bool {
        self.is_firm || self.stage == Stage::Standing
    }
}

/// The program, indented, and the explanation if there is one.
impl fmt::Display for Suspect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "    {}", self.program.trim_end().replace('\n', "\n    "))?;
        self.explanation.iter().try_for_each(|explanation| write!(out, "\n\n{}", explanation.trim_end()))
    }
}

/// The first few undecided cases of a search. Shards and resumed runs add up to those of one run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Suspects(pub(crate) Vec<Suspect>);

impl Suspects {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn has_room(&self, is_firm: bool) -> bool {
        self.0.iter().filter(|suspect| suspect.is_firm == is_firm).count() < KEPT
    }

    pub(crate) fn add(&mut self, suspect: Suspect) {
        let mut all = std::mem::take(&mut self.0);
        all.push(suspect);
        all.sort_by_key(|suspect| suspect.place);
        for suspect in all {
            if self.has_room(suspect.is_firm) {
                self.0.push(suspect);
            }
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        for suspect in other.0 {
            self.add(suspect);
        }
    }

    /// The smallest that seems to refute the claim, or else the smallest that runs out of fuel, if it is small.
    pub(super) fn shown(&self) -> Option<&Suspect> {
        let is_shown = |it: &&Suspect| it.stands() || (it.stage == Stage::Shrunk && it.nodes <= Suspect::MOST_NODES);
        self.0.iter().filter(is_shown).min_by_key(|suspect| (!suspect.is_firm, !suspect.stands(), suspect.nodes))
    }
}
