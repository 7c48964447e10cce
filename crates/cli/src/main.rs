//! The `jamsearch` program.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(jamsearch::run_program(std::env::args_os()))
}
