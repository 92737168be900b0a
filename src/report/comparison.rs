//! The results of `gainsay diff` on the page.

use maud::{Markup, html};

use crate::campaign::Record;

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
