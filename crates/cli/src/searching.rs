//! What the commands that search share: their flags, their threads and their progress. A thread that
//! the system refuses is an error, and never a panic.

use std::time::Duration;

use jamsearch_check::Ratio;
use jamsearch_search::{Effort, Observer};
use jamsearch_sim::input::unknown;
use jamsearch_sweep::{EFFORTS, Error};

use crate::reply::Failure;
use crate::{Watch, args, progress, stop};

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

pub(crate) fn effort(text: &str) -> Result<Effort, String> {
    let named = EFFORTS.into_iter().find(|(name, _)| text.eq_ignore_ascii_case(name));
    named
        .map(|(_, effort)| effort)
        .ok_or_else(|| unknown("effort", text, &EFFORTS.map(|(name, _)| name)))
}

impl SearchFlags {
    pub(crate) fn effort(&self) -> Effort {
        self.effort.unwrap_or(Effort::Normal)
    }

    pub(crate) fn start(&self) -> Result<Watch<'static>, Failure> {
        self.resources.start()
    }
}

impl Resources {
    /// Starts the threads, and listens for signals.
    pub(crate) fn start(&self) -> Result<Watch<'static>, Failure> {
        start_threads(self.threads.map(usize::from))?;
        stop::take_signals();
        Ok(Watch::new(&Terminal, self.time_limit))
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

/// The `--time-limit` flag of the optimum.
#[derive(clap::Args)]
pub(crate) struct OptimumLimit {
    /// Give the optimum's best interval after this long; Ctrl-C does so at any time
    #[arg(long, value_name = "SECONDS", value_parser = args::seconds, default_value = "10")]
    time_limit: Duration,
}

impl OptimumLimit {
    pub(crate) fn watch(&self) -> Watch<'static> {
        Watch::new(&Terminal, Some(self.time_limit))
    }
}

/// Follows a computation with the progress bar, and stops it at a signal.
struct Terminal;

impl Observer for Terminal {
    fn should_stop(&self) -> bool {
        // Until a computation first asks, there is no result to keep, and a signal may end the program.
        stop::take_signals();
        stop::is_signalled()
    }

    fn progress(&self, done: usize, total: usize, best: &Ratio) {
        progress::show(done, total, format!("ratio {}", best.decimal_down(6)));
    }
}
