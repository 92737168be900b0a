//! Runs a program within limits on its time and its output.

mod children;
#[cfg(unix)]
mod watchdog;

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{ChildStdin, Command, ExitStatus};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use gainsay_engine::Halt;
use gainsay_engine::oracle::Stop;
use tempfile::TempDir;

use self::children::Family;
pub(crate) use self::children::adopt_orphans;

/// The most that a checker may print about one program.
pub(crate) const MOST_OUTPUT: usize = 1 << 20;

/// How often to look at the clock and the flags.
const POLL: Duration = Duration::from_millis(10);

/// How long to wait for the end of the output once its writers are dead.
const LAST_WORDS: Duration = Duration::from_millis(500);

#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    pub(crate) time: Duration,
    /// Whether a wrong answer will be found out later, so that a quick one will do.
    pub(crate) is_provisional: bool,
    pub(crate) halt: Halt<'a>,
}

impl<'a> Limits<'a> {
    pub(crate) fn new(time: Duration, halt: Halt<'a>) -> Self {
        Self { time, is_provisional: false, halt }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Ending {
    Exited(ExitStatus),
    TimedOut,
    Flooded,
    CalledOff,
}

/// A running program. It and all that it started are dead once this is dropped.
pub(crate) struct Running {
    family: Family,
    input: Option<Sender<String>>,
    chunks: Receiver<Vec<u8>>,
    /// Its standard output and error, since it was last told something.
    output: Vec<u8>,
}

impl Running {
    pub(crate) fn start(mut command: Command) -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        command.stdout(writer.try_clone()?).stderr(writer);
        let mut family = Family::spawn(command)?;
        let input = family.take_input().map(write_in_turn).transpose()?;
        Ok(Self { family, input, chunks: read_in_chunks(reader)?, output: Vec::new() })
    }

    /// Adds to its standard input, if that is a pipe. A program that has ended is found out by the next wait.
    pub(crate) fn tell(&mut self, text: String) {
        self.output.clear();
        if let Some(input) = &self.input {
            let _ = input.send(text);
        }
    }

    /// Waits until `read` makes something of its output, or until it ends or must be ended.
    pub(crate) fn wait_for<T>(
        &mut self,
        limits: Limits<'_>,
        read: &dyn Fn(&str) -> Option<T>,
    ) -> io::Result<Result<T, Ending>> {
        let (clock, mut pause) = (Instant::now(), POLL / 200);
        loop {
            match self.chunks.recv_timeout(POLL) {
                Ok(chunk) => {
                    self.output.extend(chunk);
                    if let Some(result) = read(&String::from_utf8_lossy(&self.output)) {
                        return Ok(Ok(result));
                    }
                }
                Err(RecvTimeoutError::Timeout) => {}
                // As a rule the program is about to exit, but it may have closed its output and gone on.
                Err(RecvTimeoutError::Disconnected) => {
                    thread::sleep(pause);
                    pause = POLL.min(pause * 2);
                }
            }
            if limits.halt.has_come() {
                return Ok(Err(Ending::CalledOff));
            } else if self.output.len() > MOST_OUTPUT {
                return Ok(Err(Ending::Flooded));
            } else if let Some(status) = self.family.status()? {
                return Ok(Err(Ending::Exited(status)));
            } else if clock.elapsed() > limits.time {
                return Ok(Err(Ending::TimedOut));
            }
        }
    }

    /// Waits until it ends or must be ended.
    pub(crate) fn wait(&mut self, limits: Limits<'_>) -> io::Result<Ending> {
        let Err(ending) = self.wait_for(limits, &|_| None::<std::convert::Infallible>)?;
        Ok(ending)
    }

    /// Kills what is left of it after `ending`, and gives how it ended and all its output.
    pub(crate) fn finish(self, ending: Ending) -> (Ending, String) {
        let Self { family, chunks, mut output, .. } = self;
        drop(family);
        let clock = Instant::now();
        while !matches!(ending, Ending::CalledOff)
            && output.len() <= MOST_OUTPUT
            && let Some(left) = LAST_WORDS.checked_sub(clock.elapsed())
            && let Ok(chunk) = chunks.recv_timeout(left)
        {
            output.extend(chunk);
        }
        let has_flooded = output.len() > MOST_OUTPUT && matches!(ending, Ending::Exited(_));
        output.truncate(MOST_OUTPUT);
        (if has_flooded { Ending::Flooded } else { ending }, String::from_utf8_lossy(&output).into_owned())
    }
}

/// Writes on a thread of its own, since a write blocks for as long as the program does not read.
fn write_in_turn(mut input: ChildStdin) -> io::Result<Sender<String>> {
    let (sender, receiver) = mpsc::channel::<String>();
    thread::Builder::new().spawn(move || receiver.iter().try_for_each(|text| input.write_all(text.as_bytes())))?;
    Ok(sender)
}

/// Reads on a thread of its own, since a read cannot be given a time limit.
fn read_in_chunks(mut reader: io::PipeReader) -> io::Result<Receiver<Vec<u8>>> {
    let (sender, receiver) = mpsc::sync_channel(4);
    thread::Builder::new().spawn(move || {
        let mut buffer = [0; 1 << 14];
        loop {
            match reader.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(count @ 1..) if sender.send(buffer[..count].to_vec()).is_ok() => {}
                _ => break,
            }
        }
    })?;
    Ok(receiver)
}

/// A folder for a checker's input, which is deleted when it is dropped.
pub(crate) fn scratch_folder() -> Result<TempDir, Stop> {
    tempfile::Builder::new().prefix("gainsay").tempdir().map_err(cannot("write in", &std::env::temp_dir()))
}

/// The error when `action` fails on `path`.
pub(crate) fn cannot(action: &str, path: &Path) -> impl FnOnce(io::Error) -> Stop {
    move |cause| Stop::Unusable(format!("cannot {action} {}: {cause}", path.display()))
}
