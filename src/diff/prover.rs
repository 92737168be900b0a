//! Agda or Coq as the other checker. One process takes a batch of files, so start-up is paid once.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use gainsay_engine::export::{Dissent, Export, Exported};
use gainsay_engine::{Choices, Rules, Suite};

use super::checker::{Answer, Checker, Theirs};
use super::process::{self, Limits};
use super::{agda, rocq};
use crate::emit::{self, ProverName};
use crate::exit::Error;

/// How to talk to one prover.
pub(super) struct Protocol {
    /// The programs that can do it, each with its arguments.
    pub(super) commands: &'static [(&'static str, &'static [&'static str])],
    pub(super) how_to_install: &'static str,
    /// The standard input that has `files` checked. It may write them into the working folder.
    pub(super) script: fn(folder: &Path, files: &[&Exported]) -> std::io::Result<String>,
    /// The answers that are complete in `output`.
    pub(super) answers: fn(output: &str, files: &[&Exported]) -> Vec<Answer>,
}

pub(super) struct Prover {
    name: ProverName,
    protocol: &'static Protocol,
    program: PathBuf,
    arguments: &'static [&'static str],
    suite: Suite,
    rules: Rules,
}

impl Prover {
    pub(super) fn find(name: ProverName, suite: &Suite, rules: &Rules) -> Result<Self, Error> {
        emit::export_of(suite, name)?;
        let protocol = match name {
            ProverName::Agda => &agda::PROTOCOL,
            ProverName::Rocq => &rocq::PROTOCOL,
        };
        let found = protocol.commands.iter().find_map(|&(program, arguments)| Some((on_path(program)?, arguments)));
        let (program, arguments) = found.ok_or_else(|| {
            let names: Vec<_> = protocol.commands.iter().map(|(program, _)| format!("`{program}`")).collect();
            Error::Usage(format!("there is no {} on the PATH; {}", names.join(" or "), protocol.how_to_install))
        })?;
        Ok(Self { name, protocol, program, arguments, suite: suite.clone(), rules: rules.clone() })
    }

    fn export(&self) -> Result<&dyn Export, Error> {
        emit::export_of(&self.suite, self.name)
    }

    /// Answers for the first of `files`, and for as many more as one process gives. A process that fails is blamed
    /// only on the file that it began with.
    fn session(&self, files: &[&Exported], limits: Limits<'_>) -> Result<Option<Vec<Answer>>, Error> {
        let folder = process::scratch_folder()?;
        let input = folder.path().join("input");
        let script = (self.protocol.script)(folder.path(), files);
        let script = script.and_then(|script| fs::write(&input, script)).and_then(|()| File::open(&input));
        let mut command = Command::new(&self.program);
        command.args(self.arguments).current_dir(folder.path()).stdin(script.map_err(Error::io("write", &input))?);
        // Agda reads and writes in the encoding of the locale.
        command.env("LC_ALL", "C.UTF-8");
        let ran = process::run(command, Limits { renewed: true, ..limits });
        let (ending, output) = ran.map_err(Error::io("run", &self.program))?;
        let Some(failure) = Theirs::failure(ending) else { return Ok(None) };
        let answers = (self.protocol.answers)(&output, files);
        Ok(Some(if answers.is_empty() { vec![Answer::new(failure, vec![output])] } else { answers }))
    }
}

impl Checker for Prover {
    fn batch(&self) -> u64 {
        50
    }

    fn generate(&self, _: &Suite, choices: &mut Choices, near_miss: bool) -> String {
        self.export().map(|export| export.generate(choices, near_miss)).unwrap_or_default()
    }

    fn ask(&self, programs: &[&str], limits: Limits<'_>) -> Result<Option<Vec<Answer>>, Error> {
        let (export, probe) = (self.export()?, self.suite.probe(&self.rules));
        let exported: Vec<_> = programs.iter().map(|program| export.export(program, &probe)).collect();
        let files: Vec<_> = exported.iter().flatten().collect();
        let mut answers = Vec::new();
        while answers.len() < files.len() {
            let Some(more) = self.session(&files[answers.len()..], limits)? else { return Ok(None) };
            answers.extend(more);
        }
        let mut answers = answers.into_iter();
        let answer = |exported: &Result<_, gainsay_engine::Diagnostic>| match exported {
            Ok(_) => answers.next(),
            Err(refusal) => Some(Answer::new(Theirs::Declined(refusal.rule), vec![refusal.message.clone()])),
        };
        Ok(exported.iter().map(answer).collect())
    }

    fn difference(&self, program: &str, answer: &Answer) -> Option<&'static str> {
        let dissent = match answer.theirs {
            Theirs::Accepted => Dissent::Accepts,
            Theirs::Rejected => Dissent::Rejects(&answer.messages),
            Theirs::Hung => Dissent::Hangs,
            _ => return None,
        };
        self.export().ok()?.difference(program, &self.suite.probe(&self.rules), dissent)
    }
}

/// The answer of a prover that has these errors about the program and about the equations of `file`.
///
/// An error that holds one of the `faults` is no verdict: the prover has failed, or our export is malformed. Taking it
/// for a rejection would make it pass for agreement on a near miss.
pub(super) fn answer(file: &Exported, program: Vec<String>, equations: Vec<String>, faults: &[&str]) -> Answer {
    let (theirs, errors) = match (program.is_empty(), equations.is_empty()) {
        (true, true) => return Answer { normal_forms: file.normal_forms, ..Answer::new(Theirs::Accepted, program) },
        (true, false) => (Theirs::WrongNormalForm, equations),
        (false, _) => (Theirs::Rejected, program),
    };
    let unwrapped = errors.iter().flat_map(|error| error.split_whitespace()).collect::<Vec<_>>().join(" ");
    let fault = faults.iter().find(|fault| unwrapped.contains(**fault));
    Answer::new(fault.map_or(theirs, |fault| Theirs::Crashed(format!("it says `{fault}`"))), errors)
}

fn on_path(program: &str) -> Option<PathBuf> {
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    let path = std::env::var_os("PATH")?;
    let found = std::env::split_paths(&path).map(|folder| folder.join(&name)).find(|path| path.is_file())?;
    std::path::absolute(found).ok()
}
