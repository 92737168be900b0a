//! Gainsay's command line, as a function that runs it on any set of suites.
//!
//! [`kit`] and [`engine`] have all that a calculus of your own needs; start at [`kit::forms`]. Turn off this crate's default
//! features to leave out the built-in calculi.
#![warn(missing_docs)]

mod arguments;
mod campaign;
mod commands;
mod derivation;
mod exit;
mod input;
mod load;
mod output;
mod progress;
mod report;
mod results;
mod table;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;
pub use gainsay_engine as engine;
use gainsay_engine::Suite;
pub use gainsay_kit as kit;
pub use gainsay_rulebook as rulebook;

use crate::arguments::Arguments;
use crate::exit::Exit;

/// Runs the command line on `suites`. The first of the `arguments` is the program's name.
pub fn run(suites: &[Suite], arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let exit = match Arguments::try_parse_from(arguments::join_optional_values(arguments)) {
        Ok(arguments) => commands::run(suites, arguments.command).unwrap_or_else(|error| {
            output::note(format_args!("error: {error}"));
            error.exit()
        }),
        Err(error) => {
            let _ = error.print();
            if error.use_stderr() { Exit::Usage } else { Exit::Success }
        }
    };
    ExitCode::from(exit as u8)
}
