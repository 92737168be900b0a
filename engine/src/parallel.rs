//! Numbered work on many threads, with its results taken in order, so that the number of threads changes nothing.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

/// How many items a worker takes at once.
const CHUNK: u64 = 16;

/// Only address space, until it is used. It spares deep recursions a switch of stacks.
const STACK: usize = 64 << 20;

/// Gives `take` the results of `work(first)`, `work(first + 1)` and so on, until it breaks.
pub(crate) fn in_order<T: Send>(
    first: u64,
    jobs: usize,
    work: impl Fn(u64) -> T + Sync,
    mut take: impl FnMut(T) -> ControlFlow<()>,
) {
    let (next_chunk, stop) = (AtomicU64::new(0), AtomicBool::new(false));
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel::<(u64, Vec<T>)>(jobs.saturating_mul(4).min(4096));
        let (next_chunk, stop, work) = (&next_chunk, &stop, &work);
        let spawn = |_| {
            let sender = sender.clone();
            let worker = move || {
                while !stop.load(Relaxed) {
                    let chunk = next_chunk.fetch_add(1, Relaxed);
                    let items = (first + chunk * CHUNK..).take(CHUNK as usize).take_while(|_| !stop.load(Relaxed));
                    if sender.send((chunk, items.map(work).collect())).is_err() {
                        break;
                    }
                }
            };
            thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker).ok()
        };
        // With one job, or if the system refuses every thread, this thread does the work.
        if jobs <= 1 || (0..jobs).map_while(spawn).count() == 0 {
            let _ = (first..).try_for_each(|index| take(work(index)));
            return;
        }
        drop(sender);
        let (mut waiting, mut wanted) = (BTreeMap::new(), 0);
        let _ = receiver.iter().try_for_each(|(chunk, results)| {
            waiting.insert(chunk, results);
            while let Some(results) = waiting.remove(&wanted) {
                wanted += 1;
                results.into_iter().try_for_each(&mut take)?;
            }
            ControlFlow::Continue(())
        });
        stop.store(true, Relaxed);
    });
}
