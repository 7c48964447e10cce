//! `jamsearch threshold`.

use std::path::PathBuf;

use jamsearch_search::Searcher;
use jamsearch_sim::{Rational, number};
use serde_json::json;

use crate::args::{self, Target};
use crate::output::{Failure, Report};
use crate::report::found::{self, NO_PROOF};
use crate::searching::{MAX_SPEED, SearchFlags, THRESHOLD_STEP, stem};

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
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let Self { target: Target { policy, sizes }, step, max_speed, out, flags } = self;
        let policy = policy.load_apart_from(out.as_deref())?;
        let watch = flags.start()?;
        let threshold = Searcher::new(policy.clone(), sizes.clone(), flags.effort())
            .threshold(&step, &max_speed, &watch);
        let beaten = threshold
            .beaten
            .as_ref()
            .and_then(|found| Some((found, &found.counterexample.as_ref()?.speed)));
        let mut report = match beaten {
            Some((found, speed)) => {
                let default = || {
                    format!("counterexample-{}.json", stem(policy.name(), &sizes, "threshold"))
                        .into()
                };
                let mut report =
                    found::save(&policy, &sizes, speed, found, &out.unwrap_or_else(default))?;
                report.text +=
                    &format!("\nhighest speed with a counterexample: {}\n", number::plain(speed));
                report
            }
            None => Report {
                text: format!("{}, sizes {sizes}: no counterexample found\n", policy.name()),
                json: json!({"policy": policy.name(), "sizes": sizes.to_string(), "speed": null, "ratio": "1", "file": null}),
                holds: true,
            },
        };
        report.json["threshold"] = report.json["speed"].clone();
        report.json["unbeaten"] = json!(threshold.unbeaten.as_ref().map(Rational::to_string));
        report.text += &match &threshold.unbeaten {
            Some(speed) => format!("nothing found at speed {}\n{NO_PROOF}", number::plain(speed)),
            None if threshold.converged => {
                "That is the highest speed tried; --max-speed raises it.\n".into()
            }
            None => String::new(),
        };
        Ok(found::with_stop(report, watch.stop(threshold.converged)))
    }
}
