//! `jamsearch simulate`.

use std::path::PathBuf;

use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::{Instance, Rational, Transmission, number, schedule, simulate};
use serde_json::{Value, json};

use crate::args::{self, PolicyArg};
use crate::output::{Failure, Report};
use crate::report::table;

/// The most runs of packets and blocks that `--schedule` lists.
const MAX_LISTED: usize = 200_000;

/// Run a policy on one instance
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch simulate configs/instances/small.json --speed 2 --schedule"
)]
pub(crate) struct Args {
    /// An instance as JSON or CSV, or - for standard input
    instance: PathBuf,
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Rational,
    #[command(flatten)]
    policy: PolicyArg,
    /// List the policy's packets, jams and phases
    #[arg(long)]
    schedule: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let policy = self.policy.load()?;
        let source = Source::open(&self.instance)?;
        let instance = Instance::read(&source)?;
        let in_file = |cause: String| InputError::new(source.name(), cause);
        let outcome = simulate(&instance, &policy, &self.speed)
            .map_err(|error| in_file(error.to_string()))?;
        let mut text = format!(
            "{} at speed {} completes {}\n",
            policy.name(),
            number::plain(&self.speed),
            number::both(&outcome.completed)
        );
        let mut json = json!({"policy": policy.name(), "speed": self.speed.to_string(), "completed": outcome.completed.to_string()});
        if self.schedule {
            let too_long =
                format!("--schedule lists at most {MAX_LISTED} runs of packets and blocks");
            let sent = schedule(&instance, &policy, &self.speed)?
                .transmissions(MAX_LISTED)
                .ok_or_else(|| in_file(too_long))?;
            text += &listing(&sent);
            json["transmissions"] = sent.iter().map(transmission_json).collect();
        }
        Ok(Report { text, json, holds: true })
    }
}

fn listing(sent: &[Transmission]) -> String {
    let mut rows = vec![["start", "end", "packets"].map(String::from).to_vec()];
    for run in sent {
        let notes = [(run.opens_phase, "opens a phase"), (run.jammed, "jammed")];
        let notes: Vec<&str> =
            notes.iter().filter(|(applies, _)| *applies).map(|(_, note)| *note).collect();
        let packets = format!("{} × {}", run.count, number::plain(&run.size));
        rows.push(vec![
            number::plain(&run.start),
            number::plain(&run.end),
            packets,
            notes.join(", "),
        ]);
    }
    table(&rows)
}

fn transmission_json(run: &Transmission) -> Value {
    json!({
        "start": run.start.to_string(),
        "end": run.end.to_string(),
        "size": run.size.to_string(),
        "count": run.count.to_string(),
        "opens_phase": run.opens_phase,
        "jammed": run.jammed,
    })
}
