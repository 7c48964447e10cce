//! `jamsearch simulate`. A quotient on one instance is never called a competitive ratio.

mod audit;

use std::path::PathBuf;

use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::{Integer, Policy, Rational, Transmission, number, schedule, simulate};
use serde_json::{Value, json};

use crate::args::{self, PolicyArg};
use crate::inputs::read_counterexample;
use crate::optimum::{MAX_LISTED, TimeLimit};
use crate::reply::{Failure, Report};
use crate::report::table;

/// Run a policy on one instance
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch sample instance --out small.json\n  jamsearch simulate small.json --speed 2 --opt --schedule"
)]
pub(crate) struct Args {
    /// An instance as JSON or CSV, or - for standard input
    instance: PathBuf,
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed, required_unless_present = "n")]
    speed: Option<Rational>,
    #[command(flatten)]
    policy: PolicyArg,
    /// List the policy's packets, jams and phases, and with --opt the optimum's packets
    #[arg(long)]
    schedule: bool,
    /// Compare with the offline optimum at speed 1
    #[arg(long)]
    opt: bool,
    #[command(flatten)]
    time_limit: TimeLimit,
    #[command(flatten)]
    audit: audit::Flags,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        if let Some(n) = self.audit.only_n().filter(|_| !self.schedule && !self.opt) {
            return self.total_at(n);
        }
        let simulation = self.audit.read(&self.instance, &self.policy, self.speed)?;
        let audit::Simulation { file, policy, speed, .. } = &simulation;
        let instance = &file.instance;
        let outcome = simulate(instance, policy, speed).map_err(|error| file.error(error))?;
        let Report { mut text, mut json, .. } = total(policy, speed, &outcome.completed);
        if self.schedule {
            let too_long =
                format!("--schedule lists at most {MAX_LISTED} runs of packets and blocks");
            let sent = schedule(instance, policy, speed)?
                .transmissions(MAX_LISTED)
                .ok_or_else(|| file.error(too_long))?;
            text += &listing(&sent);
            json["transmissions"] = sent.iter().map(transmission_json).collect();
        }
        let solved = (self.opt || self.audit.need_optimum())
            .then(|| self.time_limit.solve(file))
            .transpose()?;
        if let Some(solved) = &solved {
            text += &solved.summary();
            json["opt"] = solved.json();
            if self.schedule {
                text += &solved.listing(true);
                solved.add_schedule(&mut json["opt"]);
            }
            let (line, ratio) = solved.ratio(&outcome.completed);
            text += &line;
            json["instance_ratio"] = ratio;
        }
        let mut report = Report { text, json, holds: true };
        self.audit.extend(
            &mut report,
            &simulation,
            solved.as_ref().map(|solved| &solved.optimum),
        )?;
        Ok(report)
    }

    /// The policy's total on a counterexample's instance, which is never written out.
    fn total_at(&self, n: &Integer) -> Result<Report, Failure> {
        let source = Source::open(&self.instance)?;
        let mut claim = read_counterexample(&source)?;
        claim.policy = self.policy.load_or(&claim.policy)?;
        claim.speed = self.speed.clone().unwrap_or(claim.speed);
        // The instance stands whether or not its adversary's schedule is feasible.
        let blocks = claim.stages.iter_mut().flat_map(|stage| &mut stage.blocks);
        blocks.for_each(|block| block.adversary.clear());
        let stages = claim.replay_at(n).map_err(|error| InputError::new(source.name(), error))?;
        let completed =
            stages.iter().fold(Rational::ZERO, |sum, stage| sum + &stage.algorithm.offset);
        Ok(total(&claim.policy, &claim.speed, &completed))
    }
}

fn total(policy: &Policy, speed: &Rational, completed: &Rational) -> Report {
    let label = policy.label();
    Report {
        text: format!(
            "{label} at speed {} completes {}\n",
            number::plain(speed),
            number::both(completed)
        ),
        json: json!({"policy": label, "speed": speed.to_string(), "completed": completed.to_string()}),
        holds: true,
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
