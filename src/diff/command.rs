//! A checker that the user names with `--command`.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

use regex_lite::Regex;

use super::Diff;
use super::checker::{Answer, Checker, Theirs};
use super::process::{self, Ending, Limits};
use crate::exit::Error;

const PLACEHOLDER: &str = "{}";

pub(super) struct UserCommand {
    program: String,
    arguments: Vec<String>,
    file_name: String,
    accept_if: Option<Regex>,
    reject_if: Option<Regex>,
}

impl UserCommand {
    pub(super) fn new(flags: &Diff, extension: &str) -> Result<Self, Error> {
        let words = shell_words::split(flags.command.as_deref().unwrap_or_default());
        let mut words = words.map_err(|cause| Error::Usage(format!("--command: {cause}")))?.into_iter();
        let program = words.next().filter(|program| !program.is_empty() && program != PLACEHOLDER);
        Ok(Self {
            program: program.ok_or_else(|| Error::Usage("--command must start with a program to run".to_owned()))?,
            arguments: words.collect(),
            file_name: format!("program.{extension}"),
            accept_if: flags.accept_if.clone(),
            reject_if: flags.reject_if.clone(),
        })
    }

    fn ask_one(&self, program: &str, limits: Limits<'_>) -> Result<Option<Answer>, Error> {
        let folder = process::scratch_folder()?;
        let path = folder.path().join(&self.file_name);
        fs::write(&path, program).map_err(Error::io("write", &path))?;
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(|word| fill(word, &path)));
        if self.arguments.iter().any(|word| word.contains(PLACEHOLDER)) {
            command.stdin(Stdio::null());
        } else {
            command.stdin(File::open(&path).map_err(Error::io("read", &path))?);
        }
        let (ending, output) = process::run(command, limits).map_err(Error::io("run", self.program.as_ref()))?;
        // The folder's name is random, and so could match a pattern.
        let output = output.replace(&*path.to_string_lossy(), &self.file_name);
        let verdict = if let Ending::Exited(status) = ending { self.verdict(status, &output) } else { None };
        Ok(verdict.or_else(|| Theirs::failure(ending)).map(|theirs| Answer::new(theirs, vec![output])))
    }

    /// `None` for a crash. A shell reports a child's death by a signal as a status above 128.
    fn verdict(&self, status: ExitStatus, output: &str) -> Option<Theirs> {
        let code = status.code().filter(|code| (0..=128).contains(code))?;
        let matches = |regex: &Option<Regex>| regex.as_ref().map(|regex| regex.is_match(output));
        match (matches(&self.reject_if), matches(&self.accept_if), code) {
            (Some(true), ..) => Some(Theirs::Rejected),
            (_, Some(true), _) => Some(Theirs::Accepted),
            (.., 2) => Some(Theirs::Declined("exit status 2")),
            (_, None, 0) => Some(Theirs::Accepted),
            (None, _, 0 | 1) => Some(Theirs::Rejected),
            (Some(false), Some(false), 0 | 1) => Some(Theirs::Declined("neither pattern matches")),
            _ => None,
        }
    }
}

impl Checker for UserCommand {
    fn batch(&self) -> u64 {
        1
    }

    fn ask(&self, programs: &[&str], limits: Limits<'_>) -> Result<Option<Vec<Answer>>, Error> {
        programs.iter().map(|program| self.ask_one(program, limits)).collect()
    }
}

/// `word`, with `path` for each placeholder.
fn fill(word: &str, path: &Path) -> OsString {
    let parts: Vec<_> = word.split(PLACEHOLDER).map(OsString::from).collect();
    parts.join(path.as_os_str())
}
