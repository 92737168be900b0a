//! The guided search, as libFuzzer's mutator and target.
//!
//! libFuzzer's own work on an input takes several times as long as a case does. So each call of the mutator explores for
//! a while, and hands over one input: a failure, a case with a new feature, or else a variation on libFuzzer's choice.
//! The case of that input is made beforehand, so that the coverage which libFuzzer sees is that of the test alone.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rustc_hash::FxBuildHasher;

use super::input::{decode, encode};
use super::progress::Progress;
use crate::drivers::environment;
use crate::property::suite::Suite;
use crate::property::{Property, select};
use crate::search::explore::accounts::{Feature, Kept};
use crate::search::explore::visit::{Made, Origin, Visit, Visited};
use crate::search::explore::{Explorer, Meter};
use crate::search::settings::Settings;

/// How long one call of the mutator explores.
const TURN: Duration = Duration::from_millis(25);

/// What libFuzzer starts an empty corpus with. It is never saved, and to reject it would bring a misleading warning.
const FIRST_INPUT: &[u8] = b"\n";

/// Memory that libFuzzer reads as it does the coverage of code. Each feature of a case has a byte in it.
pub type Counters = [AtomicU8; 1 << 13];

/// The state of a fuzz target. [`fuzz_properties!`](crate::fuzz_properties) makes one, and connects it to libFuzzer.
pub struct Fuzzer {
    explorer: Explorer<'static>,
    counters: &'static Counters,
    /// The inputs of the cases that were the first with some feature, until libFuzzer has had them.
    news: VecDeque<Vec<u8>>,
    /// The input that was handed over last, with its case.
    ready: Option<(Vec<u8>, Visit, Made)>,
    /// A failure that the mutator has come upon.
    found: Option<(Visit, Visited)>,
    progress: Progress,
}

impl Fuzzer {
    /// A fuzzer of the properties of `suites` that the `selectors` name, or of all if there are none. `GAINSAY_SELECT`
    /// narrows those, and `GAINSAY_RULES` and `GAINSAY_SWITCHES` give the rules.
    pub fn new(suites: Vec<Suite>, selectors: &[&str], counters: &'static Counters) -> Result<Self, String> {
        let suites: &'static [Suite] = suites.leak();
        let selectors: Vec<_> = selectors.iter().map(|&selector| selector.to_owned()).collect();
        let mut properties = select::properties(suites, &selectors).map_err(|cause| cause.to_string())?;
        let selection = environment::selection(suites)?;
        if let Some(selection) = &selection {
            properties.retain(|&property| selection.iter().any(|&selected| std::ptr::eq(selected, property)));
        }
        if properties.is_empty() {
            return Err(format!(
                "GAINSAY_SELECT names no property of this target, which is {}",
                selectors.join(" and ")
            ));
        }
        let rules = environment::rules(suites, &select::calculi(properties.iter().copied()))?;
        if selection.is_none() && !rules.flipped().is_empty() {
            properties.retain(|property| rules.flipped_in(property.calculus()).next().is_some());
        }
        let calculi = select::calculi(properties.iter().copied()).join(", ");
        eprintln!("gainsay: {} properties of {calculi}, under the {} rules", properties.len(), rules.edition().name());
        let explorer = Explorer::new(&properties, &Settings { rules, ..Settings::new(0) }, Meter::Time);
        Ok(Self { explorer, counters, news: VecDeque::new(), ready: None, found: None, progress: Progress::new() })
    }

    /// The mutator and the crossover: the next input, of at most `most` bytes, after libFuzzer has chosen `parents`.
    pub fn next_input(&mut self, parents: &[&[u8]], seed: u32, most: usize) -> Vec<u8> {
        self.explorer.reseed(FxBuildHasher.hash_one((seed, self.explorer.visits)));
        let parents: Vec<_> = parents.iter().filter_map(|input| decode(&self.explorer, input)).collect();
        let parents: Vec<_> = parents.iter().map(|visit| self.explorer.make(visit).kept).collect();
        parents.iter().for_each(|parent| self.explorer.favour(parent));
        let mut input = self.explore().or_else(|| self.news.pop_front()).unwrap_or_else(|| self.vary(&parents, seed));
        input.truncate(most);
        self.ready = decode(&self.explorer, &input).map(|visit| {
            let made = self.explorer.make(&visit);
            (input.clone(), visit, made)
        });
        self.progress.show(self.explorer.cases);
        input
    }

    /// Explores for one turn, and gives the input of a failure if there is one.
    fn explore(&mut self) -> Option<Vec<u8>> {
        let started = Instant::now();
        while started.elapsed() < TURN {
            let visit = self.explorer.plan()?;
            let visited = self.explorer.carry_out(&visit);
            let is_news = self.explorer.learn(&visit, &visited);
            for (tester, attempt, _) in &visited.tests {
                self.progress.count(self.property(*tester), attempt);
            }
            if visited.refutation().is_some() {
                let input = self.input_of(&visit, &visited.kept);
                self.found = Some((visit, visited));
                return Some(input);
            } else if is_news {
                self.news.push_back(self.input_of(&visit, &visited.kept));
            }
        }
        None
    }

