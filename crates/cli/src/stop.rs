//! Signals, for commands that can stop early and keep what they have.
//!
//! Ctrl-C, SIGTERM and SIGHUP all ask to stop. Only a second Ctrl-C ends the program at once: the
//! other two often arrive twice, from the sender and by way of the process group.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Shells report a death by a signal as this plus the signal's number.
const SIGNALLED: i32 = 128;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
/// The exit code that SIGTERM or SIGHUP has asked for, or 0.
static TERMINATED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// From now on a signal asks to stop, and no longer ends the program.
pub(crate) fn take_signals() {
    static HANDLERS: Once = Once::new();
    HANDLERS.call_once(|| {
        if let Err(error) = listen() {
            let warning = "warning: a signal will not keep the result so far";
            let _ = writeln!(io::stderr(), "{warning}: {error}");
        }
    });
}

/// The exit code, if SIGTERM or SIGHUP has come.
pub(crate) fn exit_code() -> Option<u8> {
    u8::try_from(TERMINATED.load(Relaxed)).ok().filter(|code| *code > 0)
}

pub(crate) fn is_signalled() -> bool {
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
///
/// Safe Rust cannot ask whether a signal is ignored. But a child inherits that, on every Unix, so a
/// shell that survives its own hang-up tells.
#[cfg(unix)]
fn hang_up() -> Option<i32> {
    let shell = std::process::Command::new("/bin/sh").args(["-c", "kill -s HUP $$"]).output();
    let is_ignored = shell.is_ok_and(|shell| shell.status.success());
    (!is_ignored).then_some(signal_hook::consts::SIGHUP)
}

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}
