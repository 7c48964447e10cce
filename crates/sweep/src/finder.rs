//! The search for one curve, whichever its subject. No result depends on what ran before.

use jamsearch_check::Ratio;
use jamsearch_every as every;
use jamsearch_search::{Effort, Observer, Searcher};
use jamsearch_sim::{Integer, Rational};

use crate::curve::Curve;
use crate::finding::{Finding, Threshold};
use crate::subject::Subject;

/// The gap between the speeds that a threshold tries, unless another is given.
pub const THRESHOLD_STEP: &str = "0.002";
/// The highest speed that a threshold tries, unless another is given.
pub const MAX_SPEED: &str = "8";

/// Searches one curve. Searches at several speeds share their work, and may run at once from
/// threads outside rayon's pool.
pub struct Finder {
    every: every::Searcher,
    /// The search against the curve's policy, if it has one.
    policy: Option<Searcher>,
}

/// An observer, as the search against every algorithm takes it.
struct Relay<'a>(&'a dyn Observer);

impl every::Observer for Relay<'_> {
    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }

    fn progress(&self, done: usize, total: usize, best: &Ratio) {
        self.0.progress(done, total, best);
    }
}

impl Finder {
    /// A finder that has done nothing yet.
    pub fn new(curve: &Curve, effort: Effort) -> Self {
        let Curve { subject, sizes, .. } = curve;
        let policy = match subject {
            Subject::Policy(policy) => Some(Searcher::new(policy.clone(), sizes.clone(), effort)),
            Subject::Every => None,
        };
        let effort =
            if effort == Effort::High { every::Effort::High } else { every::Effort::Normal };
        Self { every: every::Searcher::new(sizes.clone(), effort), policy }
    }

    /// The search against one policy, if the curve has one.
    pub fn searcher(&self) -> Option<&Searcher> {
        self.policy.as_ref()
    }

    /// Finds the worst ratio at a speed, which must be at least 1.
    pub fn search(&self, speed: &Rational, observer: &dyn Observer) -> Finding {
        match &self.policy {
            Some(searcher) => searcher.search(speed, observer).into(),
            None => self.every.search(speed, &Relay(observer)).into(),
        }
    }

    /// Bisects the speeds 1, 1 + `step`, … up to `max_speed`, for a positive `step`.
    pub fn threshold(
        &self,
        step: &Rational,
        max_speed: &Rational,
        observer: &dyn Observer,
    ) -> Threshold {
        let Some(searcher) = &self.policy else {
            return self.threshold_for_every(step, max_speed, observer);
        };
        let threshold = searcher.threshold(step, max_speed, observer);
        let beaten = threshold.beaten.map_or(Finding::NOTHING, Finding::from);
        Threshold {
            beaten: Finding { converged: threshold.converged, ..beaten },
            unbeaten: threshold.unbeaten,
        }
    }

    /// Any certificate settles a speed, so none is searched for its best ratio.
    fn threshold_for_every(
        &self,
        step: &Rational,
        max_speed: &Rational,
        observer: &dyn Observer,
    ) -> Threshold {
        let mut result = Threshold { beaten: Finding::NOTHING, unbeaten: None };
        // The highest count of steps known to be beaten, and the lowest above it not to be tried.
        let mut low = Integer::NEG_ONE;
        let mut high = ((max_speed - Rational::ONE) / step).floor() + Integer::ONE;
        while &low + 1 < high && result.beaten.converged {
            let steps: Integer = (&low + &high) / 2;
            let speed = Rational::ONE + step * &steps;
            let finding = Finding::from(self.every.above_one(&speed, &Relay(observer)));
            match (&finding.claim, finding.converged) {
                (Some(_), _) => (low, result.beaten) = (steps, finding),
                (None, true) => (high, result.unbeaten) = (steps, Some(speed)),
                (None, false) => result.beaten.converged = false,
            }
        }
        result
    }
}
