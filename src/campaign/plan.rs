//! Everything that decides which cases a search tests.

use std::ops::RangeInclusive;

use gainsay_engine::{Budget, Edition, Evidence, Report, Rules, Settings, Shard, Strategy};
use serde::{Deserialize, Serialize};

/// The cases that the properties of one calculus share when no limit is given. A count, not a time, so that a seed
/// fixes the results.
const DEFAULT_CASES: u64 = 400_000;

/// The same for several calculi. It is less, so that a first run of them all takes under a minute on two slow cores.
const DEFAULT_CASES_OF_SEVERAL: u64 = 200_000;

/// The fewest and the most of those cases for one property.
const DEFAULT_SHARE: RangeInclusive<u64> = 1000..=20_000;

/// How many times the default an audit gets, since it is run to find things and not to pass.
const AUDIT_FACTOR: u64 = 5;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// The release that started it. Another may draw other cases from the same seed.
    pub(crate) release: String,
    pub(crate) seed: u64,
    pub(crate) rules: Rules,
    pub(crate) size: u32,
    pub(crate) strategy: Strategy,
    pub(crate) shard: Shard,
    pub(crate) keep_going: bool,
    /// The budget of each property, if the user gave one.
    pub(crate) limit: Option<Budget>,
    /// The text of `--spec`.
    pub(crate) specification: Option<String>,
    /// The extension of that file.
    #[serde(default)]
    pub(crate) specification_extension: Option<String>,
    /// If it is a rules file: see [`SavedFailure::reading`](gainsay_engine::SavedFailure::reading). Absent from the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reading: Option<u32>,
    #[serde(default)]
    pub(crate) evidence: Option<Evidence>,
    pub(crate) properties: Vec<String>,
}

impl Plan {
    pub(crate) const RELEASE: &str = env!("CARGO_PKG_VERSION");

    pub(crate) fn settings(&self, jobs: Option<usize>) -> Settings {
        let mut settings = Settings::new(self.seed);
        settings.rules = self.rules.clone();
        settings.size = self.size;
        settings.strategy = self.strategy;
        settings.shard = self.shard;
        settings.keep_going = self.keep_going;
        settings.evidence = self.evidence;
        settings.seeks_suspects = true;
        settings.jobs = jobs.unwrap_or(settings.jobs);
        settings
    }

    /// The cases for each property when there is no limit.
    pub(crate) fn default_cases(&self) -> u64 {
        let mut calculi = self.properties.iter().map(|name| name.split('/').next());
        let first = calculi.next();
        let shared = if calculi.all(|it| Some(it) == first) { DEFAULT_CASES } else { DEFAULT_CASES_OF_SEVERAL };
        let share = shared / self.properties.len().max(1) as u64 / 100 * 100;
        let factor = if self.rules.edition() == Edition::Printed { AUDIT_FACTOR } else { 1 };
        share.clamp(*DEFAULT_SHARE.start(), *DEFAULT_SHARE.end()) * factor
    }

    /// Whether the runs of `calculus` go on past the default number of cases, until one refutes a flipped switch.
    pub(crate) fn extends_runs_of(&self, calculus: &str) -> bool {
        let is_switched = self.rules.flipped_in(calculus).next().is_some();
        is_switched && self.limit.is_none() && self.rules.edition() == Edition::Repaired
    }

    /// Whether the search may go on past its default number of cases. A budget that the user gave is kept to, and a shard
    /// does not know what the others have found.
    pub(crate) fn chooses_its_budget(&self) -> bool {
        self.limit.is_none() && self.shard == Shard::WHOLE
    }

    /// Whether the search goes on from a false lemma to harm.
    pub(crate) fn pursues_harm(&self) -> bool {
        self.chooses_its_budget() && !self.keep_going
    }

    /// Whether a run of `calculus` that has come as far as `report` has certainly spent its budget.
    pub(crate) fn is_met_by(&self, calculus: &str, report: &Report) -> bool {
        match self.limit {
            Some(Budget::Time(time)) => report.elapsed >= time,
            Some(Budget::Cases(cases)) => report.cases >= self.shard.share_of(cases),
            _ => !self.extends_runs_of(calculus) && report.cases >= self.shard.share_of(self.default_cases()),
        }
    }

    /// Each part of the plan but the shard, by name and in words.
    pub(crate) fn parts(&self) -> [(&'static str, String); 11] {
        let limit = match self.limit {
            Some(Budget::Cases(cases)) => format!("{cases} cases"),
            Some(Budget::Time(time)) => format!("{} seconds", time.as_secs_f64()),
            _ => "the default".to_owned(),
        };
        let mut switches = self.rules.flipped().to_vec();
        switches.sort();
        [
            ("seed", self.seed.to_string()),
            ("rules", self.rules.edition().name().to_owned()),
            ("switches", if switches.is_empty() { "none".to_owned() } else { switches.join(", ") }),
            ("size", self.size.to_string()),
            ("strategy", self.strategy.name().to_owned()),
            ("budget", limit),
            ("keep going", if self.keep_going { "yes" } else { "no" }.to_owned()),
            ("evidence", self.evidence.map_or("any", Evidence::name).to_owned()),
            ("release", self.release.clone()),
            ("specification", self.specification.as_deref().unwrap_or("none").trim().to_owned()),
            ("properties", self.properties.join(", ")),
        ]
    }

    /// The name of each part in which the plans differ, and what each has there.
    pub(crate) fn differences(&self, other: &Self) -> impl Iterator<Item = (&'static str, String, String)> + use<> {
        let parts = self.parts().into_iter().zip(other.parts());
        parts.filter(|(own, other)| own != other).map(|((name, own), (_, other))| (name, own, other))
    }
}
