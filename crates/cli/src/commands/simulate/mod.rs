//! `jamsearch simulate`. A quotient on one instance is never called a competitive ratio.

mod audit;

use std::path::PathBuf;

use jamsearch_check::Counterexample;
use jamsearch_check::counterexample::Rejection;
use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::{Instance, Integer, Rational};

use self::audit::Simulation;
use crate::args::{self, AlgorithmArg};
use crate::inputs::{InstanceFile, read_counterexample};
use crate::outputs::Outputs;
use crate::reply::{Failure, Report};
use crate::searching::OptimumLimit;
use crate::{Algorithm, SimulateOptions, Simulated, simulate};

/// Run a policy, or Debt, on one instance
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch sample instance --out small.json\n  jamsearch simulate small.json --speed 2 --opt --schedule"
)]
pub(crate) struct Args {
    /// An instance as JSON or CSV, or - for standard input
    instance: PathBuf,
    /// The policy's speed, such as 3, 2.618 or 5/2 [default: that of a certificate, if one is given]
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Option<Rational>,
    #[command(flatten)]
    algorithm: AlgorithmArg,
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
        let outputs = Outputs::reading(
            [self.instance.as_path()].into_iter().chain(self.algorithm.policy.file()),
        );
        let picture = self.audit.reserve(outputs)?;
        let source = Source::open(&self.instance)?;
        let origin = self.audit.origin(&source)?;
        let algorithm = self.algorithm.load(origin.as_ref().map(|(claim, _)| &claim.policy))?;
        let speed = (self.speed.as_ref().or(algorithm.speed()))
            .or(origin.as_ref().map(|(claim, _)| &claim.speed))
            .ok_or("an instance needs --speed")?
            .clone();
        let options = SimulateOptions {
            schedule: self.schedule,
            opt: self.opt || self.audit.need_optimum(),
            draw: picture.is_some(),
        };
        let is_total_enough =
            !(options.schedule || options.opt || options.draw || self.audit.is_on());
        if let (Some((claim, n)), Algorithm::Policy(policy)) = (&origin, &algorithm)
            && is_total_enough
        {
            let claim = Counterexample { policy: policy.clone(), speed, ..claim.clone() };
            return total_at(claim, n)
                .map_err(|error| InputError::new(source.name(), error).into());
        }

        let file = InstanceFile {
            instance: read_instance(&source, origin.as_ref())?,
            name: source.name().into(),
        };
        drop(source);
        let run = simulate(&file.instance, &algorithm, &speed, options, self.time_limit.watch())
            .map_err(|error| file.error(error))?;
        let mut report = run.report();
        self.audit.extend(&mut report, &Simulation { file, algorithm, run, origin, picture })?;
        Ok(report)
    }
}

/// The file's instance, or that of its counterexample for the given n.
fn read_instance(
    source: &Source,
    origin: Option<&(Counterexample, Integer)>,
) -> Result<Instance, InputError> {
    if let Some((claim, n)) = origin {
        return claim.instance(n).map_err(|error| InputError::new(source.name(), error));
    }
    Instance::read(source).map_err(|error| match read_counterexample(source) {
        Ok(_) => InputError::new(
            source.name(),
            "this is a counterexample; choose one of its instances with --n",
        ),
        Err(_) => error,
    })
}

/// The policy's total on a counterexample's instance, which is never written out.
fn total_at(mut claim: Counterexample, n: &Integer) -> Result<Report, Rejection> {
    // The instance stands whether or not its adversary's schedule is feasible.
    for block in claim.stages.iter_mut().flat_map(|stage| &mut stage.blocks) {
        block.adversary.clear();
    }
    let stages = claim.replay_at(n)?;
    let completed = stages.iter().fold(Rational::ZERO, |sum, stage| sum + &stage.algorithm.offset);
    Ok(Simulated { completed, ..Simulated::new(claim.policy.label(), &claim.speed) }.report())
}
