//! A proof assistant as the other checker. A process answers about many files in turn, so start-up is seldom paid.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use gainsay_engine::oracle::Stop;
use tempfile::TempDir;

use crate::answer::{Answer, Theirs, quote};
use crate::export::Exported;
use crate::process::{self, Limits, Running, cannot};
use crate::prover::{Prover, Request};

/// The least time that a prover gets to start and to answer about a sample, however short `--timeout` is.
const TIME_TO_START: Duration = Duration::from_secs(60);

pub(crate) struct Installation {
    prover: &'static Prover,
    program: PathBuf,
    /// The user's own.
    flags: Vec<String>,
    pub(super) version: Option<String>,
    idle: Mutex<Vec<Session>>,
}

/// One process of the prover.
struct Session {
    // It is dropped before its folder.
    running: Running,
    folder: TempDir,
    files: usize,
}

impl Installation {
    /// Finds the prover, or runs the `chosen` program and flags as that, and makes sure that it tells a good program
    /// from a bad one.
    pub(crate) fn find(prover: &'static Prover, chosen: Option<&str>, limits: Limits<'_>) -> Result<Self, Stop> {
        let (program, flags) = locate(prover, chosen)?;
        let mut found = Self { prover, program, flags, version: None, idle: Mutex::default() };
        let limits = Limits { time: limits.time.max(TIME_TO_START), ..limits };
        let folder = process::scratch_folder()?;
        found.version = found.ask_version(folder.path(), limits).map_err(cannot("run", &found.program))?;
        let [good, equations] = prover.good_sample.map(str::to_owned);
        found.expect(&Exported { program: good, equations, ..Exported::default() }, &Theirs::Accepted, limits)?;
        let bad = Exported { program: prover.bad_sample.to_owned(), ..Exported::default() };
        found.expect(&bad, &Theirs::Rejected, limits)?;
        Ok(found)
    }

    /// The prover, with `folder` for its files. Which release a manager of toolchains runs depends on the working folder
    /// and the environment, so those are the same whatever it is asked.
    fn command(&self, folder: &Path) -> Command {
        let mut command = Command::new(&self.program);
        if self.prover.runs_in_own_folder {
            command.current_dir(folder);
        }
        // A prover may read and write in the encoding of the locale.
        command.env("LC_ALL", "C.UTF-8");
        command
    }

    fn ask_version(&self, folder: &Path, limits: Limits<'_>) -> io::Result<Option<String>> {
        let mut command = self.command(folder);
        command.arg("--version").stdin(Stdio::null());
        let mut running = Running::start(command)?;
        let ending = running.wait(limits)?;
        let (_, output) = running.finish(ending);
        // A manager of toolchains may first say what it is fetching.
        let line = output.lines().find(|line| line.contains("version ")).or(output.lines().next());
        Ok(line.map(|line| line.trim().replace(char::is_control, " ")))
    }

    fn expect(&self, sample: &Exported, verdict: &Theirs, limits: Limits<'_>) -> Result<(), Stop> {
        let answer = match self.check(sample, limits) {
            Ok(answer) if answer.theirs != *verdict => answer,
            Ok(_) | Err(Stop::CalledOff) => return Ok(()),
            Err(stop) => return Err(stop),
        };
        let kind = if *verdict == Theirs::Accepted { "good" } else { "bad" };
        Err(Stop::Unusable(format!(
            "{} does not work as {}: given a plainly {kind} program, it {}.{}",
            self.program.display(),
            self.prover.format.name,
            answer.theirs.deed(limits.time),
            quote(&answer.messages)
        )))
    }

