//! The flags of `gainsay diff`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{ArgGroup, Args, value_parser};
use gainsay_engine::{Edition, Rules, Shard, Suite};
use gainsay_provers::{Format, Prover};
use regex_lite::{Regex, RegexBuilder};

use crate::arguments::{Generation, RuleFlags, Sources, seconds};
use crate::emit;

const DEFAULT_CASES: u64 = 1000;

/// How long the questions that are under way when `--time` is up may still take.
const GRACE: Duration = Duration::from_millis(500);

/// What a saved disagreement calls its copy of a rules file.
const SAVED_RULES: &str = "calculus.rules";

#[derive(Args)]
#[command(group = ArgGroup::new("checker").required(true).args(["with", "command"]))]
pub(crate) struct Diff {
    /// The calculus, or a rules file
    pub(super) calculus: String,
    /// Compare with this prover, from the PATH
    #[arg(long, value_name = "PROVER", value_parser = emit::prover())]
    pub(super) with: Option<&'static Prover>,
    /// Run this program as that prover, with these flags. No shell is used
    #[arg(long, value_name = "'PROGRAM FLAGS'", conflicts_with = "command")]
    pub(super) prover: Option<String>,
    /// Compare with this checker. {} is the program's file; without it the program is standard input. Exit status 0
    /// accepts, 1 rejects and 2 declines. No shell is used
    #[arg(long, value_name = "'PROGRAM {}'")]
    pub(super) command: Option<String>,
    /// Give the checker of --command its programs in this format
    #[arg(long, value_name = "FORMAT", value_parser = emit::format(), conflicts_with = "with")]
    pub(super) emit: Option<&'static Format>,
    /// The checker accepts if its output matches this
    #[arg(long, value_name = "REGEX", value_parser = regex, conflicts_with = "with")]
    pub(super) accept_if: Option<Regex>,
    /// The checker rejects if its output matches this
    #[arg(long, value_name = "REGEX", value_parser = regex, conflicts_with = "with")]
    pub(super) reject_if: Option<Regex>,
    /// How many programs [default: 1000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), conflicts_with = "time")]
    cases: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(super) time: Option<Duration>,
    /// Compare this program instead of generated ones
    #[arg(long, conflicts_with_all = ["cases", "time"])]
    pub(super) file: Option<PathBuf>,
    /// How long the checker may take on one program
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub(super) timeout: Duration,
    /// How long to shrink each disagreement
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub(super) shrink_time: Duration,
    /// Stop at this many disagreements
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    pub(super) disagreements: u32,
    /// Go on after a disagreement, and report one for each cause
    #[arg(long, conflicts_with = "disagreements")]
    pub(super) keep_going: bool,
    /// Pass over the causes that are saved in this folder
    #[arg(long, value_name = "DIR")]
    pub(super) known: Vec<PathBuf>,
    /// Leave this feature out of the programs
    #[arg(long, value_name = "FEATURE", conflicts_with = "file")]
    pub(super) without: Vec<String>,
    /// Compare only part I, from 0, of N parts of the programs
    #[arg(long, value_name = "I/N", requires = "seed", conflicts_with = "file")]
    pub(super) shard: Option<Shard>,
    /// Go on with the comparison in --out, or start it if there is none
    #[arg(long, requires = "out", conflicts_with = "file")]
    pub(super) resume: bool,
    #[command(flatten)]
    pub(super) generation: Generation,
    /// Checkers to run at once; they change no result [default: one a core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=256))]
    jobs: Option<u16>,
    #[command(flatten)]
    pub(super) sources: Sources,
    #[command(flatten)]
    pub(super) rules: RuleFlags,
    /// The folder for disagreements, and for the record that --resume and `merge` read [default: gainsay-failures]
    #[arg(long, value_name = "DIR")]
    pub(super) out: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,
}

impl Diff {
    /// How many programs to compare, unless time is what counts.
    pub(super) fn cases(&self) -> Option<u64> {
        self.cases.or(self.time.is_none().then_some(DEFAULT_CASES))
    }

    /// When a run must be over that began at `start`, and had used `earlier` seconds of `--time` before.
    pub(super) fn deadline(&self, start: Instant, earlier: f64) -> Option<Instant> {
        let left = self.time?.saturating_sub(Duration::try_from_secs_f64(earlier).unwrap_or_default());
        start.checked_add(left.saturating_add(GRACE))
    }

    /// The format that the checker reads, unless that is the calculus's own syntax.
    pub(super) fn format(&self) -> Option<&'static Format> {
        self.with.map(|prover| &prover.format).or(self.emit)
    }

    /// Where disagreements go.
    pub(super) fn failures(&self) -> &Path {
        self.out.as_deref().unwrap_or(Path::new("gainsay-failures"))
    }

    pub(super) fn jobs(&self) -> usize {
        self.jobs.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from)
    }

    /// The other checker, for a heading.
    pub(super) fn opponent(&self) -> &str {
        self.with.map(|prover| prover.format.name).or(self.command.as_deref()).unwrap_or_default()
    }

    /// The command line that makes the same comparison on `file`, in the folder of a saved disagreement.
    pub(super) fn again(&self, suite: &Suite, rules: &Rules, file: &str) -> String {
        let flags = [
            (if self.with.is_some() { "--with" } else { "--command" }, Some(self.opponent().to_owned())),
            ("--emit", self.emit.map(|format| format.name.to_owned())),
            ("--prover", self.prover.clone()),
            ("--accept-if", self.accept_if.as_ref().map(Regex::to_string)),
            ("--reject-if", self.reject_if.as_ref().map(Regex::to_string)),
            ("--timeout", Some(self.timeout.as_secs_f64().to_string())),
            ("--spec", suite.calculus().definition().map(|_| SAVED_RULES.to_owned())),
            ("--file", Some(file.to_owned())),
        ];
        let flags = flags.into_iter().filter_map(|(flag, value)| match value? {
            value if value.starts_with('-') => Some(vec![format!("{flag}={value}")]),
            value => Some(vec![flag.to_owned(), value]),
        });
        let words = ["gainsay", "diff", suite.calculus().name()].map(str::to_owned);
        shell_words::join(words.into_iter().chain(flags.flatten()).chain(rule_words(rules)))
    }
}

/// The flags that ask for `rules`.
pub(super) fn rule_words(rules: &Rules) -> impl Iterator<Item = String> {
    let edition = (rules.edition() != Edition::default()).then(|| ["--rules", rules.edition().name()]);
    edition.into_iter().chain(rules.flipped().iter().map(|switch| ["--switch", switch])).flatten().map(str::to_owned)
}

fn regex(text: &str) -> Result<Regex, regex_lite::Error> {
    RegexBuilder::new(text).multi_line(true).crlf(true).build()
}
