//! Ctrl-C, or a scheduler's request to stop, held back until a checkpoint is written.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[derive(Default)]
pub(super) struct Signals {
    /// The signal that came, or zero.
    received: Arc<AtomicUsize>,
    /// Whether a signal ends the process at once, as it would with no handler.
    is_fatal: Arc<AtomicBool>,
}

impl Signals {
    /// Holds back the first signal. A second one ends the process at once.
    pub(super) fn hold(&self) {
        for signal in [SIGINT, SIGTERM] {
            // If a handler cannot be set, the signal costs only the work since the last checkpoint.
            let _ = flag::register_conditional_default(signal, Arc::clone(&self.is_fatal))
                .and_then(|_| flag::register(signal, Arc::clone(&self.is_fatal)))
                .and_then(|_| flag::register_usize(signal, Arc::clone(&self.received), signal as usize));
        }
    }

    /// A flag that is set once a signal is held.
    pub(super) fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.is_fatal)
    }

    pub(super) fn is_held(&self) -> bool {
        self.received.load(Relaxed) != 0
    }

    /// Lets the signal that was held back end the process, so that a shell or a scheduler sees what ended it.
    pub(super) fn release(&self) {
        self.is_fatal.store(true, Relaxed);
        if self.is_held() {
            let _ = low_level::emulate_default_handler(self.received.load(Relaxed) as i32);
        }
    }
}
