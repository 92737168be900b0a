use std::process::Command;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use gainsay_engine::{Case, NotHeld, Outcome, Rules, fuzz};

use crate::toy::{self, SMALLEST, Term};

#[test]
fn any_bytes_are_an_input_and_one_that_fails_is_shrunk_into_a_program() {
    let suites = [toy::suite()];
    let properties = fuzz::family(&suites, "safety");
    let shrink = |rules: &Rules, input: &[u8]| fuzz::shrink(&properties, rules, input)?.1.counterexample;
    let input = (0..5000_u32).map(u32::to_be_bytes).find(|input| shrink(&toy::unsound(), input).is_some()).unwrap();
    assert!(SMALLEST.contains(&shrink(&toy::unsound(), &input).unwrap().program.as_str()));
    assert!(shrink(&Rules::default(), &input).is_none());
    assert!(shrink(&toy::unsound(), &[]).is_none());
}

static COUNTERS: fuzz::Counters = [const { AtomicU8::new(0) }; _];

#[test]
fn the_mutator_starts_from_nothing_and_only_decided_cases_enter_the_corpus() {
    let suites = [toy::suite()];
    let mut target = fuzz::Target::new(suites.to_vec(), &["safety"], &COUNTERS).unwrap();
    let mut inputs = || {
        let (mut search, mut corpus) = (fuzz::Search::new(suites.to_vec(), &["safety"]).unwrap(), vec![Vec::new()]);
        for seed in 0..20 {
            let mut input = vec![0; 4096];
            let length = target.prepare(search.next_input(&[&corpus[corpus.len() - 1], &corpus[0]], seed), &mut input);
            input.truncate(length);
            assert!(fuzz::names_its_property(&input));
            assert_eq!(
                target.test(&input),
                fuzz::is_decided(&fuzz::family(&suites, "safety"), &Rules::default(), &input)
            );
            corpus.push(input);
        }
        corpus
    };
    let corpus = inputs();
    assert_eq!(corpus, inputs(), "the same seeds give the same inputs");
    assert!(COUNTERS.iter().any(|counter| counter.load(Relaxed) > 0));
    let whole = corpus.iter().max_by_key(|input| input.len()).unwrap();
    assert!((0..whole.len()).filter(|&length| target.test(&whole[..length])).count() > 0);
}

#[test]
fn the_seeds_of_a_corpus_are_decided() {
    let suites = [toy::suite()];
    let properties = fuzz::family(&suites, "safety");
    let corpus = fuzz::corpus(&properties, &toy::unsound(), 2000);
    assert!(corpus.len() > 1 && corpus.iter().all(|input| fuzz::is_decided(&properties, &toy::unsound(), input)));
}

#[test]
fn a_target_with_no_property_is_refused() {
    let refusal = fuzz::Search::new(vec![toy::suite()], &["safty"]).err().unwrap();
    assert!(refusal.contains("did you mean `safety`?"), "{refusal}");
}

#[test]
fn a_file_that_panics_is_shrunk() {
    assert_eq!(fuzz::shrink_file(&toy::suite(), &Rules::default(), b"+ 1 \xff"), None);
    let (text, message) = fuzz::shrink_file(&toy::suite(), &Rules::default(), b"boom 1 1 false").unwrap();
    assert_eq!((text.as_str(), message.lines().last()), ("boom", Some("boom")));
}

/// The exit status and the messages of a short search with `test`. It runs in a copy of the calling test, since it may
/// end its process.
fn search_apart(test: fn(&Term) -> Outcome) -> (Option<i32>, String) {
    if std::env::var_os("IS_THE_COPY").is_some() {
        let mut search = fuzz::Search::new(vec![toy::suite_of(toy::generate, move |term, _| test(term))], &[]).unwrap();
        (0..20).for_each(|seed| drop(search.next_input(&[], seed)));
        search.conclude();
        std::process::exit(0);
    }
    let mut copy = Command::new(std::env::current_exe().unwrap());
    copy.args([std::thread::current().name().unwrap(), "--exact", "--nocapture", "--", "-timeout=1"]);
    let output = copy.env("IS_THE_COPY", "yes").output().unwrap();
    (output.status.code(), String::from_utf8_lossy(&output.stderr).into_owned())
}

#[test]
fn a_search_that_ends_gives_its_counts() {
    let (status, messages) = search_apart(|_| Ok(()));
    assert!(status == Some(0) && messages.contains("cases in all, beside 0 discarded and 0 unknown"), "{messages}");
}

#[test]
fn a_search_with_a_suspect_is_no_pass() {
    let (status, messages) =
        search_apart(|term| if term.nodes() > 5 { Err(NotHeld::suspected("a guess", "")) } else { Ok(()) });
    assert!(status == Some(3) && messages.contains("a guess\n\n    + "), "{messages}");
}

#[test]
fn a_search_that_decides_nothing_is_given_up_and_shows_its_suspect_shrunk() {
    let (status, messages) = search_apart(|_| Err(NotHeld::suspected("a guess", "It may be stuck.")));
    assert!(status == Some(3) && messages.contains("a guess\n\n    1\n\nIt may be stuck."), "{messages}");
}

#[test]
fn a_search_that_leaves_many_conclusions_open_is_no_pass() {
    let (status, messages) = search_apart(|term| if term.nodes() > 5 { Err(NotHeld::Unknown("fuel")) } else { Ok(()) });
    assert!(status == Some(3) && messages.contains("ERROR: toy/it is inconclusive because too"), "{messages}");
}

#[test]
fn a_case_that_hangs_ends_the_search_and_is_printed() {
    let (status, messages) = search_apart(|term| {
        while term.print() == "+ 1 1" {
            std::thread::park();
        }
        Ok(())
    });
    assert!(status == Some(70) && messages.contains("with toy/it\n\n+ 1 1\n"), "{messages}");
}
