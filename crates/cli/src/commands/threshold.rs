//! `jamsearch threshold`. Finding nothing at a speed is never reported as a proof.

use std::path::PathBuf;
use std::sync::Arc;

use jamsearch_sim::{Rational, number};
use jamsearch_sweep::{
    Curve, Finder, MAX_SPEED, Point, THRESHOLD_STEP, Theorems, Threshold, admit_number,
};
use serde_json::json;

use crate::Found;
use crate::args::{self, Target};
use crate::outputs::Outputs;
use crate::reply::{Failure, Report};
use crate::report::answer::sought;
use crate::report::counterexample::Numbers;
use crate::report::found;
use crate::saving::{Destination, Question};
use crate::searching::SearchFlags;

/// Find the highest speed at which the search still beats ratio 1
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  jamsearch threshold --policy pg-div --sizes divisible --step 0.1"
)]
pub(crate) struct Args {
    #[command(flatten)]
    target: Target,
    /// The gap between the speeds that may be tried
    #[arg(long, value_parser = args::positive, default_value = THRESHOLD_STEP)]
    step: Rational,
    /// The highest speed to try
    #[arg(long, value_name = "S", value_parser = args::speed, default_value = MAX_SPEED)]
    max_speed: Rational,
    /// Where to write the certificate, or - for standard output
    /// [default: counterexample-POLICY-CLASS-threshold.json]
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
        let curve = Arc::new(target.curve()?);
        admit_number("the step", &step)?;
        curve.admit(&[Rational::ONE, max_speed.clone()])?;
        let mut outputs = Outputs::reading(target.policy.file());
        let destination = Destination::reserve(
            &mut outputs,
            out.as_deref(),
            Question::lower_bound(&curve, None),
        )?;
        let clock = flags.start()?.start();
        let Threshold { beaten, unbeaten, .. } =
            Finder::new(&curve, flags.effort()).threshold(&step, &max_speed, &clock);
        let converged = beaten.converged;
        let mut point = Point::new(curve.clone(), None, beaten);
        let mut saved = destination.save(point.finding.claim.as_ref())?;
        point.file = saved.file.take();

        if let (Some(_), Some(speed)) = (&point.finding.upper, &point.speed) {
            let speed = number::plain(speed);
            saved.wrote +=
                &format!("`prove --speed {speed}` writes the upper bound's certificate\n");
        }

        let mut answer = match &point.speed {
            Some(speed) => {
                format!("highest speed with a {}: {}\n", sought(&curve), number::plain(speed))
            }
            None => String::new(),
        };
        answer += &match &unbeaten {
            Some(speed) => nothing_at(&curve, speed),
            None if converged => "That is the highest speed tried; --max-speed raises it.\n".into(),
            None => String::new(),
        };
        let found = Found::new(point, clock.stop(converged));
        let mut report = saved.add_to(found::report(&found, numbers));
        report.text = format!("{answer}\n{}", report.text).trim_start().to_owned();
        report.json["threshold"] = report.json["speed"].clone();
        report.json["unbeaten"] = json!(unbeaten.as_ref().map(Rational::to_string));
        Ok(report)
    }
}

/// What it means that nothing was found at a speed.
fn nothing_at(curve: &Curve, speed: &Rational) -> String {
    let meaning = match curve.policy().map(|policy| policy.at_speed(speed)) {
        Some(Err(cause)) => format!("The policy cannot run there: {cause}.\n"),
        _ => found::of_nothing(&Theorems::of(curve.algorithms(), &curve.sizes, speed)),
    };
    format!("nothing found at speed {}\n{meaning}", number::plain(speed))
}
