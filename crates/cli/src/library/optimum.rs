//! The offline optimum of one instance.

use jamsearch_opt::Optimum;
use jamsearch_search::Observer;
use jamsearch_sim::Instance;

use super::watch::{Stop, Watch};
use super::{Error, Report};

/// What [`optimum`] has found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Solved {
    /// Both bounds, which are equal once it is proved, and a schedule that reaches the lower one.
    pub optimum: Optimum,
    /// Why the work on it ended.
    pub stop: Stop,
}

/// Finds the most that any schedule at speed 1 completes. The problem is NP-hard, so give the watch a
/// time limit, after which the result is an interval.
///
/// # Errors
///
/// If the instance is past the solver's limits.
pub fn optimum(instance: &Instance, watch: Watch<'_>) -> Result<Solved, Error> {
    let clock = watch.start();
    let optimum = jamsearch_opt::solve(instance, &|| clock.should_stop()).map_err(Error::new)?;
    let has_given_up = !optimum.is_optimal() && !clock.should_stop();
    let stop = if has_given_up { Stop::TooLarge } else { clock.stop(optimum.is_optimal()) };
    Ok(Solved { optimum, stop })
}

impl Solved {
    /// What `jamsearch opt` prints: the optimum, and the beginning of its schedule.
    pub fn report(&self) -> Report {
        self.report_with("", false)
    }
}
