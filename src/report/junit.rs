//! JUnit XML: a suite for each calculus, a test case for each property.

use std::path::Path;

use gainsay_engine::Status;
use maud::{Markup, PreEscaped, html};

use super::legal;
use crate::exit::Error;
use crate::results::Row;

pub(crate) fn write(path: &Path, rows: &[Row]) -> Result<(), Error> {
    let count = |rows: &[Row], status| rows.iter().filter(|row| row.report.status() == status).count();
    let seconds = |rows: &[Row]| format!("{:.3}", rows.iter().map(|row| row.report.elapsed.as_secs_f64()).sum::<f64>());
    let xml = html! {
        (PreEscaped("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"))
        testsuites name="gainsay" tests=(rows.len()) failures=(count(rows, Status::Refuted))
            errors=(count(rows, Status::Inconclusive)) time=(seconds(rows)) {
            @for rows in rows.chunk_by(|one, other| one.heading.calculus == other.heading.calculus) {
                "\n"
                testsuite name=(rows[0].heading.calculus) tests=(rows.len()) failures=(count(rows, Status::Refuted))
                    errors=(count(rows, Status::Inconclusive)) time=(seconds(rows)) {
                    @for row in rows { "\n" (test_case(row)) }
                }
            }
        }
        "\n"
    };
    std::fs::write(path, legal(&xml.into_string())).map_err(Error::io("write", path))
}

/// An inconclusive property is an error, not skipped, since CI systems show what is skipped as a pass.
fn test_case(Row { heading, report, .. }: &Row) -> Markup {
    let counts = format!("{} cases, {} discarded, {} unknown", report.cases, report.discarded, report.unknown);
    let failures: Vec<_> = report.failures().iter().map(|failure| failure.counterexample.to_string()).collect();
    html! {
        testcase classname=(heading.calculus) name=(heading.property) time=(format!("{:.3}", report.elapsed.as_secs_f64())) {
            @if let Some(counterexample) = &report.counterexample {
                failure type="refuted" message=(counterexample.kind) { (failures.join("\n\n")) }
            } @else if report.status() == Status::Inconclusive {
                error type="inconclusive" message=(counts) {}
            }
            system-out { (heading.source) ": " (counts) }
        }
    }
}
