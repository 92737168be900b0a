//! The flags that several commands have.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use gainsay_engine::{DEFAULT_SIZE, Edition, Rules, Settings, Strategy};
use gainsay_engine::{Suite, select};

use super::values;

#[derive(Args)]
pub(crate) struct SpecFlag {
    /// Your own calculus: a .rules file, or the sorts, axioms and rules of a pure type system
    #[arg(long, value_name = "FILE")]
    pub(crate) spec: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Sources {
    #[command(flatten)]
    pub(crate) family: SpecFlag,
    /// Look for imports here before looking beside the importing file (repeatable)
    #[arg(long, value_name = "DIR")]
    pub(crate) include: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct RuleFlags {
    /// The paper with its repairs, or as it stands [default: repaired]
    #[arg(long = "rules", value_name = "RULES", value_parser = values::edition())]
    pub(crate) edition: Option<Edition>,
    /// Flip a switch on top of the rules (repeatable; `gainsay list` shows them)
    #[arg(long = "switch", value_name = "NAME")]
    pub(crate) switches: Vec<String>,
}

impl RuleFlags {
    /// The rules that the flags ask for, for use with the `calculi`.
    pub(crate) fn rules(&self, suites: &[Suite], calculi: &[&str], default: Edition) -> Result<Rules, select::Error> {
        select::rules(suites, calculi, self.edition.unwrap_or(default), &self.switches)
    }
}

#[derive(Args)]
pub(crate) struct ResultFlags {
    /// The folder for failures, and for a search's checkpoints [default: failures alone, in gainsay-failures]
    #[arg(long, value_name = "DIR")]
    pub(crate) out: Option<PathBuf>,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub(crate) junit: Option<PathBuf>,
    /// Print every property's row, every counterexample, and what each property exercised
    #[arg(long, short)]
    pub(crate) verbose: bool,
    /// Whether the findings come before the table, as they do in an audit.
    #[arg(skip)]
    pub(crate) leads_with_findings: bool,
    /// Whether the user has named the properties, so that each gets its row.
    #[arg(skip)]
    pub(crate) is_of_a_selection: bool,
    /// Print one JSON object
    #[arg(long)]
    pub(crate) json: bool,
}

impl ResultFlags {
    pub(crate) fn failures(&self) -> &Path {
        self.out.as_deref().unwrap_or(Path::new(gainsay_engine::SavedFailure::FOLDER))
    }
}

#[derive(Args)]
pub(crate) struct Generation {
    /// The seed [default: a new one, which is printed]
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// How large a program to aim at
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SIZE, value_parser = value_parser!(u32).range(0..=10_000))]
    pub(crate) size: u32,
}

impl Generation {
    /// The given seed, or a new one that is short to type and safe in any reader of JSON.
    pub(crate) fn choose_seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| rand::random::<u32>().into())
    }
}

#[derive(Args)]
pub(crate) struct Search {
    #[command(flatten)]
    pub(crate) generation: Generation,
    /// Threads; they change no result [default: one a core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// Where cases come from [default: random; for mutants without --blind, guided]
    #[arg(long, value_parser = values::strategy())]
    pub(crate) strategy: Option<Strategy>,
}

impl Search {
    pub(crate) fn jobs(&self) -> Option<usize> {
        self.jobs.map(usize::from)
    }

    pub(crate) fn settings(&self, rules: Rules) -> Settings {
        let mut settings = Settings::new(self.generation.choose_seed());
        settings.rules = rules;
        settings.size = self.generation.size;
        settings.jobs = self.jobs().unwrap_or(settings.jobs);
        settings.strategy = self.strategy.unwrap_or_default();
        settings
    }
}
