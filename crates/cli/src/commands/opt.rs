//! `jamsearch opt`.

use std::path::PathBuf;

use jamsearch_opt::integer_model;
use serde_json::json;

use crate::files;
use crate::optimum::{InstanceFile, TimeLimit};
use crate::output::{Failure, Report};

/// Find the most that any schedule at speed 1 completes on one instance
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch opt configs/instances/small.csv --time-limit 60")]
pub(crate) struct Args {
    /// An instance as JSON or CSV, or - for standard input
    instance: PathBuf,
    #[command(flatten)]
    time_limit: TimeLimit,
    /// First write the integer model in LP format, for Gurobi, CPLEX or HiGHS
    #[arg(long, value_name = "FILE")]
    write_lp: Option<PathBuf>,
    /// List the whole schedule, not only its first lines
    #[arg(long)]
    schedule: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let file = InstanceFile::open(&self.instance)?;
        let mut written = None;
        if let Some(path) = &self.write_lp {
            files::refuse_to_replace(&self.instance, path)?;
            let model = integer_model(&file.instance).map_err(|error| file.error(error))?;
            files::write(path, &model.text)?;
            written = Some((path.display(), model.scale));
        }
        let found = self.time_limit.solve(&file)?;
        drop(file);
        let (mut text, mut json) = (found.summary(), found.json());
        if let Some((path, scale)) = written {
            text += &match scale.is_one() {
                true => format!("wrote {path}\n"),
                false => format!("wrote {path}, whose objective is {scale} times the total size\n"),
            };
            json["lp"] = json!({"file": path.to_string(), "scale": scale.to_string()});
        }
        text += &found.listing(self.schedule);
        found.add_schedule(&mut json);
        Ok(Report { text, json, holds: true })
    }
}
