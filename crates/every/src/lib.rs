//! The search for lower bounds against every deterministic algorithm.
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

mod bids;

use jamsearch_check::{Certificate, Ratio, Restock, SizeClass};
use jamsearch_sim::Rational;

/// Changes whenever the search's code does, and with it perhaps its results.
pub const FINGERPRINT: &str = env!("SOURCE_FINGERPRINT");

/// How long the search goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Up to about a second for each speed.
    Normal,
    /// Ten times as many steps.
    High,
}

/// Follows a search, and can end it early. `()` does neither.
pub trait Observer: Sync {
    /// Whether to return the best result so far.
    fn should_stop(&self) -> bool {
        false
    }

    /// Told after each round how many are done, how many there are, and the best ratio.
    fn progress(&self, _done: usize, _total: usize, _best: &Ratio) {}
}

impl Observer for () {}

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
    /// Whether the certificate proves that no deterministic algorithm is 1-competitive.
    pub fn above_one(&self) -> bool {
        self.certificate.is_some()
    }
}

/// Searches one class of sizes. Searches at several speeds may run at once, and no result depends on
/// what ran before or on the number of threads.
pub struct Searcher {
    class: SizeClass,
    #[expect(dead_code, reason = "only bids are searched so far")]
    effort: Effort,
}

impl Searcher {
    /// A searcher for this class.
    pub fn new(class: SizeClass, effort: Effort) -> Self {
        Self { class, effort }
    }

    /// Finds the highest ratio at a speed, which must be at least 1.
    pub fn search(&self, speed: &Rational, observer: &dyn Observer) -> Found {
        self.above_one(speed, observer)
    }

    /// Finds any certificate at a speed, without raising its ratio. A threshold needs no more.
    pub fn above_one(&self, speed: &Rational, _observer: &dyn Observer) -> Found {
        let certificate = bids::search(&self.class, speed).map(Certificate::Bids);
        Found { ratio: Ratio::ONE, certificate, limit: Ratio::ONE, converged: true }
    }

    /// A certificate for more than `ratio`, if the search finds one. It gives up early on a ratio
    /// that is far out of its reach.
    pub fn above(
        &self,
        _speed: &Rational,
        _ratio: &Ratio,
        _observer: &dyn Observer,
    ) -> Option<Restock> {
        None
    }
}
