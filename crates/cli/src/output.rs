//! What a command hands back, and how it reaches the terminal and the exit code.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use serde_json::Value;

/// A finished command's report, in both forms.
pub(crate) struct Report {
    pub(crate) text: String,
    pub(crate) json: Value,
    /// False gives exit code 1.
    pub(crate) holds: bool,
}

/// Bad input or usage, which gives exit code 2.
pub(crate) struct Failure(pub(crate) String);

impl<E: Display> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// A line on standard error. There is nowhere to report a failure to write it.
pub(crate) fn warn(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub(crate) fn finish(result: Result<Report, Failure>, json: bool) -> ExitCode {
    let printed = result.and_then(|report| {
        let text = if json { format!("{:#}\n", report.json) } else { report.text };
        let mut stdout = std::io::stdout().lock();
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(format!("standard output: {error}").into())
            }
            _ => Ok(report.holds),
        }
    });
    match printed {
        Ok(holds) => ExitCode::from(u8::from(!holds)),
        Err(Failure(message)) => {
            warn(format_args!("error: {message}"));
            ExitCode::from(2)
        }
    }
}
