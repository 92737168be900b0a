//! Properties as libFuzzer targets. [`fuzz_properties!`](crate::fuzz_properties) makes a whole one.

mod files;
mod input;
mod progress;
mod search;
mod target;
mod watchdog;

use std::path::Path;

pub use self::files::{panic_on_file, shrink_file};
pub use self::input::names_its_property;
pub use self::search::Search;
pub use self::target::{Counters, Target};
pub use super::environment::rules_of_all as rules;
use crate::language::switch::Rules;
use crate::property::suite::Suite;
use crate::property::{Property, select};
use crate::results::report::Report;
use crate::results::saved::SavedFailure;
use crate::search::explore::Explorer;
use crate::search::explore::visit::{Visit, Visited};
use crate::search::settings::Settings;

/// The properties of `family` in all the suites: what that family's target tests.
pub fn family<'a>(suites: &'a [Suite], family: &str) -> Vec<&'a Property> {
    select::all_properties(suites).filter(|property| property.claim().family == family).collect()
}

/// The value, or else the end of the program, with the message and the exit status 2. libFuzzer would take a panic for
/// a failure of the input at hand.
pub fn or_exit<T>(result: Result<T, String>) -> T {
    result.unwrap_or_else(|message| {
        eprintln!("error: {message}");
        std::process::exit(2)
    })
}

/// The body of a fuzz target for one `family` of a suite. It has no mutator, so its cases are random.
///
/// # Panics
/// With the counterexample, once that is shrunk and saved. Also if the family has no properties.
pub fn target(suite: &Suite, family: &str, rules: &Rules, input: &[u8]) {
    let properties = self::family(std::slice::from_ref(suite), family);
    assert!(!properties.is_empty(), "the family `{family}` has no properties");
    if let Some(failure) =
        visit(&properties, rules, input).and_then(|(explorer, visit, visited)| announce(&explorer, &visit, &visited))
    {
        panic!("{failure}");
    }
}

/// If the visit has refuted a property: shrinks and saves the counterexample, and gives what is to be printed.
fn announce(explorer: &Explorer<'_>, visit: &Visit, visited: &Visited) -> Option<String> {
    let (_, counterexample) = explorer.shrink(visit, visited, None)?;
    Some(SavedFailure::announce(&counterexample, Path::new(SavedFailure::FOLDER)))
}

/// Whether `input` gives a case that meets the premises of one of `properties`, and is decided.
pub fn is_decided(properties: &[&Property], rules: &Rules, input: &[u8]) -> bool {
    visit(properties, rules, input)
        .is_some_and(|(.., visited)| visited.tests.iter().any(|(_, attempt, _)| attempt.is_decided()))
}

/// The property that `input` refutes, if any, and a report with the shrunk counterexample.
pub fn shrink<'a>(properties: &[&'a Property], rules: &Rules, input: &[u8]) -> Option<(&'a Property, Report)> {
    let (explorer, visit, visited) = visit(properties, rules, input)?;
    let (place, counterexample) = explorer.shrink(&visit, &visited, None)?;
    let mut report = Report::of(properties[place]);
    report.record(&visited.tests.last()?.1);
    report.refute(counterexample, None, 0);
    Some((properties[place], report))
}

/// Inputs to start a fuzzer of `properties` from: of so many `visits` of its search, the decided cases that were the first
/// with some feature.
pub fn corpus(properties: &[&Property], rules: &Rules, visits: u64) -> Vec<Vec<u8>> {
    let (mut explorer, mut corpus) = (explorer(properties, rules), Vec::new());
    while let Some(visit) = explorer.plan().filter(|_| explorer.visits < visits) {
        let visited = explorer.carry_out(&visit);
        if explorer.learn(&visit, &visited) && visited.tests[0].1.is_decided() {
            corpus.push(input::encode(&explorer, &visit, &visited.kept));
        }
    }
    corpus
}

fn explorer<'a>(properties: &[&'a Property], rules: &Rules) -> Explorer<'a> {
    Explorer::new(properties, &Settings { rules: rules.clone(), seeks_suspects: true, ..Settings::new(0) })
}

fn visit<'a>(properties: &[&'a Property], rules: &Rules, input: &[u8]) -> Option<(Explorer<'a>, Visit, Visited)> {
    let explorer = explorer(properties, rules);
    let visit = input::decode(&explorer, input)?;
    let visited = explorer.carry_out(&visit);
    Some((explorer, visit, visited))
}
