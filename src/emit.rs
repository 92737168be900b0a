//! `--emit`: a program as a file for Agda or Coq.

use clap::ValueEnum;
use gainsay_engine::export::{Export, Prover};
use gainsay_engine::{Probe, Suite};
use serde_json::json;

use crate::commands::check::{verdict, verdict_json};
use crate::exit::{Error, Exit};
use crate::input::Input;
use crate::output;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum ProverName {
    Agda,
    #[value(alias = "coq")]
    Rocq,
}

impl ProverName {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Agda => "agda",
            Self::Rocq => "rocq",
        }
    }

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Agda => "agda",
            Self::Rocq => "v",
        }
    }
}

/// The translation of the suite's programs for `prover`.
pub(crate) fn export_of(suite: &Suite, prover: ProverName) -> Result<&dyn Export, Error> {
    let (wanted, source) = match prover {
        ProverName::Agda => (Prover::Agda, "mugda"),
        ProverName::Rocq => (Prover::Rocq, "pts"),
    };
    suite.exports().iter().map(AsRef::as_ref).find(|export| export.prover() == wanted).ok_or_else(|| {
        Error::Usage(format!("{} cannot be exported to {}; only {source} can", suite.calculus().name(), prover.name()))
    })
}

/// `gainsay check --emit`. The file is the result, so our own verdict goes to standard error.
pub(crate) fn one(suite: &Suite, prover: ProverName, input: &Input, probe: &Probe, json: bool) -> Result<Exit, Error> {
    let file = export_of(suite, prover)?.export(&input.text, probe).map(|exported| exported.file());
    let objection = suite.calculus().check(&input.text, probe).verdict.err();
    let refusal = file.as_ref().err().filter(|&refusal| Some(refusal) != objection.as_ref());
    objection.iter().chain(refusal).for_each(|diagnostic| input.complain(diagnostic));
    if json {
        output::json([verdict_json(objection.as_ref(), input), json!({ "emitted": file.as_ref().ok() })])?;
    } else {
        file.iter().try_for_each(|file| output::line(file.trim_end()))?;
        output::note(format_args!("{}: {}", input.name(), verdict(objection.as_ref())));
    }
    Ok(refusal.or(objection.as_ref()).map_or(Exit::Success, Exit::from))
}
