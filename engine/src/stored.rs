//! A report as it is kept on disk. Later releases read this form, so fields may be added, with defaults, but not changed.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::cause::Cause;
use crate::counterexample::Counterexample;
use crate::property::{Claim, Home};
use crate::report::{Failure, Report};
use crate::switch::Rules;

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
}

#[derive(Serialize, Deserialize)]
struct StoredFailure {
    first_case: u64,
    cases: u64,
    cause: Cause,
    property: String,
    family: String,
    source: String,
    statement: String,
    rules: Rules,
    program: String,
    extension: String,
    nodes: usize,
    kind: String,
    explanation: String,
    call_graph: Option<String>,
    /// In hexadecimal, since many readers of JSON round large numbers.
    salt: String,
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
            failures: report.failures.into_iter().map(StoredFailure::from).collect(),
            nodes: report.nodes,
            steps: report.steps,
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
        let counts = counts.into_iter().flatten().map(|&(_, cases)| cases);
        let counts = counts.chain(stored.failures.iter().map(|failure| failure.cases));
        let totals = [stored.cases, stored.discarded, stored.unknown, stored.distinct, stored.distinct_among];
        if counts.chain(totals).any(|count| count > MAX_COUNT) || !(0.0..=MAX_COUNT as f64).contains(&stored.seconds) {
            return Err(format!("a count or a time is not between 0 and {MAX_COUNT}"));
        }
        let named = |counts: Counts| counts.into_iter().map(|(name, cases)| (intern(name), cases));
        let failures = stored.failures.into_iter().map(Failure::try_from).collect::<Result<Vec<_>, _>>()?;
        let mut report = Report::new(Home::default());
        (report.cases, report.discarded, report.unknown) = (stored.cases, stored.discarded, stored.unknown);
        (report.distinct, report.distinct_among) = (stored.distinct, stored.distinct_among);
        (report.nodes, report.steps) = (stored.nodes, stored.steps);
        report.elapsed = Duration::from_secs_f64(stored.seconds);
        report.discard_reasons = named(stored.discard_reasons).collect();
        report.unknown_reasons = named(stored.unknown_reasons).collect();
        (report.fired, report.failed) = (named(stored.rules_fired).collect(), named(stored.premises_failed).collect());
        report.counterexample = failures.first().map(|failure| failure.counterexample.clone());
        report.failures = failures;
        Ok(report)
    }
}

/// Far above any real count, and low enough that sums of stored counts cannot overflow.
const MAX_COUNT: u64 = 1 << 44;

impl From<Failure> for StoredFailure {
    fn from(Failure { counterexample, cases, first_case, cause }: Failure) -> Self {
        let Counterexample {
            property,
            claim,
            rules,
            program,
            extension,
            nodes,
            kind,
            explanation,
            call_graph,
            salt,
            ..
        } = counterexample;
        Self {
            first_case,
            cases,
            cause,
            property,
            family: claim.family.to_owned(),
            source: claim.source.to_owned(),
            statement: claim.statement.to_owned(),
            rules,
            program,
            extension: extension.to_owned(),
            nodes,
            kind: kind.to_owned(),
            explanation,
            call_graph,
            salt: format!("{salt:016x}"),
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
        let name = intern(stored.property.split_once('/').map_or("", |(_, name)| name).to_owned());
        let counterexample = Counterexample {
            claim: Claim::new(name, intern(stored.family), intern(stored.source), intern(stored.statement)),
            salt: parse_salt(&stored.salt)?,
            property: stored.property,
            rules: stored.rules,
            program: stored.program,
            extension: intern(stored.extension),
            nodes: stored.nodes,
            kind: intern(stored.kind),
            explanation: stored.explanation,
            call_graph: stored.call_graph,
            cause: stored.cause.clone(),
        };
        Ok(Self { counterexample, cases: stored.cases, first_case: stored.first_case, cause: stored.cause })
    }
}

pub(crate) fn parse_salt(text: &str) -> Result<u64, String> {
    u64::from_str_radix(text, 16).map_err(|_| format!("`salt` must be hexadecimal, not `{text}`"))
}

/// Live reports name rules and reasons by static text, so that counting a case allocates nothing. A stored report's
/// names get the same type by staying in memory, once each, for good.
fn intern(name: String) -> &'static str {
    static NAMES: Mutex<Option<FxHashSet<&'static str>>> = Mutex::new(None);
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let names = names.get_or_insert_default();
    names.get(name.as_str()).copied().unwrap_or_else(|| {
        let name = &*name.leak();
        names.insert(name);
        name
    })
}
