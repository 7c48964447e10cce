//! Searching many speeds and policies.

use std::path::PathBuf;

use jamsearch_sweep::{Config, Outcome, Shard, Sweep};

use super::watch::{Stop, Watch};
use super::{Error, Report};
use crate::report;

/// Where a sweep's results go. By default they go to no file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SweepOptions {
    /// The folder for the certificates, the summary and the charts. A sweep resumes from it.
    pub out: Option<PathBuf>,
    /// The share of the points to search. It needs a folder.
    pub shard: Option<Shard>,
}

/// What [`sweep`] has found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Swept {
    /// The points, and the formulas that are fitted to them.
    pub outcome: Outcome,
    /// Why it ended.
    pub stop: Stop,
    pub(crate) options: SweepOptions,
}

/// Searches every combination of a config's policies, parameters, classes and speeds.
///
/// # Errors
///
/// If the config is past a limit or names an unknown parameter, if a file that no sweep wrote is in
/// the way, or if the system refuses a file or a thread.
pub fn sweep(config: Config, options: &SweepOptions, watch: Watch<'_>) -> Result<Swept, Error> {
    let sweep = Sweep::new(config).map_err(Error::new)?;
    let clock = watch.start();
    let outcome = match (&options.out, options.shard) {
        (Some(folder), shard) => sweep.run(folder, shard, &clock),
        (None, None) => sweep.run_in_memory(&clock),
        (None, Some(_)) => return Err(Error::new("a shard needs a folder for its results")),
    };
    let outcome = outcome.map_err(Error::new)?;
    Ok(Swept { stop: clock.stop(outcome.converged), outcome, options: options.clone() })
}

impl Swept {
    /// The tables that `jamsearch sweep` prints.
    pub fn report(&self) -> Report {
        report::sweep::report(self)
    }
}
