//! The flags of `gainsay diff`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{ArgGroup, Args, value_parser};
use gainsay_engine::{Edition, Rules, Shard, Suite};
use gainsay_provers::{Format, Opponent, Patterns, Prover};
use regex_lite::{Regex, RegexBuilder};

use super::shared::{Generation, RuleFlags, Sources};
use super::values::{self, seconds};

const DEFAULT_CASES: u64 = 1000;

/// What a saved disagreement calls its copy of a rules file.
const SAVED_RULES: &str = "calculus.rules";

#[derive(Args)]
#[command(group = ArgGroup::new("checker").required(true).args(["with", "command"]))]
pub(crate) struct Diff {
    /// The calculus, or a rules file
    pub(crate) calculus: String,
    /// Compare with this prover, from the PATH
    #[arg(long, value_name = "PROVER", value_parser = values::prover())]
    pub(crate) with: Option<&'static Prover>,
    /// Run this program as that prover, with these flags. No shell is used
    #[arg(long, value_name = "'PROGRAM FLAGS'", conflicts_with = "command")]
    pub(crate) prover: Option<String>,
    /// Compare with this checker. {} is the program's file; without it the program is standard input. Exit status 0
    /// accepts, 1 rejects and 2 declines. No shell is used
    #[arg(long, value_name = "'PROGRAM {}'")]
    pub(crate) command: Option<String>,
    /// Give the checker of --command its programs in this format
    #[arg(long, value_name = "FORMAT", value_parser = values::format(), conflicts_with = "with")]
    pub(crate) emit: Option<&'static Format>,
    /// The checker accepts if its output matches this
    #[arg(long, value_name = "REGEX", value_parser = regex, conflicts_with = "with")]
    pub(crate) accept_if: Option<Regex>,
    /// The checker rejects if its output matches this
    #[arg(long, value_name = "REGEX", value_parser = regex, conflicts_with = "with")]
    pub(crate) reject_if: Option<Regex>,
    /// How many programs [default: 1000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), conflicts_with = "time")]
    cases: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time: Option<Duration>,
    /// Compare this program instead of generated ones
    #[arg(long, conflicts_with_all = ["cases", "time"])]
    pub(crate) file: Option<PathBuf>,
    /// How long the checker may take on one program
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub(crate) timeout: Duration,
    /// How long to shrink each disagreement
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub(crate) shrink_time: Duration,
    /// Stop at this many disagreements
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    pub(crate) disagreements: u32,
    /// Go on after a disagreement, and report one for each cause
    #[arg(long, conflicts_with = "disagreements")]
    pub(crate) keep_going: bool,
    /// Pass over the causes that are saved in this folder
    #[arg(long, value_name = "DIR")]
    pub(crate) known: Vec<PathBuf>,
    /// Leave this feature out of the programs
    #[arg(long, value_name = "FEATURE", conflicts_with = "file")]
    pub(crate) without: Vec<String>,
    /// Compare only part I, from 0, of N parts of the programs
    #[arg(long, value_name = "I/N", requires = "seed", conflicts_with = "file")]
    pub(crate) shard: Option<Shard>,
    /// Go on with the comparison in --out, or start it if there is none
    #[arg(long, requires = "out", conflicts_with = "file")]
    pub(crate) resume: bool,
    #[command(flatten)]
    pub(crate) generation: Generation,
    /// Checkers to run at once; they change no result [default: one a core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=256))]
    pub(crate) jobs: Option<u16>,
    #[command(flatten)]
    pub(crate) sources: Sources,
    #[command(flatten)]
    pub(crate) rules: RuleFlags,
    /// The folder for disagreements, and for the record that --resume and `merge` read [default: gainsay-failures]
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

impl Diff {
    /// How many programs to compare, unless `--time` is what counts.
    pub(crate) fn cases(&self) -> u64 {
        self.cases.unwrap_or(DEFAULT_CASES)
    }

    pub(crate) fn opponent(&self) -> Opponent<'_> {
        let patterns = Patterns { accept_if: self.accept_if.clone(), reject_if: self.reject_if.clone() };
        match self.with {
            Some(prover) => Opponent::Prover(prover, self.prover.as_deref()),
            None => Opponent::Command(self.opponent_name(), self.emit, patterns),
        }
    }

    /// The flags beside its name that decide what the other checker says.
    pub(crate) fn checker_flags(&self) -> [(&'static str, Option<String>); 4] {
        [
            ("--prover", self.prover.clone()),
            ("--emit", self.emit.map(|format| format.name.to_owned())),
            ("--accept-if", self.accept_if.as_ref().map(Regex::to_string)),
            ("--reject-if", self.reject_if.as_ref().map(Regex::to_string)),
        ]
    }

    /// Where disagreements go.
    pub(crate) fn failures(&self) -> &Path {
        self.out.as_deref().unwrap_or(Path::new(gainsay_engine::SavedFailure::FOLDER))
    }

    /// The other checker, for a heading.
    pub(crate) fn opponent_name(&self) -> &str {
        self.with.map(|prover| prover.format.name).or(self.command.as_deref()).unwrap_or_default()
    }

    /// The command line that makes the same comparison in the folder of a saved disagreement.
    pub(crate) fn again(&self, suite: &Suite, rules: &Rules) -> String {
        let checker = (if self.with.is_some() { "--with" } else { "--command" }, Some(self.opponent_name().to_owned()));
        let others = [
            ("--timeout", Some(self.timeout.as_secs_f64().to_string())),
            ("--spec", suite.calculus().definition().map(|_| SAVED_RULES.to_owned())),
            ("--file", Some(format!("counterexample.{}", suite.calculus().extension()))),
        ];
        let flags = [checker].into_iter().chain(self.checker_flags()).chain(others);
        let flags = flags.filter_map(|(flag, value)| match value? {
            line if matches!(flag, "--command" | "--prover") => Some(vec![flag.to_owned(), from_any_folder(&line)]),
            value if value.starts_with('-') => Some(vec![format!("{flag}={value}")]),
            value => Some(vec![flag.to_owned(), value]),
        });
        let words = ["gainsay", "diff", suite.calculus().name()].map(str::to_owned);
        shell_words::join(words.into_iter().chain(flags.flatten()).chain(rule_words(rules)))
    }
}

/// A command `line`, with a full path for each word that names a file. A program with a bare name is on the PATH.
fn from_any_folder(line: &str) -> String {
    let Ok(words) = shell_words::split(line) else { return line.to_owned() };
    let in_full = |(place, word): (usize, &String)| match std::path::absolute(word) {
        Ok(path) if path.is_file() && (place > 0 || word.contains('/')) => path.to_string_lossy().into_owned(),
        _ => word.clone(),
    };
    let moved: Vec<_> = words.iter().enumerate().map(in_full).collect();
    if moved == words { line.to_owned() } else { shell_words::join(moved) }
}

/// The flags that ask for `rules`.
pub(crate) fn rule_words(rules: &Rules) -> impl Iterator<Item = String> {
    let edition = (rules.edition() != Edition::default()).then(|| ["--rules", rules.edition().name()]);
    edition.into_iter().chain(rules.flipped().iter().map(|switch| ["--switch", switch])).flatten().map(str::to_owned)
}

fn regex(text: &str) -> Result<Regex, regex_lite::Error> {
    RegexBuilder::new(text).multi_line(true).crlf(true).build()
}
