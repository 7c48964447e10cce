//! Time limits and signals, for commands that can stop early and keep what they have.
//!
//! Ctrl-C, SIGTERM and SIGHUP all ask to stop. Only a second Ctrl-C ends the program at once: the
//! other two often arrive twice, from the sender and by way of the process group.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Once};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Shells report a death by a signal as this plus the signal's number.
const SIGNALLED: i32 = 128;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// The exit code that SIGTERM or SIGHUP has asked for, or 0.
static TERMINATED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Tells a long computation when to stop.
pub(crate) struct Stopper {
    deadline: Option<Instant>,
}

impl Stopper {
    /// Starts the clock. From now on a signal asks to stop.
    pub(crate) fn start(time_limit: Option<Duration>) -> Self {
        static HANDLERS: Once = Once::new();
        HANDLERS.call_once(|| {
            if let Err(error) = listen() {
                let warning = "warning: a signal will not keep the result so far";
                let _ = writeln!(io::stderr(), "{warning}: {error}");
            }
        });
        Self { deadline: time_limit.and_then(|limit| Instant::now().checked_add(limit)) }
    }

    pub(crate) fn should_stop(&self) -> bool {
        is_signalled() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The JSON field `stop` of a computation that stopped early.
    pub(crate) fn reason(&self) -> &'static str {
        if is_signalled() { "interrupted" } else { "time-limit" }
    }
}

/// The exit code, if SIGTERM or SIGHUP has come.
pub(crate) fn exit_code() -> Option<u8> {
    u8::try_from(TERMINATED.load(Relaxed)).ok().filter(|code| *code > 0)
}

fn is_signalled() -> bool {
    INTERRUPTED.load(Relaxed) || exit_code().is_some()
}

fn listen() -> io::Result<()> {
    flag::register_conditional_shutdown(SIGINT, SIGNALLED + SIGINT, INTERRUPTED.clone())?;
    flag::register(SIGINT, INTERRUPTED.clone())?;
    for signal in [SIGTERM].into_iter().chain(hang_up()) {
        flag::register_usize(signal, TERMINATED.clone(), (SIGNALLED + signal) as usize)?;
    }
    Ok(())
}

/// SIGHUP, unless the program runs under `nohup` and is to go on after it.
#[cfg(unix)]
fn hang_up() -> Option<i32> {
    use signal_hook::consts::SIGHUP;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let is_ignored = match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask & (1 << (SIGHUP - 1)) != 0,
        // Only Linux tells. Elsewhere, `nohup` is known by its taking the terminal away.
        None => !io::IsTerminal::is_terminal(&io::stderr()),
    };
    (!is_ignored).then_some(SIGHUP)
}

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}
