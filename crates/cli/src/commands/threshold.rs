//! `jamsearch threshold`.

use std::path::PathBuf;

use jamsearch_sim::{Rational, number};
use jamsearch_sweep::{Finder, MAX_SPEED, Point, THRESHOLD_STEP, Threshold};
use serde_json::json;

use crate::args::{self, Target};
use crate::output::{Failure, Report};
use crate::outputs::Outputs;
use crate::report::counterexample::Numbers;
use crate::report::found::{self, NO_PROOF};
use crate::saving::Destination;
use crate::searching::SearchFlags;

/// Find the highest speed at which the search still beats ratio 1
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch threshold --policy pg-div --sizes divisible")]
pub(crate) struct Args {
    #[command(flatten)]
    target: Target,
    /// The gap between the speeds that may be tried
    #[arg(long, value_parser = args::positive, default_value = THRESHOLD_STEP)]
    step: Rational,
    /// The highest speed to try
    #[arg(long, value_name = "S", value_parser = args::speed, default_value = MAX_SPEED)]
    max_speed: Rational,
    /// Where to write the counterexample [default: counterexample-POLICY-CLASS-threshold.json]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    flags: SearchFlags,
    #[command(flatten)]
    numbers: Numbers,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let Self { target, step, max_speed, out, flags, numbers } = self;
        let curve = target.curve()?;
        let mut outputs = Outputs::reading(target.policy.file());
        let destination = Destination::reserve(&mut outputs, out.as_deref(), &curve, None)?;
        let watch = flags.start()?;
        let Threshold { beaten, unbeaten, .. } =
            Finder::new(&curve, flags.effort()).threshold(&step, &max_speed, &watch);
        let converged = beaten.converged;
        let mut point = Point::new(curve, None, beaten);
        let saved = destination.save(&mut point)?;

        let mut report = found::report(&point, saved, numbers)?;
        if let Some(speed) = &point.speed {
            report.text +=
                &format!("\nhighest speed with a counterexample: {}\n", number::plain(speed));
        }
        report.text += &match &unbeaten {
            Some(speed) => format!("nothing found at speed {}\n{NO_PROOF}", number::plain(speed)),
            None if converged => "That is the highest speed tried; --max-speed raises it.\n".into(),
            None => String::new(),
        };
        report.json["threshold"] = report.json["speed"].clone();
        report.json["unbeaten"] = json!(unbeaten.as_ref().map(Rational::to_string));
        Ok(found::with_stop(report, watch.stop(converged)))
    }
}
