//! The commands and their flags.

mod diff;
mod shared;
mod values;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, value_parser};
use gainsay_engine::{Budget, EvalOptions, Evidence, Shard};
use gainsay_provers::Format;

pub(crate) use self::diff::{Diff, rule_words};
use self::shared::{Generation, Search};
pub(crate) use self::shared::{ResultFlags, RuleFlags, Sources, SpecFlag};
use self::values::seconds;
pub(crate) use self::values::{DerivationFormat, join_optional_values};

/// Tries to refute the metatheory of dependent type systems.
#[derive(Parser)]
#[command(name = "gainsay", version, after_help = EXIT_STATUS)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

const EXIT_STATUS: &str = "Exit status: 0 held or accepted; 1 refuted or rejected; 2 wrong usage or an unreadable \
                           file; 3 inconclusive, or past a limit.";

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Test properties on generated programs, or on a file
    Test(Test),
    /// Test each paper's statements under its printed rules
    Audit(Test),
    /// Flip each switch in turn, and time the hunt for a counterexample
    Mutants(Mutants),
    /// Check a program
    Check(Check),
    /// Check a program, then run it with the reference evaluator
    Eval(Eval),
    /// Write well-typed programs
    Gen(Gen),
    /// Run a saved failure, or a libFuzzer artifact, again
    Replay(Replay),
    /// Join the campaigns of shards into one
    #[command(mut_arg("out", |out| out.required(true).help("The folder for the merged campaign")))]
    Merge(Merge),
    /// Write the results in a folder as one HTML page
    Report(Report),
    /// Write seed corpora for the fuzz targets
    Corpus(Corpus),
    /// Print a script that completes commands and flags in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Compare verdicts with a proof assistant or any other checker
    Diff(Diff),
    /// Print the grammar and the rules of a rules file as LaTeX
    Typeset(Typeset),
    /// List the calculi, properties and switches
    List(List),
}

#[derive(Args)]
pub(crate) struct Test {
    /// A calculus, a rules file, a family such as `confluence`, or a property [default: all, or the calculus of --switch or --file]
    pub(crate) selectors: Vec<String>,
    /// Cases that meet the premises, for each property
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..), conflicts_with = "time")]
    pub(crate) cases: Option<u64>,
    /// Time for each property
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time: Option<Duration>,
    /// Test only this part of the cases; I counts from 0
    #[arg(long, value_name = "I/N", conflicts_with = "file")]
    pub(crate) shard: Option<Shard>,
    /// Go on with the campaign in --out, or start it if there is none
    #[arg(long, requires = "out", conflicts_with = "file")]
    pub(crate) resume: bool,
    /// Go on past a failure, and keep one counterexample for each cause
    #[arg(long, conflicts_with = "file")]
    pub(crate) keep_going: bool,
    /// Count only this grade of evidence
    #[arg(long, value_name = "GRADE", value_parser = values::evidence())]
    pub(crate) evidence: Option<Evidence>,
    /// Test this program instead of generated ones
    #[arg(long)]
    pub(crate) file: Option<PathBuf>,
    /// The calculus of --file [default: by its extension]
    #[arg(long, value_name = "NAME", requires = "file")]
    pub(crate) calculus: Option<String>,
    #[command(flatten)]
    pub(crate) sources: Sources,
    #[command(flatten)]
    pub(crate) search: Search,
    #[command(flatten)]
    pub(crate) rules: RuleFlags,
    #[command(flatten)]
    pub(crate) results: ResultFlags,
}

impl Test {
    pub(crate) fn limit(&self) -> Option<Budget> {
        self.cases.map(Budget::Cases).or(self.time.map(Budget::Time))
    }
}

