//! `jamsearch prove`. Its `lower`, `upper` and `exact` rest on the two certificates alone.

use std::path::PathBuf;
use std::sync::Arc;

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_search::Effort;
use jamsearch_sim::Rational;
use jamsearch_sweep::{Finder, Point};
use serde_json::json;

use crate::args::{self, PolicyArg};
use crate::outputs::Outputs;
use crate::reply::{Failure, Report};
use crate::report::counterexample::Numbers;
use crate::report::found;
use crate::saving::Sides;
use crate::searching::Resources;

/// Bound a policy's ratio on a list of sizes from both sides, each with a certificate
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch prove --policy laf --speed 2.3 --sizes 3,4,6,9")]
pub(crate) struct Args {
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Rational,
    #[command(flatten)]
    policy: PolicyArg,
    /// The sizes, such as 1,4,10
    #[arg(long, value_name = "LIST", value_parser = list)]
    sizes: SizeClass,
    /// Where to write the upper bound, or - for standard output
    /// [default without --lower-out: upper-bound-POLICY-LIST-SPEED.json]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Where to write the counterexample
    /// [default without --out: counterexample-POLICY-LIST-SPEED.json]
    #[arg(long, value_name = "FILE")]
    lower_out: Option<PathBuf>,
    #[command(flatten)]
    resources: Resources,
    #[command(flatten)]
    numbers: Numbers,
}

const NEEDS_A_LIST: &str = "`prove` needs a list of sizes, such as 1,4,10; `search` takes a class";

fn list(text: &str) -> Result<SizeClass, String> {
    Some(text.parse()?)
        .filter(|class| matches!(class, SizeClass::List(_)))
        .ok_or(NEEDS_A_LIST.into())
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let curve = Arc::new(self.policy.curve(None, self.sizes.clone())?);
        let (policy, speed) = (args::one_policy(&curve)?, &self.speed);
        let SizeClass::List(sizes) = &self.sizes else { return Err(NEEDS_A_LIST.into()) };
        curve.admit(std::slice::from_ref(speed))?;
        let flags = [("--lower-out", &self.lower_out), ("--out", &self.out)];
        let sides = Sides::reserve(Outputs::reading(self.policy.file()), &curve, speed, flags)?;
        let watch = self.resources.start()?;
        let found = jamsearch_search::prove(policy, sizes, speed, &watch);
        let finding = Finder::new(&curve, Effort::Normal).raise(found.into(), speed, &watch);
        let stop = watch.stop(finding.converged);

        let mut point = Point::new(curve.clone(), Some(speed), finding);
        let saved = sides.save(&mut point)?;
        let mut report = found::report(&point, saved, self.numbers)?;
        // These are the two certificates' own claims, with no theorem's help.
        let lower = point.finding.ratio();
        let upper = point.finding.upper.map(|bound| Ratio::Finite(bound.ratio));
        report.json["lower"] = json!(lower.to_string());
        report.json["upper"] = json!(upper.as_ref().map(Ratio::to_string));
        report.json["exact"] = json!(lower == upper.unwrap_or(Ratio::Infinite));
        Ok(found::with_stop(report, stop))
    }
}
