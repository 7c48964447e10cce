//! The search for lower bounds against every deterministic algorithm, and in [`randomised`] against
//! every randomised one.
//!
//! Floating point only proposes: every certificate that is returned has passed the exact check.
//!
//! ```
//! use jamsearch_check::SizeClass;
//! use jamsearch_every::{Effort, Searcher};
//! use jamsearch_sim::number::ratio;
//!
//! let searcher = Searcher::new(SizeClass::Any, Effort::Normal);
//! assert!(searcher.search(&ratio(39, 10), &()).above_one());
//! assert!(!searcher.search(&ratio(4, 1), &()).above_one());
//! ```
//!
//! | word | meaning |
//! | --- | --- |
//! | block | the time from one fault to the next |
//! | plan | the packets that the algorithm sends back to back in a block |
//! | load | the packets that the adversary sends in a block, and then releases again |
//! | work | a total size; at speed s the algorithm does work s·T in time T |
//! | price | a number p(x) from 0 to the size x, by which a proof weighs the backlog |
//! | loss | ρ = 1 − 1/ratio: at ratio 4/3, the algorithm loses 1/4 of what the adversary sends |
//!
//! The modules, in working order:
//!
//! | module | job |
//! | --- | --- |
//! | `bids` | finds sizes on which no deterministic algorithm is 1-competitive, by beam search |
//! | `restock` | finds prices that prove a ratio, by iterated local search over branch and bound |
//! | [`randomised`] | finds a random load, by gradient ascent and linear programming |
//! | `strategy`, `explain` | show a restock or bids certificate: [`explain()`] and [`dot`] |
//! | `play` | [`play()`] runs its adversary against a policy, and [`attack`] writes that as a counterexample |
//! | `floats`, `rounding`, `stop` | what the searches share |
//! | `tuning` | all budgets and tuned values |

mod bids;
mod error;
mod explain;
mod floats;
mod play;
pub mod randomised;
mod restock;
mod rounding;
mod stop;
mod strategy;
mod tuning;

use std::panic::AssertUnwindSafe;

use jamsearch_check::{Bids, Certificate, Ratio, Restock, SizeClass};
pub use jamsearch_search::{Effort, Observer};
use jamsearch_sim::{Rational, number};

pub use self::error::Error;
pub use self::explain::{dot, explain};
#[doc(hidden)]
pub use self::play::{Opponent, play_against};
pub use self::play::{Score, attack, attack_observed, play};
use self::restock::Goal;
use self::stop::Stop;

/// A proved upper bound on the best ratio at each speed, where there is one. A searcher is
/// released as unwind-safe, and stays so: it only reads this.
type UpperBounds = AssertUnwindSafe<Box<dyn Fn(&Rational) -> Option<Rational> + Send + Sync>>;

/// The result of a search. It is a lower bound: finding no more is no proof that there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The checked ratio. It is 1 for a bids certificate, and if nothing was found.
    pub ratio: Ratio,
    /// A restock certificate if one was found, or else a bids certificate if one was.
    pub certificate: Option<Certificate>,
    /// What the ratio tends to as the certificate's strict inequalities become tight, where that is
    /// a short fraction, and otherwise the ratio. The certificate does not prove it.
    pub limit: Ratio,
    /// Whether the search ran to its end, rather than being stopped.
    pub converged: bool,
}

impl Found {
    fn without_ratio(bids: Option<Bids>, converged: bool) -> Self {
        Self {
            ratio: Ratio::ONE,
            certificate: bids.map(Certificate::Bids),
            limit: Ratio::ONE,
            converged,
        }
    }

    /// Whether the certificate proves that no deterministic algorithm is 1-competitive.
    pub fn above_one(&self) -> bool {
        self.certificate.is_some()
    }
}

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

    /// Ends each search once its ratio, or its limit, meets `upper(speed)`: a proved upper bound on
    /// the best ratio. The bound never steers a search. A bound of 1 may hold only as a limit, so
    /// bids are still looked for.
    #[must_use]
    pub fn stopping_at(
        self,
        upper: impl Fn(&Rational) -> Option<Rational> + Send + Sync + 'static,
    ) -> Self {
        Self { upper: AssertUnwindSafe(Box::new(upper)), ..self }
    }

    /// Finds the highest ratio at a speed, which must be at least 1.
    pub fn search(&self, speed: &Rational, observer: &dyn Observer) -> Found {
        self.run(speed, Goal::Highest, observer)
    }

    /// Finds any certificate at a speed, without raising its ratio. A threshold needs no more.
    pub fn above_one(&self, speed: &Rational, observer: &dyn Observer) -> Found {
        self.run(speed, Goal::Any, observer)
    }

    /// The certificate that [`Searcher::search`] finds, if its ratio is above `ratio`. It gives up
    /// early on a ratio that is far out of its reach.
    #[doc(hidden)]
    pub fn above(
        &self,
        speed: &Rational,
        ratio: &Ratio,
        observer: &dyn Observer,
    ) -> Option<Restock> {
        let Ratio::Finite(ratio) = ratio else {
            return None;
        };
        let goal = Goal::LossAbove(1.0 - 1.0 / number::approximate(ratio));
        match self.run(speed, goal, observer).certificate {
            Some(Certificate::Restock(claim)) if claim.ratio > *ratio => Some(claim),
            _ => None,
        }
    }

    /// A restock certificate, or else a bids certificate.
    fn run(&self, speed: &Rational, goal: Goal, observer: &dyn Observer) -> Found {
        let stop = Stop::new(observer);
        let bids = bids::search(&self.class, speed, &stop);
        if matches!(goal, Goal::Any) && bids.is_some() {
            return Found::without_ratio(bids, !stop.was_seen());
        }
        let search = restock::Search {
            class: &self.class,
            speed,
            bids: bids.as_ref(),
            effort: tuning::multiple(self.effort),
            upper: (self.upper.0)(speed),
            stop: &stop,
            progress: &|done, total, best| observer.progress(done, total, best),
        };
        let proved = search.run(goal);
        let converged = !stop.was_seen();
        match proved {
            Some(restock::Proved { claim, limit }) => Found {
                ratio: Ratio::Finite(claim.ratio.clone()),
                certificate: Some(Certificate::Restock(claim)),
                limit: Ratio::Finite(limit),
                converged,
            },
            None => Found::without_ratio(bids, converged),
        }
    }
}
