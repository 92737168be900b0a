//! Numbered work on many threads, with its results taken in order, so that the number of threads changes nothing.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

/// How many numbers a worker takes at once.
const CHUNK: u64 = 16;

/// How long a worker keeps results to itself. Whoever takes them can then stop in time, however slow the work is.
const HOLDS_FOR: Duration = Duration::from_millis(50);

/// Only address space, until it is used. It spares deep recursions a switch of stacks.
const STACK: usize = 64 << 20;

/// Gives `take` the results of `work` for each of the `numbers` in turn, until it breaks.
pub fn in_order<T: Send, I: Iterator<Item = T>>(
    numbers: Range<u64>,
    jobs: usize,
    work: impl Fn(u64) -> I + Sync,
    take: impl FnMut(T) -> ControlFlow<()>,
) -> ControlFlow<()> {
    in_chunks_of(CHUNK, numbers, jobs, work, take)
}

/// The same as [`in_order`], where a worker takes `chunk` numbers at once. Slow work wants few.
pub fn in_chunks_of<T: Send, I: Iterator<Item = T>>(
    chunk: u64,
    numbers: Range<u64>,
    jobs: usize,
    work: impl Fn(u64) -> I + Sync,
    mut take: impl FnMut(T) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (next, stop) = (AtomicU64::new(numbers.start), AtomicBool::new(false));
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel::<(u64, Part<T>)>(jobs.saturating_mul(4).min(4096));
        let (next, stop, work, end) = (&next, &stop, &work, numbers.end);
        let spawn = |_| {
            let sender = sender.clone();
            let worker = move || {
                while let Some(first) = Some(next.fetch_add(chunk, Relaxed)).filter(|&first| first < end) {
                    let mut results = (first..end).take(chunk as usize).flat_map(work);
                    loop {
                        let part = Part::of(&mut results, stop);
                        let is_last = part.is_last;
                        if stop.load(Relaxed) || sender.send((first, part)).is_err() {
                            return;
                        }
                        if is_last {
                            break;
                        }
                    }
                }
            };
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker).ok()
        };
        // With one job, or if the system refuses every thread, this thread does the work.
        if jobs <= 1 || (0..jobs).map_while(spawn).count() == 0 {
            return numbers.flat_map(work).try_for_each(take);
        }
        drop(sender);
        let (mut waiting, mut wanted) = (BTreeMap::<u64, Vec<Part<T>>>::new(), numbers.start);
        let flow = receiver.iter().try_for_each(|(first, part)| {
            waiting.entry(first).or_default().push(part);
            while let Some(parts) = waiting.remove(&wanted) {
                for part in parts {
                    wanted += if part.is_last { chunk } else { 0 };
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
