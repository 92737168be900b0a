//! Compares many programs at once, and counts them in their order, so that the number of jobs changes nothing.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use super::Diff;
use super::compare::{Compared, Contest, Ours};
use super::process::Limits;
use super::report::Tally;
use crate::exit::Error;
use crate::progress::Progress;

/// The most programs to draw in the place of one on which we have no verdict.
const REDRAWS: u64 = 10;

/// Only address space, until it is used.
const STACK: usize = 64 << 20;

/// For each place of a batch: how many programs we had no verdict on, and then the one that was compared.
type Batch = Vec<(u64, Option<Compared>)>;

pub(super) fn one(contest: &Contest, program: String, arguments: &Diff, tally: &mut Tally) -> Result<(), Error> {
    let (clock, case) = (Instant::now(), contest.case(program));
    if matches!(case.ours, Ours::Unknown) {
        tally.unknown += 1;
    } else if let Some(compared) = contest.compare_one(case, Limits::of(arguments.timeout))? {
        tally.record(compared);
    }
    tally.elapsed = clock.elapsed();
    Ok(())
}

pub(super) fn many(contest: &Contest, seed: u64, arguments: &Diff, tally: &mut Tally) -> Result<(), Error> {
    let (clock, progress) = (Instant::now(), Progress::new(1));
    let (width, cases) = (contest.checker.batch(), arguments.cases().unwrap_or(u64::MAX));
    let (next, done) = (AtomicU64::new(0), AtomicBool::new(false));
    let limits = Limits { called_off: Some(&done), ..Limits::of(arguments.timeout) };
    let is_in_time = || arguments.time.is_none_or(|time| clock.elapsed() < time);
    let searched = thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let work = |sender: mpsc::Sender<_>| {
            while is_in_time() && !limits.is_called_off() {
                let first = next.fetch_add(width, Relaxed);
                let places = first..cases.min(first + width);
                if places.is_empty() || sender.send((first, batch(contest, seed, places, limits))).is_err() {
                    break;
                }
            }
        };
        let spawn = |_| {
            let sender = sender.clone();
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || work(sender)).ok()
        };
        if (0..arguments.jobs()).map_while(spawn).count() == 0 {
            return Err(Error::Limit("the system refuses to start a thread".to_owned()));
        }
        drop(sender);
        let take = || {
            let (mut waiting, mut wanted) = (BTreeMap::new(), 0);
            for (first, batch) in receiver {
                waiting.insert(first, batch);
                while let Some(batch) = waiting.remove(&wanted) {
                    wanted += width;
                    let Some(batch) = batch? else { return Ok(()) };
                    for (unknown, compared) in batch {
                        tally.unknown += unknown;
                        compared.into_iter().for_each(|compared| tally.record(compared));
                        if tally.found.len() >= arguments.disagreements as usize {
                            return Ok(());
                        }
                    }
                }
                let by_time = arguments.time.map(|time| clock.elapsed().div_duration_f64(time));
                let share = by_time.unwrap_or(tally.cases as f64 / cases as f64);
                progress.describe(format!("{} cases, {} agreed", tally.cases, tally.agreed()), share);
            }
            Ok(())
        };
        let taken = take();
        done.store(true, Relaxed);
        taken
    });
    tally.elapsed = clock.elapsed();
    searched
}

fn batch(
    contest: &Contest,
    seed: u64,
    places: std::ops::Range<u64>,
    limits: Limits<'_>,
) -> Result<Option<Batch>, Error> {
    let (mut unknown, mut cases) = (Vec::new(), Vec::new());
    for place in places {
        let mut draws = (0..REDRAWS).map(|redraw| (redraw, contest.draw(seed ^ redraw.reverse_bits(), place)));
        let decide = || draws.find(|(_, case)| !matches!(case.ours, Ours::Unknown));
        let decided = catch_unwind(AssertUnwindSafe(decide))
            .map_err(|_| Error::Limit("the generator panicked; `gainsay test` reports that as a failure".to_owned()))?;
        unknown.push(decided.as_ref().map_or(REDRAWS, |(redraws, _)| *redraws));
        cases.extend(decided.map(|(_, case)| case));
    }
    Ok(contest.compare(cases, limits)?.map(|compared| {
        let mut compared = compared.into_iter();
        unknown.into_iter().map(|count| (count, if count < REDRAWS { compared.next() } else { None })).collect()
    }))
}
