//! Numbered work on many threads, with its results taken in order, so that the number of threads changes nothing.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

/// How workers share the numbers.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// How many a worker takes at once.
    chunk: u64,
    /// Results wait in memory for those before them, so work gets only this many numbers ahead of one that is late.
    most_ahead: u64,
}

impl Pace {
    /// For work of microseconds, which fuel bounds.
    pub(super) const QUICK: Self = Self { chunk: 16, most_ahead: u64::MAX };
    /// For work that waits for another process.
    pub(super) const SLOW: Self = Self { chunk: 1, most_ahead: 2048 };
}

/// How long a worker keeps results to itself. Whoever takes them can then stop in time, however slow the work is.
const HOLDS_FOR: Duration = Duration::from_millis(50);

/// Only address space, until it is used. It spares deep recursions a switch of stacks.
const STACK: usize = 64 << 20;

/// Gives `take` the results of `work` for each of the `numbers` in turn, until it breaks.
pub(super) fn in_order<T: Send, I: Iterator<Item = T>, B>(
    numbers: Range<u64>,
    jobs: usize,
    Pace { chunk, most_ahead }: Pace,
    work: impl Fn(u64) -> I + Sync,
    mut take: impl FnMut(T) -> ControlFlow<B>,
) -> ControlFlow<B> {
    // The first number that no worker has, and the first whose results have not all been taken.
    let (next, wanted) = (AtomicU64::new(numbers.start), AtomicU64::new(numbers.start));
    let (stop, end) = (AtomicBool::new(false), numbers.end);
    let worker = |sender: mpsc::SyncSender<(u64, Part<T>)>| {
        while let Some(first) = Some(next.fetch_add(chunk, Relaxed)).filter(|&first| first < end) {
            while first.saturating_sub(wanted.load(Relaxed)) > most_ahead && !stop.load(Relaxed) {
                thread::sleep(HOLDS_FOR);
            }
            let mut results = (first..end).take(chunk as usize).flat_map(&work);
            let mut is_last = false;
            while !is_last {
                let part = Part::of(&mut results, &stop);
                is_last = part.is_last;
                if stop.load(Relaxed) || sender.send((first, part)).is_err() {
                    return;
                }
            }
        }
    };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(jobs.saturating_mul(4).min(4096));
        let spawn = |_| {
            let (sender, worker) = (sender.clone(), &worker);
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || worker(sender)).ok()
        };
        // With one job, or if the system refuses every thread, this thread does the work.
        if jobs <= 1 || (0..jobs).map_while(spawn).count() == 0 {
            return numbers.flat_map(&work).try_for_each(take);
        }
        drop(sender);
        let mut waiting = BTreeMap::<u64, Vec<Part<T>>>::new();
        let flow = receiver.iter().try_for_each(|(first, part)| {
            waiting.entry(first).or_default().push(part);
            while let Some(parts) = waiting.remove(&wanted.load(Relaxed)) {
                for part in parts {
                    wanted.fetch_add(if part.is_last { chunk } else { 0 }, Relaxed);
                    part.results.into_iter().try_for_each(&mut take)?;
                }
            }
            ControlFlow::Continue(())
        });
        stop.store(true, Relaxed);
        flow
    })
}

/// The next results of one chunk.
struct Part<T> {
    results: Vec<T>,
    is_last: bool,
}

impl<T> Part<T> {
    fn of(rest: &mut impl Iterator<Item = T>, stop: &AtomicBool) -> Self {
        let started = Instant::now();
        let mut results = Vec::new();
        for result in rest {
            results.push(result);
            if stop.load(Relaxed) || started.elapsed() >= HOLDS_FOR {
                return Self { results, is_last: false };
            }
        }
        Self { results, is_last: true }
    }
}
