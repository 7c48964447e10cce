//! `jamsearch search`.

use std::path::PathBuf;

use jamsearch_search::Searcher;
use jamsearch_sim::{Rational, number};

use crate::args::{self, Target};
use crate::output::{Failure, Report};
use crate::report::found;
use crate::searching::{SearchFlags, stem};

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
}

impl Args {
    pub(crate) fn run(self) -> Result<Report, Failure> {
        let Self { speed, target: Target { policy, sizes }, out, simplest, flags } = self;
        let policy = policy.load_apart_from(out.as_deref())?;
        let watch = flags.start()?;
        let searcher = Searcher::new(policy.clone(), sizes.clone(), flags.effort());
        let found = match &simplest {
            Some(distance) => searcher.simplest(&speed, distance, &watch),
            None => searcher.search(&speed, &watch),
        };
        let default = || {
            format!("counterexample-{}.json", stem(policy.name(), &sizes, &number::plain(&speed)))
                .into()
        };
        let report = found::save(&policy, &sizes, &speed, &found, &out.unwrap_or_else(default))?;
        Ok(found::with_stop(report, watch.stop(found.converged)))
    }
}
