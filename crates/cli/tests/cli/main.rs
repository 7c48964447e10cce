//! The program as users run it, one module a command or a promise. They share one binary, which links once.

mod audit;
mod best;
mod check;
mod claims;
mod every;
mod export;
mod export_coq;
mod export_random;
mod files;
mod folders;
mod formulas;
mod ladder;
mod manual;
mod messages;
mod opt;
mod prove;
mod released;
mod results;
mod scratch;
mod simulate;
#[cfg(unix)]
mod stack;
mod stopping;
mod sweep;
mod verify;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::scratch::Scratch;

fn root() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Every file in a folder and below it, in order.
fn files_under(folder: &std::path::Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
        .into_iter()
        .flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] })
        .collect()
}

#[derive(Clone)]
struct Ran {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Ran {
    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|_| panic!("{}{}", self.stdout, self.stderr))
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let code = output.status.code().expect("no signal has killed the program");
        Self { code, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

/// Runs the program in the repository's root, with arguments split at spaces.
fn run(arguments: &str) -> Ran {
    run_with_input(arguments, "")
}

fn run_with_input(arguments: &str, input: impl Into<Vec<u8>>) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_jamsearch"));
    command.current_dir(root()).args(arguments.split_whitespace());
    let pipe = Stdio::piped;
    let mut program = command.stdin(pipe()).stdout(pipe()).stderr(pipe()).spawn().unwrap();
    let mut stdin = program.stdin.take().unwrap();
    let input = input.into();
    // The program may refuse its input before it has read all of it, so the write may fail.
    std::thread::spawn(move || stdin.write_all(&input));
    program.wait_with_output().unwrap().into()
}
