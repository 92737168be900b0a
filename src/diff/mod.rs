//! `gainsay diff`: our verdicts against another checker's.

mod arguments;
mod cause;
mod checker;
mod children;
mod command;
mod compare;
mod explain;
mod findings;
mod merge;
mod process;
mod prover;
mod record;
mod report;
mod search;
mod shrink;
mod tally;
#[cfg(unix)]
mod watchdog;

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use gainsay_engine::{Edition, SavedFailure, Shard, Suite};

pub(crate) use self::arguments::Diff;
use self::cause::Cause;
use self::checker::Checker;
use self::compare::Contest;
use self::findings::Clerk;
pub(crate) use self::merge::merge;
use self::record::Plan;
pub(crate) use self::record::Record;
use crate::campaign::Folder;
use crate::exit::{Error, Exit};
use crate::load::{self, Loaded, Specification};
use crate::{emit, output, select};

/// The name of the claim that two checkers agree, in a saved disagreement.
const CLAIM: &str = "diff";

pub(crate) fn run(suites: &[Suite], arguments: &Diff) -> Result<Exit, Error> {
    let start = Instant::now();
    let named = load::is_rules_file(&arguments.calculus).then(|| Path::new(&arguments.calculus));
    let spec = arguments.sources.family.spec.as_deref();
    if named.is_some() && spec.is_some() {
        return Err(Error::Usage(format!("{} is a rules file, so --spec has no place", arguments.calculus)));
    }
    let specification = Specification::read(suites, named.or(spec))?;
    let suites = load::narrow(suites, specification.as_ref(), std::slice::from_ref(&arguments.calculus))?;
    let suite = if named.is_some() { &suites[0] } else { select::suite(suites, &arguments.calculus)? };
    let file = arguments.file.as_deref().map(|path| {
        let calculus = suite.calculus();
        let Loaded { input, objection } = load::program(calculus, path, specification.as_ref(), &arguments.sources)?;
        if let Some(diagnostic) = objection {
            input.complain(&diagnostic);
            return Err(Error::Usage(format!("cannot put {} together", input.name())));
        }
        Ok(input.text)
    });
    let file = file.transpose()?;
    let watch = children::Watch::start().map_err(Error::io("watch for", "signals".as_ref()))?;
    let exit = contest(suites, suite, specification.is_some(), arguments, start).and_then(|contest| {
        let specification = specification.as_ref().map(|specification| specification.text().to_owned());
        compare(&Arc::new(contest), file, specification, arguments, start)
    });
    if children::interrupted() {
        output::note("interrupted");
    }
    watch.finish();
    exit
}

fn contest(
    suites: &[Suite],
    suite: &Suite,
    is_narrowed: bool,
    arguments: &Diff,
    start: Instant,
) -> Result<Contest, Error> {
    let rules = select::rules(suites, &[suite.calculus().name()], &arguments.rules, Edition::Repaired)?;
    let export = arguments.format().map(|format| emit::export_of(suite, format)).transpose()?;
    let features = export.map(|export| export.features()).unwrap_or_default();
    if let Some(unknown) = arguments.without.iter().find(|feature| !features.contains(&feature.as_str())) {
        let known = if features.is_empty() { "none".to_owned() } else { features.join(", ") };
        return Err(Error::Usage(format!("--without: there is no feature `{unknown}`; these programs have {known}")));
    }
    let checker: Box<dyn Checker> = match arguments.with {
        Some(prover) => {
            Box::new(prover::Installation::find(prover, arguments, suite, &rules, arguments.deadline(start, 0.0))?)
        }
        None => Box::new(command::UserCommand::new(arguments, suite, &rules)?),
    };
    let (size, without) = (arguments.generation.size, arguments.without.clone());
    Ok(Contest { suite: suite.clone(), rules, checker, size, without, is_narrowed })
}

/// Compares `file`, or else generated programs, and shows the results.
fn compare(
    contest: &Arc<Contest>,
    file: Option<String>,
    specification: Option<String>,
    arguments: &Diff,
    start: Instant,
) -> Result<Exit, Error> {
    let known = Cause::saved_in(&arguments.known)?;
    let folder = arguments.out.as_deref().filter(|_| file.is_none()).map(Folder::open).transpose()?;
    let earlier = if arguments.resume { Record::read(arguments.failures())? } else { None };
    let seed = arguments.generation.seed.or(earlier.as_ref().and_then(|earlier| earlier.plan.seed));
    let patterns = [&arguments.accept_if, &arguments.reject_if].map(|regex| regex.as_ref().map(ToString::to_string));
    let plan = Plan {
        release: env!("CARGO_PKG_VERSION").to_owned(),
        calculus: contest.suite.calculus().name().to_owned(),
        checker: arguments.opponent().to_owned(),
        checker_version: contest.checker.version().map(str::to_owned),
        checker_flags: [arguments.prover.clone(), arguments.emit.map(|format| format.name.to_owned())]
            .into_iter()
            .chain(patterns)
            .collect(),
        has_normal_forms: arguments.format().is_some(),
        seed: file.is_none().then(|| seed.unwrap_or_else(|| arguments.generation.choose_seed())),
        size: contest.size,
        rules: contest.rules.clone(),
        specification,
        without: arguments.without.clone(),
        keep_going: arguments.keep_going,
    };
    let shard = arguments.shard.unwrap_or(Shard::WHOLE);
    let mut record =
        Record { plan, shard, merged: false, next: 0, finished: false, budget: None, tally: Default::default() };
    match (earlier, &folder) {
        (Some(earlier), _) => record = earlier.resumed_as(&record, arguments.failures())?,
        (None, Some(folder)) => record.begin_in(folder)?,
        (None, None) => {}
    }
    let clerk = Clerk { contest, arguments, known, deadline: arguments.deadline(start, record.tally.seconds) };
    clerk.save_the_unsaved(&mut record.tally)?;
    let searched = match file {
        Some(program) => search::one(&clerk, program, &mut record),
        None => search::many(&clerk, &mut record, folder.as_ref(), start),
    };
    match searched {
        Err(error) if record.tally.findings.is_empty() => Err(error),
        searched => searched.and(report::show(&record, arguments.json)),
    }
}

/// A folder is not trusted to name a program to run, so `replay` only says how to compare again.
pub(crate) fn refuse_replay(saved: &SavedFailure) -> Result<(), Error> {
    let Some((calculus, CLAIM)) = saved.property.split_once('/') else { return Ok(()) };
    let file = saved.program_path.to_string_lossy();
    let words = ["gainsay", "diff", calculus, "--file", &file].map(str::to_owned);
    let spec = saved.rules_file.iter().flat_map(|path| ["--spec".to_owned(), path.to_string_lossy().into_owned()]);
    let again = shell_words::join(words.into_iter().chain(spec).chain(arguments::rule_words(&saved.rules)));
    Err(Error::Usage(format!(
        "this is a disagreement with another checker, which replay does not run. To compare again, add the --with or \
         --command in its explanation.txt to:\n    {again}"
    )))
}
