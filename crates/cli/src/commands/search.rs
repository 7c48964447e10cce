//! `jamsearch search`. Its files are reserved before the search, and written also after a stop.

use std::path::PathBuf;

use jamsearch_sim::Rational;
use jamsearch_sim::input::{InputError, Source};

use crate::args::{self, Target};
use crate::inputs::read_counterexample;
use crate::library::search::{SearchOptions, admit, search};
use crate::outputs::Outputs;
use crate::reply::{Failure, Report};
use crate::report::counterexample::Numbers;
use crate::report::found;
use crate::saving::Sides;
use crate::searching::SearchFlags;

/// Find a policy's worst ratio at one speed, and write the counterexample
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch search --speed 2.5 --simplest 0.15 --out small.json")]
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
    /// Where to write the upper bound that a list of sizes, or the best algorithm, may get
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
        let curve = policy.curve(start.as_ref().map(|start| &start.policy), sizes.clone())?;
        let speed = self.speed.or(start.as_ref().map(|start| start.speed.clone()));
        let speed = speed.ok_or("a search needs --speed")?;
        admit(&curve, &speed)?;
        let outputs = Outputs::reading(policy.file().into_iter().chain(self.from.as_deref()));
        let flags = [("--out", &self.out), ("--upper-out", &self.upper_out)];
        let sides = Sides::reserve(outputs, &curve, &speed, flags)?;

        let options =
            SearchOptions { effort: self.flags.effort(), from: start, simplest: self.simplest };
        let mut found = match (search(&curve, &speed, &options, self.flags.start()?), source) {
            (Err(cause), Some(source)) => return Err(InputError::new(source.name(), cause).into()),
            (found, _) => found?,
        };
        let saved = sides.save(&mut found.point)?;
        Ok(saved.add_to(found::report(&found, self.numbers)))
    }
}
