//! Writes a campaign into its folder from time to time, if it has one.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use gainsay_engine::Run;

use super::folder::{Folder, Stored};
use crate::exit::Error;
use crate::output;

/// The shortest and the longest time between checkpoints. Between those, it is a quarter of the time so far.
const BETWEEN: RangeInclusive<Duration> = Duration::from_millis(50)..=Duration::from_secs(5);

pub(crate) struct Checkpoints<'a> {
    folder: Option<&'a Folder>,
    started: Instant,
    next: Instant,
    is_disk_failing: bool,
}

impl<'a> Checkpoints<'a> {
    pub(crate) fn new(folder: Option<&'a Folder>) -> Self {
        let started = Instant::now();
        Self { folder, started, next: started + *BETWEEN.start(), is_disk_failing: false }
    }

    /// Whether it is time for one, or `run` has just found something.
    pub(crate) fn is_due(&self, run: &Run<'_>) -> bool {
        run.has_news() || (self.folder.is_some() && Instant::now() >= self.next)
    }

    /// If the disk is full, the last checkpoint stays, and the search goes on: there may be room again later.
    pub(crate) fn write(&mut self, campaign: &impl Stored) {
        let written = self.write_last(campaign);
        if let (Err(error), false) = (&written, self.is_disk_failing) {
            output::note(format_args!("warning: {error}; the last checkpoint stays"));
        }
        self.is_disk_failing = written.is_err();
        self.next = Instant::now() + (self.started.elapsed() / 4).clamp(*BETWEEN.start(), *BETWEEN.end());
    }

    pub(crate) fn write_last(&self, campaign: &impl Stored) -> Result<(), Error> {
        self.folder.map_or(Ok(()), |folder| campaign.write(folder))
    }
}
