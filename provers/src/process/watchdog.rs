//! Makes a checker die with us, even if we are killed by a signal that cannot be caught.
//!
//! A shell waits for the end of a pipe that only we write to, and the system closes that when we die. It leads the
//! checker's process group, and is started first, so the checker is at no time unwatched.

use std::io::{self, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

/// The first line is the checker's id, in case it makes a group of its own. No text of the user's comes here.
const SCRIPT: &str = "trap '' HUP INT TERM; read id; read end; kill -s KILL -- ${id:+-$id $id} 0";

/// A watchdog in a new process group, if one can be started.
pub(super) fn start() -> Option<Child> {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", SCRIPT]).env_clear().stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    shell.process_group(0).spawn().ok()
}

/// Starts `command` in the group of its `watchdog`, or else in a new one.
pub(super) fn spawn(command: &mut Command, watchdog: Option<&mut Child>) -> io::Result<Child> {
    let group = watchdog.as_ref().map_or(0, |watchdog| watchdog.id().cast_signed());
    let checker = command.process_group(group).spawn()?;
    if let Some(pipe) = watchdog.and_then(|watchdog| watchdog.stdin.as_mut()) {
        // This fails only if the checker has killed its own group already.
        let _ = pipe.write_all(format!("{}\n", checker.id()).as_bytes());
    }
    Ok(checker)
}
