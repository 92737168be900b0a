//! JUnit XML: a suite for each calculus, a test case for each property.

use std::path::Path;
use std::time::Duration;

use gainsay_engine::{Report, Status};
use maud::{Markup, html};

use crate::campaign::{Campaign, Record, Row};
use crate::exit::{Error, Exit};
use crate::output::legal;

/// A property, and its result if it has been started.
pub(crate) struct TestCase<'a> {
    property: &'a str,
    row: Option<&'a Row>,
    is_finished: bool,
}

impl<'a> From<&'a Row> for TestCase<'a> {
    fn from(row: &'a Row) -> Self {
        Self { property: &row.heading.property, row: Some(row), is_finished: true }
    }
}

impl<'a> TestCase<'a> {
    /// One for each property of the campaign's plan, however far it has come.
    pub(crate) fn all_of(campaign: &'a Campaign) -> Vec<Self> {
        let mut rows = campaign.rows();
        let test_case = |property: &'a String| {
            let row = rows.next();
            Self { property, row, is_finished: row.is_some_and(|row| campaign.has_finished(row)) }
        };
        campaign.plan.properties.iter().map(test_case).collect()
    }

    fn calculus(&self) -> &str {
        self.property.split('/').next().unwrap_or_default()
    }

    fn status(&self) -> Status {
        self.row.filter(|_| self.is_finished).map_or(Status::Inconclusive, |row| row.report.status())
    }

    /// What is inconclusive or unfinished is an error, not skipped, since CI systems show what is skipped as a pass.
    fn xml(&self) -> Markup {
        html! {
            testcase classname=(self.calculus()) name=(self.property) time=(seconds(std::slice::from_ref(self))) {
                @if let Some(Row { heading, report, .. }) = self.row {
                    @let Report { cases, discarded, unknown, .. } = report;
                    @let counts = format!("{cases} cases, {discarded} discarded, {unknown} unknown");
                    @let failures: Vec<_> = report.failures().iter().map(|it| it.counterexample.to_string()).collect();
                    @if let Some(counterexample) = &report.counterexample {
                        failure type="refuted" message=(counterexample.kind) { (failures.join("\n\n")) }
                    } @else if !self.is_finished {
                        error type="unfinished" message=(format!("the campaign was stopped after {counts}")) {}
                    } @else if let Some(doubt) = report.doubt() {
                        error type="inconclusive" message={ (doubt) ": " (counts) } { (report.advice().join("\n")) }
                    }
                    system-out {
                        (heading.source) ": " (counts)
                        @if let Some(about) = &heading.about { ", about " (about) }
                    }
                } @else {
                    error type="unfinished" message="the campaign was stopped before this property was started" {}
                }
            }
        }
    }
}

fn seconds(cases: &[TestCase<'_>]) -> String {
    let elapsed: Duration = cases.iter().filter_map(|case| case.row).map(|row| row.report.elapsed).sum();
    format!("{:.3}", elapsed.as_secs_f64())
}

pub(crate) fn write(path: &Path, cases: &[TestCase<'_>]) -> Result<(), Error> {
    let count = |cases: &[TestCase<'_>], status| cases.iter().filter(|case| case.status() == status).count();
    let xml = html! {
        testsuites name="gainsay" tests=(cases.len()) failures=(count(cases, Status::Refuted))
            errors=(count(cases, Status::Inconclusive)) time=(seconds(cases)) {
            @for cases in cases.chunk_by(|one, other| one.calculus() == other.calculus()) {
                "\n"
                testsuite name=(cases[0].calculus()) tests=(cases.len()) failures=(count(cases, Status::Refuted))
                    errors=(count(cases, Status::Inconclusive)) time=(seconds(cases)) {
                    @for case in cases { "\n" (case.xml()) }
                }
            }
        }
    };
    save(path, xml)
}

/// Writes a comparison as one test case. The status is inconclusive if the comparison is.
pub(crate) fn write_comparison(path: &Path, record: &Record) -> Result<Exit, Error> {
    let (calculus, (_, exit)) = (&record.plan.calculus, record.status());
    let (failures, errors) = (u8::from(exit == Exit::Failure), u8::from(exit == Exit::Undecided));
    let doubt = record.doubt().unwrap_or_default();
    let texts: Vec<_> = record.findings().map(|(text, _)| text).collect();
    let xml = html! {
        testsuites name="gainsay" tests="1" failures=(failures) errors=(errors) {
            testsuite name=(calculus) tests="1" failures=(failures) errors=(errors) {
                testcase classname=(calculus) name=(format!("{}/diff", calculus)) {
                    @if failures > 0 { failure type="disagreed" message=(record.summary()) { (texts.join("\n\n")) } }
                    @if errors > 0 { error type="inconclusive" message=(record.summary()) { (doubt) } }
                }
            }
        }
    };
    save(path, xml)?;
    Ok(if exit == Exit::Undecided { exit } else { Exit::Success })
}

fn save(path: &Path, xml: Markup) -> Result<(), Error> {
    let text = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}\n", xml.into_string());
    std::fs::write(path, legal(&text)).map_err(Error::io("write", path))
}
