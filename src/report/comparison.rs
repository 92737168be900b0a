//! The results of `gainsay diff`, on the page and as JUnit XML.

use std::path::Path;

use maud::{Markup, PreEscaped, html};

use super::legal;
use crate::diff::Record;
use crate::exit::{Error, Exit};

pub(super) fn section(record: &Record) -> Markup {
    html! {
        h2 #comparison { "Comparison" }
        p.summary { (record.summary()) }
        @if let Some(doubt) = record.doubt() { p { "Inconclusive: " (doubt) } }
        div.scroll { table.results {
            thead { tr { th { "outcome" } th { "cause" } th.number { "programs" } } }
            @for (outcome, cause, count) in record.outcomes() {
                tr { td { (outcome) } td { (cause) } td.number { (count) } }
            }
        } }
        @for (text, history) in record.findings() { p { (text.lines().next().unwrap_or_default()) ". " (history) } }
    }
}

/// Writes one test case. The status is inconclusive if the comparison is.
pub(crate) fn write_junit(path: &Path, record: &Record) -> Result<Exit, Error> {
    let (_, exit) = record.status();
    let (failures, errors) = (u8::from(exit == Exit::Failure), u8::from(exit == Exit::Undecided));
    let texts: Vec<_> = record.findings().map(|(text, _)| text).collect();
    let xml = html! {
        (PreEscaped("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"))
        testsuites name="gainsay" tests="1" failures=(failures) errors=(errors) {
            testsuite name=(record.calculus()) tests="1" failures=(failures) errors=(errors) {
                testcase classname=(record.calculus()) name=(format!("{}/diff", record.calculus())) {
                    @if failures > 0 { failure type="disagreed" message=(record.summary()) { (texts.join("\n\n")) } }
                    @if errors > 0 { error type="inconclusive" message=(record.summary()) { (record.doubt().unwrap_or_default()) } }
                }
            }
        }
        "\n"
    };
    std::fs::write(path, legal(&xml.into_string())).map_err(Error::io("write", path))?;
    Ok(if exit == Exit::Undecided { exit } else { Exit::Success })
}
