//! What a fuzzer says of its cases while it runs, and its verdict when it ends. libFuzzer counts only its own inputs, and
//! takes any run that does not crash for a pass.
//!
//! A line with `ERROR:` in it is all that libFuzzer passes on from a process under `-fork` and `-ignore_crashes`.

use std::time::{Duration, Instant};

use crate::property::Property;
use crate::property::outcome::NotHeld;
use crate::results::report::Report;
use crate::results::verdict::Doubt;
use crate::search::explore::Explorer;
use crate::search::explore::visit::Visited;

const SHOW_EVERY: Duration = Duration::from_secs(10);

/// A search that has decided none of so many tries is given up.
const HOPELESS: u64 = 2000;

/// A property is judged by its random tries, once it has had the least of these, or so many of them are unknown.
const TRIES_TO_JUDGE: std::ops::Range<u64> = 1000..5000;
const UNKNOWN_TO_JUDGE: u64 = 50;

/// A property is inconclusive too if no case is decided in so many tests of it alone, of any size.
const TRIES_FOR_A_CASE: u64 = 500;

/// The exit status of a search that is inconclusive, as on the command line.
const INCONCLUSIVE: i32 = 3;

/// What is known of one property.
struct Standing {
    /// Of the cases that a random run could have drawn. Those that are chosen for being odd would distort it.
    report: Report,
    tries_alone: u64,
    has_a_case: bool,
    has_a_suspect: bool,
}

pub(super) struct Progress {
    started: Instant,
    last_shown: Instant,
    discarded: u64,
    unknown: u64,
    standings: Vec<Standing>,
}

impl Progress {
    pub(super) fn new(properties: &[&Property]) -> Self {
        let standing = |property| Standing {
            report: Report::of(property),
            tries_alone: 0,
            has_a_case: false,
            has_a_suspect: false,
        };
        let (started, standings) = (Instant::now(), properties.iter().copied().map(standing).collect());
        Self { started, last_shown: started, discarded: 0, unknown: 0, standings }
    }

    /// Starts the clock again, so that it leaves out libFuzzer's start-up.
    pub(super) fn start(&mut self) {
        self.started = Instant::now();
    }

    pub(super) fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub(super) fn count(&mut self, visited: &Visited) {
        for (place, attempt, _) in &visited.tests {
            self.standings[*place].tries_alone += u64::from(visited.tests.len() == 1);
            match attempt.outcome {
                Ok(()) | Err(NotHeld::Refuted(_)) => self.standings[*place].has_a_case = true,
                Err(NotHeld::Discarded(_)) => self.discarded += 1,
                Err(_) => self.unknown += 1,
            }
        }
    }

    /// Counts towards the verdict a visit that a random run could have made.
    pub(super) fn count_as_random(&mut self, visited: &Visited) {
        for (place, attempt, _) in &visited.tests {
            let report = &mut self.standings[*place].report;
            if report.attempts() < TRIES_TO_JUDGE.end {
                report.record(attempt);
            }
        }
    }

    /// Now and then, prints the counts and any new suspects. Those wait, since a counterexample would make them needless.
    /// Ends the program if no case is to come.
    pub(super) fn show(&mut self, explorer: &mut Explorer<'_>) {
        if explorer.cases == 0 && self.discarded + self.unknown >= HOPELESS {
            self.conclude(explorer);
        } else if self.last_shown.elapsed() >= SHOW_EVERY {
            self.show_suspects(explorer);
            self.show_counts(explorer, "so far");
            self.last_shown = Instant::now();
        }
    }

    /// Prints the last suspects and counts, if there was a search. Ends the program if that is inconclusive.
    pub(super) fn conclude(&mut self, explorer: &mut Explorer<'_>) {
        if explorer.visits == 0 {
            return;
        }
        self.show_suspects(explorer);
        self.show_counts(explorer, "in all");
        let named = || explorer.properties().map(Property::name).zip(&self.standings);
        let untested: Vec<_> = named().filter(|(_, standing)| !standing.has_a_case).map(|(name, _)| name).collect();
        if !untested.is_empty() {
            eprintln!("gainsay: no case met the premises and was decided for {}", untested.join(", "));
        }
        let mut is_inconclusive = explorer.cases == 0;
        for (name, doubt) in named().filter_map(|(name, standing)| Some((name, standing.doubt()?))) {
            eprintln!("gainsay: ERROR: {name} is inconclusive because {doubt}");
            is_inconclusive = true;
        }
        if is_inconclusive {
            // `std::process::exit` may not be called while the program exits.
            signal_hook::low_level::exit(INCONCLUSIVE);
        }
    }

    fn show_suspects(&mut self, explorer: &mut Explorer<'_>) {
        while let Some((place, suspect)) = explorer.next_suspect(None) {
            let (name, reason) = (explorer.property(place).name(), &suspect.reason);
            eprintln!("gainsay: {name} has a suspect, which is not proved: {reason}\n\n{suspect}\n");
            self.standings[place].has_a_suspect = true;
        }
    }

    fn show_counts(&self, explorer: &Explorer<'_>, when: &str) {
        let Self { discarded, unknown, .. } = self;
        eprintln!("gainsay: {} cases {when}, beside {discarded} discarded and {unknown} unknown", explorer.cases);
    }
}

impl Standing {
    fn doubt(&self) -> Option<Doubt> {
        let is_judged = self.report.attempts() >= TRIES_TO_JUDGE.start || self.report.unknown >= UNKNOWN_TO_JUDGE;
        if self.has_a_suspect {
            Some(Doubt::Suspected)
        } else if !self.has_a_case && self.tries_alone >= TRIES_FOR_A_CASE {
            Some(Doubt::Undecided)
        } else {
            self.report.doubt().filter(|_| is_judged)
        }
    }
}
