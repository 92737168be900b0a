//! How soon each switch was refuted.

use gainsay_engine::{Evidence, SwitchKind};
use serde::{Deserialize, Serialize};

use super::folder::Stored;

/// The limits of Etna's buckets, in seconds.
const BUCKET_LIMITS: [f64; 4] = [0.1, 1.0, 10.0, 60.0];

/// The name of each bucket, and of what is slower than the last or was missed.
pub(crate) const BUCKETS: [&str; 6] = ["0.1 s", "1 s", "10 s", "60 s", "slower", "missed"];

#[derive(Serialize, Deserialize)]
pub(crate) struct Scoreboard {
    pub(crate) seed: u64,
    /// Whether the hunts followed no leads. Where it is absent, that is not known.
    #[serde(default)]
    pub(crate) blind: Option<bool>,
    /// The only grade that counted, if there was one.
    #[serde(default)]
    pub(crate) only_evidence: Option<Evidence>,
    /// The properties that are refuted with nothing flipped. No switch is credited with them.
    #[serde(default)]
    pub(crate) refuted_at_baseline: Vec<String>,
    pub(crate) results: Vec<Score>,
}

/// The hunts for one switch. Medians are over those that ended in a counterexample.
#[derive(Serialize, Deserialize)]
pub(crate) struct Score {
    pub(crate) switch: String,
    #[serde(default)]
    pub(crate) kind: Option<SwitchKind>,
    pub(crate) trials: u32,
    pub(crate) found: u32,
    pub(crate) median_seconds: Option<f64>,
    pub(crate) most_seconds: Option<f64>,
    pub(crate) median_cases: Option<u64>,
    /// The property that was refuted most often.
    pub(crate) property: Option<String>,
    /// The grade of a counterexample to that property.
    #[serde(default)]
    pub(crate) evidence: Option<Evidence>,
    pub(crate) counterexample_nodes: Option<usize>,
    pub(crate) most_lines: Option<usize>,
    /// One of [`BUCKETS`].
    pub(crate) bucket: String,
}

/// The bucket of a switch whose median hunt took `seconds`, or that some hunt missed.
pub(crate) fn bucket(seconds: Option<f64>) -> &'static str {
    let index = seconds.map(|seconds| BUCKET_LIMITS.iter().take_while(|&&limit| seconds > limit).count());
    BUCKETS[index.unwrap_or(BUCKETS.len() - 1)]
}

/// How many of the `scores` are in each of the [`BUCKETS`].
pub(crate) fn bucket_counts<'a>(scores: impl Iterator<Item = &'a Score> + Clone) -> [(&'static str, usize); 6] {
    BUCKETS.map(|bucket| (bucket, scores.clone().filter(|score| score.bucket == bucket).count()))
}

impl Stored for Scoreboard {
    const FILE: &str = "mutants.json";
}

impl Scoreboard {
    /// How the hunts were made, such as `blind, by harm alone`.
    pub(crate) fn method(&self) -> String {
        let sight = match self.blind {
            Some(true) => "blind",
            Some(false) => "with leads from the unflipped rules",
            None => "perhaps with leads from the unflipped rules",
        };
        self.only_evidence.map_or_else(|| sight.to_owned(), |grade| format!("{sight}, by {} alone", grade.name()))
    }
}
