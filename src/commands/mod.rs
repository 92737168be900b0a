//! A file a command.

mod check;
mod completions;
mod corpus;
mod diff;
mod eval;
mod generate;
mod list;
mod merge;
mod mutants;
mod replay;
mod report;
mod test;
mod test_file;
mod typeset;

use gainsay_engine::{Edition, Suite};

use crate::arguments::{Command, SpecFlag};
use crate::exit::{Error, Exit};
use crate::load;

pub(crate) fn run(suites: &[Suite], mut command: Command) -> Result<Exit, Error> {
    match &mut command {
        Command::Test(test) | Command::Audit(test) => {
            take_rules_file(&mut test.selectors, &mut test.sources.family)?;
            test.results.is_of_a_selection = !test.selectors.is_empty();
        }
        Command::Mutants(mutants) => take_rules_file(&mut mutants.selectors, &mut mutants.family)?,
        Command::List(list) => take_rules_file(&mut list.selectors, &mut list.family)?,
        _ => {}
    }
    match command {
        Command::Test(arguments) => test::run(suites, &arguments, Edition::Repaired),
        Command::Audit(mut arguments) => {
            arguments.results.leads_with_findings = true;
            test::run(suites, &arguments, Edition::Printed)
        }
        Command::Mutants(arguments) => mutants::run(suites, &arguments),
        Command::Check(arguments) => check::run(suites, &arguments),
        Command::Eval(arguments) => eval::run(suites, &arguments),
        Command::Gen(arguments) => generate::run(suites, &arguments),
        Command::Replay(arguments) => replay::run(suites, &arguments),
        Command::Merge(arguments) => merge::run(suites, arguments),
        Command::Report(arguments) => report::run(suites, &arguments),
        Command::Corpus(arguments) => corpus::run(suites, &arguments),
        Command::Completions { shell } => completions::run(suites, shell),
        Command::Diff(arguments) => diff::run(suites, &arguments),
        Command::Typeset(arguments) => typeset::run(&arguments),
        Command::List(arguments) => list::run(suites, &arguments),
    }
}

/// A rules file among the selectors is short for `--spec` with that file.
fn take_rules_file(selectors: &mut Vec<String>, flag: &mut SpecFlag) -> Result<(), Error> {
    for file in selectors.extract_if(.., |selector| load::is_rules_file(selector)) {
        if let Some(other) = flag.spec.replace(file.clone().into()) {
            return Err(Error::Usage(format!("give one calculus at a time, not both {} and {file}", other.display())));
        }
    }
    Ok(())
}
