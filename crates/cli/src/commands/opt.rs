//! `jamsearch opt`. The LP file is written first, so it is there even if the solver is stopped.

use std::path::PathBuf;

use jamsearch_opt::{IntegerModel, integer_model};
use serde_json::{Value, json};

use crate::inputs::InstanceFile;
use crate::outputs::{Output, Outputs};
use crate::reply::{self, Failure, Report};
use crate::searching::OptimumLimit;

/// Find the most that any schedule at speed 1 completes on one instance
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch sample instance --out small.csv\n  jamsearch opt small.csv --time-limit 60"
)]
pub(crate) struct Args {
    /// An instance as JSON or CSV, or - for standard input
    instance: PathBuf,
    #[command(flatten)]
    time_limit: OptimumLimit,
    /// First write the integer model in LP format, for Gurobi, CPLEX or HiGHS
    #[arg(long, value_name = "FILE")]
    write_lp: Option<PathBuf>,
    /// List the whole schedule, not only its first lines
    #[arg(long)]
    schedule: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let lp_file =
            Outputs::reading([&self.instance]).reserve_if(self.write_lp.as_deref(), &["lp"])?;
        let file = InstanceFile::open(&self.instance)?;
        let written = lp_file.map(|out| write_lp(&file, &out)).transpose()?;
        let solved = crate::optimum(&file.instance, self.time_limit.watch());
        let solved = solved.map_err(|error| file.error(error))?;
        drop(file);
        let line = written.as_ref().map_or("", |(line, _)| line);
        let mut report = solved.report_with(line, self.schedule);
        if let Some((_, lp)) = written {
            report.json["lp"] = lp;
        }
        Ok(report)
    }
}

/// Writes the integer model, and returns what the report says about it, as text and as JSON.
fn write_lp(file: &InstanceFile, out: &Output) -> Result<(String, Value), Failure> {
    let IntegerModel { text, scale, warning, .. } =
        integer_model(&file.instance).map_err(|error| file.error(error))?;
    if let Some(warning) = &warning {
        reply::warn(format_args!("warning: {out}: {warning}"));
    }
    out.write(&text)?;
    let line = if scale.is_one() {
        format!("wrote {out}\n")
    } else {
        format!("wrote {out}, whose objective is {scale} times the total size\n")
    };
    let path = out.path().display().to_string();
    Ok((line, json!({"file": path, "scale": scale.to_string(), "warning": warning})))
}
