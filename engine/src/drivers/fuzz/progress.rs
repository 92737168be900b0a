//! What a fuzzer says of its cases while it runs, and when it ends. libFuzzer counts only its own inputs, and takes any
//! run that does not crash for a pass.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use crate::property::Property;
use crate::property::outcome::NotHeld;
use crate::search::explore::Explorer;
use crate::search::explore::visit::Visited;

const SHOW_EVERY: Duration = Duration::from_secs(10);

/// A search that has decided none of so many tries is given up.
const HOPELESS: u64 = 2000;

/// The exit status of a search that is inconclusive, as on the command line.
const INCONCLUSIVE: i32 = 3;

pub(super) struct Progress {
    started: Instant,
    last_shown: Instant,
    discarded: u64,
    unknown: u64,
    /// For each property, whether a case has been decided.
    is_tested: Vec<bool>,
    /// The places of the properties that have a suspect.
    suspected: Vec<usize>,
}

impl Progress {
    pub(super) fn new(properties: &[&Property]) -> Self {
        let (started, is_tested) = (Instant::now(), vec![false; properties.len()]);
        Self { started, last_shown: started, discarded: 0, unknown: 0, is_tested, suspected: Vec::new() }
    }

    pub(super) fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    pub(super) fn count(&mut self, visited: &Visited) {
        for (place, attempt, _) in &visited.tests {
            match attempt.outcome {
                Ok(()) | Err(NotHeld::Refuted(_)) => self.is_tested[*place] = true,
                Err(NotHeld::Discarded(_)) => self.discarded += 1,
                Err(_) => self.unknown += 1,
            }
        }
    }

    /// Now and then, prints the counts and any new suspects. Those wait, since a counterexample would make them needless.
    /// Ends the program if no case is to come.
    pub(super) fn show(&mut self, explorer: &mut Explorer<'_>) {
        let is_hopeless = explorer.cases == 0 && self.discarded + self.unknown >= HOPELESS;
        if is_hopeless || self.last_shown.elapsed() >= SHOW_EVERY {
            while let Some((place, suspect)) = explorer.next_suspect(None) {
                let (name, reason) = (explorer.property(place).name(), &suspect.reason);
                eprintln!("gainsay: {name} has a suspect, which is not proved: {reason}\n\n{suspect}\n");
                self.suspected.push(place);
            }
            if is_hopeless {
                self.conclude(explorer);
            }
            eprintln!("gainsay: {} cases so far, {}", explorer.cases, self.undecided());
            self.last_shown = Instant::now();
        }
    }

    /// Prints the last counts, if there was a search. Ends the program if that is inconclusive.
    ///
    /// It tests nothing, since it runs while the program exits and the thread's own data may be gone.
    pub(super) fn conclude(&self, explorer: &Explorer<'_>) {
        if explorer.visits == 0 {
            return;
        }
        let names = |places: BTreeSet<usize>| {
            let names: Vec<_> = places.into_iter().map(|place| explorer.property(place).name()).collect();
            Some(names.join(", ")).filter(|names| !names.is_empty())
        };
        eprintln!("gainsay: {} cases in all, {}", explorer.cases, self.undecided());
        if let Some(untested) = names((0..self.is_tested.len()).filter(|&place| !self.is_tested[place]).collect()) {
            eprintln!("gainsay: no case met the premises and was decided for {untested}");
        }
        if let Some(suspected) = names(explorer.firmly_suspected().chain(self.suspected.iter().copied()).collect()) {
            let hint = if self.suspected.is_empty() { ", which a run of over ten seconds would show" } else { "" };
            eprintln!("gainsay: the search is inconclusive, since it has a suspect{hint}: {suspected}");
        } else if explorer.cases == 0 {
            eprintln!("gainsay: the search is inconclusive");
        } else {
            return;
        }
        // `std::process::exit` may not be called while the program exits.
        signal_hook::low_level::exit(INCONCLUSIVE);
    }

    fn undecided(&self) -> String {
        format!("beside {} discarded and {} unknown", self.discarded, self.unknown)
    }
}
