//! Results for a terminal.

use std::fmt::Write;

use gainsay_engine::{Failure, SavedFailure, Status};

use super::findings::{Finding, findings};
use crate::arguments::ResultFlags;
use crate::campaign::Row;
use crate::exit::Error;
use crate::output;
use crate::table::Table;

/// Prints the rows. `to_repeat` has the flags that would give them again.
pub(super) fn show(rows: &[Row], to_repeat: &str, flags: &ResultFlags) -> Result<(), Error> {
    let findings = if flags.leads_with_findings { findings(rows) } else { Vec::new() };
    for (index, finding) in findings.iter().enumerate() {
        let title = format!("Finding {} of {}: {}", index + 1, findings.len(), finding.title());
        output::line(format_args!("{}\n{}\n", output::paint(output::BAD, &title), describe(finding)))?;
    }
    let overview = super::overview::table(rows).filter(|_| !flags.verbose && !flags.is_of_a_selection);
    let listed: Vec<_> = rows.iter().filter(|row| overview.is_none() || row.report.status() != Status::Held).collect();
    let listing = (!listed.is_empty()).then(|| table(&listed));
    output::line(overview.iter().chain(&listing).map(Table::to_string).collect::<Vec<_>>().join("\n\n"))?;
    subjects(rows).map_or(Ok(()), output::line)?;
    for row in rows.iter().filter(|row| flags.verbose || row.report.status() == Status::Inconclusive) {
        output::line(format_args!("\n{}", details(row, flags.verbose)))?;
    }
    if flags.verbose || !flags.leads_with_findings {
        show_counterexamples(rows, flags.verbose)?;
    }
    show_suspects(rows)?;
    output::line(format_args!("\n{} ({to_repeat})", status_counts(rows.iter())))?;
    sizes_of_held(rows).map_or(Ok(()), output::line)?;
    overview.map_or(Ok(()), |_| {
        output::line("--verbose, or a selector such as `mugda` or `erasure`, gives a row for each property.")
    })
}

/// Such as `12 held, 1 refuted`.
pub(crate) fn status_counts<'a>(rows: impl Iterator<Item = &'a Row> + Clone) -> String {
    let count = |status: Status| {
        let rows = rows.clone().filter(|row| row.report.status() == status).count();
        (rows > 0).then(|| format!("{rows} {}", status.name()))
    };
    [Status::Held, Status::Refuted, Status::Inconclusive].into_iter().filter_map(count).collect::<Vec<_>>().join(", ")
}

fn describe(finding: &Finding<'_>) -> String {
    let shown = &finding.shown.counterexample;
    let mut text = format!("Grade: {}\nRepair: {}\nRefutes:\n", finding.grade(), finding.repair());
    for counterexample in &finding.refuted {
        let claim = counterexample.claim;
        let _ = writeln!(text, "  {} ({}): {}", counterexample.property, claim.source, claim.statement);
        if let Some(about) = claim.about {
            let _ = writeln!(text, "    It is about {about}.");
        }
    }
    for line in shown.program.lines() {
        text += format!("\n    {line}").trim_end_matches(' ');
    }
    let _ = write!(text, "\n\n{}", shown.explanation.trim_end());
    if let Some(folder) = finding.folder {
        let _ = write!(text, "\n\n{}", SavedFailure::whereabouts(folder));
    }
    text
}

/// What the claims are about, where that was chosen for the user.
fn subjects(rows: &[Row]) -> Option<String> {
    let mut groups: Vec<(&str, Vec<&str>)> = Vec::new();
    for Row { heading, .. } in rows {
        let Some(about) = heading.about.as_deref() else { continue };
        match groups.iter_mut().find(|(known, _)| *known == about) {
            Some((_, properties)) => properties.push(&heading.property),
            None => groups.push((about, vec![&heading.property])),
        }
    }
    let line = |(about, properties): (&str, Vec<&str>)| {
        format!("\n{} {} about {about}.", properties.join(", "), if properties.len() == 1 { "is" } else { "are" })
    };
    (!groups.is_empty()).then(|| groups.into_iter().map(line).collect())
}

/// A pass says nothing of cases larger than those that were tried, so it says how large they were.
fn sizes_of_held(rows: &[Row]) -> Option<String> {
    let held = || rows.iter().map(|row| &row.report).filter(|report| report.status() == Status::Held);
    let least = held().map(|report| report.median_nodes()).min()?;
    let most = held().map(|report| report.median_nodes()).max()?;
    let largest = held().map(|report| report.largest_nodes()).max()?;
    let median = if least == most { least.to_string() } else { format!("{least} to {most}") };
    Some(format!("What held was tested on cases with a median of {median} nodes, and at most {largest}."))
}

