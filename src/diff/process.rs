//! Runs a program within limits on its time and its output.

use std::io::{self, Read};
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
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
    /// Whether the time starts again with each piece of output, as it does for a batch of programs.
    pub(super) renewed: bool,
    /// Set once the result is no longer wanted.
    pub(super) called_off: Option<&'a AtomicBool>,
}

impl Limits<'_> {
    pub(super) fn of(time: Duration) -> Self {
        Self { time, renewed: false, called_off: None }
    }

    pub(super) fn is_called_off(&self) -> bool {
        children::interrupted() || self.called_off.is_some_and(|flag| flag.load(Relaxed))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    Exited(ExitStatus),
    TimedOut,
    Flooded,
    CalledOff,
}

/// Runs `command`, and gives how it ended, and its standard output and error as one text. However it ends, it and
/// all that it started are dead afterwards.
pub(super) fn run(mut command: Command, limits: Limits<'_>) -> io::Result<(Ending, String)> {
    let (reader, writer) = io::pipe()?;
    command.stdout(writer.try_clone()?).stderr(writer);
    let mut family = Family::spawn(command)?;
    let chunks = read_in_chunks(reader)?;
    let (mut output, mut clock, mut pause) = (Vec::new(), Instant::now(), POLL / 200);
    let mut ending = loop {
        match chunks.recv_timeout(POLL) {
            Ok(chunk) => {
                output.extend(chunk);
                clock = if limits.renewed { Instant::now() } else { clock };
            }
            Err(RecvTimeoutError::Timeout) => {}
            // As a rule the program is about to exit, but it may have closed its output and gone on.
            Err(RecvTimeoutError::Disconnected) => {
                thread::sleep(pause);
                pause = POLL.min(pause * 2);
            }
        }
        if limits.is_called_off() {
            break Ending::CalledOff;
        } else if output.len() > MOST_OUTPUT {
            break Ending::Flooded;
        } else if let Some(status) = family.status()? {
            break Ending::Exited(status);
        } else if clock.elapsed() > limits.time {
            break Ending::TimedOut;
        }
    };
    drop(family);
    let clock = Instant::now();
    while output.len() <= MOST_OUTPUT
        && let Some(left) = LAST_WORDS.checked_sub(clock.elapsed())
        && let Ok(chunk) = chunks.recv_timeout(left)
    {
        output.extend(chunk);
    }
    if output.len() > MOST_OUTPUT && matches!(ending, Ending::Exited(_)) {
        ending = Ending::Flooded;
    }
    output.truncate(MOST_OUTPUT);
    Ok((ending, String::from_utf8_lossy(&output).into_owned()))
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
