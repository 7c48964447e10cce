//! `jamsearch search`.

use std::path::PathBuf;

use jamsearch_sim::Rational;
use jamsearch_sweep::{Finder, Point};

use crate::args::{self, Target};
use crate::output::{Failure, Report};
use crate::outputs::Outputs;
use crate::report::counterexample::Numbers;
use crate::report::found;
use crate::saving::Destination;
use crate::searching::SearchFlags;

/// Find a policy's worst ratio at one speed, and write the counterexample
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch search --speed 2.5 --simplest 0.1 --out small.json")]
pub(crate) struct Args {
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Rational,
    #[command(flatten)]
    target: Target,
    /// Where to write the counterexample [default: counterexample-POLICY-CLASS-SPEED.json]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Give the simplest counterexample within this distance of the best ratio
    #[arg(long, value_name = "DISTANCE", value_parser = args::positive)]
    simplest: Option<Rational>,
    #[command(flatten)]
    flags: SearchFlags,
    #[command(flatten)]
    numbers: Numbers,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let Self { speed, target, out, simplest, flags, numbers } = self;
        let curve = target.curve()?;
        let mut outputs = Outputs::reading(target.policy.file());
        let destination = Destination::reserve(&mut outputs, out.as_deref(), &curve, Some(&speed))?;
        let watch = flags.start()?;
        let finder = Finder::new(&curve, flags.effort());
        let finding = match (&simplest, finder.searcher()) {
            (None, _) => finder.search(&speed, &watch),
            (Some(distance), Some(searcher)) => searcher.simplest(&speed, distance, &watch).into(),
            (Some(_), None) => return Err("--simplest needs one policy, not `every`".into()),
        };
        let stop = watch.stop(finding.converged);
        let mut point = Point::new(curve, Some(&speed), finding);
        let saved = destination.save(&mut point)?;
        Ok(found::with_stop(found::report(&point, saved, numbers)?, stop))
    }
}
