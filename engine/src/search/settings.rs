//! How to search, and for how long.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::choices::DEFAULT_SIZE;
use crate::language::switch::Rules;
use crate::property::claim::Evidence;
use crate::property::halt::Halt;
use crate::property::oracle::Symptoms;
use crate::results::saved::SavedFailure;

/// Asking for this reads several files.
static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

/// Where the choices of each case come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Strategy {
    /// From `rand`. Case *n* depends on the seed, the property and *n* alone.
    #[default]
    Random,
    /// Every sequence of choices in turn, the simplest first, on one thread.
    Enumerate,
    /// As a [`Survey`](crate::Survey) or a [blind hunt](crate::Hunt::blind) goes, it also varies the cases that did
    /// something rare, and tests them with every property that shares them. Another [`Hunt`](crate::Hunt) is guided by
    /// its switches instead. A [`Run`](crate::Run) by itself is random.
    Guided,
}

impl Strategy {
    /// The name on the command line, such as `random`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Random => "random",
            Self::Enumerate => "enumerate",
            Self::Guided => "guided",
        }
    }
}

/// How to search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The rules under test.
    pub rules: Rules,
    /// The seed of the whole search.
    pub seed: u64,
    /// How large a case to aim at.
    pub size: u32,
    /// The number of threads. It changes no result.
    pub jobs: usize,
    /// Where choices come from.
    pub strategy: Strategy,
    /// Which of the cases to test.
    pub shard: Shard,
    /// Whether to go on past a refutation, and keep one counterexample for each cause.
    pub keep_going: bool,
    /// The only grade of refutation that counts, if there is one. A case with another is unknown.
    pub evidence: Option<Evidence>,
    /// Whether to look into the first few cases that run out of fuel, of a property that claims an end.
    pub seeks_suspects: bool,
    /// Set this, as a signal does, to cut shrinking and the pursuit of harm short.
    pub interrupt: Arc<AtomicBool>,
    /// What becomes of the disputes of a property with an [oracle](crate::oracle).
    pub filing: Filing,
    /// Whether a refutation counts only if the flipped switches are to blame. A case that fails without them is unknown.
    pub(crate) needs_blame: bool,
}

impl Settings {
    /// A random search under the repaired rules, at the default size, on every core.
    pub fn new(seed: u64) -> Self {
        Self {
            rules: Rules::default(),
            seed,
            size: DEFAULT_SIZE,
            jobs: *CORES,
            strategy: Strategy::Random,
            shard: Shard::WHOLE,
            keep_going: false,
            evidence: None,
            seeks_suspects: false,
            interrupt: Arc::default(),
            filing: Filing {
                known: Vec::new(),
                most_findings: 1,
                shrink_time: Duration::from_secs(60),
                folder: SavedFailure::FOLDER.into(),
            },
            needs_blame: false,
        }
    }

    /// The interrupt, or the `deadline`.
    pub fn halt(&self, deadline: Option<Instant>) -> Halt<'_> {
        Halt { interrupt: Some(&self.interrupt), called_off: None, deadline }
    }
}

/// What becomes of the disputes of a property with an [oracle](crate::oracle).
#[derive(Clone, Debug)]
pub struct Filing {
    /// The causes that are counted, and passed over.
    pub known: Vec<Symptoms>,
    /// How many findings end a run that does not [keep going](Settings::keep_going).
    pub most_findings: usize,
    /// The most time to spend on shrinking each.
    pub shrink_time: Duration,
    /// Where each is saved, as soon as it is shrunk.
    pub folder: PathBuf,
}

/// When a run stops, if nothing refutes its property. It counts from the start of the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Budget {
    /// After this many decided cases, or after ten times as many and 100 more that were not decided.
    /// With an [oracle](crate::oracle), every case counts. A [`Shard`] takes its share of them.
    Cases(u64),
    /// After this many cases of any outcome.
    Attempts(u64),
    /// After this long. Shrinking may take a second more.
    Time(Duration),
}

impl Budget {
    /// This budget with `spent` taken off, if it is one of time.
    pub(crate) fn less(self, spent: Duration) -> Self {
        if let Self::Time(time) = self { Self::Time(time.saturating_sub(spent)) } else { self }
    }
}

/// One of several equal parts of a search. Written `I/N`, it has the cases whose number is `I` modulo `N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    /// All the cases.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Which part this is, from 0.
    pub fn index(self) -> u32 {
        self.index
    }

    /// How many parts there are.
    pub fn count(self) -> u32 {
        self.count
    }

    /// How many of the first `cases` cases are this shard's.
    pub fn share_of(self, cases: u64) -> u64 {
        cases.saturating_sub(self.index.into()).div_ceil(self.count.into())
    }

    /// The number of this shard's `nth` case.
    pub fn case(self, nth: u64) -> u64 {
        nth.wrapping_mul(self.count.into()).wrapping_add(self.index.into())
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, &'static str> {
        let read = |(index, count): (&str, &str)| Some(Self { index: index.parse().ok()?, count: count.parse().ok()? });
        let shard = text.split_once('/').and_then(read).filter(|shard| shard.index < shard.count);
        shard.ok_or("expected I/N, where I counts from 0 and is less than N, such as 0/4")
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, &'static str> {
        text.parse()
    }
}
