//! What `search`, `threshold` and `sweep` share: their flags, their progress bar and their names.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_search::{Effort, Observer};

use crate::args;
use crate::output::Failure;
use crate::stop::Stopper;

/// The names of [`EFFORTS`].
pub(crate) const EFFORT_NAMES: [&str; 2] = ["normal", "high"];
pub(crate) const EFFORTS: [Effort; 2] = [Effort::Normal, Effort::High];

/// The gap between the speeds that a threshold tries, and the highest of them.
pub(crate) const THRESHOLD_STEP: &str = "0.002";
pub(crate) const MAX_SPEED: &str = "8";

#[derive(clap::Args)]
pub(crate) struct SearchFlags {
    /// normal, or high: also two leads, two blockers and cycles of several blocks
    #[arg(long, value_parser = effort)]
    pub(crate) effort: Option<Effort>,
    /// Stop after this long, and keep the best checked result so far
    #[arg(long, value_name = "SECONDS", value_parser = args::seconds)]
    time_limit: Option<Duration>,
    /// How many threads to use; results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

fn effort(text: &str) -> Result<Effort, String> {
    let position = EFFORT_NAMES.iter().position(|name| text.eq_ignore_ascii_case(name));
    position
        .map(|i| EFFORTS[i])
        .ok_or_else(|| jamsearch_sim::input::unknown("effort", text, &EFFORT_NAMES))
}

impl SearchFlags {
    pub(crate) fn effort(&self) -> Effort {
        self.effort.unwrap_or(Effort::Normal)
    }

    /// Starts the threads, the clock and a bar, which shows only on a terminal.
    pub(crate) fn start(&self) -> Result<Watch, Failure> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build_global()?;
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {msg}")?;
        let bar =
            ProgressBar::new(1).with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
        Ok(Watch { stopper: Stopper::start(self.time_limit), bar })
    }
}

pub(crate) struct Watch {
    pub(crate) stopper: Stopper,
    pub(crate) bar: ProgressBar,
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
        self.bar.set_length(total as u64);
        self.bar.set_position(done as u64);
        self.bar.set_message(format!("ratio {}", best.decimal(6)));
    }
}

/// Users' text as part of a file name that every system accepts.
pub(crate) fn slug(text: &str) -> String {
    let safe = |c: char| match c {
        'a'..='z' | '0'..='9' | '.' | '-' => c,
        '/' | ',' => '_',
        _ => '-',
    };
    let slug: String = text.to_lowercase().chars().map(safe).take(60).collect();
    let words: Vec<&str> =
        slug.trim_start_matches(['.', '-']).split('-').filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "policy".into() } else { words.join("-") }
}

/// The name of a result's file, without its ending.
pub(crate) fn stem(policy: &str, sizes: &SizeClass, last: &str) -> String {
    format!("{}-{}-{}", slug(policy), slug(&sizes.to_string()), slug(last))
}
