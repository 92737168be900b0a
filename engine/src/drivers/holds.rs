//! A property as one of `quickcheck`'s.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use quickcheck::{Gen, TestResult, Testable};

use super::environment;
use crate::choices::source::random_word;
use crate::property::Property;
use crate::property::suite::Suite;
use crate::results::report::Report;
use crate::results::saved::SavedFailure;
use crate::search::run::Run;
use crate::search::settings::{Budget, Settings};

/// A run is given up when it has this many tries for each case that was decided, and [`SLACK`] more.
const TRIES_FOR_A_CASE: u64 = 21;
const SLACK: u64 = 100;

/// A property for `quickcheck`'s runner. See [`holds`](super::testing::holds).
#[derive(Clone)]
pub struct Holds {
    property: &'static Property,
    pub(super) settings: Settings,
    /// Without one, it is drawn from the runner's generator.
    pub(super) seed: Option<u64>,
    /// Whether a failure comes with its [`complaint`], or that is left to whoever takes the run.
    pub(super) explains: bool,
    /// It starts with the first test. Copies share it, since the runner takes its property for good.
    pub(super) run: Rc<RefCell<Option<Run<'static>>>>,
}

impl Holds {
    pub(super) fn new(suite: &Suite, property: &Property) -> Result<Self, String> {
        // One job, since `cargo test` already runs tests side by side.
        let mut settings =
            Settings { rules: environment::rules_of(suite)?, jobs: 1, seeks_suspects: true, ..Settings::new(0) };
        if let Some(size) = environment::number("QUICKCHECK_GENERATOR_SIZE")? {
            settings.size = u32::try_from(size).map_err(|_| "QUICKCHECK_GENERATOR_SIZE is too large")?;
        }
        // The runner would pass over a number that is mistyped, and take zero for a pass.
        environment::cases()?;
        // A `Testable` may borrow nothing, and a run borrows its property.
        let property = Box::leak(Box::new(property.clone()));
        Ok(Self { property, settings, seed: environment::number("GAINSAY_SEED")?, explains: true, run: Rc::default() })
    }
}

impl Testable for Holds {
    /// Tests the next case of the run.
    fn result(&self, generator: &mut Gen) -> TestResult {
        let mut run = self.run.borrow_mut();
        let run = run.get_or_insert_with(|| {
            let seed = self.seed.unwrap_or_else(|| random_word(generator).into());
            Run::new(self.property, &Settings { seed, ..self.settings.clone() })
        });
        let (decided, tried) = (run.report().cases, run.report().attempts());
        let report = run.advance(Budget::Attempts(tried + 1), &mut |_| ());
        let is_decided = report.cases > decided;
        let is_hopeless = report.attempts() >= TRIES_FOR_A_CASE * report.cases + SLACK;
        if report.counterexample.is_some() || report.has_suspect() || is_hopeless {
            self.explains.then(|| complaint(run)).flatten().map_or_else(TestResult::failed, TestResult::error)
        } else if is_decided {
            TestResult::passed()
        } else {
            TestResult::discard()
        }
    }
}

/// Why `run` is no pass, if it is not. A counterexample is saved, and the message says where.
pub(super) fn complaint(run: &Run<'_>) -> Option<String> {
    let report = run.report();
    let Some(counterexample) = &report.counterexample else { return doubts(&run.property().name(), report) };
    let saved = SavedFailure::announce(counterexample, &folders_of_failures().pop().unwrap_or_default());
    let (seed, tries) = (run.seed(), report.attempts());
    Some(format!("{saved}\nTo find it again: GAINSAY_SEED={seed} QUICKCHECK_TESTS={tries}"))
}

fn doubts(property: &str, report: &Report) -> Option<String> {
    let doubt = report.doubt()?;
    let undecided: Vec<_> = report.discard_reasons().chain(report.unknown_reasons()).collect();
    let suspect = report.suspect().map(|suspect| format!("\n{suspect}"));
    let advice = report.advice().into_iter().chain(suspect).collect::<Vec<_>>().join("\n");
    Some(format!("{property} is inconclusive because {doubt}: {} cases, and {undecided:?}\n{advice}", report.cases))
}

/// Where a test's failures may be kept: in its package, and then at the root of its workspace if that is elsewhere.
pub(super) fn folders_of_failures() -> Vec<PathBuf> {
    // Cargo runs a test in the folder of its package.
    let package = std::env::current_dir().unwrap_or_default();
    let root = package.ancestors().find(|folder| folder.join("Cargo.lock").is_file()).filter(|&root| root != package);
    std::iter::once(package.as_path()).chain(root).map(|folder: &Path| folder.join(SavedFailure::FOLDER)).collect()
}
