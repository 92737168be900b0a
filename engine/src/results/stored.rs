//! A report as it is kept on disk. Later releases read this form, so fields may be added, with defaults, but not changed.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::cause::Cause;
use super::counterexample::Counterexample;
use super::failures::Failure;
use super::report::Report;
use super::suspects::Suspects;
use crate::language::switch::{Rules, Standing, Switch, SwitchKind};
use crate::language::tables::intern;
use crate::property::claim::{Claim, Evidence};

type Counts = Vec<(String, u64)>;

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredReport {
    cases: u64,
    discarded: u64,
    unknown: u64,
    seconds: f64,
    distinct: u64,
    distinct_among: u64,
    nodes: BTreeMap<usize, u64>,
    steps: BTreeMap<usize, u64>,
    discard_reasons: Counts,
    unknown_reasons: Counts,
    rules_fired: Counts,
    premises_failed: Counts,
    failures: Vec<StoredFailure>,
    #[serde(default, skip_serializing_if = "Suspects::is_empty")]
    suspects: Suspects,
    #[serde(default)]
    undecided: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    undecided_by_rule: Counts,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rules_needed: Vec<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    of_rules_file: bool,
    #[serde(default)]
    about_steps: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    mostly_rejected: bool,
    #[serde(default)]
    of_one_text: bool,
    #[serde(default)]
    of_size_zero: bool,
}

#[derive(Serialize, Deserialize)]
struct StoredFailure {
    first_case: u64,
    cases: u64,
    /// That of the case before it was shrunk.
    cause: Cause,
    /// That of the counterexample. Where it is absent, it is taken to be the same.
    #[serde(default)]
    shrunk_cause: Option<Cause>,
    #[serde(default)]
    blamed: Vec<StoredSwitch>,
    #[serde(default)]
    evidence: Option<Evidence>,
    property: String,
    family: String,
    source: String,
    statement: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    about: Option<String>,
    rules: Rules,
    program: String,
    extension: String,
    nodes: usize,
    kind: String,
    explanation: String,
    call_graph: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    lost_in_print: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    definition: Option<String>,
    /// Absent from the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reading: Option<u32>,
    /// In hexadecimal, since many readers of JSON round large numbers.
    salt: String,
}

#[derive(Serialize, Deserialize)]
struct StoredSwitch {
    name: String,
    source: String,
    statement: String,
    repair: bool,
    kind: SwitchKind,
    standing: Option<Standing>,
}

impl From<Report> for StoredReport {
    fn from(report: Report) -> Self {
        let owned = |(name, cases): (&str, u64)| (name.to_owned(), cases);
        Self {
            cases: report.cases,
            discarded: report.discarded,
            unknown: report.unknown,
            seconds: report.elapsed.as_secs_f64(),
            distinct: report.distinct,
            distinct_among: report.distinct_among,
            discard_reasons: report.discard_reasons().map(owned).collect(),
            unknown_reasons: report.unknown_reasons().map(owned).collect(),
            rules_fired: report.rules_fired().map(owned).collect(),
            premises_failed: report.premises_failed().map(owned).collect(),
            undecided: report.undecided,
            undecided_by_rule: report.undecided_by_rule().map(owned).collect(),
            rules_needed: report.rules_needed.iter().map(|&rule| rule.to_owned()).collect(),
            of_rules_file: report.is_of_rules_file,
            failures: report.failures.found.into_iter().map(StoredFailure::from).collect(),
            suspects: report.suspects,
            nodes: report.nodes,
            steps: report.steps,
            about_steps: report.is_about_steps,
            mostly_rejected: report.is_mostly_rejected,
            of_one_text: report.is_of_one_text,
            of_size_zero: report.is_of_size_zero,
        }
    }
}

impl TryFrom<StoredReport> for Report {
    type Error = String;

    fn try_from(stored: StoredReport) -> Result<Self, String> {
        let sum = |histogram: &BTreeMap<usize, u64>| histogram.values().map(|&cases| u128::from(cases)).sum::<u128>();
        if [&stored.nodes, &stored.steps].map(sum) != [stored.cases.into(); 2] {
            return Err("the histograms of `nodes` and `steps` do not add up to `cases`".to_owned());
        }
        let counts = [&stored.discard_reasons, &stored.unknown_reasons, &stored.rules_fired, &stored.premises_failed];
        let counts = counts.into_iter().flatten().chain(&stored.undecided_by_rule).map(|&(_, cases)| cases);
        let counts = counts.chain(stored.failures.iter().map(|failure| failure.cases));
        let totals = [stored.cases, stored.discarded, stored.unknown, stored.distinct, stored.distinct_among];
        let counts = counts.chain([stored.undecided]);
        if counts.chain(totals).any(|count| count > MAX_COUNT) || !(0.0..=MAX_COUNT as f64).contains(&stored.seconds) {
            return Err(format!("a count or a time is not between 0 and {MAX_COUNT}"));
        }
        let named = |counts: Counts| counts.into_iter().map(|(name, cases)| (intern(&name), cases));
        let mut report = Report::default();
        report.cases = stored.cases;
        report.discarded = stored.discarded;
        report.unknown = stored.unknown;
        report.elapsed = Duration::from_secs_f64(stored.seconds);
        report.distinct = stored.distinct;
        report.distinct_among = stored.distinct_among;
        report.suspects = stored.suspects;
        report.nodes = stored.nodes;
        report.steps = stored.steps;
        report.discard_reasons = named(stored.discard_reasons).collect();
        report.unknown_reasons = named(stored.unknown_reasons).collect();
        report.fired = named(stored.rules_fired).collect();
        report.failed = named(stored.premises_failed).collect();
        report.undecided = stored.undecided;
        report.fired_undecided = named(stored.undecided_by_rule).collect();
        report.rules_needed = stored.rules_needed.iter().map(|rule| intern(rule)).collect();
        report.is_of_rules_file = stored.of_rules_file;
        report.is_about_steps = stored.about_steps;
        report.is_mostly_rejected = stored.mostly_rejected;
        report.is_of_one_text = stored.of_one_text;
        report.is_of_size_zero = stored.of_size_zero;
        for failure in stored.failures {
            report.add(failure.cause.clone(), failure.try_into()?);
        }
        Ok(report)
    }
}

