//! `jamsearch bounds`.

use jamsearch_check::{SizeClass, bounds};
use jamsearch_sim::{Rational, number};
use serde_json::json;

use crate::args::{self, PolicyArg};
use crate::output::{Failure, Report};
use crate::report;

/// Show what the paper proves for a policy at a speed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jamsearch bounds --speed 3 --sizes separated:1.5")]
pub(crate) struct Args {
    /// The policy's speed, such as 3, 2.618 or 5/2
    #[arg(long, value_name = "S", value_parser = args::speed)]
    speed: Rational,
    #[command(flatten)]
    policy: PolicyArg,
    /// any, divisible, separated:ALPHA, or a list such as 1,4,10
    #[arg(long, value_name = "CLASS", default_value = "any")]
    sizes: SizeClass,
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let Self { speed, policy, sizes } = self;
        let policy = policy.load()?;
        let bounds = bounds::paper(&policy, &sizes, &speed);
        let mut text =
            format!("{} at speed {}, sizes {sizes}\n", policy.name(), number::plain(&speed));
        text += &report::bounds::text(&bounds);
        let mut json = report::bounds::json(&bounds);
        json["policy"] = json!(policy.name());
        json["speed"] = json!(speed.to_string());
        json["sizes"] = json!(sizes.to_string());
        if let SizeClass::Separated(alpha) = &sizes {
            let from = bounds::separated_speed(alpha);
            text += &format!("S_α = {}\n", number::both(&from));
            json["s_alpha"] = json!(from.to_string());
        }
        if let Some(why) = bounds.none_is_one_competitive {
            text += &format!("the paper: no deterministic algorithm is 1-competitive {why}\n");
        }
        Ok(Report { text, json, holds: true })
    }
}
