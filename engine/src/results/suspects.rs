//! Cases that refute nothing, and are worth a look.
//!
//! There are two kinds. One seems to refute its claim, but that is not proved. The other runs out of fuel, though the
//! calculus claims that it ends: if it still does so when it is shrunk to a few lines and given far more fuel, it may be
//! a loop for which there is no certificate.

use serde::{Deserialize, Serialize};

/// How many cases of each kind are shrunk in a run: the first so many.
const SHRUNK: usize = 4;

/// A case that runs out of fuel and stays larger than this may just have a great deal to compute.
pub(crate) const MOST_NODES: usize = 40;

/// A shrunk case that is [suspected](crate::NotHeld::Suspected), or that runs out of fuel though its property
/// [claims an end](crate::Property::claiming_an_end).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Suspect {
    /// The case, as text.
    pub program: String,
    /// Its size.
    pub nodes: usize,
    /// Why it is undecided.
    pub reason: String,
    /// What seems to go wrong. There is none if the case only runs out of fuel.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub explanation: Option<String>,
    /// Whether it turned out to be of no interest. It is kept only to count among the first few.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) is_cleared: bool,
    /// The number of the case that it was shrunk from, and of the try at that.
    pub(crate) place: (u64, u32),
}

/// The first few undecided cases of a search, shrunk. Shards and resumed runs add up to those of one run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Suspects(Vec<Suspect>);

impl Suspects {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether there is room for one more with an explanation, or for one more without.
    pub(crate) fn has_room(&self, is_explained: bool) -> bool {
        self.0.iter().filter(|suspect| suspect.explanation.is_some() == is_explained).count() < SHRUNK
    }

    pub(crate) fn add(&mut self, suspect: Suspect) {
        let mut all = std::mem::take(&mut self.0);
        all.push(suspect);
        all.sort_by_key(|suspect| suspect.place);
        for suspect in all {
            if self.has_room(suspect.explanation.is_some()) {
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
        let is_shown = |it: &&Suspect| it.explanation.is_some() || (it.nodes <= MOST_NODES && !it.is_cleared);
        self.0.iter().filter(is_shown).min_by_key(|suspect| (suspect.explanation.is_none(), suspect.nodes))
    }
}
