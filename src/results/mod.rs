//! The results of testing properties: as text, as JSON and as JUnit XML.

mod comparison;
mod findings;
mod json;
pub(crate) mod junit;
mod overview;
mod text;

use gainsay_engine::{Calculus, Rules};

pub(crate) use self::comparison::show as show_comparison;
pub(crate) use self::findings::{Finding, findings};
pub(crate) use self::text::status_counts;
use crate::arguments::ResultFlags;
use crate::campaign::Row;
use crate::exit::{Error, Exit};
use crate::output;

/// Prints the rows, and gives the exit status that they call for.
pub(crate) fn show(rows: &[Row], seed: Option<u64>, rules: &Rules, flags: &ResultFlags) -> Result<Exit, Error> {
    if flags.json {
        json::show(rows, seed, rules)?;
    } else {
        text::show(rows, &self::flags(rules, seed), flags)?;
    }
    if let Some(path) = &flags.junit {
        junit::write(path, &rows.iter().map(junit::TestCase::from).collect::<Vec<_>>())?;
    }
    Ok(Exit::of_all(rows.iter().map(|row| row.report.status().into())))
}

/// With `--verbose`: what the calculus's generator cannot say, of `file` or of what the checker admits.
pub(crate) fn show_gaps(calculus: &dyn Calculus, file: Option<&str>, flags: &ResultFlags) -> Result<(), Error> {
    let gaps = if flags.verbose && !flags.json { calculus.never_generated(file) } else { Vec::new() };
    if gaps.is_empty() {
        return Ok(());
    }
    let source = if file.is_some() { "this file has" } else { "the checker admits" };
    output::line(format_args!(
        "\nWhat {source}, and the rules of {}'s generator did not build:\n  {}",
        calculus.name(),
        gaps.join("\n  ")
    ))
}

/// The flags that ask for `rules` and `seed`.
pub(crate) fn flags(rules: &Rules, seed: Option<u64>) -> String {
    let mut flags = vec![format!("--rules {}", rules.edition().name())];
    flags.extend(rules.flipped().iter().map(|switch| format!("--switch {switch}")));
    flags.extend(seed.map(|seed| format!("--seed {seed}")));
    flags.join(" ")
}
