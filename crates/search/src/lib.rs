//! The search for a policy's worst ratio.
//!
//! A tree search finds repeatable blocks, a linear programme mixes them, and another moves their
//! sizes to the pattern's supremum. Floating point only proposes: every ratio returned is the one
//! that the exact check gives for the counterexample returned with it.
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

mod cone;
mod grids;
mod job;
mod mix;
mod plan;
mod polish;
mod searcher;
mod simplest;
mod stages;
mod table;
mod threshold;
mod tree;

use jamsearch_check::{Counterexample, Ratio};

pub use job::Statistics;
pub use searcher::Searcher;
pub use threshold::Threshold;

/// Changes whenever the search's code does, and with it perhaps its results.
pub const FINGERPRINT: &str = env!("SOURCE_FINGERPRINT");

/// How wide an adversary the search tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// One lead, one blocker, and blocks that each repeat by themselves.
    Normal,
    /// Also two leads, two blockers, more releases, cycles of several blocks, and every grid.
    High,
}

/// Follows a search, and can end it early. `()` does neither.
pub trait Observer: Sync {
    /// Whether to return the best result so far.
    fn should_stop(&self) -> bool {
        false
    }

    /// Told after each table of sizes how many are done, how many are known, and the best ratio.
    fn progress(&self, _done: usize, _total: usize, _best: &Ratio) {}
}

impl Observer for () {}

/// The result of a search. It is a lower bound: finding no more is no proof that there is none.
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
    /// Whether the search ran to its end, rather than being stopped.
    pub converged: bool,
}
