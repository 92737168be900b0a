//! Ends a search in which a case hangs. libFuzzer times its target alone, and not the mutator, where the search runs.

use std::sync::{Arc, Mutex, PoisonError, Weak, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use crate::search::explore::Explorer;
use crate::search::explore::visit::Visit;

/// The seconds that a case may take, unless libFuzzer's `-timeout` gives them.
const SECONDS: u64 = 120;

const LOOK_EVERY: Duration = Duration::from_millis(500);

/// How long the case that hangs may take to be made again. It may be its generator that hangs.
const TO_MAKE_AGAIN: Duration = Duration::from_secs(5);

/// libFuzzer's exit status for a timeout.
const TIMED_OUT: i32 = 70;

/// The visit that is under way, and when it started.
type Current = Mutex<Option<(Visit, Instant)>>;

pub(super) struct Watchdog(Arc<Current>);

impl Watchdog {
    /// Starts a thread, which makes the case again with the `explorer` if one hangs.
    pub(super) fn new(explorer: Explorer<'static>) -> Self {
        let given =
            std::env::args_os().filter_map(|it| it.to_str()?.strip_prefix("-timeout=")?.parse().ok()).next_back();
        let (seconds, current) = (given.unwrap_or(SECONDS), Arc::default());
        let watched = Arc::downgrade(&current);
        // To libFuzzer, zero is no limit.
        if seconds > 0 {
            thread::spawn(move || first_late(&watched, seconds).map(|visit| report(explorer, visit, seconds)));
        }
        Self(current)
    }

    /// Times the `work` on `visit`.
    pub(super) fn watch<T>(&self, visit: &Visit, work: impl FnOnce() -> T) -> T {
        let set = |current| *self.0.lock().unwrap_or_else(PoisonError::into_inner) = current;
        set(Some((visit.clone(), Instant::now())));
        let result = work();
        set(None);
        result
    }
}

/// Waits for a visit that takes over so many `seconds`, or for the end of the search.
fn first_late(watched: &Weak<Current>, seconds: u64) -> Option<Visit> {
    loop {
        thread::sleep(LOOK_EVERY);
        let current = watched.upgrade()?.lock().ok()?.clone();
        if let Some((visit, _)) = current.filter(|(_, started)| started.elapsed().as_secs() >= seconds) {
            return Some(visit);
        }
    }
}

fn report(explorer: Explorer<'static>, visit: Visit, seconds: u64) -> ! {
    let names: Vec<_> = visit.testers.iter().map(|&place| explorer.property(place).name()).collect();
    eprintln!("gainsay: a case has taken over {seconds} s (see -timeout) with {}", names.join(" or "));
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(explorer.text_of(&visit)));
    match receiver.recv_timeout(TO_MAKE_AGAIN) {
        Ok(text) => eprintln!("\n{}\n", text.trim_end()),
        Err(_) => eprintln!("gainsay: it is the generator that does not end"),
    }
    signal_hook::low_level::exit(TIMED_OUT)
}
