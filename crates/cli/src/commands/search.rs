//! `jamsearch search`. Its files are reserved before the search, and written also after a stop.

use std::path::PathBuf;
use std::sync::Arc;

use jamsearch_check::SizeClass;
use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Source};
use jamsearch_sweep::{Finder, Point};

use crate::args::{self, Target};
use crate::inputs::read_counterexample;
use crate::outputs::Outputs;
use crate::reply::{Failure, Report};
use crate::report::counterexample::Numbers;
use crate::report::found;
use crate::saving::Sides;
use crate::searching::SearchFlags;

/// Find a policy's worst ratio at one speed, and write the counterexample
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch search --speed 2.5 --simplest 0.1 --out small.json")]
pub(crate) struct Args {
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed, required_unless_present = "from")]
    speed: Option<Rational>,
    #[command(flatten)]
    target: Target,
    /// Where to write the certificate, or - for standard output
    /// [default: counterexample-POLICY-CLASS-SPEED.json]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Where to write the upper bound that a list of sizes may get
    /// [default without --out: upper-bound-POLICY-CLASS-SPEED.json]
    #[arg(long, value_name = "FILE")]
    upper_out: Option<PathBuf>,
    /// Start from a counterexample, and never return less. Its policy and speed become the defaults
    #[arg(long, value_name = "FILE", conflicts_with = "simplest")]
    from: Option<PathBuf>,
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
        let Target { policy, sizes } = &self.target;
        let source = self.from.as_deref().map(Source::open).transpose()?;
        let start = source.as_ref().map(read_counterexample).transpose()?;
        let curve =
            Arc::new(policy.curve(start.as_ref().map(|start| &start.policy), sizes.clone())?);
        let speed = self.speed.as_ref().or(start.as_ref().map(|start| &start.speed));
        let speed = speed.ok_or("a search needs --speed")?;
        curve.admit(std::slice::from_ref(speed))?;
        if self.upper_out.is_some()
            && !(curve.policy().is_some() && matches!(sizes, SizeClass::List(_)))
        {
            return Err("--upper-out needs one policy and a list of sizes".into());
        }
        let outputs = Outputs::reading(policy.file().into_iter().chain(self.from.as_deref()));
        let flags = [("--out", &self.out), ("--upper-out", &self.upper_out)];
        let sides = Sides::reserve(outputs, &curve, speed, flags)?;

        let watch = self.flags.start()?;
        let finder = Finder::new(&curve, self.flags.effort());
        let searcher =
            |flag| finder.searcher().ok_or(format!("{flag} needs one policy, not `every`"));
        let finding = match (source.as_ref().zip(start.as_ref()), &self.simplest) {
            (Some((source, start)), _) => {
                let found = searcher("--from")?.search_from(speed, start, &watch);
                let found = found.map_err(|cause| InputError::new(source.name(), cause))?;
                finder.raise(found.into(), speed, &watch)
            }
            (None, Some(distance)) => {
                searcher("--simplest")?.simplest(speed, distance, &watch).into()
            }
            (None, None) => finder.search(speed, &watch),
        };
        let stop = watch.stop(finding.converged);
        let mut point = Point::new(curve.clone(), Some(speed), finding);
        let saved = sides.save(&mut point)?;
        Ok(found::with_stop(found::report(&point, saved, self.numbers)?, stop))
    }
}
