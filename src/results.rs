//! The results of testing properties: saved, then shown as a table or as JSON.

use std::path::{Path, PathBuf};

use gainsay_engine::{Counterexample, Failure, Property, Report, Rules, Status};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::arguments::ResultFlags;
use crate::exit::{Error, Exit};
use crate::table::Table;
use crate::{output, report};

/// One property's result.
#[derive(Serialize, Deserialize)]
pub(crate) struct Row {
    pub(crate) heading: Heading,
    pub(crate) report: Report,
    /// Where each of the report's failures is saved, as far as this process has tried to save them.
    #[serde(skip)]
    pub(crate) folders: Vec<Option<PathBuf>>,
}

/// What results say of a property, so that they can be shown without it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Heading {
    pub(crate) property: String,
    pub(crate) calculus: String,
    pub(crate) family: String,
    pub(crate) source: String,
    pub(crate) statement: String,
}

impl Row {
    pub(crate) fn new(property: &Property, report: &Report) -> Self {
        let claim = property.claim();
        let heading = Heading {
            property: property.name(),
            calculus: property.calculus().to_owned(),
            family: claim.family.to_owned(),
            source: claim.source.to_owned(),
            statement: claim.statement.to_owned(),
        };
        Self { heading, report: report.summary(), folders: Vec::new() }
    }

    /// The row for `report`, whose failures are saved in `out`.
    pub(crate) fn saved(property: &Property, report: &Report, out: &Path) -> Self {
        let mut row = Self::new(property, report);
        row.save(out);
        row
    }

    /// Saves in `out` the failures that are new.
    pub(crate) fn save(&mut self, out: &Path) {
        let new = self.report.failures().iter().skip(self.folders.len());
        self.folders.extend(new.map(|failure| save(&failure.counterexample, out)));
    }

    fn failures(&self) -> impl Iterator<Item = (&Failure, Option<&Path>)> {
        self.report.failures().iter().zip(self.folders.iter().map(Option::as_deref))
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
pub(crate) fn show(rows: &[Row], seed: Option<u64>, rules: &Rules, flags: &ResultFlags) -> Result<Exit, Error> {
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
        output::line(format_args!("\n{} ({})", status_counts(rows.iter()), self::flags(rules, seed)))?;
    }
    flags.junit.iter().try_for_each(|path| report::write_junit(path, rows))?;
    Ok(Exit::of_all(rows.iter().map(|row| row.report.status().into())))
}

fn table(rows: &[Row]) -> Table {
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

/// Why cases were not decided, and if `verbose`, what the others exercised.
fn details(Row { heading, report, .. }: &Row, verbose: bool) -> String {
    let mut lines = vec![format!("{} ({}): {}", heading.property, heading.source, report.status().name())];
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
fn show_counterexamples(rows: &[Row], all: bool) -> Result<(), Error> {
    let mut failures: Vec<_> = rows.iter().flat_map(|row| row.failures().map(move |failure| (row, failure))).collect();
    if !all {
        failures.sort_by_key(|(_, (failure, _))| failure.counterexample.nodes);
    }
    let (mut shown, mut others) = (Vec::new(), Vec::new());
    for (row, (Failure { counterexample, cases, .. }, folder)) in failures {
        if all || !shown.contains(&&row.heading.calculus) {
            shown.push(&row.heading.calculus);
            let text = counterexample.to_string();
            let (title, rest) = text.split_once('\n').unwrap_or((&text, ""));
            output::line(format_args!("\n{}\n{rest}", output::paint(output::BAD, title)))?;
            if *cases > 1 {
                output::line(format_args!("\n{cases} cases have this cause."))?;
            }
            folder.iter().try_for_each(|folder| output::line(format_args!("\nSaved in {}", folder.display())))?;
        } else if let Some(folder) = folder {
            let count = if *cases > 1 { format!(", {cases} cases") } else { String::new() };
            others.push(format!("  {} ({}{count})", folder.display(), counterexample.kind));
        }
    }
    if others.is_empty() { Ok(()) } else { output::line(format_args!("\nAlso saved:\n{}", others.join("\n"))) }
}

/// Such as `12 held, 1 refuted`.
pub(crate) fn status_counts<'a>(rows: impl Iterator<Item = &'a Row> + Clone) -> String {
    let count = |status: Status| {
        let rows = rows.clone().filter(|row| row.report.status() == status).count();
        (rows > 0).then(|| format!("{rows} {}", status.name()))
    };
    [Status::Held, Status::Refuted, Status::Inconclusive].into_iter().filter_map(count).collect::<Vec<_>>().join(", ")
}

/// The flags that ask for `rules` and `seed`.
pub(crate) fn flags(rules: &Rules, seed: Option<u64>) -> String {
    let mut flags = vec![format!("--rules {}", rules.edition().name())];
    flags.extend(rules.flipped().iter().map(|switch| format!("--switch {switch}")));
    flags.extend(seed.map(|seed| format!("--seed {seed}")));
    flags.join(" ")
}

fn to_json(row: &Row) -> Value {
    let Row { heading, report, .. } = row;
    let counts = |counts: &mut dyn Iterator<Item = (&str, u64)>| counts.collect::<Value>();
    let (counterexample, folder) = (report.counterexample.as_ref(), row.failures().next().and_then(|(_, it)| it));
    let failure = |(Failure { counterexample, cases, first_case, .. }, folder): (&Failure, Option<&Path>)| {
        json!({
            "kind": counterexample.kind,
            "blamed": counterexample.blamed(),
            "cases": cases,
            "first_case": first_case,
            "counterexample": folder.map(Path::to_string_lossy),
            "counterexample_nodes": counterexample.nodes,
            "program": counterexample.program,
        })
    };
    json!({
        "property": heading.property,
        "calculus": heading.calculus,
        "family": heading.family,
        "source": heading.source,
        "status": report.status().name(),
        "cases": report.cases,
        "discarded": report.discarded,
        "unknown": report.unknown,
        "seconds": report.elapsed.as_secs_f64(),
        "median_nodes": report.median_nodes(),
        "counterexample": folder.map(Path::to_string_lossy),
        "counterexample_nodes": counterexample.map(|counterexample| counterexample.nodes),
        "kind": counterexample.map(|counterexample| counterexample.kind),
        "program": counterexample.map(|counterexample| &counterexample.program),
        "explanation": counterexample.map(|counterexample| &counterexample.explanation),
        "failures": row.failures().map(failure).collect::<Value>(),
        "median_steps": report.median_steps(),
        "stepped_share": report.stepped_share(),
        "distinct_share": report.distinct_share(),
        "discard_reasons": counts(&mut report.discard_reasons()),
        "unknown_reasons": counts(&mut report.unknown_reasons()),
        "rules_fired": counts(&mut report.rules_fired()),
        "premises_failed": counts(&mut report.premises_failed()),
    })
}
