//! Compares many programs at once, and counts them in their order, so that the number of jobs changes nothing.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use gainsay_engine::parallel;

use super::children;
use super::compare::{Compared, Contest, Ours};
use super::findings::Clerk;
use super::process::Limits;
use super::record::{Budget, Record};
use crate::campaign::Folder;
use crate::exit::Error;
use crate::progress::Progress;

/// The most programs to draw in the place of one on which we have no verdict.
const REDRAWS: u64 = 10;

/// How often to write the record while nothing is found.
const CHECKPOINT: Duration = Duration::from_secs(10);

/// Results wait in memory for those before them. So the search gets only this many programs ahead of one that is slow,
/// and keeps only this much of what the checker printed about each.
const MOST_AHEAD: u64 = 2048;
const KEPT_OUTPUT: usize = 32 << 10;

/// What came of one place in the sequence of programs.
struct Place {
    index: u64,
    /// How many programs we had no verdict on.
    unknown: u64,
    compared: Option<Compared>,
}

pub(super) fn one(clerk: &Clerk<'_>, program: String, record: &mut Record) -> Result<(), Error> {
    let (clock, case) = (Instant::now(), clerk.contest.case(program));
    if matches!(case.ours, Ours::Unknown) {
        record.tally.unknown += 1;
    } else if let Some(compared) = clerk.contest.compare(case, Limits::of(clerk.arguments.timeout))? {
        record.tally.seconds = clock.elapsed().as_secs_f64();
        if record.tally.record(&compared) {
            clerk.file(&compared, 0, &mut record.tally)?;
        }
    }
    record.finished = !children::interrupted();
    Ok(())
}

/// Goes on from where `record` stands, and keeps it up to date in `folder`. The time counts from `start`.
pub(super) fn many(
    clerk: &Clerk<'_>,
    record: &mut Record,
    folder: Option<&Folder>,
    start: Instant,
) -> Result<(), Error> {
    let Clerk { contest, arguments, deadline, .. } = *clerk;
    let (seed, shard) = (record.plan.seed.unwrap_or_default(), record.shard);
    let earlier = record.tally.seconds;
    let seconds = || earlier + start.elapsed().as_secs_f64();
    let (cases, time) = (arguments.cases().unwrap_or(u64::MAX), arguments.time.map(|time| time.as_secs_f64()));
    record.budget = Some(arguments.cases().map_or(Budget::Time, |cases| Budget::Cases(cases.max(record.next))));
    let (done, counted) = (AtomicBool::new(false), AtomicU64::new(record.next));
    let limits = Limits { called_off: Some(&done), deadline, ..Limits::of(arguments.timeout) };
    let work = |index: u64| {
        let is_ahead = || index.saturating_sub(counted.load(Relaxed)) > MOST_AHEAD * u64::from(shard.count());
        while is_ahead() && !limits.is_called_off() {
            thread::sleep(Duration::from_millis(10));
        }
        let may_start = time.is_none_or(|time| seconds() < time) && !limits.is_called_off();
        let is_ours = index % u64::from(shard.count()) == u64::from(shard.index());
        is_ours.then(|| if may_start { place(contest, seed, index, limits) } else { Ok(None) }).into_iter()
    };
    let is_enough =
        |record: &Record| !arguments.keep_going && record.tally.findings.len() >= arguments.disagreements as usize;
    let numbers = record.next..if is_enough(record) { record.next } else { cases };
    let (progress, mut written) = (Progress::new(1), Instant::now());
    let mut count = |place: Result<Option<Place>, Error>| {
        let Some(Place { index, unknown, compared }) = place? else { return Ok(ControlFlow::Break(())) };
        let tally = &mut record.tally;
        tally.unknown += unknown;
        tally.seconds = seconds();
        let share = time.map_or(index as f64 / cases as f64, |time| tally.seconds / time);
        let found = compared.filter(|compared| tally.record(compared));
        let task = if found.is_some() { "shrinking" } else { "comparing" };
        progress.describe(format!("{task}: {} cases, {} findings", tally.cases, tally.findings.len()), share);
        if let Some(found) = &found {
            clerk.file(found, index, tally)?;
        }
        record.next = index + 1;
        counted.store(record.next, Relaxed);
        if let Some(folder) = folder.filter(|_| found.is_some() || written.elapsed() > CHECKPOINT) {
            record.write(folder)?;
            written = Instant::now();
        }
        // Results may be waiting when the time is up. Once one finding is filed, the others cannot change the verdict.
        let is_late = limits.is_called_off() && !record.tally.findings.is_empty();
        Ok(if is_enough(record) || is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    };
    let mut searched = Ok(());
    let _ = parallel::in_chunks_of(1, numbers, arguments.jobs(), work, |place| {
        let flow = count(place).unwrap_or_else(|error| {
            searched = Err(error);
            ControlFlow::Break(())
        });
        done.store(flow.is_break(), Relaxed);
        flow
    });
    record.tally.seconds = seconds();
    record.finished = searched.is_ok() && !children::interrupted();
    searched.and(folder.map_or(Ok(()), |folder| record.write(folder)))
}

/// `None` if the comparison was called off.
fn place(contest: &Contest, seed: u64, index: u64, limits: Limits<'_>) -> Result<Option<Place>, Error> {
    let mut draws =
        (0..REDRAWS).filter_map(|redraw| Some((redraw, contest.draw(seed ^ redraw.reverse_bits(), index, limits)?)));
    let decide = || draws.find(|(_, case)| !matches!(case.ours, Ours::Unknown));
    let decided = catch_unwind(AssertUnwindSafe(decide))
        .map_err(|_| Error::Limit("the generator panicked; `gainsay test` reports that as a failure".to_owned()))?;
    if limits.is_called_off() {
        return Ok(None);
    }
    let Some((unknown, case)) = decided else { return Ok(Some(Place { index, unknown: REDRAWS, compared: None })) };
    let Some(mut compared) = contest.compare(case, limits)? else { return Ok(None) };
    for message in compared.answer.messages.iter_mut().filter(|message| message.len() > KEPT_OUTPUT) {
        *message = String::from_utf8_lossy(&message.as_bytes()[..KEPT_OUTPUT]).into_owned();
    }
    Ok(Some(Place { index, unknown, compared: Some(compared) }))
}
