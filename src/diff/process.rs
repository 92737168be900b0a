//! Runs a program within limits on its time and its output.

use std::io::{self, Read, Write};
use std::process::{ChildStdin, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::children::{self, Family};
use crate::exit::Error;

/// The most that a checker may print about one program.
pub(super) const MOST_OUTPUT: usize = 1 << 20;

/// How often to look at the clock and the flags.
const POLL: Duration = Duration::from_millis(10);

/// How long to wait for the end of the output once its writers are dead.
const LAST_WORDS: Duration = Duration::from_millis(500);

#[derive(Clone, Copy)]
pub(super) struct Limits<'a> {
    pub(super) time: Duration,
    /// Whether a wrong answer will be found out later, so that a quick one will do.
    pub(super) is_provisional: bool,
    /// Set once the result is no longer wanted.
    pub(super) called_off: Option<&'a AtomicBool>,
    /// When it is no longer wanted in any case.
    pub(super) deadline: Option<Instant>,
}

impl Limits<'_> {
    pub(super) fn of(time: Duration) -> Self {
        Self { time, is_provisional: false, called_off: None, deadline: None }
    }

    pub(super) fn is_called_off(&self) -> bool {
        children::interrupted()
            || self.called_off.is_some_and(|flag| flag.load(Relaxed))
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    Exited(ExitStatus),
    TimedOut,
    Flooded,
    CalledOff,
}

/// A running program. It and all that it started are dead once this is dropped.
pub(super) struct Running {
    family: Family,
    input: Option<Sender<String>>,
    chunks: Receiver<Vec<u8>>,
    /// Its standard output and error, since it was last told something.
    output: Vec<u8>,
}

impl Running {
    pub(super) fn start(mut command: Command) -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        command.stdout(writer.try_clone()?).stderr(writer);
        let mut family = Family::spawn(command)?;
        let input = family.take_input().map(write_in_turn).transpose()?;
        Ok(Self { family, input, chunks: read_in_chunks(reader)?, output: Vec::new() })
    }

    /// Adds to its standard input, if that is a pipe. A program that has ended is found out by the next wait.
    pub(super) fn tell(&mut self, text: String) {
        self.output.clear();
        if let Some(input) = &self.input {
            let _ = input.send(text);
        }
    }

    /// Waits until `read` makes something of its output, or until it ends or must be ended.
    pub(super) fn wait_for<T>(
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
            if limits.is_called_off() {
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
    pub(super) fn wait(&mut self, limits: Limits<'_>) -> io::Result<Ending> {
        let Err(ending) = self.wait_for(limits, &|_| None::<std::convert::Infallible>)?;
        Ok(ending)
    }

    /// Kills what is left of it after `ending`, and gives how it ended and all its output.
    pub(super) fn finish(self, ending: Ending) -> (Ending, String) {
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
pub(super) fn scratch_folder() -> Result<TempDir, Error> {
    tempfile::Builder::new().prefix("gainsay").tempdir().map_err(Error::io("write in", &std::env::temp_dir()))
}