fn table(rows: &[&Row]) -> Table {
    let mut table =
        Table::new(&["property", "family", "status"], &["cases", "discarded", "unknown", "nodes", "seconds"]);
    for Row { heading, report, .. } in rows {
        let status = match report.status() {
            Status::Refuted => "REFUTED",
            status => status.name(),
        };
        table.row(&[
            &heading.property,
            &heading.family,
            &status,
            &report.cases,
            &report.discarded,
            &report.unknown,
            &report.median_nodes(),
            &format!("{:.1}", report.elapsed.as_secs_f64()),
        ]);
    }
    table
}

/// Why the run is inconclusive, what its cases were like, and if `verbose`, what they exercised.
fn details(Row { heading, report, .. }: &Row, verbose: bool) -> String {
    let because = report.doubt().map(|doubt| format!(", because {doubt}")).unwrap_or_default();
    let mut lines = vec![format!("{} ({}): {}{because}", heading.property, heading.source, report.status().name())];
    lines.extend(report.advice().iter().map(|sentence| format!("  {sentence}")));
    let mut list = |title: &str, items: Vec<String>| {
        if !items.is_empty() {
            lines.push(format!("  {title}: {}", items.join(", ")));
        }
    };
    let counted = |(name, cases): (&str, u64)| (cases > 0).then(|| format!("{name} ({cases})"));
    list("discarded", report.discard_reasons().filter_map(counted).collect());
    list("unknown", report.unknown_reasons().filter_map(counted).collect());
    if report.cases > 0 {
        let cases = [
            format!("median {} nodes", report.median_nodes()),
            format!("{:.1}% distinct", 100.0 * report.distinct_share()),
            format!("{:.1}% take a step", 100.0 * report.stepped_share()),
            format!("median {} steps", report.median_steps()),
        ];
        list("cases", cases.into());
    }
    if verbose {
        list("undecided, by rule", report.undecided_by_rule().filter_map(counted).collect());
        list("premises failed", report.premises_failed().filter_map(counted).collect());
        list("rules never fired", report.rules_never_fired().into_iter().map(str::to_owned).collect());
    }
    lines.join("\n")
}

/// The suspects of the properties that are not refuted.
fn show_suspects(rows: &[Row]) -> Result<(), Error> {
    for row in rows {
        let Some((suspect, meaning)) = row.suspect() else { continue };
        let program: Vec<_> = suspect.program.lines().map(|line| format!("    {line}").trim_end().to_owned()).collect();
        let title = format!("{} has a suspect: {}", row.heading.property, suspect.reason);
        output::line(format_args!("\n{title}\n\n{}\n\n{meaning}", program.join("\n")))?;
    }
    Ok(())
}

/// The smallest counterexample of each calculus, or all of them, and then where the rest are.
fn show_counterexamples(rows: &[Row], all: bool) -> Result<(), Error> {
    let mut failures: Vec<_> = rows.iter().flat_map(|row| row.failures().map(move |failure| (row, failure))).collect();
    if !all {
        failures.sort_by_key(|(_, (failure, _))| failure.counterexample.nodes);
    }
    let mut shown = Vec::new();
    let mut others = Vec::new();
    for (row, (Failure { counterexample, cases, .. }, folder)) in failures {
        if all || !shown.contains(&&row.heading.calculus) {
            shown.push(&row.heading.calculus);
            let text = counterexample.to_string();
            let (title, rest) = text.split_once('\n').unwrap_or((&text, ""));
            output::line(format_args!("\n{}\n{rest}", output::paint(output::BAD, title)))?;
            if *cases > 1 {
                output::line(format_args!("\n{cases} cases have this cause."))?;
            }
            if let Some(folder) = folder {
                output::line(format_args!("\n{}", SavedFailure::whereabouts(folder)))?;
            }
        } else if let Some(folder) = folder {
            let count = if *cases > 1 { format!(", {cases} cases") } else { String::new() };
            others.push(format!("  {} ({}{count})", folder.display(), counterexample.kind));
        }
    }
    if others.is_empty() { Ok(()) } else { output::line(format_args!("\nAlso saved:\n{}", others.join("\n"))) }
}
