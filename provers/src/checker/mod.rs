//! The other checker: a prover, or any command.

pub(crate) mod command;
pub(crate) mod installation;

use gainsay_engine::Probe;
use gainsay_engine::oracle::Stop;

use self::command::UserCommand;
use self::installation::Installation;
use crate::answer::Answer;
use crate::export::{Export, Exported};
use crate::process::Limits;

/// What gives the other verdict.
pub(crate) enum Checker {
    /// One whose errors we know how to read, with the translation for it.
    Prover(Installation, &'static dyn Export),
    /// Without a translation it reads our own syntax.
    Command(UserCommand, Option<&'static dyn Export>),
}

impl Checker {
    /// Its answer about `program`, which we read under the switches of `probe`.
    pub(crate) fn ask(&self, program: &str, probe: &Probe, limits: Limits<'_>) -> Result<Answer, Stop> {
        let file = match self {
            Self::Prover(_, export) => export.question(program, probe),
            Self::Command(_, Some(export)) => export.export(program, probe),
            Self::Command(_, None) => Ok(Exported { program: program.to_owned(), ..Exported::default() }),
        };
        match (file, self) {
            (Err(refusal), _) => Ok(Answer::unasked(refusal)),
            (Ok(file), Self::Prover(prover, _)) => prover.check(&file, limits),
            (Ok(file), Self::Command(command, _)) => command.check(&file, limits),
        }
    }

    /// What it calls its version, if it can be asked.
    pub(crate) fn version(&self) -> Option<&str> {
        if let Self::Prover(prover, _) = self { prover.version.as_deref() } else { None }
    }

    pub(crate) fn is_prover(&self) -> bool {
        matches!(self, Self::Prover(..))
    }

    pub(crate) fn export(&self) -> Option<&'static dyn Export> {
        match *self {
            Self::Prover(_, export) => Some(export),
            Self::Command(_, export) => export,
        }
    }

    /// The name and text of a file for its maintainers. That for a command is the file as it got it.
    pub(crate) fn bug_report(
        &self,
        program: &str,
        probe: &Probe,
        heading: &str,
        limits: Limits<'_>,
    ) -> Option<(String, String)> {
        let file = self.export()?.export(program, probe).ok()?;
        match self {
            Self::Prover(prover, export) => prover.bug_report(file, export.proof_of_false(program), heading, limits),
            Self::Command(command, _) => Some((command.file_name.clone(), file.program + &file.equations)),
        }
    }
}
