//! `jamsearch completions`. The script comes from clap's own description of the flags.

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;

use crate::reply::{Failure, Report};

/// Print a script that completes commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch completions bash")]
pub(crate) struct Args {
    /// The shell that will load the script
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut crate::program::Cli::command(),
            "jamsearch",
            &mut script,
        );
        let text = String::from_utf8(script)?;
        Ok(Report {
            json: json!({"shell": self.shell.to_string(), "script": text}),
            text,
            holds: true,
        })
    }
}
