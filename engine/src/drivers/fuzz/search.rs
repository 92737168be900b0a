//! The guided search, as libFuzzer's mutator and crossover.
//!
//! libFuzzer's own work on an input takes several times as long as a case does. So each call explores for a turn, and
//! hands over one input: a failure, a case with a new feature, or else a variation on libFuzzer's choice.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;

use super::input::{decode, encode};
use super::progress::Progress;
use super::watchdog::Watchdog;
use crate::choices::DEFAULT_SIZE;
use crate::drivers::environment;
use crate::property::select;
use crate::property::suite::Suite;
use crate::search::explore::Explorer;
use crate::search::explore::accounts::Kept;
use crate::search::explore::visit::{Origin, Visit, Visited};

/// What one call of the mutator spends, in the unit of a visit's cost. It is some tens of milliseconds.
const TURN: f64 = 100_000.0;

/// The part of a fuzz target that makes its inputs. It deals with the [`Target`](super::Target) in bytes alone, so the two
/// may come from different builds of this crate, and this one need not be instrumented.
pub struct Search {
    explorer: Explorer<'static>,
    /// The inputs of the cases that were the first with some feature, until libFuzzer has had them.
    news: VecDeque<Vec<u8>>,
    progress: Progress,
    watchdog: Watchdog,
}

impl Search {
    /// A search for counterexamples to the properties of `suites` that the `selectors` name, or to all if there are none.
    /// `GAINSAY_SELECT` narrows those, and `GAINSAY_RULES` and `GAINSAY_SWITCHES` give the rules.
    pub fn new(suites: Vec<Suite>, selectors: &[&str]) -> Result<Self, String> {
        let (properties, rules) = environment::fuzzed(suites.leak(), selectors)?;
        let calculi = select::calculi(properties.iter().copied()).join(", ");
        let (count, edition) = (properties.len(), rules.edition().name());
        let plural = if count == 1 { "property" } else { "properties" };
        let flipped = rules.flipped().iter().map(|switch| format!(", with {switch} flipped")).collect::<String>();
        eprintln!("gainsay: {count} {plural} of {calculi}, under the {edition} rules{flipped}");
        Ok(Self {
            explorer: super::explorer(&properties, &rules),
            news: VecDeque::new(),
            progress: Progress::new(&properties),
            watchdog: Watchdog::new(super::explorer(&properties, &rules)),
        })
    }

    /// The next input, after libFuzzer has chosen the `parents`, and whether it is a failure. A failure has been shrunk,
    /// printed and saved.
    pub fn next_input(&mut self, parents: &[&[u8]], seed: u32) -> (Vec<u8>, bool) {
        if self.explorer.visits == 0 {
            self.progress.start();
        }
        self.explorer.reseed(FxBuildHasher.hash_one((seed, self.explorer.visits)));
        match self.take_turn(parents, seed) {
            Ok(input) => {
                self.progress.show(&mut self.explorer);
                (input, false)
            }
            Err(input) => (input, true),
        }
    }

    /// Prints what the search has come to, and ends the program with the status 3 if that is no pass.
    pub fn conclude(&mut self) {
        // It is called while the program exits, when this thread's own data may be gone, which the tests need.
        let Self { progress, explorer, .. } = self;
        std::thread::scope(|scope| drop(scope.spawn(|| progress.conclude(explorer))));
    }

    /// The input to hand over. That of a failure is an error.
    fn take_turn(&mut self, parents: &[&[u8]], seed: u32) -> Result<Vec<u8>, Vec<u8>> {
        // A parent may be from the corpus of an earlier run, so the search takes note of it as of any case.
        let parents: Vec<_> = parents.iter().filter_map(|input| decode(&self.explorer, input)).collect();
        let parents: Vec<_> = parents.iter().map(|visit| Ok(self.visit(visit)?.kept)).collect::<Result<_, Vec<_>>>()?;
        parents.iter().for_each(|parent| self.explorer.favour(parent));
        let (mut spent, mut latest) = (0.0, None);
        while let Some(visit) = self.explorer.plan().filter(|_| spent < TURN) {
            let visited = self.visit(&visit)?;
            if visit.payer.is_none() && visit.size == DEFAULT_SIZE {
                self.progress.count_as_random(&visited);
            }
            spent += visited.cost;
            latest = Some((visit, visited.kept));
        }
        if let Some(news) = self.news.pop_front() {
            return Ok(news);
        }
        if let Some(varied) = variation(&parents, seed) {
            let kept = self.visit(&varied)?.kept;
            latest = Some((varied, kept));
        }
        Ok(latest.map(|(visit, kept)| encode(&self.explorer, &visit, &kept)).unwrap_or_default())
    }

    /// Carries out `visit`. If that refutes a property, the error is its input.
    fn visit(&mut self, visit: &Visit) -> Result<Visited, Vec<u8>> {
        let visited = self.watchdog.watch(visit, || self.explorer.carry_out(visit));
        let is_news = self.explorer.learn(visit, &visited);
        self.progress.count(&visited);
        let input = || encode(&self.explorer, visit, &visited.kept);
        if let Some((place, _)) = visited.refutation() {
            let (name, cases) = (self.explorer.property(place).name(), self.explorer.cases);
            let seconds = self.progress.seconds();
            eprintln!("gainsay: ERROR: {name} is refuted after {cases} cases and {seconds:.3} s, and is being shrunk");
            eprintln!("\n{}\n", super::announce(&self.explorer, visit, &visited).unwrap_or_default());
            eprintln!("gainsay: libFuzzer's artifact fails again only with the same GAINSAY_ variables");
            return Err(input());
        } else if is_news {
            self.news.push_back(input());
        }
        Ok(visited)
    }
}

/// A variation on the first of the `parents`, perhaps with a part of the last.
fn variation(parents: &[Arc<Kept>], seed: u32) -> Option<Visit> {
    let (parent, donor) = parents.first().zip(parents.last())?;
    let origin = Origin::Varied(Arc::clone(parent), Arc::clone(donor));
    Some(Visit {
        source: parent.source,
        origin,
        size: parent.size,
        seed: seed.into(),
        testers: vec![parent.source],
        payer: None,
    })
}
