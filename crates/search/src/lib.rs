//! The search for a policy's worst ratio, and on a list of sizes for its upper bound too.
//!
//! On a short list, a graph holds every move of the adversary. On a class of sizes, many short lists
//! and a few wide grids give patterns, and a linear programme moves each to its supremum. Floating
//! point only proposes: every bound returned has passed the exact check of its certificate.
//!
//! # Words
//!
//! The examples are from PG at speed 2.5 on the sizes 1, 4, 11 and 14.
//!
//! - A *lead* is a size in which the adversary ends ahead: it sends the 11s, and PG none.
//! - A *filler* is a tiny size that keeps the policy busy: ten 1s in each block.
//! - A *blocker* is a packet that the policy keeps starting, and that is always jammed: the 14.
//! - A *plentiful* size has so much pending that no condition can tell it from more: 1 and 11.
//! - A *free* size is below lead/s, so the adversary sends it in blocks too short for a lead: 1 and 4.
//!   Any other that is no lead is *traded*.
//! - A *cycle* is some blocks that restore the policy's backlog. A *mix* is some cycles, each with
//!   its repetitions for each n.
//! - A *pattern* is a mix whose sizes may move while each decision stays the same. The supremum of
//!   its ratios is its *limit*: these sizes give 25/14, and their limit is 9/5.
//!
//! # Modules, in working order
//!
//! 1. `searcher` and `threshold` take a request. `rules` reads the policy's traits, for a `job`.
//! 2. `methods` runs the methods of attack in order: `grid`, and `lists`.
//! 3. `family` polishes each mix that they find, and replays it as a counterexample.
//! 4. `standing` keeps the best that has passed.
//!
//! `lp` solves their linear programmes, and `tuning` has the budgets.
//!
//! ```
//! use jamsearch_check::Ratio;
//! use jamsearch_search::{Effort, Searcher};
//! use jamsearch_sim::{Policy, number};
//!
//! let sizes = "1,4,11,14".parse().unwrap();
//! let searcher = Searcher::new(Policy::built_in("pg").unwrap(), sizes, Effort::Normal);
//! let found = searcher.search(&number::ratio(5, 2), &());
//! let claim = found.counterexample.unwrap();
//! assert!(claim.ratio > Ratio::ONE);
//! assert_eq!(claim.check().unwrap().ratio, found.ratio);
//! ```

mod family;
mod grid;
mod job;
mod lists;
mod lp;
mod methods;
mod rules;
mod searcher;
mod standing;
mod threshold;
mod tuning;

use jamsearch_check::{Counterexample, Ratio, UpperBound};

pub use job::Statistics;
#[doc(hidden)]
pub use lp::Solver;
pub use searcher::{Searcher, prove};
pub use threshold::Threshold;

/// Changes whenever the search's code does, and with it perhaps its results.
pub const FINGERPRINT: &str = env!("SOURCE_FINGERPRINT");

/// How wide an adversary the search tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Up to a few seconds a speed.
    Normal,
    /// Several times as many lists, larger graphs, and every grid.
    High,
}

/// Follows a search, and can end it early. `()` does neither.
pub trait Observer: Sync {
    /// Whether to return the best result so far.
    fn should_stop(&self) -> bool {
        false
    }

    /// Told now and then how many parts are done, how many are known, and the best ratio.
    fn progress(&self, _done: usize, _total: usize, _best: &Ratio) {}
}

impl Observer for () {}

/// The result of a search. Without `upper`, finding no more is no proof that there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The checked ratio, or 1 if nothing was found.
    pub ratio: Ratio,
    /// The counterexample that proves it, if it is above 1.
    pub counterexample: Option<Counterexample>,
    /// What the ratio tends to as the counterexample's sizes grow in the same pattern. It is
    /// exact, but the counterexample does not prove it.
    pub limit: Ratio,
    /// A higher ratio that a mix of blocks promised and the replay did not bear out.
    pub unconfirmed: Option<Ratio>,
    /// On a list of sizes, an upper bound that has passed its check.
    pub upper: Option<UpperBound>,
    /// On a list of sizes, why there is no upper bound.
    pub no_upper: Option<String>,
    /// Where the upper bound is above the ratio, the blocks that keep it from being lower.
    pub feared: Option<String>,
    /// What the search cannot reach for this policy, as a sentence for the report.
    pub out_of_reach: Option<String>,
    /// Whether the search ran to its end, rather than being stopped.
    pub converged: bool,
}
