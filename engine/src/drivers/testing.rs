//! Properties as `cargo test` tests, on `quickcheck`'s runner.
//!
//! | Variable | Meaning |
//! |---|---|
//! | `QUICKCHECK_TESTS`, or `GAINSAY_CASES` | The number of cases that have to be decided |
//! | `QUICKCHECK_GENERATOR_SIZE` | How large a case to aim at, as `--size` |
//! | `GAINSAY_SEED` | The seed. It gives the cases that `--seed` does |
//! | `GAINSAY_RULES`, `GAINSAY_SWITCHES` | The rules, as `--rules` and `--switch` |
//!
//! A counterexample is saved in the folder `gainsay-failures`, at the root of the workspace. [`assert_holds`] tests the
//! failures that are kept there, or in the package's folder of that name, before any generated case.

use std::path::Path;

use quickcheck::{QuickCheck, TestResult};

use super::environment;
pub use super::holds::Holds;
use super::holds::{complaint, folders_of_failures};
use crate::language::switch::{Edition, Rules};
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

/// How many times its cases a test gets under rules that are not the repaired ones, where a pass says that a premise is
/// not needed.
const MORE_UNDER_OTHER_RULES: u64 = 5;

/// The samples with which [`result_on`] tests a program, if its property draws any.
const SAMPLES: u64 = 8;

/// `property` for `quickcheck`'s runner, as in `QuickCheck::new().quickcheck(holds(&suite, "progress"))`.
///
/// A case that fails a premise, or is not decided, is a [discard](TestResult::discard). Nearly nothing but discards is a
/// failure, and so is a [suspect](crate::Suspect). A counterexample is shrunk and saved. The seed is drawn from the
/// runner's generator, unless `GAINSAY_SEED` gives one.
///
/// # Panics
/// If the suite has no such property, or a variable of the environment is wrong.
#[track_caller]
pub fn holds(suite: &Suite, property: &str) -> Holds {
    or_panic(Holds::new(suite, find(suite, property)))
}

/// Tests `property` on its saved failures, and then has `quickcheck` run [`holds`] on `cases` cases, which are the same
/// on every platform. It goes on past those while a rule that the claim [is about](Property::about_rules) is unused.
///
/// # Panics
/// With the shrunk counterexample if it is refuted, and with the counts if the run is inconclusive.
#[track_caller]
pub fn assert_holds(suite: &Suite, property: &str, cases: u64) -> Report {
    for folder in folders_of_failures() {
        assert_saved_hold(suite, property, &folder);
    }
    let mut holds = holds(suite, property);
    holds.seed.get_or_insert(SEED);
    let rules = &holds.settings.rules;
    let is_usual = rules.edition() == Edition::Repaired && rules.flipped().is_empty();
    let usual = if is_usual { cases } else { cases.saturating_mul(MORE_UNDER_OTHER_RULES) };
    let asked = or_panic(environment::cases());
    // The run has the verdict, of which the runner's is a part.
    holds.explains = false;
    QuickCheck::new().tests(asked.unwrap_or(usual).max(1)).max_tests(u64::MAX).quicktest(holds.clone()).ok();
    let mut run = holds.run.take().expect("the runner has asked for a test");
    while let Some(larger) = run.budget_for_unused_rules() {
        run.advance(larger, &mut |_| ());
    }
    if let Some(complaint) = complaint(&run) {
        panic!("{complaint}");
    }
    run.report().clone()
}

/// What `property` says of the program `text`, as the result of a `quickcheck` property of your own. It is a discard
/// if the program fails a premise or is not decided, and a failure if it is a [suspect](crate::Suspect).
///
/// # Panics
/// If the suite has no such property, or a variable of the environment is wrong.
#[track_caller]
pub fn result_on(suite: &Suite, property: &str, text: &str) -> TestResult {
    let mut run = Run::new(find(suite, property), &settings(suite, &or_panic(environment::rules_of(suite))));
    match run.advance_on(text, Budget::Attempts(SAMPLES)) {
        Err(mistake) => TestResult::error(mistake.render("the program", text)),
        Ok(Report { counterexample: Some(counterexample), .. }) => TestResult::error(counterexample.to_string()),
        Ok(report) if report.has_suspect() => TestResult::error(complaint(&run).unwrap_or_default()),
        Ok(Report { cases: 0, .. }) => TestResult::discard(),
        Ok(_) => TestResult::passed(),
    }
}

/// Checks `GAINSAY_SWITCHES` against all the `suites`. A test of one suite passes over the switches of other calculi, so
/// it cannot tell that a calculus does not exist.
///
/// # Panics
/// If it names a switch that none of them has.
#[track_caller]
pub fn assert_switches_exist(suites: &[Suite]) {
    or_panic(environment::rules_of_all(suites));
}

/// Tests `property` on each of its failures that is saved in `folder`, and says how many those were. The rules are the
/// repaired ones, unless the environment gives others.
///
/// # Panics
/// If one still refutes it, or cannot be read.
#[track_caller]
pub fn assert_saved_hold(suite: &Suite, property: &str, folder: &Path) -> usize {
    let (property, rules) = (find(suite, property), or_panic(environment::rules_of(suite)));
    let mut count = 0;
    for folder in or_panic(SavedFailure::folders_in(folder)) {
        let mut saved = or_panic(SavedFailure::load(&folder));
        if saved.property != property.name() {
            continue;
        }
        count += 1;
        saved.rules = rules.clone();
        let path = saved.program_path.display().to_string();
        match saved.replay(property) {
            Ok(Report { counterexample: Some(counterexample), .. }) => {
                panic!("{counterexample}\n\n{}", SavedFailure::whereabouts(&folder))
            }
            Ok(report) => assert!(report.suspect().is_none(), "{path} still seems to refute {}", property.name()),
            Err(diagnostic) => panic!("{}", diagnostic.render(&path, &saved.program)),
        }
    }
    count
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
fn or_panic<T>(result: Result<T, impl std::fmt::Display>) -> T {
    match result {
        Ok(value) => value,
        Err(cause) => panic!("{cause}"),
    }
}
