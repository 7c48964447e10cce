//! What the commands that search share: their flags, their threads and their progress. A thread that
//! the system refuses is an error, and never a panic.

use std::time::Duration;

use jamsearch_check::Ratio;
use jamsearch_search::{Effort, Observer};
use jamsearch_sim::input::unknown;
use jamsearch_sweep::{EFFORTS, Error};

use crate::reply::Failure;
use crate::stop::Stopper;
use crate::{args, progress};

#[derive(clap::Args)]
pub(crate) struct SearchFlags {
    /// normal, or high: a wider search, which takes five to ten times as long
    #[arg(long, value_parser = effort)]
    pub(crate) effort: Option<Effort>,
    #[command(flatten)]
    resources: Resources,
}

#[derive(clap::Args)]
pub(crate) struct Resources {
    /// Stop after this long, and keep the best checked result so far
    #[arg(long, value_name = "SECONDS", value_parser = args::seconds)]
    time_limit: Option<Duration>,
    /// How many threads to use; results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

fn effort(text: &str) -> Result<Effort, String> {
    let named = EFFORTS.into_iter().find(|(name, _)| text.eq_ignore_ascii_case(name));
    named
        .map(|(_, effort)| effort)
        .ok_or_else(|| unknown("effort", text, &EFFORTS.map(|(name, _)| name)))
}

impl SearchFlags {
    pub(crate) fn effort(&self) -> Effort {
        self.effort.unwrap_or(Effort::Normal)
    }

    pub(crate) fn start(&self) -> Result<Watch, Failure> {
        self.resources.start()
    }
}

impl Resources {
    /// Starts the threads and the clock.
    pub(crate) fn start(&self) -> Result<Watch, Failure> {
        start_threads(self.threads.map(usize::from))?;
        Ok(Watch { stopper: Stopper::start(self.time_limit) })
    }
}

/// Starts rayon's threads, one for each core unless their number is given. Left to start by
/// themselves, they would panic where the system refuses them.
pub(crate) fn start_threads(threads: Option<usize>) -> Result<(), Failure> {
    let mut wanted = 0;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
    let mut refusal = None;
    let started = pool.spawn_handler(|thread| {
        wanted += 1;
        let spawned = std::thread::Builder::new().spawn(|| thread.run());
        spawned.map(drop).map_err(|cause| refusal.insert(cause).kind().into())
    });
    let started = started.build_global();
    match refusal {
        Some(cause) => Err(Error::Thread(wanted, cause).into()),
        None => Ok(started?),
    }
}

/// Follows a search with the progress bar, and stops it at a signal or the time limit.
pub(crate) struct Watch {
    stopper: Stopper,
}

impl Watch {
    /// The JSON field `stop`.
    pub(crate) fn stop(&self, converged: bool) -> &'static str {
        if converged { "converged" } else { self.stopper.reason() }
    }
}

impl Observer for Watch {
    fn should_stop(&self) -> bool {
        self.stopper.should_stop()
    }

    fn progress(&self, done: usize, total: usize, best: &Ratio) {
        progress::show(done, total, format!("ratio {}", best.decimal_down(6)));
    }
}
