//! The page: one file, with no script and nothing to fetch.

use gainsay_engine::call_graph_svg;
use gainsay_engine::{Evidence, Status};
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::charts;
use super::contents::{Contents, Exhibit};
use crate::campaign::scoreboard::Scoreboard;
use crate::campaign::{Campaign, Row};
use crate::output::legal;
use crate::results;

const STYLE: &str = include_str!("style.css");

pub(crate) fn html(Contents { campaign, comparison, findings, exhibits, gaps, scoreboard }: &Contents<'_>) -> String {
    let all_exhibits: Vec<_> = findings.iter().chain(exhibits).collect();
    let exhibits_title = if findings.is_empty() { "Counterexamples" } else { "Other counterexamples" };
    let has_suspects = campaign.is_some_and(|campaign| campaign.rows().any(|row| row.suspect().is_some()));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { "Gainsay report" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { "Gainsay report" }
                nav {
                    @if !findings.is_empty() { a href="#findings" { "Findings" } }
                    @if campaign.is_some() { a href="#theorems" { "Theorems" } }
                    @if !exhibits.is_empty() { a href="#counterexamples" { (exhibits_title) } }
                    @if has_suspects { a href="#suspects" { "Suspects" } }
                    @if campaign.is_some() { a href="#exercised" { "What was exercised" } }
                    @if !gaps.is_empty() { a href="#never-generated" { "What was never generated" } }
                    @if scoreboard.is_some() { a href="#mutants" { "Mutants" } }
                }
                @if let Some(record) = comparison { (super::comparison::section(record)) }
                @if !findings.is_empty() {
                    h2 #findings { "Findings" }
                    @for (number, finding) in findings.iter().enumerate() { (counterexample(number, finding)) }
                }
                @if let Some(campaign) = campaign { (theorems(campaign, &all_exhibits)) }
                @if !exhibits.is_empty() {
                    h2 #counterexamples { (exhibits_title) }
                    @for (number, exhibit) in (findings.len()..).zip(exhibits) { (counterexample(number, exhibit)) }
                }
                @if let Some(campaign) = campaign.filter(|_| has_suspects) { (suspects(campaign)) }
                @if let Some(campaign) = campaign {
                    h2 #exercised { "What was exercised" }
                    @for (place, row) in campaign.rows().enumerate() { (exercised(place, row, status(campaign, row))) }
                }
                @if !gaps.is_empty() { (never_generated(gaps)) }
                @if let Some(scoreboard) = scoreboard { (mutants(scoreboard)) }
            }
        }
    };
    legal(&page.into_string())
}

fn status(campaign: &Campaign, row: &Row) -> &'static str {
    if campaign.has_finished(row) { row.report.status().name() } else { "unfinished" }
}

fn theorems(campaign: &Campaign, exhibits: &[&Exhibit]) -> Markup {
    let Campaign { plan, finished, results, .. } = campaign;
    let parts = plan.parts().into_iter().filter(|(name, value)| *name != "properties" && value != "none");
    html! {
        h2 #theorems { "Theorems" }
        p.summary { (results::status_counts(campaign.rows().filter(|row| campaign.has_finished(row)))) }
        @if !finished {
            @let (started, all) = (results.len(), plan.properties.len());
            p.warning { "This campaign is not finished. It has started " (started) " of " (all) " properties." }
        }
        dl.plan {
            @for (name, value) in parts {
                div { dt { (name) } dd { (value) } }
            }
            @if plan.shard.count() > 1 { div { dt { "shard" } dd { (plan.shard.to_string()) } } }
        }
        div.scroll { table.results {
            thead { tr {
                th { "property" } th { "status" } th.wide { "source" } th.number { "cases" }
                @for title in ["discarded", "unknown", "nodes", "seconds"] { th.number.wide { (title) } }
            } }
            @for (number, row) in campaign.rows().enumerate() {
                @let Row { heading, report, .. } = row;
                @let shown = exhibits.iter().position(|exhibit| exhibit.property == heading.property);
                tr {
                    td { a href=(format!("#property-{number}")) title=(heading.statement) { (heading.property) } }
                    td class=(status(campaign, row)) {
                        @match shown.filter(|_| report.status() == Status::Refuted) {
                            Some(shown) => a href=(format!("#counterexample-{shown}")) { "refuted" },
                            None => (status(campaign, row)),
                        }
                    }
                    td.wide { (heading.source) }
                    td.number { (report.cases) }
                    @let counts = [report.discarded, report.unknown, report.median_nodes() as u64];
                    @for count in counts { td.number.wide { (count) } }
                    td.number.wide { (format!("{:.1}", report.elapsed.as_secs_f64())) }
                }
            }
        } }
    }
}

