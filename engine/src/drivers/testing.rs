//! Properties as `cargo test` tests, with a fixed seed.
//!
//! To search further than the tests do, set `GAINSAY_SEED` or `GAINSAY_CASES` in the environment: [`assert_holds`]
//! then uses that seed, or that many cases.
//!
//! Failures that are kept in a folder `gainsay-failures`, in the package or at the root of its workspace, are tested
//! before any generated case.

use std::path::Path;

use crate::language::switch::Rules;
use crate::property::Property;
use crate::property::outcome::PANIC;
use crate::property::suite::Suite;
use crate::results::counterexample::Counterexample;
use crate::results::report::Report;
use crate::results::saved::SavedFailure;
use crate::search::hunt::Hunt;
use crate::search::run::Run;
use crate::search::settings::{Budget, Settings, Strategy};

const SEED: u64 = 1;

/// Where the command line saves failures by default.
const SAVED: &str = "gainsay-failures";

/// Tests `property` under the repaired rules on its saved failures, then on `cases` cases, which are the same on
/// every platform. It goes on past those while a rule that the claim [is about](Property::about_rules) is unused.
///
/// # Panics
/// With the shrunk counterexample if it is refuted, and with the counts if the run is inconclusive.
#[track_caller]
pub fn assert_holds(suite: &Suite, property: &str, cases: u64) -> Report {
    // Cargo runs a test in the folder of its package.
    let package = std::env::current_dir().unwrap_or_default();
    let root = package.ancestors().find(|folder| folder.join("Cargo.lock").is_file()).filter(|&root| root != package);
    for folder in std::iter::once(package.as_path()).chain(root) {
        assert_saved_hold(suite, property, &folder.join(SAVED));
    }
    let mut settings = settings(suite, &Rules::default());
    settings.seed = from_environment("GAINSAY_SEED").unwrap_or(SEED);
    let budget = Budget::Cases(from_environment("GAINSAY_CASES").unwrap_or(cases));
    let mut run = Run::new(find(suite, property), &settings);
    run.advance(budget, &mut |_| ());
    while let Some(larger) = run.budget_for_unused_rules() {
        run.advance(larger, &mut |_| ());
    }
    let report = run.report().clone();
    if let Some(counterexample) = &report.counterexample {
        panic!("{counterexample}\n(seed {}, case {})", settings.seed, report.attempts());
    }
    if let Some(doubt) = report.doubt() {
        let undecided: Vec<_> = report.discard_reasons().chain(report.unknown_reasons()).collect();
        let suspect = report.suspect().map(|it| format!("{}\n{}", it.program, it.explanation.as_deref().unwrap_or("")));
        let advice = report.advice().into_iter().chain(suspect).collect::<Vec<_>>().join("\n");
        panic!("{property} is inconclusive because {doubt}: {} cases, and {undecided:?}\n{advice}", report.cases);
    }
    report
}

/// Tests `property` under the repaired rules on each of its failures that is saved in `folder`, and says how many
/// those were.
///
/// # Panics
/// If one still refutes it, or cannot be read.
#[track_caller]
pub fn assert_saved_hold(suite: &Suite, property: &str, folder: &Path) -> usize {
    let property = find(suite, property);
    let load = |folder: &Path| SavedFailure::load(folder).unwrap_or_else(|error| panic!("{error}"));
    let folders = SavedFailure::folders_in(folder).unwrap_or_else(|error| panic!("{error}"));
    let own: Vec<_> =
        folders.iter().map(|folder| load(folder)).filter(|saved| saved.property == property.name()).collect();
    for mut saved in own.iter().cloned() {
        saved.rules = Rules::default();
        let path = saved.program_path.display().to_string();
        match saved.replay(property) {
            Ok(Report { counterexample: Some(counterexample), .. }) => panic!("{counterexample}\n(saved as {path})"),
            Ok(report) => assert!(report.suspect().is_none(), "{path} still seems to refute {}", property.name()),
            Err(diagnostic) => panic!("{}", diagnostic.render(&path, &saved.program)),
        }
    }
    own.len()
}

/// Searches at most `cases` cases for a counterexample to `property` under `rules`.
///
/// # Panics
/// If there is none, or if the first is only a panic.
#[track_caller]
pub fn assert_refuted(suite: &Suite, property: &str, rules: &Rules, cases: u64) -> Counterexample {
    let mut run = Run::new(find(suite, property), &settings(suite, rules));
    match &run.advance(Budget::Cases(cases), &mut |_| ()).counterexample {
        Some(counterexample) if counterexample.kind == PANIC => panic!("{counterexample}"),
        Some(counterexample) => counterexample.clone(),
        None => panic!("{property} is not refuted in {cases} cases under {rules:?}"),
    }
}

/// Tests all the suite's properties in turn under `rules`, on at most `cases` fresh cases each, until one is refuted.
/// It is a guided [`Hunt`].
#[track_caller]
pub fn hunt(suite: &Suite, rules: &Rules, cases: u64) -> Option<Counterexample> {
    let settings = Settings { strategy: Strategy::Guided, ..settings(suite, rules) };
    Hunt::new(suite.properties(), &settings).advance(Budget::Cases(cases), &mut |_, _| ()).cloned()
}

/// One job, since `cargo test` already runs tests side by side.
#[track_caller]
fn settings(suite: &Suite, rules: &Rules) -> Settings {
    for name in rules.flipped() {
        assert!(suite.switch_names().any(|switch| switch == *name), "this suite has no switch `{name}`");
    }
    Settings { rules: rules.clone(), jobs: 1, ..Settings::new(SEED) }
}

#[track_caller]
fn find<'a>(suite: &'a Suite, name: &str) -> &'a Property {
    let Some(property) = suite.property(name) else { panic!("{} has no property `{name}`", suite.calculus().name()) };
    property
}

#[track_caller]
fn from_environment(variable: &str) -> Option<u64> {
    let value = std::env::var(variable).ok()?;
    let Ok(number) = value.parse() else { panic!("{variable} must be a whole number, not `{value}`") };
    Some(number)
}
