//! A checker that the user names with `--command`.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use gainsay_engine::oracle::Stop;
use regex_lite::Regex;

use crate::answer::{Answer, Theirs};
use crate::export::Exported;
use crate::process::{self, Ending, Limits, Running, cannot};

const PLACEHOLDER: &str = "{}";

/// How long a checker has to exit, or to crash, once its output matches `--reject-if`.
const AFTER_REJECTION: Duration = Duration::from_secs(1);

/// What a runtime prints of a crash. Those of OCaml and Go then exit with 2, the status that otherwise declines.
static CRASH: LazyLock<Regex> = LazyLock::new(|| {
    let words = "exception|panic|fatal|uncaught|unhandled|traceback|backtrace|stack ?(trace|overflow)|internal error|\
                 runtime error|assert|segmentation|out of (memory|range|bounds)|aborted";
    Regex::new(&format!("(?i){words}")).expect("the pattern is well formed")
});

/// The patterns by which the verdict of a checker is told from its output.
#[derive(Clone)]
pub struct Patterns {
    /// It accepts if its output matches this.
    pub accept_if: Option<Regex>,
    /// It rejects if its output matches this.
    pub reject_if: Option<Regex>,
}

pub(crate) struct UserCommand {
    program: String,
    arguments: Vec<String>,
    pub(super) file_name: String,
    patterns: Patterns,
}

impl UserCommand {
    /// The command `line`, which reads files with this `extension`.
    pub(crate) fn new(line: &str, extension: &str, patterns: Patterns) -> Result<Self, Stop> {
        let words = shell_words::split(line).map_err(|cause| Stop::Unusable(format!("--command: {cause}")))?;
        let Some((program, arguments)) = words.split_first().filter(|(it, _)| !it.is_empty() && *it != PLACEHOLDER)
        else {
            return Err(Stop::Unusable("--command must start with a program to run".to_owned()));
        };
        Ok(Self {
            program: program.clone(),
            arguments: arguments.to_vec(),
            file_name: format!("program.{extension}"),
            patterns,
        })
    }

    pub(super) fn check(&self, file: &Exported, limits: Limits<'_>) -> Result<Answer, Stop> {
        let folder = process::scratch_folder()?;
        let path = folder.path().join(&self.file_name);
        fs::write(&path, format!("{}{}", file.program, file.equations)).map_err(cannot("write", &path))?;
        let (ending, output) = self.run(&path, limits).map_err(cannot("run", self.program.as_ref()))?;
        let verdict = match ending {
            Ending::Exited(status) => self.verdict(status, &output),
            // Some checkers report a loop and then run it.
            Ending::TimedOut | Ending::Flooded => self.rejects(&output).then_some(Theirs::Rejected),
            Ending::CalledOff => None,
        };
        Ok(match (verdict.map_or_else(|| Theirs::failure(ending), Ok)?, file.confirmed_by(&output)) {
            (Theirs::Accepted, Ok(confirmed)) => {
                Answer { normal_forms: file.normal_forms + confirmed, ..Answer::new(Theirs::Accepted, vec![output]) }
            }
            (Theirs::Accepted, Err(name)) => {
                Answer::new(Theirs::WrongNormalForm, vec![format!("(its normal form of `{name}` is not ours)"), output])
            }
            (theirs, _) => Answer::new(theirs, vec![output]),
        })
    }

    fn rejects(&self, output: &str) -> bool {
        self.patterns.reject_if.as_ref().is_some_and(|regex| regex.is_match(output))
    }

    /// Runs the checker on the program in `path`, and gives how it ended and its output.
    fn run(&self, path: &Path, limits: Limits<'_>) -> io::Result<(Ending, String)> {
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(|word| fill(word, path)));
        if self.arguments.iter().any(|word| word.contains(PLACEHOLDER)) {
            command.stdin(Stdio::null());
        } else {
            command.stdin(File::open(path)?);
        }
        // The folder's name is random, and so could match a pattern.
        let tidy = |output: &str| output.replace(&*path.to_string_lossy(), &self.file_name);
        let rejects =
            |output: &str| self.patterns.reject_if.as_ref()?.is_match(&tidy(whole_lines(output))).then_some(());
        let mut running = Running::start(command)?;
        let ending = match running.wait_for(limits, &rejects)? {
            Ok(()) => running.wait(Limits { time: AFTER_REJECTION.min(limits.time), ..limits })?,
            Err(ending) => ending,
        };
        let (ending, output) = running.finish(ending);
        Ok((ending, tidy(&output)))
    }

    /// `None` for a crash. A shell reports a child's death by a signal as a status above 128.
    fn verdict(&self, status: ExitStatus, output: &str) -> Option<Theirs> {
        let code = status.code().filter(|code| (0..=128).contains(code))?;
        let matches = |regex: &Option<Regex>| regex.as_ref().map(|regex| regex.is_match(output));
        let declined = |cause| (!CRASH.is_match(output)).then_some(Theirs::Declined(cause));
        match (matches(&self.patterns.reject_if), matches(&self.patterns.accept_if), code) {
            (Some(true), ..) => Some(Theirs::Rejected),
            (_, Some(true), _) => Some(Theirs::Accepted),
            (.., 2) => declined("exit status 2"),
            (_, None, 0) => Some(Theirs::Accepted),
            (_, None, 1) | (None, _, 0 | 1) => Some(Theirs::Rejected),
            (Some(false), Some(false), 0 | 1) => declined("neither pattern matches"),
            _ => None,
        }
    }
}

/// `output` without a line that is still being written, whose end a pattern would mistake.
fn whole_lines(output: &str) -> &str {
    &output[..output.rfind('\n').unwrap_or(0)]
}

/// `word`, with `path` for each placeholder.
fn fill(word: &str, path: &Path) -> OsString {
    let parts: Vec<_> = word.split(PLACEHOLDER).map(OsString::from).collect();
    parts.join(path.as_os_str())
}
