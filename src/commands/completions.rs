//! `gainsay completions`.

use std::collections::BTreeSet;

use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory};
use clap_complete::Shell;
use gainsay_engine::Suite;
use gainsay_engine::select;

use crate::arguments::Arguments;
use crate::exit::{Error, Exit};
use crate::output;

pub(super) fn run(suites: &[Suite], shell: Shell) -> Result<Exit, Error> {
    let calculi = || suites.iter().map(|suite| suite.calculus().name().to_owned());
    let properties = select::all_properties(suites).flat_map(|it| [it.name(), it.claim().family.to_owned()]);
    let selectors: BTreeSet<_> = calculi().chain(properties).collect();
    let with_names = |argument: Arg| match argument.get_id().as_str() {
        "selectors" => argument.value_parser(PossibleValuesParser::new(selectors.clone())),
        "switches" => argument.value_parser(PossibleValuesParser::new(suites.iter().flat_map(Suite::switch_names))),
        "calculus" => argument.value_parser(PossibleValuesParser::new(calculi())),
        _ => argument,
    };
    let mut command = Arguments::command().mut_subcommands(|subcommand| subcommand.mut_args(with_names));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "gainsay", &mut script);
    output::line(String::from_utf8_lossy(&script).trim_end()).map(|()| Exit::Success)
}