    fn stem(&self) -> String {
        self.program.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    fn start(&self) -> Result<Session, Stop> {
        let folder = process::scratch_folder()?;
        let mut command = self.command(folder.path());
        command.args((self.prover.arguments)(&self.stem())).args(&self.flags);
        if let Some(script) = &self.prover.script {
            let path = folder.path().join(script.name);
            std::fs::write(&path, script.text).map_err(cannot("write in", folder.path()))?;
            command.args(script.arguments).arg(path);
        }
        command.stdin(Stdio::piped());
        let mut running = Running::start(command).map_err(cannot("run", &self.program))?;
        running.tell(self.prover.preamble.to_owned());
        Ok(Session { running, folder, files: 0 })
    }

    /// The answer about `file`. Whatever is not a verdict is asked again of a new process, so that what an earlier
    /// file left behind is never blamed on this one.
    pub(super) fn check(&self, file: &Exported, limits: Limits<'_>) -> Result<Answer, Stop> {
        let used = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        if let Some(session) = used {
            let answer = self.check_in(session, file, limits)?;
            let is_fault = matches!(answer.theirs, Theirs::Crashed(_) | Theirs::Flooded);
            if !is_fault || limits.is_provisional {
                return Ok(answer);
            }
        }
        self.check_in(self.start()?, file, limits)
    }

    fn check_in(&self, mut session: Session, file: &Exported, limits: Limits<'_>) -> Result<Answer, Stop> {
        let folder = session.folder.path();
        let request = Request { file, number: session.files, folder, has_flags: !self.flags.is_empty() };
        session.running.tell((self.prover.request)(&request).map_err(cannot("write in", folder))?);
        let waited = session.running.wait_for(limits, &|output| (self.prover.reply)(&request, output));
        let answer = match waited.map_err(cannot("run", &self.program))? {
            Ok(answer) if answer.theirs == Theirs::Accepted => Answer { normal_forms: file.normal_forms, ..answer },
            Ok(answer) => answer,
            Err(ending) => {
                let (ending, output) = session.running.finish(ending);
                let words = (self.prover.last_words)(&request, &output);
                return Ok(Answer::new(Theirs::failure(ending)?, words));
            }
        };
        session.files += 1;
        if session.files < self.prover.files_per_process {
            self.idle.lock().unwrap_or_else(PoisonError::into_inner).push(session);
        }
        Ok(answer)
    }

    /// The name and text of `file` under a `heading`. A `proof_of_false` is attached only if the prover accepts it.
    pub(super) fn bug_report(
        &self,
        mut file: Exported,
        proof_of_false: Option<String>,
        heading: &str,
        limits: Limits<'_>,
    ) -> Option<(String, String)> {
        if let Some(proved) = proof_of_false.map(|equations| Exported { equations, ..file.clone() })
            && self.check(&proved, limits).is_ok_and(|answer| answer.theirs == Theirs::Accepted)
        {
            file = proved;
        }
        let name = format!("Finding.{}", self.prover.format.extension);
        let words = (self.prover.check_command)(&self.stem()).iter().copied();
        let command = shell_words::join(words.chain(self.flags.iter().map(String::as_str)).chain([name.as_str()]));
        let heading =
            format!("{}\nRun: {command}\n{heading}", self.version.as_deref().unwrap_or(self.prover.format.name));
        let comment = self.prover.format.comment?;
        let comments: String = heading.lines().map(|line| comment(line) + "\n").collect();
        let program = if self.flags.is_empty() { file.program } else { (self.prover.under_flags)(&file.program) };
        Some((name, comments + &program + &file.equations))
    }
}

/// The program to run, and the user's flags for it.
fn locate(prover: &Prover, chosen: Option<&str>) -> Result<(PathBuf, Vec<String>), Stop> {
    let Some(chosen) = chosen else {
        let program = prover.programs.iter().find_map(|program| on_path(program)).ok_or_else(|| {
            let names: Vec<_> = prover.programs.iter().map(|program| format!("`{program}`")).collect();
            Stop::Unusable(format!("there is no {} on the PATH; {}", names.join(" or "), prover.how_to_install))
        })?;
        return Ok((program, Vec::new()));
    };
    let words = shell_words::split(chosen).map_err(|cause| Stop::Unusable(format!("--prover: {cause}")))?;
    let (name, flags) =
        words.split_first().ok_or_else(|| Stop::Unusable("--prover must start with a program to run".to_owned()))?;
    let is_path = Path::new(name).components().count() > 1;
    let program = if is_path { std::path::absolute(name).ok() } else { on_path(name) };
    Ok((program.ok_or_else(|| Stop::Unusable(format!("--prover: there is no `{name}` on the PATH")))?, flags.to_vec()))
}

fn on_path(program: &str) -> Option<PathBuf> {
    let name = format!("{program}{}", std::env::consts::EXE_SUFFIX);
    let path = std::env::var_os("PATH")?;
    let found = std::env::split_paths(&path).map(|folder| folder.join(&name)).find(|path| path.is_file())?;
    std::path::absolute(found).ok()
}
