//! Rules files, as a designer meets them.

mod completeness;
mod features;
mod gallery;
mod mistakes;
mod others;
mod subjects;
mod varied;

use gainsay_engine::{Budget, Choices, DEFAULT_SIZE, Diagnostic, Report, Rules, Run, Settings, Suite};

/// A rules file, by its path from the folder of these tests, without the extension.
fn file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/{path}.rules", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn gallery_file(name: &str) -> String {
    file(&format!("../../examples/rules/{name}"))
}

fn generated(suite: &Suite, seed: u64) -> String {
    suite.calculus().generate(&mut Choices::from_seed(seed, DEFAULT_SIZE), false)
}

fn check(suite: &Suite, program: &str) -> Result<(), Diagnostic> {
    suite.calculus().check(program, &suite.probe(&Rules::default())).verdict
}

/// The repaired rules, with the switch of this name off.
fn without(suite: &Suite, switch: &str) -> Rules {
    Rules::default().flip(&format!("{}/{switch}", suite.calculus().name()))
}

/// What comes of testing a claim on one case.
fn test_on(suite: &Suite, claim: &str, rules: Rules, case: &str) -> Report {
    let mut settings = Settings::new(1);
    settings.rules = rules;
    settings.jobs = 1;
    Run::new(suite.property(claim).unwrap(), &settings).advance_on(case, Budget::Attempts(10)).unwrap().summary()
}