    /// A variation on the first of the `parents`, perhaps with a part of the last. Without any, the search's next case.
    fn vary(&mut self, parents: &[Arc<Kept>], seed: u32) -> Vec<u8> {
        let varied = parents.first().zip(parents.last()).map(|(parent, donor)| Visit {
            source: parent.source,
            origin: Origin::Varied(Arc::clone(parent), Arc::clone(donor)),
            size: parent.size,
            seed: seed.into(),
            testers: vec![parent.source],
            payer: None,
        });
        let visit = varied.or_else(|| self.explorer.plan());
        visit.map(|visit| self.input_of(&visit, &self.explorer.make(&visit).kept)).unwrap_or_default()
    }

    fn input_of(&self, visit: &Visit, kept: &Kept) -> Vec<u8> {
        encode(self.property(visit.source), visit, &kept.recording.values)
    }

    fn property(&self, place: usize) -> &'static Property {
        self.explorer.properties().nth(place).expect("a visit is of one of the properties")
    }

    /// The target. Says whether `input` may enter the corpus, which it may if its case is decided.
    ///
    /// A counterexample is shrunk, printed and saved, and then the process aborts, so that libFuzzer keeps the input.
    pub fn test(&mut self, input: &[u8]) -> bool {
        let Some((visit, visited)) = self.found.take().or_else(|| self.visit(input)) else { return false };
        if let Some((place, _)) = visited.refutation() {
            let (name, cases) = (self.property(place).name(), self.explorer.cases);
            let seconds = self.progress.seconds();
            eprintln!("gainsay: {name} is refuted after {cases} cases and {seconds:.3} s, and is being shrunk");
            // A panic could bury the program under a backtrace.
            eprintln!("\n{}\n", super::announce(&self.explorer, &visit, &visited).unwrap_or_default());
            std::process::abort();
        }
        let Some((_, attempt, _)) = visited.tests.first() else { return false };
        for feature in Feature::all_of(self.property(visit.source).calculus(), &visited.kept.recording, attempt) {
            self.counters[FxBuildHasher.hash_one(feature) as usize % self.counters.len()].store(1, Relaxed);
        }
        attempt.is_decided() || input == FIRST_INPUT
    }

    fn visit(&mut self, input: &[u8]) -> Option<(Visit, Visited)> {
        if let Some((_, visit, made)) = self.ready.take().filter(|(ready, ..)| ready == input) {
            let visited = self.explorer.test(&visit, made);
            return Some((visit, visited));
        }
        // It is from the corpus, so the search goes on from it.
        let visit = decode(&self.explorer, input)?;
        let visited = self.explorer.carry_out(&visit);
        self.explorer.learn(&visit, &visited);
        Some((visit, visited))
    }
}

/// Makes a whole fuzz target of some suites, with the mutator and the crossover. The crate must depend on `libfuzzer-sys`.
///
/// The first argument is an array or a `Vec` of [`Suite`]s. Any others are selectors, such as `"termination"`. A mistake in
/// those, or in the environment, ends the program with the exit status 2.
#[macro_export]
macro_rules! fuzz_properties {
    ($suites:expr $(, $selector:expr)* $(,)?) => {
        // libFuzzer finds further counters by this section, on Linux alone.
        #[cfg_attr(target_os = "linux", unsafe(link_section = "__libfuzzer_extra_counters"))]
        static COUNTERS: $crate::fuzz::Counters = [const { ::std::sync::atomic::AtomicU8::new(0) }; _];

        ::std::thread_local! {
            static FUZZER: ::std::cell::RefCell<$crate::fuzz::Fuzzer> =
                $crate::fuzz::or_exit($crate::fuzz::Fuzzer::new($suites.into(), &[$($selector),*], &COUNTERS)).into();
        }

        ::libfuzzer_sys::fuzz_target!(init: FUZZER.with(|_| ()), |input: &[u8]| -> ::libfuzzer_sys::Corpus {
            let is_decided = FUZZER.with_borrow_mut(|fuzzer| fuzzer.test(input));
            if is_decided { ::libfuzzer_sys::Corpus::Keep } else { ::libfuzzer_sys::Corpus::Reject }
        });

        ::libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
            let input = FUZZER.with_borrow_mut(|fuzzer| fuzzer.next_input(&[&data[..size]], seed, most));
            data[..input.len()].copy_from_slice(&input);
            input.len()
        });

        ::libfuzzer_sys::fuzz_crossover!(|parent: &[u8], donor: &[u8], data: &mut [u8], seed: u32| {
            let input = FUZZER.with_borrow_mut(|fuzzer| fuzzer.next_input(&[parent, donor], seed, data.len()));
            data[..input.len()].copy_from_slice(&input);
            input.len()
        });
    };
}
