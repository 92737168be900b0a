//! A search keeps to its memory, and ends when it is told to.

use std::process::Child;
use std::time::{Duration, Instant};

use crate::with_faults;

/// Far more than a search needs to stop, so that a busy machine passes, and far less than one that does not stop takes.
const LATEST: Duration = Duration::from_secs(10);

/// Waits for `child`, and gives the most memory that it was seen to hold, in KiB.
#[track_caller]
fn ends_within(mut child: Child, time: Duration) -> u64 {
    let (started, mut most) = (Instant::now(), 0);
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
        most = peak.unwrap_or(most);
        if started.elapsed() > time || most > 1 << 20 {
            child.kill().unwrap();
            child.wait().unwrap();
            panic!("it is still running after {:?}, in {most} KiB", started.elapsed());
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    most
}

#[test]
fn fuel_bounds_memory_and_a_search_ends_with_its_time() {
    let folder = with_faults();
    for search in [
        "test memory.rules --seed 2",
        "audit cumulative.rules --seed 1",
        "mutants memory.rules --switch S-Arrow-premise-1 --trials 1 --seed 1",
    ] {
        let most = ends_within(folder.start(&format!("{search} --jobs 2 --time 0.3")), LATEST);
        assert!((1..500_000).contains(&most), "{search}: {most} KiB");
    }
}

#[test]
fn a_signal_ends_a_search_that_is_shrinking_suspects() {
    let folder = with_faults();
    let child = folder.start("audit cumulative.rules --seed 1 --cases 10 --out run");
    while !folder.path("run/campaign.json").exists() {
        std::thread::sleep(Duration::from_millis(10));
    }
    std::thread::sleep(Duration::from_millis(700));
    folder.shell(&format!("kill {}", child.id()));
    ends_within(child, LATEST);
    folder.run("report run").exits(0);
}
