//! Shows movement in any command that takes long: on standard error, and only on a terminal.

use std::io::IsTerminal;
use std::sync::LazyLock;
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A command that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(400);
/// How often the spinner moves.
const FRAME: Duration = Duration::from_millis(100);

static BAR: LazyLock<ProgressBar> =
    LazyLock::new(|| ProgressBar::hidden().with_style(style("{spinner} {elapsed}")));

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are fixed")
}

/// Starts a spinner, which turns whether or not the command reports its progress.
pub(crate) fn start() {
    let is_typed_in = std::io::stdin().is_terminal() && std::env::args_os().any(|arg| arg == "-");
    if is_typed_in || !std::io::stderr().is_terminal() {
        return;
    }
    let turn = || {
        thread::sleep(QUIET);
        BAR.set_draw_target(ProgressDrawTarget::stderr());
        while !BAR.is_finished() {
            BAR.tick();
            thread::sleep(FRAME);
        }
    };
    // A command is worth running even where this thread is refused.
    let _ = thread::Builder::new().spawn(turn);
}

/// Puts a bar and a message beside the spinner.
pub(crate) fn show(done: usize, total: usize, message: String) {
    if BAR.length().is_none() {
        BAR.set_style(style("{spinner} {bar:30} {pos}/{len} {elapsed} {msg}"));
    }
    BAR.set_length(total as u64);
    BAR.set_position(done as u64);
    BAR.set_message(message);
}

/// Clears the line while `print` writes to the terminal.
pub(crate) fn suspend<T>(print: impl FnOnce() -> T) -> T {
    BAR.suspend(print)
}

pub(crate) fn finish() {
    BAR.finish_and_clear();
}
