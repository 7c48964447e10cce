//! `jamsearch simulate`. A quotient on one instance is never called a competitive ratio.

mod audit;

use std::path::PathBuf;

use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::{Integer, Rational};

use crate::args::{self, PolicyArg};
use crate::inputs::read_counterexample;
use crate::reply::{Failure, Report};
use crate::searching::OptimumLimit;
use crate::{SimulateOptions, Simulated, simulate};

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
    time_limit: OptimumLimit,
    #[command(flatten)]
    audit: audit::Flags,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        if let Some(n) = self.audit.only_n()
            && !self.schedule
            && !self.opt
        {
            return self.total_at(n);
        }
        let simulation = self.audit.read(&self.instance, &self.policy, self.speed)?;
        let audit::Simulation { file, policy, speed, .. } = &simulation;
        let options =
            SimulateOptions { schedule: self.schedule, opt: self.opt || self.audit.need_optimum() };
        let simulated = simulate(&file.instance, policy, speed, options, self.time_limit.watch())
            .map_err(|error| file.error(error))?;
        let mut report = simulated.report();
        let optimum = simulated.opt.as_ref().map(|solved| &solved.optimum);
        self.audit.extend(&mut report, &simulation, optimum)?;
        Ok(report)
    }

    /// The policy's total on a counterexample's instance, which is never written out.
    fn total_at(&self, n: &Integer) -> Result<Report, Failure> {
        let source = Source::open(&self.instance)?;
        let mut claim = read_counterexample(&source)?;
        claim.policy = self.policy.load_or(&claim.policy)?;
        claim.speed = self.speed.clone().unwrap_or(claim.speed);
        // The instance stands whether or not its adversary's schedule is feasible.
        for block in claim.stages.iter_mut().flat_map(|stage| &mut stage.blocks) {
            block.adversary.clear();
        }
        let stages = claim.replay_at(n).map_err(|error| InputError::new(source.name(), error))?;
        let completed =
            stages.iter().fold(Rational::ZERO, |sum, stage| sum + &stage.algorithm.offset);
        Ok(Simulated { completed, ..Simulated::new(claim.policy.label(), &claim.speed) }.report())
    }
}
