//! `jamsearch check`. A file gets a verdict only from a check that has run to its end.

use std::path::PathBuf;

use jamsearch_check::Certificate;
use jamsearch_sim::input::{InputError, Source};
use serde_json::json;

use crate::reply::{Failure, Report};
use crate::report::counterexample::Numbers;
use crate::report::verdict;

/// Check certificates of any kind exactly, without searching
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch sample counterexample --out pg.json\n  jamsearch check pg.json"
)]
pub(crate) struct Args {
    /// Certificate files, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    numbers: Numbers,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        // A single file is also explained.
        let explain = (self.files.len() == 1).then_some(self.numbers);
        let mut text = String::new();
        let mut files = Vec::new();
        for path in &self.files {
            let source = Source::open(path)?;
            let mut verdict = verdict::report(&Certificate::read(&source)?, explain)
                .map_err(|limit| InputError::new(source.name(), limit))?;
            text += &format!("{}: {}", source.name(), verdict.text);
            verdict.json["file"] = json!(source.name());
            files.push(verdict.json);
        }
        let holds = files.iter().all(|file| file["holds"] == true);
        Ok(Report { text, json: json!({"holds": holds, "files": files}), holds })
    }
}
