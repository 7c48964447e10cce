//! Time limits and Ctrl-C, for commands that can stop early and keep what they have.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Tells a long computation when to stop.
pub(crate) struct Stopper {
    deadline: Option<Instant>,
}

impl Stopper {
    /// Starts the clock. From now on the first Ctrl-C asks to stop, and a second ends the program.
    pub(crate) fn start(time_limit: Option<Duration>) -> Self {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| {
            let on_signal = || {
                if INTERRUPTED.swap(true, Ordering::Relaxed) {
                    std::process::exit(130);
                }
            };
            if let Err(error) = ctrlc::set_handler(on_signal) {
                crate::output::warn(format_args!(
                    "warning: Ctrl-C will not keep the result so far: {error}"
                ));
            }
        });
        Self { deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)) }
    }

    pub(crate) fn should_stop(&self) -> bool {
        INTERRUPTED.load(Ordering::Relaxed)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The JSON field `stop` of a computation that stopped early.
    pub(crate) fn reason(&self) -> &'static str {
        if INTERRUPTED.load(Ordering::Relaxed) { "interrupted" } else { "time-limit" }
    }
}
