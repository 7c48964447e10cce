//! `jamsearch prove`. Its files are reserved before the search, and written also after a stop.

use std::path::PathBuf;

use jamsearch_sim::Rational;

use crate::args::{self, Target};
use crate::library::search::{admit_proof, prove};
use crate::outputs::Outputs;
use crate::reply::{Failure, Report};
use crate::report::counterexample::Numbers;
use crate::report::found;
use crate::saving::Sides;
use crate::searching::Resources;

/// Bound a ratio from both sides: a policy's on a list of sizes, or the best algorithm's
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch prove --policy laf --speed 2.3 --sizes 3,4,6,9")]
pub(crate) struct Args {
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Rational,
    #[command(flatten)]
    target: Target,
    /// Where to write the upper bound, or - for standard output
    /// [default without --lower-out: upper-bound-POLICY-LIST-SPEED.json]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Where to write the lower bound
    /// [default without --out: counterexample-POLICY-LIST-SPEED.json]
    #[arg(long, value_name = "FILE")]
    lower_out: Option<PathBuf>,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    numbers: Numbers,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let curve = self.target.curve()?;
        admit_proof(&curve, &self.speed)?;
        let outputs = Outputs::reading(self.target.policy.file());
        let flags = [("--lower-out", &self.lower_out), ("--out", &self.out)];
        let sides = Sides::reserve(outputs, &curve, &self.speed, flags)?;
        let mut found = prove(&curve, &self.speed, self.resources.start()?)?;
        let saved = sides.save(&mut found.point)?;
        Ok(saved.add_to(found::report(&found, self.numbers)))
    }
}
