//! The results of testing properties: saved, then shown as a table or as JSON.

use std::path::{Path, PathBuf};

use gainsay_engine::{Counterexample, Property, Report, Rules, Status};
use serde_json::{Value, json};

use crate::arguments::ResultFlags;
use crate::exit::{Error, Exit};
use crate::output;
use crate::table::Table;

/// One property's result.
pub(crate) struct Row<'a> {
    pub(crate) property: &'a Property,
    pub(crate) report: Report,
    /// Where its failure is saved.
    pub(crate) folder: Option<PathBuf>,
}

impl<'a> Row<'a> {
    /// The row for `report`, whose counterexample, if any, is saved in `out`.
    pub(crate) fn saved(property: &'a Property, report: &Report, out: &Path) -> Self {
        let folder = report.counterexample.as_ref().and_then(|counterexample| save(counterexample, out));
        Self { property, report: report.clone(), folder }
    }
}

/// Saves a failure. If that fails, prints it whole, so that it is not lost.
pub(crate) fn save(counterexample: &Counterexample, out: &Path) -> Option<PathBuf> {
    if counterexample.program.is_empty() {
        output::note(format_args!("warning: this failure has no program to save\n{counterexample}\n"));
        return None;
    }
    let lost = |error| output::note(format_args!("error: cannot save this failure: {error}\n{counterexample}\n"));
    counterexample.save(out).map_err(lost).ok()
}

/// Prints the rows, and gives the exit status that they call for.
pub(crate) fn show(rows: &[Row<'_>], seed: Option<u64>, rules: &Rules, flags: &ResultFlags) -> Result<Exit, Error> {
    if flags.json {
        let results: Vec<_> = rows.iter().map(to_json).collect();
        let (edition, switches) = (rules.edition().name(), rules.flipped());
        output::json([json!({ "seed": seed, "rules": edition, "switches": switches, "results": results })])?;
    } else {
        output::line(table(rows))?;
        for row in rows.iter().filter(|row| flags.verbose || row.report.status() == Status::Inconclusive) {
            output::line(format_args!("\n{}", details(row, flags.verbose)))?;
        }
        show_counterexamples(rows, flags.verbose || flags.every_counterexample)?;
        output::line(format_args!("\n{}", summary(rows, seed, rules)))?;
    }
    Ok(Exit::of_all(rows.iter().map(|row| row.report.status().into())))
}

fn table(rows: &[Row<'_>]) -> Table {
    let mut table =
        Table::new(&["property", "family", "status"], &["cases", "discarded", "unknown", "nodes", "seconds"]);
    for Row { property, report, .. } in rows {
        let status = match report.status() {
            Status::Refuted => "REFUTED",
            status => status.name(),
        };
        table.row(&[
            &property.name(),
            &property.claim().family,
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

/// Why cases were not decided, and if `verbose`, what the others exercised.
fn details(Row { property, report, .. }: &Row<'_>, verbose: bool) -> String {
    let mut lines = vec![format!("{} ({}): {}", property.name(), property.claim().source, report.status().name())];
    let mut list = |title: &str, items: Vec<String>| {
        if !items.is_empty() {
            lines.push(format!("  {title}: {}", items.join(", ")));
        }
    };
    let counted = |(name, cases): (&str, u64)| (cases > 0).then(|| format!("{name} ({cases})"));
    list("discarded", report.discard_reasons().filter_map(counted).collect());
    list("unknown", report.unknown_reasons().filter_map(counted).collect());
    if verbose {
        let cases = [
            format!("{:.1}% distinct", 100.0 * report.distinct_share()),
            format!("{:.1}% take a step", 100.0 * report.stepped_share()),
            format!("median {} steps", report.median_steps()),
        ];
        list("cases", cases.into());
        list("premises failed", report.premises_failed().filter_map(counted).collect());
        list("rules never fired", report.rules_never_fired().into_iter().map(str::to_owned).collect());
    }
    lines.join("\n")
}

/// The smallest counterexample of each calculus, or all of them, and then where the rest are.
fn show_counterexamples(rows: &[Row<'_>], all: bool) -> Result<(), Error> {
    let mut failures: Vec<_> = rows.iter().filter_map(|row| Some((row, row.report.counterexample.as_ref()?))).collect();
    if !all {
        failures.sort_by_key(|(_, counterexample)| counterexample.nodes);
    }
    let (mut shown, mut others) = (Vec::new(), Vec::new());
    for (row, counterexample) in failures {
        if all || !shown.contains(&row.property.calculus()) {
            shown.push(row.property.calculus());
            show_counterexample(counterexample, row.folder.as_deref())?;
        } else if let Some(folder) = &row.folder {
            others.push(format!("  {} ({})", folder.display(), counterexample.kind));
        }
    }
    if others.is_empty() { Ok(()) } else { output::line(format_args!("\nAlso saved:\n{}", others.join("\n"))) }
}

fn show_counterexample(counterexample: &Counterexample, folder: Option<&Path>) -> Result<(), Error> {
    output::line(format_args!("\n{counterexample}"))?;
    folder.map_or(Ok(()), |folder| output::line(format_args!("\nSaved in {}", folder.display())))
}

fn summary(rows: &[Row<'_>], seed: Option<u64>, rules: &Rules) -> String {
    let count = |status: Status| {
        let rows = rows.iter().filter(|row| row.report.status() == status).count();
        (rows > 0).then(|| format!("{rows} {}", status.name()))
    };
    let counts: Vec<_> = [Status::Held, Status::Refuted, Status::Inconclusive].into_iter().filter_map(count).collect();
    let mut flags = vec![format!("--rules {}", rules.edition().name())];
    flags.extend(rules.flipped().iter().map(|switch| format!("--switch {switch}")));
    flags.extend(seed.map(|seed| format!("--seed {seed}")));
    format!("{} ({})", counts.join(", "), flags.join(" "))
}

fn to_json(Row { property, report, folder }: &Row<'_>) -> Value {
    let counts = |counts: &mut dyn Iterator<Item = (&str, u64)>| counts.collect::<Value>();
    let counterexample = report.counterexample.as_ref();
    json!({
        "property": property.name(),
        "calculus": property.calculus(),
        "family": property.claim().family,
        "source": property.claim().source,
        "status": report.status().name(),
        "cases": report.cases,
        "discarded": report.discarded,
        "unknown": report.unknown,
        "seconds": report.elapsed.as_secs_f64(),
        "median_nodes": report.median_nodes(),
        "counterexample": folder.as_ref().map(|folder| folder.to_string_lossy()),
        "counterexample_nodes": counterexample.map(|counterexample| counterexample.nodes),
        "kind": counterexample.map(|counterexample| counterexample.kind),
        "program": counterexample.map(|counterexample| &counterexample.program),
        "explanation": counterexample.map(|counterexample| &counterexample.explanation),
        "median_steps": report.median_steps(),
        "stepped_share": report.stepped_share(),
        "distinct_share": report.distinct_share(),
        "discard_reasons": counts(&mut report.discard_reasons()),
        "unknown_reasons": counts(&mut report.unknown_reasons()),
        "rules_fired": counts(&mut report.rules_fired()),
        "premises_failed": counts(&mut report.premises_failed()),
    })
}
