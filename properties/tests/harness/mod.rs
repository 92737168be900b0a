//! What the tests of several calculi ask of them.
#![allow(dead_code, reason = "each test binary uses its own part")]

use gainsay_engine::{Budget, Counterexample, Diagnostic, EvalOptions, Report, Rules, Run, Settings, Suite, testing};

/// Every property holds.
pub fn all_hold(suite: &Suite, cases: u64) {
    for property in suite.properties() {
        testing::assert_holds(suite, property.claim().name, cases);
    }
}

/// The generator is strong enough for a green run to mean something.
pub fn is_strong(report: &Report) {
    assert!(report.median_nodes() >= 30, "median of {} nodes", report.median_nodes());
    assert!(report.stepped_share() >= 0.8, "{} take a step", report.stepped_share());
    assert!(report.distinct_share() >= 0.95, "{} are distinct", report.distinct_share());
    assert!(report.unknown_share() < 0.05, "{} are unknown", report.unknown_share());
}

pub fn without(suite: &Suite, switch: &str) -> Rules {
    Rules::default().flip(&format!("{}/{switch}", suite.calculus().name()))
}

pub fn refuted(suite: &Suite, switch: &str, property: &str) -> Counterexample {
    testing::assert_refuted(suite, property, &without(suite, switch), 100_000)
}

/// The counts after one try of `property` on `text`, which must not refute it.
pub fn held_and_unknown(suite: &Suite, property: &str, text: &str) -> (u64, u64) {
    let settings = Settings::new(1);
    let mut run = Run::new(suite.property(property).unwrap(), &settings);
    let report = run.advance_on(text, Budget::Attempts(1)).unwrap();
    assert!(report.counterexample.is_none(), "{text}");
    (report.cases, report.unknown)
}

pub fn verdict(suite: &Suite, rules: &Rules, text: &str) -> Result<(), Diagnostic> {
    suite.calculus().check(text, &suite.probe(rules)).verdict
}

/// The diagnostic of each text, which must not be accepted.
pub fn diagnostics(suite: &Suite, texts: &[&str]) -> String {
    let path = format!("input.{}", suite.calculus().extension());
    let render = |text: &&str| verdict(suite, &Rules::default(), text).expect_err(text).render(&path, text);
    texts.iter().map(render).collect::<Vec<_>>().join("\n\n")
}

/// Each evaluation, as `name = value`, or with its ending if that is not a value.
pub fn values(suite: &Suite, rules: &Rules, text: &str) -> Vec<String> {
    let evaluations = suite.calculus().evaluate(text, &suite.probe(rules), &EvalOptions::default());
    let evaluations = evaluations.unwrap_or_else(|error| panic!("{}", error.render("input", text)));
    let describe = |evaluation: gainsay_engine::Evaluation| match evaluation.ending.name() {
        "value" => format!("{} = {}", evaluation.name, evaluation.value.unwrap_or_default()),
        ending => format!("{} {ending}", evaluation.name),
    };
    evaluations.into_iter().map(describe).collect()
}
