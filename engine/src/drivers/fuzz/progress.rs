//! What a fuzzer says of its cases while it runs. libFuzzer counts only its own inputs, and takes any run that does not
//! crash for a pass.

use std::time::{Duration, Instant};

use crate::property::Property;
use crate::property::attempt::Attempt;
use crate::property::outcome::NotHeld;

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
    /// The properties that have had a suspect.
    suspected: Vec<String>,
}

impl Progress {
    pub(super) fn new() -> Self {
        let started = Instant::now();
        Self { started, last_shown: started, discarded: 0, unknown: 0, suspected: Vec::new() }
    }

    pub(super) fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    /// Counts a try at `property`, and tells of the first that seems to refute it.
    pub(super) fn count(&mut self, property: &Property, attempt: &Attempt) {
        match attempt.outcome {
            Ok(()) | Err(NotHeld::Refuted(_)) => {}
            Err(NotHeld::Discarded(_)) => self.discarded += 1,
            Err(_) => self.unknown += 1,
        }
        let suspicion = attempt.suspicion().filter(|_| attempt.is_firmly_suspected());
        if let Some(suspicion) = suspicion.filter(|_| !self.suspected.contains(&property.name())) {
            let (name, reason) = (property.name(), suspicion.kind);
            eprintln!("gainsay: {name} has a suspect, which is not proved: {reason}\n{}", suspicion.explanation);
            self.suspected.push(name);
        }
    }

    /// Now and then, prints the counts with that of the decided `cases`. Ends the program if there are none to come.
    pub(super) fn show(&mut self, cases: u64) {
        let is_hopeless = cases == 0 && self.discarded + self.unknown >= HOPELESS;
        if is_hopeless || self.last_shown.elapsed() >= SHOW_EVERY {
            self.last_shown = Instant::now();
            eprintln!(
                "gainsay: {cases} cases so far, beside {} discarded and {} unknown",
                self.discarded, self.unknown
            );
        }
        if is_hopeless {
            eprintln!("gainsay: the search is inconclusive, since no case meets the premises and is decided");
            std::process::exit(INCONCLUSIVE);
        }
    }
}
