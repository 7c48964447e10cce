//! The highest speed at which the search still beats ratio 1.
//!
//! Only a search that ran to its end may mark a speed as unbeaten.

use jamsearch_sim::{Integer, Rational};

use crate::{Found, Observer, Searcher};

/// Where the search stops finding counterexamples.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Threshold {
    /// The result at the highest speed with a counterexample, which holds that speed.
    pub beaten: Option<Found>,
    /// The lowest speed above it at which nothing was found. That is no proof of anything.
    pub unbeaten: Option<Rational>,
    /// Whether the search ran to its end, rather than being stopped.
    pub converged: bool,
}

impl Searcher {
    /// Bisects the speeds 1, 1 + `step`, 1 + 2·`step`, … up to `max_speed`, for a positive `step`.
    ///
    /// A policy's ratio need not fall as its speed rises, so a higher speed may be missed.
    pub fn threshold(
        &self,
        step: &Rational,
        max_speed: &Rational,
        observer: &dyn Observer,
    ) -> Threshold {
        let speed = |steps: &Integer| Rational::ONE + step * steps;
        let mut result = Threshold { beaten: None, unbeaten: None, converged: true };
        // The highest count of steps known to be beaten, and the lowest above it not to be tried.
        let mut low = Integer::NEG_ONE;
        let mut high = ((max_speed - Rational::ONE) / step).floor() + Integer::ONE;
        while &low + 1 < high && result.converged {
            let steps: Integer = match (&result.beaten, &result.unbeaten) {
                (None, _) => Integer::ZERO,
                // Speeds double until one is not beaten: low ones are the quicker to search.
                (_, None) => (&low + &low + (Rational::ONE / step).ceil()).min(&high - 1),
                _ => (&low + &high) / 2,
            };
            let found = self.beat(&speed(&steps), observer);
            result.converged = found.converged;
            if found.counterexample.is_some() {
                (low, result.beaten) = (steps, Some(found));
            } else if found.converged {
                result.unbeaten = Some(speed(&steps));
                high = steps;
            }
        }
        // Any counterexample has served so far. The last speed gets the best one.
        if let (Some(first), true) = (&mut result.beaten, result.converged) {
            let best = self.search(&speed(&low), observer);
            result.converged = best.converged;
            if best.ratio >= first.ratio {
                *first = best;
            }
        }
        result
    }
}
