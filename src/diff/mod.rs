//! `gainsay diff`: our verdicts against another checker's.

mod agda;
mod arguments;
mod checker;
mod children;
mod command;
mod compare;
mod process;
mod prover;
mod report;
mod rocq;
mod search;
mod shrink;

use std::sync::Arc;

use gainsay_engine::{Edition, SavedFailure, Suite};

pub(crate) use self::arguments::Diff;
use self::checker::Checker;
use self::compare::Contest;
use self::report::Tally;
use crate::exit::{Error, Exit};
use crate::load::{self, Loaded, Specification};
use crate::{output, select};

/// The name of the claim that two checkers agree, in a saved disagreement.
const CLAIM: &str = "diff";

pub(crate) fn run(suites: &[Suite], arguments: &Diff) -> Result<Exit, Error> {
    let specification = Specification::read(suites, arguments.sources.family.spec.as_deref())?;
    let suites = load::narrow(suites, specification.as_ref(), std::slice::from_ref(&arguments.calculus))?;
    let suite = select::suite(suites, &arguments.calculus)?;
    let rules = select::rules(suites, &[suite.calculus().name()], &arguments.rules, Edition::Repaired)?;
    let checker: Box<dyn Checker> = match arguments.with {
        Some(name) => Box::new(prover::Prover::find(name, suite, &rules)?),
        None => Box::new(command::UserCommand::new(arguments, suite.calculus().extension())?),
    };
    let file = arguments.file.as_deref();
    let file = file.map(|path| load::program(suite.calculus(), path, specification.as_ref(), &arguments.sources));
    let file = file.transpose()?;
    if let Some(Loaded { input, objection: Some(diagnostic) }) = &file {
        input.complain(diagnostic);
        return Err(Error::Usage(format!("cannot put {} together", input.name())));
    }
    let contest = Arc::new(Contest { suite: suite.clone(), rules, checker, size: arguments.generation.size });
    let watch = children::Watch::start().map_err(Error::io("watch for", "signals".as_ref()))?;
    let mut tally = Tally::new(file.is_none().then(|| arguments.generation.choose_seed()));
    let searched = match (file, tally.seed) {
        (Some(loaded), _) => search::one(&contest, loaded.input.text, arguments, &mut tally),
        (None, seed) => search::many(&contest, seed.unwrap_or_default(), arguments, &mut tally),
    };
    let exit = match searched {
        Err(error) if tally.found.is_empty() => Err(error),
        searched => {
            let saved = shrink::all(&contest, &tally.found, arguments);
            let shown = saved.and_then(|saved| report::show(&contest, &tally, &saved, arguments));
            searched.and(shown)
        }
    };
    if children::interrupted() {
        output::note("interrupted");
    }
    watch.finish();
    exit
}

/// A folder is not trusted to name a program to run, so `replay` only says how to compare again.
pub(crate) fn refuse_replay(saved: &SavedFailure) -> Result<(), Error> {
    let Some((calculus, CLAIM)) = saved.property.split_once('/') else { return Ok(()) };
    let file = saved.program_path.to_string_lossy();
    let words = ["gainsay", "diff", calculus, "--file", &file].map(str::to_owned);
    let again = shell_words::join(words.into_iter().chain(arguments::rule_words(&saved.rules)));
    Err(Error::Usage(format!(
        "this is a disagreement with another checker, which replay does not run. To compare again, add the --with or \
         --command in its explanation.txt to:\n    {again}"
    )))
}