#[derive(Args)]
pub(crate) struct Mutants {
    /// A calculus, a rules file, a switch to flip, or a family or property to hunt with [default: all]
    pub(crate) selectors: Vec<String>,
    /// Hunts for each switch, each with its own seed
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    pub(crate) trials: u32,
    /// Time for each hunt
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub(crate) time: Duration,
    /// Flip only this switch (repeatable)
    #[arg(long = "switch", value_name = "NAME")]
    pub(crate) switches: Vec<String>,
    /// Hunt as `test` would, with no look at the unflipped rules for leads
    #[arg(long)]
    pub(crate) blind: bool,
    /// Count only this grade of evidence
    #[arg(long, value_name = "GRADE", value_parser = values::evidence())]
    pub(crate) evidence: Option<Evidence>,
    /// Save the scores and each counterexample in this folder
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) family: SpecFlag,
    #[command(flatten)]
    pub(crate) search: Search,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    pub(crate) program: Program,
    /// Write the call graph to this file, as DOT
    #[arg(long, value_name = "FILE")]
    pub(crate) dot: Option<PathBuf>,
    /// Print the typing derivation
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    pub(crate) derivation: Option<DerivationFormat>,
    /// Print the program as a file for this prover, or as a syntax tree, even if it is rejected
    #[arg(long, value_name = "FORMAT", value_parser = values::format(), conflicts_with_all = ["dot", "derivation"])]
    pub(crate) emit: Option<&'static Format>,
}

#[derive(Args)]
pub(crate) struct Eval {
    #[command(flatten)]
    pub(crate) program: Program,
    /// Print every step
    #[arg(long)]
    pub(crate) trace: bool,
    /// The most steps for each term
    #[arg(long, value_name = "N", default_value_t = EvalOptions::default().fuel)]
    pub(crate) fuel: u64,
}

#[derive(Args)]
pub(crate) struct Gen {
    /// The calculus, or a rules file
    pub(crate) calculus: String,
    /// How many programs
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub(crate) count: u64,
    /// Write programs that break a side condition, and that the checker rejects
    #[arg(long)]
    pub(crate) near_miss: bool,
    /// Write them as files for this prover, or as syntax trees. With --out, exports are sorted into accept/ and reject/
    #[arg(long, value_name = "FORMAT", value_parser = values::format())]
    pub(crate) emit: Option<&'static Format>,
    /// Write a file for each program into this folder [default: standard output]
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) family: SpecFlag,
    #[command(flatten)]
    pub(crate) generation: Generation,
    #[command(flatten)]
    pub(crate) rules: RuleFlags,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
#[command(after_help = "A saved failure is replayed under its own rules, unless --rules or --switch is given.")]
pub(crate) struct Replay {
    /// A failure's folder, or a libFuzzer artifact
    pub(crate) path: PathBuf,
    #[command(flatten)]
    pub(crate) family: SpecFlag,
    #[command(flatten)]
    pub(crate) rules: RuleFlags,
    #[command(flatten)]
    pub(crate) results: ResultFlags,
}

#[derive(Args)]
pub(crate) struct Merge {
    /// The --out folder of each shard
    #[arg(required = true, value_name = "DIR")]
    pub(crate) folders: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) results: ResultFlags,
}

#[derive(Args)]
pub(crate) struct Report {
    /// The --out folder of `test`, `audit`, `merge` or `mutants`
    #[arg(value_name = "DIR")]
    pub(crate) folder: PathBuf,
    /// The page [default: report.html in DIR]
    #[arg(long, value_name = "FILE")]
    pub(crate) out: Option<PathBuf>,
    /// Also write the campaign's results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub(crate) junit: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Corpus {
    /// Write a folder for each target into this one
    #[arg(long, value_name = "DIR", default_value = "fuzz/corpus")]
    pub(crate) out: PathBuf,
}

#[derive(Args)]
pub(crate) struct List {
    /// List only this calculus, family, property or rules file
    pub(crate) selectors: Vec<String>,
    #[command(flatten)]
    pub(crate) family: SpecFlag,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct Typeset {
    /// The rules file
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) rules: RuleFlags,
}

#[derive(Args)]
pub(crate) struct Program {
    /// The program, or `-` for standard input
    pub(crate) file: PathBuf,
    /// The calculus [default: by the file's extension]
    #[arg(long, value_name = "NAME")]
    pub(crate) calculus: Option<String>,
    #[command(flatten)]
    pub(crate) sources: Sources,
    #[command(flatten)]
    pub(crate) rules: RuleFlags,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}
