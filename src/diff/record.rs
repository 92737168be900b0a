//! A comparison as a campaign: what it was asked to do, and how far it has come. Its folder keeps it as `diff.json`.

use std::fmt;
use std::path::Path;

use gainsay_engine::{Rules, Shard};
use serde::{Deserialize, Serialize};

use super::tally::Tally;
use crate::campaign::{self, Folder};
use crate::exit::Error;

const FILE: &str = "diff.json";

/// Everything that decides which programs are compared, and with what.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Plan {
    pub(super) release: String,
    pub(super) calculus: String,
    pub(super) checker: String,
    pub(super) checker_version: Option<String>,
    /// `--prover`, `--emit`, `--accept-if` and `--reject-if`.
    pub(super) checker_flags: Vec<Option<String>>,
    pub(super) has_normal_forms: bool,
    /// `None` for a user's file.
    pub(super) seed: Option<u64>,
    pub(super) size: u32,
    pub(super) rules: Rules,
    pub(super) specification: Option<String>,
    pub(super) without: Vec<String>,
    pub(super) keep_going: bool,
}

impl Plan {
    /// An error that names the first part in which this plan differs from that in `folder`.
    pub(super) fn must_equal(&self, other: &Self, folder: &Path) -> Result<(), Error> {
        let (own, other) = (serde_json::json!(self), serde_json::json!(other));
        match own.as_object().into_iter().flatten().find(|(name, value)| other[name] != **value) {
            Some((name, value)) => Err(Error::Usage(format!(
                "{} holds another comparison: its {} is {}, not {value}",
                folder.display(),
                name.replace('_', " "),
                other[name]
            ))),
            None => Ok(()),
        }
    }
}

/// Where a search was told to end.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Budget {
    Cases(u64),
    Time,
}

impl fmt::Display for Budget {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cases(cases) => write!(out, "--cases {cases}"),
            Self::Time => write!(out, "--time"),
        }
    }
}

/// Later releases read this form, so fields may be added, with defaults, but not changed.
#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    pub(super) plan: Plan,
    pub(super) shard: Shard,
    /// Whether it was put together from shards, so that it has no place to go on from.
    pub(super) merged: bool,
    /// The number of the first program that is still to be compared.
    pub(super) next: u64,
    pub(super) finished: bool,
    /// `None` for a user's file, and in a record that does not say.
    #[serde(default)]
    pub(super) budget: Option<Budget>,
    pub(super) tally: Tally,
}

impl Record {
    /// The comparison in `folder`, if there is one.
    pub(crate) fn read(folder: &Path) -> Result<Option<Self>, Error> {
        campaign::read(&folder.join(FILE))
    }

    /// Makes this the comparison of `folder`. An earlier one is kept under another name.
    pub(super) fn begin_in(&self, folder: &Folder) -> Result<(), Error> {
        folder.set_aside(FILE)?;
        self.write(folder)
    }

    pub(super) fn write(&self, folder: &Folder) -> Result<(), Error> {
        folder.write(FILE, self)
    }

    /// This comparison from `folder`, if it is the same as `fresh`, which has yet to start.
    pub(super) fn resumed_as(self, fresh: &Self, folder: &Path) -> Result<Self, Error> {
        fresh.plan.must_equal(&self.plan, folder)?;
        if self.shard != fresh.shard || self.merged {
            return Err(Error::Usage(format!("{} holds another shard, or merged ones", folder.display())));
        }
        Ok(Self { finished: false, ..self })
    }
}
