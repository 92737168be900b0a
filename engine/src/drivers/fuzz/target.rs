//! The test of an input, as libFuzzer's target, and the macro that connects it and the search to libFuzzer.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use rustc_hash::FxBuildHasher;

use super::input::{decode, is_of_another_property};
use crate::drivers::environment;
use crate::property::suite::Suite;
use crate::search::explore::Explorer;
use crate::search::explore::accounts::Feature;
use crate::search::explore::visit::{Made, Visit};

/// What libFuzzer starts an empty corpus with. It is never saved, and to reject it would bring a misleading warning.
const FIRST_INPUT: &[u8] = b"\n";

/// Memory that libFuzzer reads as it does the coverage of code. Each feature of a case has a byte in it.
pub type Counters = [AtomicU8; 1 << 13];

/// The part of a fuzz target whose coverage libFuzzer sees.
pub struct Target {
    explorer: Explorer<'static>,
    counters: &'static Counters,
    /// The input that the mutator has given last, with its case.
    ready: Option<(Vec<u8>, Visit, Made)>,
    /// Whether the search has printed a failure, which is the input to come.
    has_failed: bool,
}

impl Target {
    /// The target for the inputs of a [`Search`](super::Search) with the same arguments.
    pub fn new(suites: Vec<Suite>, selectors: &[&str], counters: &'static Counters) -> Result<Self, String> {
        let (properties, rules) = environment::fuzzed(suites.leak(), selectors)?;
        let explorer = super::explorer(&properties, &rules);
        refuse_to_drop_foreign_inputs(&explorer)?;
        Ok(Self { explorer, counters, ready: None, has_failed: false })
    }

    /// Writes the search's [next input](super::Search::next_input) into `room`, and gives its length there. Its case is
    /// made now, so that the coverage which libFuzzer sees is that of the test alone.
    pub fn prepare(&mut self, (mut input, is_failure): (Vec<u8>, bool), room: &mut [u8]) -> usize {
        if is_failure && input.len() > room.len() {
            eprintln!("gainsay: the artifact is cut short by -max_len, so only the saved folder has the failure");
        }
        input.truncate(room.len());
        room[..input.len()].copy_from_slice(&input);
        self.has_failed = is_failure;
        self.ready = decode(&self.explorer, &input).map(|visit| {
            let made = self.explorer.make(&visit);
            (input.clone(), visit, made)
        });
        input.len()
    }

    /// Says whether `input` may enter the corpus, which it may if its case is decided.
    ///
    /// A counterexample is shrunk, printed and saved, and then the process aborts, so that libFuzzer keeps the input. A
    /// panic could bury the program under a backtrace.
    pub fn test(&mut self, input: &[u8]) -> bool {
        if self.has_failed {
            std::process::abort();
        }
        // An input of another selection adds no coverage. To reject all would bring the same warning as for the first.
        let Some((visit, made)) = self.case_of(input) else { return is_of_another_property(&self.explorer, input) };
        let visited = self.explorer.test(&visit, made);
        if let Some(failure) = super::announce(&self.explorer, &visit, &visited) {
            eprintln!("\n{failure}\n");
            std::process::abort();
        }
        let Some((_, attempt, _)) = visited.tests.first() else { return false };
        for feature in
            Feature::all_of(self.explorer.property(visit.source).calculus(), &visited.kept.recording, attempt)
        {
            self.counters[FxBuildHasher.hash_one(feature) as usize % self.counters.len()].store(1, Relaxed);
        }
        attempt.is_decided() || input == FIRST_INPUT
    }

    fn case_of(&mut self, input: &[u8]) -> Option<(Visit, Made)> {
        if let Some((_, visit, made)) = self.ready.take().filter(|(ready, ..)| ready == input) {
            return Some((visit, made));
        }
        let visit = decode(&self.explorer, input)?;
        let made = self.explorer.make(&visit);
        Some((visit, made))
    }
}

/// `cargo fuzz cmin` merges a corpus into an empty one, and would delete each input of a property that is not selected.
fn refuse_to_drop_foreign_inputs(explorer: &Explorer<'_>) -> Result<(), String> {
    if !std::env::args_os().any(|argument| argument == "-merge=1") {
        return Ok(());
    }
    let files = std::env::args_os().skip(1).flat_map(std::fs::read_dir).flatten().flatten().map(|entry| entry.path());
    let is_foreign = |input: Vec<u8>| is_of_another_property(explorer, &input);
    files.filter(|file| std::fs::read(file).is_ok_and(is_foreign)).take(1).try_for_each(|file| {
        Err(format!(
            "{} is of a property that is not selected, and would be dropped. Set GAINSAY_SPEC and GAINSAY_SELECT as \
             they were for this corpus, or give each selection a corpus of its own",
            file.display()
        ))
    })
}

/// Makes a whole fuzz target of some suites, with the mutator and the crossover. The crate must depend on `libfuzzer-sys`.
///
/// The first argument is an array or a `Vec` of [`Suite`]s. Any others are selectors, such as `"termination"`. A mistake in
/// those, or in the environment, ends the program with the exit status 2.
///
/// To search with another build of the same suites, start the arguments with `search other::Search = other::suites();`.
#[macro_export]
macro_rules! fuzz_properties {
    (search $search:ty = $searched:expr; $suites:expr $(, $selector:expr)* $(,)?) => {
        // libFuzzer finds further counters by this section, on Linux alone.
        #[cfg_attr(target_os = "linux", unsafe(link_section = "__libfuzzer_extra_counters"))]
        static COUNTERS: $crate::fuzz::Counters = [const { ::std::sync::atomic::AtomicU8::new(0) }; _];

        struct Fuzzer($search, $crate::fuzz::Target);

        impl Fuzzer {
            fn new(selectors: &[&str]) -> ::std::result::Result<Self, ::std::string::String> {
                let target = $crate::fuzz::Target::new($suites.into(), selectors, &COUNTERS)?;
                ::std::result::Result::Ok(Self(<$search>::new($searched.into(), selectors)?, target))
            }

            fn mutate(parents: &[&[u8]], seed: u32, room: &mut [u8]) -> usize {
                FUZZER.with_borrow_mut(|Self(search, target)| target.prepare(search.next_input(parents, seed), room))
            }
        }

        // It is dropped when libFuzzer has reached its limit, and exits.
        impl ::std::ops::Drop for Fuzzer {
            fn drop(&mut self) {
                self.0.conclude();
            }
        }

        ::std::thread_local! {
            static FUZZER: ::std::cell::RefCell<Fuzzer> = $crate::fuzz::or_exit(Fuzzer::new(&[$($selector),*])).into();
        }

        ::libfuzzer_sys::fuzz_target!(init: FUZZER.with(|_| ()), |input: &[u8]| -> ::libfuzzer_sys::Corpus {
            let is_decided = FUZZER.with_borrow_mut(|fuzzer| fuzzer.1.test(input));
            if is_decided { ::libfuzzer_sys::Corpus::Keep } else { ::libfuzzer_sys::Corpus::Reject }
        });

        ::libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
            let parent = data[..size].to_owned();
            Fuzzer::mutate(&[&parent], seed, &mut data[..most])
        });

        ::libfuzzer_sys::fuzz_crossover!(|parent: &[u8], donor: &[u8], data: &mut [u8], seed: u32| {
            Fuzzer::mutate(&[parent, donor], seed, data)
        });
    };
    ($suites:expr $(, $selector:expr)* $(,)?) => {
        $crate::fuzz_properties!(search $crate::fuzz::Search = $suites; $suites $(, $selector)*);
    };
}
