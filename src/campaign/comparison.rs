//! The campaign of `diff`.

use std::fmt;
use std::path::Path;

use gainsay_engine::{Agreement, Rules, Run, Shard};
use serde::{Deserialize, Serialize};

use super::folder::Stored;
use crate::arguments::rule_words;
use crate::exit::Error;

/// Everything that decides which programs are compared, and with what.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct ComparisonPlan {
    pub(crate) release: String,
    pub(crate) calculus: String,
    pub(crate) checker: String,
    pub(crate) checker_version: Option<String>,
    /// `--prover`, `--emit`, `--accept-if` and `--reject-if`.
    pub(crate) checker_flags: Vec<Option<String>>,
    pub(crate) has_normal_forms: bool,
    /// `None` for a user's file.
    pub(crate) seed: Option<u64>,
    pub(crate) size: u32,
    pub(crate) rules: Rules,
    pub(crate) specification: Option<String>,
    pub(crate) without: Vec<String>,
    pub(crate) keep_going: bool,
    /// In seconds. It decides what is a hang. `None` in a record that does not say.
    #[serde(default)]
    pub(crate) timeout: Option<f64>,
}

impl ComparisonPlan {
    /// An error that names the first part in which this plan differs from that in `folder`.
    pub(crate) fn must_equal(&self, other: &Self, folder: &Path) -> Result<(), Error> {
        let is_unsaid = |name: &str| name == "--timeout" && (self.timeout.is_none() || other.timeout.is_none());
        let mut parts = self.parts().into_iter().zip(other.parts());
        let Some(((name, own), (_, theirs))) = parts.find(|(own, theirs)| own != theirs && !is_unsaid(own.0)) else {
            return Ok(());
        };
        let [own, theirs] = [own, theirs].map(|value| value.map_or("none".to_owned(), |text| format!("`{text}`")));
        Err(Error::Usage(format!("{} holds another comparison: its {name} is {theirs}, not {own}", folder.display())))
    }

    /// Each part, by the name that a user knows it by.
    fn parts(&self) -> Vec<(&'static str, Option<String>)> {
        let words = |words: Vec<String>| (!words.is_empty()).then(|| words.join(" "));
        let mut parts = vec![
            ("release of Gainsay", Some(self.release.clone())),
            ("calculus", Some(self.calculus.clone())),
            ("checker", Some(self.checker.clone())),
            ("checker's version", self.checker_version.clone()),
            ("--seed", self.seed.map(|seed| seed.to_string())),
            ("--size", Some(self.size.to_string())),
            ("choice of rules", words(rule_words(&self.rules).collect())),
            ("--spec", self.specification.clone()),
            ("--without", words(self.without.clone())),
            ("--keep-going", Some(if self.keep_going { "on" } else { "off" }.to_owned())),
            ("--timeout", self.timeout.map(|seconds| seconds.to_string())),
        ];
        parts.extend(["--prover", "--emit", "--accept-if", "--reject-if"].into_iter().zip(self.checker_flags.clone()));
        parts
    }
}

/// Where a search was told to end.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Extent {
    Cases(u64),
    Time,
}

impl fmt::Display for Extent {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cases(cases) => write!(out, "--cases {cases}"),
            Self::Time => write!(out, "--time"),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) plan: ComparisonPlan,
    pub(crate) shard: Shard,
    /// Whether it was put together from shards, so that it has no place to go on from.
    pub(crate) merged: bool,
    /// The number of the first program that is still to be compared.
    pub(crate) next: u64,
    pub(crate) finished: bool,
    /// `None` for a user's file, and in a record that does not say.
    #[serde(default)]
    pub(crate) budget: Option<Extent>,
    pub(crate) tally: Agreement,
}

impl Stored for Record {
    const FILE: &str = "diff.json";
}

impl Record {
    pub(crate) fn new(plan: ComparisonPlan, shard: Shard) -> Self {
        Self { plan, shard, merged: false, next: 0, finished: false, budget: None, tally: Agreement::default() }
    }

    /// Enters how far `run` has come.
    pub(crate) fn record(&mut self, run: &Run<'_>) {
        self.next = run.position().end(self.shard);
        self.tally = run.agreement().clone();
    }

    /// This comparison from `folder`, if it is the same as `fresh`, which has yet to start.
    pub(crate) fn resumed_as(self, fresh: &Self, folder: &Path) -> Result<Self, Error> {
        fresh.plan.must_equal(&self.plan, folder)?;
        if self.shard != fresh.shard || self.merged {
            return Err(Error::Usage(format!("{} holds another shard, or merged ones", folder.display())));
        }
        Ok(Self { finished: false, ..self })
    }
}
