//! What a command hands back, and how it reaches the terminal and the exit code. Standard output
//! gets one report or one file, never half of either before an error.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde_json::json;

pub(crate) use crate::Report;
use crate::{progress, stop};

impl Report {
    /// For a command whose result is a file's contents, and which was given no file to write.
    pub(crate) fn of_contents(contents: String) -> Self {
        Self { json: json!({"contents": contents}), text: contents, holds: true }
    }

    /// For the same command when it has written the file.
    pub(crate) fn of_written(file: &impl Display) -> Self {
        Self {
            text: format!("wrote {file}\n"),
            json: json!({"file": file.to_string()}),
            holds: true,
        }
    }
}

/// Bad input or usage, which gives exit code 2.
pub(crate) struct Failure(pub(crate) String);

impl<E: Display> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// Set once a file has gone to standard output, which then holds nothing else.
static REPORT_IS_DISPLACED: AtomicBool = AtomicBool::new(false);

/// A line on standard error. There is nowhere to report a failure to write it.
pub(crate) fn warn(message: impl Display) {
    let _ = progress::suspend(|| writeln!(std::io::stderr(), "{message}"));
}

/// Writes a file's contents to standard output, and sends the report to standard error.
pub(crate) fn print_in_place_of_report(contents: &str) -> Result<(), Failure> {
    REPORT_IS_DISPLACED.store(true, Relaxed);
    progress::suspend(|| print(contents))
}

fn print(text: &str) -> Result<(), Failure> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("standard output: {error}").into())
        }
        _ => Ok(()),
    }
}

/// Prints a command's result, and returns its exit code.
pub(crate) fn finish(result: Result<Report, Failure>, json: bool) -> u8 {
    progress::finish();
    let printed = result.and_then(|report| {
        let text = if json { format!("{:#}\n", report.json) } else { report.text };
        if REPORT_IS_DISPLACED.load(Relaxed) {
            warn(text.trim_end());
        } else {
            print(&text)?;
        }
        Ok(report.holds)
    });
    let code = match printed {
        Ok(holds) => u8::from(!holds),
        Err(Failure(message)) => {
            warn(format_args!("error: {message}"));
            2
        }
    };
    stop::exit_code().unwrap_or(code)
}
