//! The search for a policy's worst ratio, and on a list of sizes for its upper bound too.
//!
//! On a short list, a graph holds every move of the adversary. On a class of sizes, many short lists
//! and a few wide grids give patterns, and a linear programme moves each to its supremum. Floating
//! point only proposes: every bound returned has passed the exact check of its certificate.
//!
//! ```
//! use jamsearch_check::{Ratio, SizeClass};
//! use jamsearch_search::{Effort, Searcher};
//! use jamsearch_sim::{Policy, Rational};
//!
//! let searcher = Searcher::new(Policy::built_in("pg").unwrap(), SizeClass::Any, Effort::Normal);
//! let found = searcher.search(&Rational::from(3), &());
//! let claim = found.counterexample.unwrap();
//! assert!(claim.ratio > Ratio::ONE);
//! assert_eq!(claim.check().unwrap().ratio, found.ratio);
//! ```

mod classes;
mod cone;
mod floats;
mod forests;
mod grids;
mod job;
mod lists;
mod mix;
mod order;
mod plan;
mod polish;
mod roam;
mod rules;
mod searcher;
mod simplest;
mod simplex;
mod stages;
mod standing;
mod table;
mod threshold;
mod tree;

use jamsearch_check::{Counterexample, Ratio, UpperBound};

pub use job::Statistics;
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