/// Far above any real count, and low enough that sums of stored counts cannot overflow.
const MAX_COUNT: u64 = 1 << 44;

impl From<(Cause, Failure)> for StoredFailure {
    fn from((cause, Failure { counterexample, cases, first_case }): (Cause, Failure)) -> Self {
        let stored = |switch: &Switch| StoredSwitch {
            name: switch.name.to_owned(),
            source: switch.source.to_owned(),
            statement: switch.statement.to_owned(),
            repair: switch.is_repair,
            kind: switch.kind,
            standing: switch.standing,
        };
        Self {
            first_case,
            cases,
            cause,
            shrunk_cause: Some(counterexample.cause),
            blamed: counterexample.switches.iter().map(stored).collect(),
            evidence: Some(counterexample.evidence),
            property: counterexample.property,
            family: counterexample.claim.family.to_owned(),
            source: counterexample.claim.source.to_owned(),
            statement: counterexample.claim.statement.to_owned(),
            about: counterexample.claim.about.map(str::to_owned),
            rules: counterexample.rules,
            program: counterexample.program,
            extension: counterexample.extension.to_owned(),
            nodes: counterexample.nodes,
            kind: counterexample.kind.to_owned(),
            explanation: counterexample.explanation,
            call_graph: counterexample.call_graph,
            lost_in_print: !counterexample.reads_back,
            definition: counterexample.definition.map(str::to_owned),
            reading: counterexample.definition.map(|_| counterexample.reading),
            salt: format!("{:016x}", counterexample.salt),
        }
    }
}

impl TryFrom<StoredFailure> for Failure {
    type Error = String;

    fn try_from(stored: StoredFailure) -> Result<Self, String> {
        // Both become parts of the names of files.
        for (key, name) in [("property", stored.property.replace('/', "-")), ("extension", stored.extension.clone())] {
            if name.contains(['/', '\\']) {
                return Err(format!("`{key}` must be a plain name, not `{name}`"));
            }
        }
        let name = intern(stored.property.split_once('/').map_or("", |(_, name)| name));
        let mut claim = Claim::new(name, intern(&stored.family), intern(&stored.source), intern(&stored.statement));
        claim.about = stored.about.as_deref().map(intern);
        let switch = |switch: &StoredSwitch| Switch {
            is_repair: switch.repair,
            kind: switch.kind,
            standing: switch.standing,
            ..Switch::premise(intern(&switch.name), intern(&switch.source), intern(&switch.statement))
        };
        let counterexample = Counterexample {
            claim,
            evidence: stored.evidence.unwrap_or_else(|| grade_of_ungraded(&claim, &stored.kind)),
            switches: stored.blamed.iter().map(switch).collect(),
            salt: parse_salt(&stored.salt)?,
            property: stored.property,
            rules: stored.rules,
            program: stored.program,
            extension: intern(&stored.extension),
            nodes: stored.nodes,
            kind: intern(&stored.kind),
            explanation: stored.explanation,
            call_graph: stored.call_graph,
            reads_back: !stored.lost_in_print,
            definition: stored.definition.as_deref().map(intern),
            reading: stored.reading.unwrap_or(1),
            cause: stored.shrunk_cause.unwrap_or(stored.cause),
        };
        Ok(Self { counterexample, cases: stored.cases, first_case: stored.first_case })
    }
}

pub(crate) fn parse_salt(text: &str) -> Result<u64, String> {
    u64::from_str_radix(text, 16).map_err(|_| format!("`salt` must be hexadecimal, not `{text}`"))
}

/// The grade of a failure that was stored without one. In doubt it is the lower.
fn grade_of_ungraded(claim: &Claim, kind: &str) -> Evidence {
    let is_harm = ["ill-typed reduct", "stuck term", "loop", "diverges", "two normal forms"].contains(&kind);
    if is_harm { claim.evidence() } else { claim.evidence().min(Evidence::Lemma) }
}
