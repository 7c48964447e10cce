//! The search for lower bounds against every randomised algorithm. The adversary is oblivious.
//!
//! ```
//! use jamsearch_check::Ratio;
//! use jamsearch_every::{Effort, randomised::Searcher};
//! use jamsearch_sim::number::ratio;
//!
//! let found = Searcher::new("1,2".parse()?, Effort::Normal).search(&ratio(1, 1), &());
//! assert_eq!(found.ratio, Ratio::Finite(ratio(4, 3)));
//! # Ok::<(), String>(())
//! ```
//!
//! It maximises the loss ρ = (E[p(L)] − M)/E|L| over sizes, prices p and a random load L, where M is
//! the highest value of a plan. Its modules, in working order:
//!
//! | module | job |
//! | --- | --- |
//! | `search` | runs the stages, and keeps the best certificate |
//! | `candidate` | sizes, prices and weighted loads in floating point |
//! | `start` | candidates to start from |
//! | `walk` | local search over the sizes |
//! | `gradient`, `cells` | gradient ascent on the prices and weights, against a soft maximum over plans |
//! | `programme`, `best_plan` | sequential linear programming, with constraint generation |
//! | `exact` | rounds a candidate, and checks it |
//! | `export` | [`draw`] and [`latex`] |

mod best_plan;
mod candidate;
mod cells;
mod exact;
mod export;
mod gradient;
mod programme;
mod search;
mod start;
#[cfg(test)]
mod tests;
mod walk;

use std::panic::AssertUnwindSafe;

use jamsearch_check::{Certificate, Ratio, SizeClass};
use jamsearch_sim::Rational;

pub use self::export::{draw, latex};
use self::search::Search;
use crate::floats::Space;
use crate::stop::Stop;
use crate::{Effort, Found, Observer, UpperBounds, tuning};

/// Searches one class of sizes. Searches at several speeds may run at once, and no result depends on
/// what ran before or on the number of threads.
pub struct Searcher {
    class: SizeClass,
    effort: Effort,
    upper: UpperBounds,
}

impl Searcher {
    /// A searcher for this class.
    pub fn new(class: SizeClass, effort: Effort) -> Self {
        Self { class, effort, upper: AssertUnwindSafe(Box::new(|_| None)) }
    }

    /// Ends each search once its ratio meets `upper(speed)`: a proved upper bound on the best ratio.
    /// The bound never steers a search.
    #[must_use]
    pub fn stopping_at(
        self,
        upper: impl Fn(&Rational) -> Option<Rational> + Send + Sync + 'static,
    ) -> Self {
        Self { upper: AssertUnwindSafe(Box::new(upper)), ..self }
    }

    /// Finds the highest ratio at a speed, which must be at least 1. The result's limit is its ratio.
    pub fn search(&self, speed: &Rational, observer: &dyn Observer) -> Found {
        self.run(speed, false, observer)
    }

    /// Finds any certificate at a speed, without raising its ratio. A threshold needs no more.
    pub fn above_one(&self, speed: &Rational, observer: &dyn Observer) -> Found {
        self.run(speed, true, observer)
    }

    fn run(&self, speed: &Rational, takes_any: bool, observer: &dyn Observer) -> Found {
        let stop = Stop::new(observer);
        let search = Search {
            class: &self.class,
            speed,
            space: &Space::new(&self.class, speed),
            effort: tuning::multiple(self.effort),
            upper: (self.upper.0)(speed),
            takes_any,
            stop: &stop,
            observer,
        };
        let best = search.run();
        let ratio = best.as_ref().map_or(Ratio::ONE, |claim| Ratio::Finite(claim.ratio.clone()));
        Found {
            limit: ratio.clone(),
            ratio,
            certificate: best.map(Certificate::Random),
            converged: !stop.was_seen(),
        }
    }
}
