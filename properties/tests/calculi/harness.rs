//! What the tests of several calculi ask of them.

use std::path::Path;

use gainsay_engine::{
    Budget, Counterexample, Diagnostic, Edition, Ending, EvalOptions, Evaluation, Report, Rules, Run, Settings, Suite,
    testing,
};

pub fn printed() -> Rules {
    Rules::new(Edition::Printed)
}

pub fn without(suite: &Suite, switch: &str) -> Rules {
    Rules::default().flip(&format!("{}/{switch}", suite.calculus().name()))
}

/// The file `examples/NAME`, after all that it imports.
pub fn example(suite: &Suite, name: impl AsRef<Path>) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(name);
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    let imports = suite.calculus().imports(&text).into_iter();
    imports.map(|it| it.heading + &example(suite, path.with_file_name(it.file))).chain([text + "\n"]).collect()
}

/// `inside`, within `depth` copies of `open` and `close`.
pub fn nested(depth: usize, open: &str, inside: &str, close: &str) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

/// Every property holds.
pub fn all_hold(suite: &Suite, cases: u64) {
    for property in suite.properties() {
        testing::assert_holds(suite, property.claim().name, cases);
    }
}

/// The property holds, and its generator is strong enough for that to mean something.
pub fn holds_strongly(suite: &Suite, property: &str, cases: u64) -> Report {
    let report = testing::assert_holds(suite, property, cases);
    assert!(report.median_nodes() >= 30, "median of {} nodes", report.median_nodes());
    assert!(report.stepped_share() >= 0.8, "{} take a step", report.stepped_share());
    assert!(report.distinct_share() >= 0.95, "{} are distinct", report.distinct_share());
    assert!(report.unknown_share() < 0.05, "{} are unknown", report.unknown_share());
    report
}

/// Every rule has fired in one of the `reports`.
pub fn use_every_rule(reports: &[Report]) {
    let mut idle = reports[0].rules_never_fired();
    idle.retain(|rule| reports.iter().all(|report| report.rules_never_fired().contains(rule)));
    assert_eq!(idle, [""; 0]);
}

pub fn refuted(suite: &Suite, switch: &str, property: &str) -> Counterexample {
    testing::assert_refuted(suite, property, &without(suite, switch), 100_000)
}

pub fn settings(rules: &Rules) -> Settings {
    let mut settings = Settings::new(1);
    (settings.rules, settings.jobs) = (rules.clone(), 1);
    settings
}

pub fn search(suite: &Suite, property: &str, rules: &Rules, cases: u64) -> Report {
    Run::new(suite.property(property).unwrap(), &settings(rules)).advance(Budget::Cases(cases), &mut |_| ()).clone()
}

pub fn test(suite: &Suite, property: &str, rules: &Rules, text: &str, tries: u64) -> Report {
    let mut run = Run::new(suite.property(property).unwrap(), &settings(rules));
    run.advance_on(text, Budget::Attempts(tries)).unwrap().clone()
}

pub fn verdict(suite: &Suite, rules: &Rules, text: &str) -> Result<(), Diagnostic> {
    suite.calculus().check(text, &suite.probe(rules)).verdict
}

pub fn evaluate(suite: &Suite, rules: &Rules, text: &str, trace: bool) -> Vec<Evaluation> {
    let mut options = EvalOptions::default();
    options.trace = trace;
    let evaluations = suite.calculus().evaluate(text, &suite.probe(rules), &options);
    evaluations.unwrap_or_else(|error| panic!("{}", error.render("input", text)))
}

/// Each evaluation, as `name = value`, or with its ending if that is not a value.
pub fn values(suite: &Suite, rules: &Rules, text: &str) -> Vec<String> {
    let describe = |evaluation: Evaluation| match evaluation.ending {
        Ending::Value => format!("{} = {}", evaluation.name, evaluation.value.unwrap_or_default()),
        ending => format!("{} {}", evaluation.name, ending.name()),
    };
    evaluate(suite, rules, text, false).into_iter().map(describe).collect()
}
