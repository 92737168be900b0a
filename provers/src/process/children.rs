//! Sees to it that no process outlives the run of the checker that started it.
//!
//! On Unix a checker runs in a process group of its own, which is killed whole, by a watchdog if we are killed outright.
//! On Linux we also adopt orphans, and so find those that left the group. Elsewhere only the checker itself is killed.

use std::io;
use std::process::{Child, ChildStdin, Command, ExitStatus};
use std::sync::{Mutex, PoisonError};

#[cfg(unix)]
use super::watchdog;

static CENSUS: Mutex<Census> = Mutex::new(Census { running: 0, not_ours: Vec::new() });

struct Census {
    /// How many checkers are running. Only when none is can an orphan be told to be of no more use.
    running: usize,
    /// The children that this process had before: a program that embeds the command line may have its own.
    not_ours: Vec<i32>,
}

fn census() -> std::sync::MutexGuard<'static, Census> {
    CENSUS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, a process that has lost its parent becomes our child, where the system can do that.
pub(crate) fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    {
        // Where this is refused, process groups still work.
        let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
        census().not_ours = linux::children();
    }
}

/// A checker and all that it starts. They are killed when this is dropped.
pub(super) struct Family {
    checker: Child,
    /// `None` if there is no shell to run one. The checker then leads the group itself.
    #[cfg(unix)]
    watchdog: Option<Child>,
}

impl Family {
    pub(super) fn spawn(mut command: Command) -> io::Result<Self> {
        let mut census = census();
        #[cfg(unix)]
        let mut watchdog = watchdog::start();
        #[cfg(unix)]
        let checker =
            watchdog::spawn(&mut command, watchdog.as_mut()).inspect_err(|_| watchdog.iter_mut().for_each(end))?;
        #[cfg(not(unix))]
        let checker = command.spawn()?;
        census.running += 1;
        Ok(Self {
            checker,
            #[cfg(unix)]
            watchdog,
        })
    }

    /// The checker's standard input, if that is a pipe.
    pub(super) fn take_input(&mut self) -> Option<ChildStdin> {
        self.checker.stdin.take()
    }

    /// How the checker itself ended, if it has.
    pub(super) fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.checker.try_wait()
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        // A checker such as `timeout` leaves the watchdog's group for one of its own.
        end(&mut self.checker);
        #[cfg(unix)]
        self.watchdog.iter_mut().for_each(end);
        let mut census = census();
        census.running -= 1;
        #[cfg(target_os = "linux")]
        if census.running == 0 {
            linux::kill_orphans(&census.not_ours);
        }
    }
}

/// Kills `process` and any group that it leads. Killing and waiting fail only for what is gone already.
fn end(process: &mut Child) {
    #[cfg(unix)]
    let group = rustix::process::Pid::from_child(process);
    #[cfg(unix)]
    let _ = rustix::process::kill_process_group(group, rustix::process::Signal::KILL);
    let _ = process.kill();
    let _ = process.wait();
    #[cfg(target_os = "linux")]
    linux::reap_group(group);
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs;

    use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, WaitOptions, kill_process, waitid, waitpid};

    /// Collects the members of a group that are dead by now. The others are collected as orphans.
    pub(super) fn reap_group(group: Pid) {
        while let Ok(Some(_)) = waitid(WaitId::Pgid(Some(group)), WaitIdOptions::EXITED | WaitIdOptions::NOHANG) {}
    }

    /// Kills every child but those to `spare`. Their own children then become ours, and go the same way.
    pub(super) fn kill_orphans(spare: &[i32]) {
        loop {
            let orphans = children().into_iter().filter(|id| !spare.contains(id)).filter_map(Pid::from_raw);
            let mut killed: Vec<_> = orphans.filter(|&orphan| kill_process(orphan, Signal::KILL).is_ok()).collect();
            killed.retain(|&orphan| waitpid(Some(orphan), WaitOptions::empty()).is_ok());
            if killed.is_empty() {
                return;
            }
        }
    }

    pub(super) fn children() -> Vec<i32> {
        if waitid(WaitId::All, WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT).is_err() {
            return Vec::new();
        }
        let own = std::process::id().to_string();
        let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
        let ids = processes.filter_map(|entry| entry.file_name().to_str()?.parse::<i32>().ok());
        ids.filter(|id| status_field(&id.to_string(), "PPid:").is_some_and(|parent| parent == own)).collect()
    }

    fn status_field(process: &str, name: &str) -> Option<String> {
        let status = fs::read(format!("/proc/{process}/status")).ok()?;
        String::from_utf8_lossy(&status).lines().find_map(|line| Some(line.strip_prefix(name)?.trim().to_owned()))
    }
}