fn counterexample(number: usize, exhibit: &Exhibit) -> Markup {
    html! {
        article id=(format!("counterexample-{number}")) {
            h3.refuted { (exhibit.title) }
            dl {
                @for (name, value) in &exhibit.about { dt { (name) } dd { (value) } }
            }
            pre.program { (exhibit.program.trim_end()) }
            pre { (exhibit.explanation.trim_end()) }
            @if let Some(dot) = &exhibit.call_graph {
                figure.graph {
                    figcaption { "The call graph. The cycle of a loop is red, and is dashed where it leaves its block. \
                        A matrix to which the size-change criterion objects is marked with !" }
                    div.scroll {
                        @if let Some(svg) = call_graph_svg(dot, number) { (maud::PreEscaped(svg)) } @else { pre { (dot) } }
                    }
                }
            }
        }
    }
}

fn suspects(campaign: &Campaign) -> Markup {
    html! {
        h2 #suspects { "Suspects" }
        @for row in campaign.rows() {
            @if let Some((suspect, meaning)) = row.suspect() {
                article {
                    h3 { (row.heading.property) ": " (suspect.reason) }
                    pre.program { (suspect.program.trim_end()) }
                    @if suspect.explanation.is_some() { pre { (meaning) } } @else { p { (meaning) } }
                }
            }
        }
    }
}

fn never_generated(gaps: &[(&str, Vec<String>)]) -> Markup {
    html! {
        h2 #never-generated { "What was never generated" }
        p { "The checker admits these forms in these slots, and the generator's rules did not build them. \
            Only edited programs have them." }
        @for (calculus, forms) in gaps {
            details {
                summary { (calculus) ": " (forms.len()) }
                ul { @for form in forms { li { (form) } } }
            }
        }
    }
}

fn exercised(number: usize, Row { heading, report, .. }: &Row, status: &str) -> Markup {
    let (tried, advice) = (report.attempts(), report.advice().join(" "));
    let failed: Vec<_> = report.premises_failed().filter(|&(_, cases)| cases > 0).collect();
    let percent = |share: f64| format!("{:.1}%", 100.0 * share);
    html! {
        details {
            summary { (heading.property) " " span class=(status) { (status) } }
            p id=(format!("property-{number}")) { (heading.statement) " (" (heading.source) ")" }
            @if let Some(about) = &heading.about { p { "It is about " (about) "." } }
            @if let Some(doubt) = report.doubt() { p.warning { "It is not a pass, because " (doubt) ". " (advice) } }
            p {
                (report.cases) " cases, " (report.discarded) " discarded and " (report.unknown) " unknown. "
                (percent(report.distinct_share())) " are distinct, and "
                (percent(report.stepped_share())) " take a step."
            }
            div.charts {
                (charts::histogram("Cases by nodes", report.sizes()))
                (charts::histogram("Cases by steps", report.step_counts()))
                (charts::bars("Rules fired", report.rules_fired(), report.cases))
                div {
                    @if !failed.is_empty() { (charts::bars("Premises failed", failed, tried)) }
                    @if tried > report.cases {
                        (charts::bars("Not decided", report.discard_reasons().chain(report.unknown_reasons()), tried))
                    }
                }
            }
        }
    }
}

fn mutants(board: &Scoreboard) -> Markup {
    let Scoreboard { seed, results, refuted_at_baseline, .. } = board;
    let or_dash = |value: Option<String>| value.unwrap_or_else(|| "–".to_owned());
    html! {
        h2 #mutants { "Mutants" }
        p { "The hunts were made " (board.method()) "." }
        @if !refuted_at_baseline.is_empty() {
            p.warning { "These fail with nothing flipped: " (refuted_at_baseline.join(", ")) }
        }
        (charts::buckets(results))
        details {
            summary { "Each switch, from seed " (seed) }
            div.scroll { table.results {
                thead { tr {
                    th { "switch" } th.wide { "refutes" } th.wide { "evidence" } th.number { "found" }
                    th.number { "seconds" } th.number.wide { "cases" } th.number.wide { "nodes" }
                } }
                @for score in results {
                    tr {
                        td { (score.switch) }
                        td.wide { (or_dash(score.property.clone())) }
                        td.wide { (score.evidence.map_or("–", Evidence::name)) }
                        td.number.refuted[score.found < score.trials] { (score.found) "/" (score.trials) }
                        td.number { (or_dash(score.median_seconds.map(|seconds| format!("{seconds:.2}")))) }
                        td.number.wide { (or_dash(score.median_cases.map(|cases| cases.to_string()))) }
                        td.number.wide { (or_dash(score.counterexample_nodes.map(|nodes| nodes.to_string()))) }
                    }
                }
            } }
        }
    }
}
