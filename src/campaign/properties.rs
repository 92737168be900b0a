//! The campaign of `test` or `audit`.

use std::path::Path;

use gainsay_engine::{Position, Run, Status};
use serde::{Deserialize, Serialize};

use super::folder::{Stored, read};
use super::plan::Plan;
use super::row::Row;
use crate::exit::Error;

#[derive(Serialize, Deserialize)]
pub(crate) struct Campaign {
    pub(crate) plan: Plan,
    pub(crate) finished: bool,
    /// Whether it was put together from shards, so that it has no positions to go on from.
    pub(crate) merged: bool,
    /// For each property of the plan, in order, as far as they have been started.
    pub(crate) results: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) row: Row,
    pub(crate) position: Position,
}

impl Stored for Campaign {
    const FILE: &str = "campaign.json";

    fn read(folder: &Path) -> Result<Option<Self>, Error> {
        let path = folder.join(Self::FILE);
        let Some(campaign) = read::<Self>(&path)? else { return Ok(None) };
        let names = campaign.results.iter().map(|entry| &entry.row.heading.property);
        let expected = if campaign.finished { usize::MAX } else { campaign.results.len() };
        if !names.eq(campaign.plan.properties.iter().take(expected)) {
            return Err(Error::Usage(format!("{}: `results` does not match the plan's `properties`", path.display())));
        }
        Ok(Some(campaign))
    }
}

impl Campaign {
    pub(crate) fn new(plan: Plan) -> Self {
        Self { plan, finished: false, merged: false, results: Vec::new() }
    }

    /// Enters how far `run` has come, which is that of the plan's property number `index`. Its new failures are saved in `out`.
    pub(crate) fn record(&mut self, index: usize, run: &Run<'_>, out: &Path) {
        let mut entry = Entry { row: Row::new(run.property(), run.report()), position: run.position().clone() };
        match self.results.get_mut(index) {
            Some(earlier) => {
                entry.row.folders = std::mem::take(&mut earlier.row.folders);
                *earlier = entry;
            }
            None => self.results.push(entry),
        }
        self.results[index].row.save(out);
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &Row> + Clone {
        self.results.iter().map(|entry| &entry.row)
    }

    /// Whether `row` has its verdict. In a campaign that was stopped, a property that has held so far may not.
    pub(crate) fn has_finished(&self, Row { heading, report, .. }: &Row) -> bool {
        self.finished || report.status() == Status::Refuted || self.plan.is_met_by(&heading.calculus, report)
    }

    pub(crate) fn into_rows(self) -> Vec<Row> {
        self.results.into_iter().map(|entry| entry.row).collect()
    }
}
