//! `gainsay test --file`.

use std::ops::RangeInclusive;
use std::path::Path;

use gainsay_engine::{Budget, Doubt, Edition, Property, Run, Suite};

use super::check;
use crate::arguments::Test;
use crate::campaign::Row;
use crate::exit::{Error, Exit};
use crate::load::{self, Loaded, Specification};
use crate::{output, results};

/// The samples for each property of a user's file: fewer for a larger file, down to one at this many bytes.
const SAMPLES_OF_A_FILE: RangeInclusive<u64> = 1..=200;
const BYTES_SAMPLED: u64 = 200_000;

pub(super) fn run(
    suites: &[Suite],
    mut properties: Vec<&Property>,
    (path, specification): (&Path, Option<&Specification>),
    arguments: &Test,
    edition: Edition,
) -> Result<Exit, Error> {
    let suite = load::suite_of(suites, specification, path, arguments.calculus.as_deref())?;
    let suites = load::narrow(suites, specification.filter(|it| it.of_rules_file().is_some()), &[])?;
    let calculus = suite.calculus();
    let Loaded { input, objection } = load::program(calculus, path, specification, &arguments.sources)?;
    properties.retain(|property| property.calculus() == calculus.name() && property.applies_to_files());
    // The case of a lemma may be no program. It then has an extension of its own, and only the lemma can read it.
    let mut extensions = properties.iter().map(|property| property.extension());
    let extension =
        extensions.find(|&own| path.extension().is_some_and(|it| it == own)).unwrap_or(calculus.extension());
    properties.retain(|property| property.extension() == extension);
    if properties.is_empty() {
        return Err(Error::Usage(format!(
            "none of the selected properties is about a user's {} program",
            calculus.name()
        )));
    }
    let mut settings = arguments.search.settings(arguments.rules.rules(suites, &[calculus.name()], edition)?);
    settings.evidence = arguments.evidence;
    let samples =
        (BYTES_SAMPLED / input.text.len().max(1) as u64).clamp(*SAMPLES_OF_A_FILE.start(), *SAMPLES_OF_A_FILE.end());
    let budget = arguments.limit().unwrap_or(Budget::Attempts(samples));
    let test = |&property| {
        let mut run = Run::new(property, &settings);
        Ok(Row::saved(property, run.advance_on(&input.text, budget)?, arguments.results.failures()))
    };
    let verdict = match objection {
        Some(objection) => Err(objection),
        None if extension == calculus.extension() => calculus.check(&input.text, &suite.probe(&settings.rules)).verdict,
        None => Ok(()),
    };
    match verdict.and_then(|()| properties.iter().map(test).collect::<Result<Vec<_>, _>>()) {
        Ok(rows) => {
            let rows = that_apply(rows, &arguments.selectors);
            let exit = results::show(&rows, Some(settings.seed), &settings.rules, &arguments.results)?;
            results::show_gaps(calculus, Some(&input.text), &arguments.results).map(|()| exit)
        }
        Err(diagnostic) => check::refuse(&input, &diagnostic, Some(settings.seed), arguments.results.json),
    }
}

/// Leaves out, with a note, each property that says nothing of the program, unless the user named it or that would
/// leave none. A program with no corecursion is not inconclusive about productivity: the claim is not about it.
fn that_apply(rows: Vec<Row>, selectors: &[String]) -> Vec<Row> {
    let applies = |row: &Row| why_not_about(row).is_none() || selectors.contains(&row.heading.property);
    let (kept, others): (Vec<_>, Vec<_>) = rows.into_iter().partition(applies);
    if kept.is_empty() {
        return others;
    }
    for row in &others {
        let reason = why_not_about(row).unwrap_or_default();
        output::note(format_args!("note: {} does not apply: {reason}", row.heading.property));
    }
    kept
}

fn why_not_about(Row { report, .. }: &Row) -> Option<String> {
    if report.discarded == report.attempts() {
        Some(report.discard_reasons().map(|(reason, _)| reason).collect::<Vec<_>>().join(", "))
    } else {
        (report.doubt() == Some(Doubt::Vacuous)).then(|| "the program takes no step".to_owned())
    }
}
