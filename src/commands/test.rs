//! `gainsay test` and `gainsay audit`.

use std::ops::RangeInclusive;
use std::path::Path;

use gainsay_engine::{Budget, Edition, Hunt, Property, Run, Settings, Suite};

use super::check;
use crate::arguments::Test;
use crate::exit::{Error, Exit};
use crate::input;
use crate::load::{self, Loaded, Specification};
use crate::progress::Progress;
use crate::results::{self, Row};
use crate::{output, select};

/// The cases that the properties share when no budget is given, and the fewest and most for each: about half a minute
/// for them all. A count, not a time, so that a seed fixes the results.
const DEFAULT_CASES: u64 = 160_000;
const DEFAULT_SHARE: RangeInclusive<u64> = 1000..=20_000;

/// The cases for each property under a switch that nothing has refuted yet: a green table would say that its premise is not needed.
const CASES_FOR_A_SWITCH: u64 = 100_000;

/// How many times the default an audit gets, since it is run to find things and not to pass.
const AUDIT_FACTOR: u64 = 5;

/// The samples for each property of a user's file: fewer for a larger file, down to one at this many bytes.
const SAMPLES_OF_A_FILE: RangeInclusive<u64> = 1..=200;
const BYTES_SAMPLED: u64 = 200_000;

pub(super) fn run(suites: &[Suite], arguments: &Test, edition: Edition) -> Result<Exit, Error> {
    let specification = Specification::read(suites, arguments.sources.family.spec.as_deref())?;
    let narrowed = load::narrow(suites, specification.as_ref(), &arguments.selectors)?;
    let mut properties = select::properties(narrowed, &arguments.selectors)?;
    if let Some(path) = &arguments.file {
        return test_file(suites, properties, (path, specification.as_ref()), arguments, edition);
    }
    let rules = select::rules(suites, &select::calculi(properties.iter().copied()), &arguments.rules, edition)?;
    if arguments.selectors.is_empty() && !rules.flipped().is_empty() {
        properties.retain(|property| rules.flipped_in(property.calculus()).next().is_some());
    }
    let settings = arguments.search.settings(rules);
    let rows = search(&properties, &settings, budget(arguments), &arguments.results.out);
    results::show(&rows, Some(settings.seed), &settings.rules, &arguments.results)
}

fn budget(arguments: &Test) -> Option<Budget> {
    arguments.cases.map(Budget::Cases).or(arguments.time.map(Budget::Time))
}

fn search<'a>(properties: &[&'a Property], settings: &Settings, given: Option<Budget>, out: &Path) -> Vec<Row<'a>> {
    let share = (DEFAULT_CASES / properties.len().max(1) as u64 / 100 * 100)
        .clamp(*DEFAULT_SHARE.start(), *DEFAULT_SHARE.end());
    let factor = if settings.rules.edition() == Edition::Printed { AUDIT_FACTOR } else { 1 };
    let budget = given.unwrap_or(Budget::Cases(share * factor));
    let mut progress = Progress::new(properties.len());
    let (mut runs, mut rows) = (Vec::new(), Vec::new());
    for &property in properties {
        let mut run = Run::new(property, settings);
        rows.push(Row::saved(
            property,
            run.advance(budget, &mut |report| progress.show(property, report, budget)),
            out,
        ));
        runs.push(run);
        progress.next_task();
    }
    drop(progress);
    let is_switched = |run: &Run<'_>| settings.rules.flipped_in(run.property().calculus()).next().is_some();
    if given.is_none() && settings.rules.edition() == Edition::Repaired {
        let (progress, budget) = (Progress::new(1), Budget::Cases(CASES_FOR_A_SWITCH));
        runs.retain(is_switched);
        let mut hunt = Hunt::from(runs);
        hunt.advance(budget, &mut |property, report| progress.show(property, report, budget));
        for run in hunt.runs() {
            let row = rows.iter_mut().find(|row| std::ptr::eq(row.property, run.property()));
            if let Some(row) = row.filter(|row| row.report.counterexample.is_none()) {
                *row = Row::saved(run.property(), run.report(), out);
            }
        }
    }
    rows
}

fn test_file(
    suites: &[Suite],
    mut properties: Vec<&Property>,
    (path, specification): (&Path, Option<&Specification>),
    arguments: &Test,
    edition: Edition,
) -> Result<Exit, Error> {
    let suite = input::suite_for(suites, path, arguments.calculus.as_deref())?;
    let calculus = suite.calculus();
    let Loaded { input, objection } = load::program(calculus, path, specification, &arguments.sources)?;
    properties
        .retain(|property| property.calculus() == calculus.name() && property.extension() == calculus.extension());
    if properties.is_empty() {
        return Err(Error::Usage(format!("none of the selected properties is about a {} program", calculus.name())));
    }
    let settings = arguments.search.settings(select::rules(suites, &[calculus.name()], &arguments.rules, edition)?);
    let samples =
        (BYTES_SAMPLED / input.text.len().max(1) as u64).clamp(*SAMPLES_OF_A_FILE.start(), *SAMPLES_OF_A_FILE.end());
    let budget = budget(arguments).unwrap_or(Budget::Attempts(samples));
    let test = |&property| {
        let mut run = Run::new(property, &settings);
        Ok(Row::saved(property, run.advance_on(&input.text, budget)?, &arguments.results.out))
    };
    let verdict = objection.map_or_else(|| calculus.check(&input.text, &suite.probe(&settings.rules)).verdict, Err);
    match verdict.and_then(|()| properties.iter().map(test).collect::<Result<Vec<_>, _>>()) {
        Ok(rows) => results::show(
            &that_apply(rows, &arguments.selectors),
            Some(settings.seed),
            &settings.rules,
            &arguments.results,
        ),
        Err(diagnostic) => check::refuse(&input, &diagnostic, Some(settings.seed), arguments.results.json),
    }
}

/// Leaves out, with a note, each property whose premises the program never meets, unless the user named it or that
/// would leave none. A program with no corecursion is not inconclusive about productivity: the claim is not about it.
fn that_apply<'a>(rows: Vec<Row<'a>>, selectors: &[String]) -> Vec<Row<'a>> {
    let applies =
        |row: &Row<'_>| row.report.discarded < row.report.attempts() || selectors.contains(&row.property.name());
    let (kept, others): (Vec<_>, Vec<_>) = rows.into_iter().partition(applies);
    if kept.is_empty() {
        return others;
    }
    for Row { property, report, .. } in &others {
        let reasons: Vec<_> = report.discard_reasons().map(|(reason, _)| reason).collect();
        output::note(format_args!("note: {} does not apply: {}", property.name(), reasons.join(", ")));
    }
    kept
}
