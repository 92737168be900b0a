//! Ctrl-C, or a scheduler's request to stop, held back until a checkpoint is written and the checkers are killed.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use signal_hook::consts::{self, SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[derive(Default)]
pub(crate) struct Signals {
    /// The signal that came, or zero.
    received: Arc<AtomicUsize>,
    /// It is set once a signal is held.
    pub(crate) interrupt: Arc<AtomicBool>,
    /// Whether a signal ends the process at once, as it would with no handler.
    is_fatal: Arc<AtomicBool>,
}

impl Signals {
    /// Holds back the first signal. A second one ends the process at once.
    pub(crate) fn hold_first(&mut self) {
        self.is_fatal = Arc::clone(&self.interrupt);
        self.hold(&[SIGINT, SIGTERM]);
    }

    /// Holds back every signal to stop, for a search that has processes to kill and their files to delete.
    pub(crate) fn hold_all(&self) {
        self.hold(consts::TERM_SIGNALS);
        #[cfg(unix)]
        if !ignores_hangups() {
            self.hold(&[consts::SIGHUP]);
        }
    }

    fn hold(&self, signals: &[i32]) {
        for &signal in signals {
            // If a handler cannot be set, the signal costs only the work since the last checkpoint.
            let _ = flag::register_conditional_default(signal, Arc::clone(&self.is_fatal))
                .and_then(|_| flag::register_usize(signal, Arc::clone(&self.received), signal as usize))
                .and_then(|_| flag::register(signal, Arc::clone(&self.interrupt)));
        }
    }

    pub(crate) fn is_held(&self) -> bool {
        self.received.load(Relaxed) != 0
    }

    /// Whether a search may go on.
    pub(crate) fn flow(&self) -> ControlFlow<()> {
        if self.is_held() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Lets the signal that was held back end the process, so that a shell or a scheduler sees what ended it.
    pub(crate) fn release(&self) {
        self.is_fatal.store(true, Relaxed);
        if self.is_held() {
            let _ = low_level::emulate_default_handler(self.received.load(Relaxed) as i32);
        }
    }
}

/// Whether we were started with SIGHUP ignored, as by `nohup`. A child inherits that, so one is asked to hang up on
/// itself: no safe call tells it on every Unix.
#[cfg(unix)]
fn ignores_hangups() -> bool {
    std::process::Command::new("/bin/sh").args(["-c", "kill -s HUP $$"]).status().is_ok_and(|status| status.success())
}
