//! The search for one curve, whichever its subject. No result depends on what ran before.

mod best;

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_every as every;
use jamsearch_search::{Effort, Observer, Searcher};
use jamsearch_sim::{Integer, Policy, Rational};

use self::best::{Best, Upper};
use crate::point::claim::Claim;
use crate::point::curve::Curve;
use crate::point::evidence::Evidence;
use crate::point::finding::{Finding, Threshold};
use crate::point::standing::Theorems;
use crate::point::subject::Subject;

/// Searches one curve. Searches at several speeds share their work, and may run at once from
/// threads outside rayon's pool.
pub struct Finder {
    curve: Curve,
    effort: Effort,
    /// The search against the curve's policy, if it has one.
    searcher: Option<Searcher>,
}

/// Passes on stops but not progress, for a search whose ratios are not the curve's.
struct Quiet<'a>(&'a dyn Observer);

impl Observer for Quiet<'_> {
    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

/// The upper bound that theorems give a curve at each speed. A search that meets it may stop.
fn proved_upper(curve: &Curve) -> impl Fn(&Rational) -> Option<Rational> + Send + Sync + 'static {
    let curve = curve.clone();
    move |speed| Some(Theorems::of(curve.algorithms(), &curve.sizes, speed).upper()?.ratio.clone())
}

impl Finder {
    /// A finder that has done nothing yet.
    pub fn new(curve: &Curve, effort: Effort) -> Self {
        let searcher = curve.policy().map(|policy| {
            Searcher::new(policy.clone(), curve.sizes.clone(), effort)
                .stopping_at(proved_upper(curve))
        });
        Self { curve: curve.clone(), effort, searcher }
    }

    /// The search against one policy, if the curve has one.
    #[doc(hidden)]
    pub fn searcher(&self) -> Option<&Searcher> {
        self.searcher.as_ref()
    }

    fn best(&self) -> Best<'_> {
        Best { curve: &self.curve, effort: self.effort }
    }

    /// Finds the worst ratio at a speed, which must be at least 1.
    pub fn search(&self, speed: &Rational, observer: &dyn Observer) -> Finding {
        match self.searcher() {
            Some(searcher) => self.raise(searcher.search(speed, observer).into(), speed, observer),
            None => self.best().both_sides(speed, Upper::IfLower, observer),
        }
    }

    /// As [`Finder::search`], but it spends more on the upper bound's certificate.
    pub fn prove(&self, speed: &Rational, observer: &dyn Observer) -> Finding {
        match (self.curve.policy(), &self.curve.sizes) {
            (Some(policy), SizeClass::List(sizes)) => {
                let found = jamsearch_search::prove(policy, sizes, speed, observer);
                self.raise(found.into(), speed, observer)
            }
            (Some(_), _) => self.search(speed, observer),
            (None, _) => self.best().both_sides(speed, Upper::Always, observer),
        }
    }

    /// Raises a policy's finding to the bound for every algorithm, by playing that bound's
    /// certificate against the policy. Where that gives no counterexample, the finding says so.
    #[doc(hidden)]
    pub fn raise(
        &self,
        mut finding: Finding,
        speed: &Rational,
        observer: &dyn Observer,
    ) -> Finding {
        let Some(policy) = self.curve.policy() else { return finding };
        if !finding.converged || self.is_high_enough(&finding, speed) {
            return finding;
        }
        if let Some(bound) = self.bound_above(&finding, speed, &Quiet(observer)) {
            let played = self.attack(policy, &bound, observer);
            if let Some(claim) = played.filter(|claim| claim.ratio() > finding.ratio()) {
                finding.adopt(claim);
            }
            let falls_short = finding.claim.is_none() || finding.limit < bound.ratio();
            finding.below_every = falls_short.then(|| bound.ratio());
        }
        Finding { converged: !observer.should_stop(), ..finding }
    }

    fn attack(&self, policy: &Policy, bound: &Claim, observer: &dyn Observer) -> Option<Claim> {
        let policy = match &self.curve.sizes {
            SizeClass::List(sizes) => policy.with_sizes(sizes).ok()?,
            _ => policy.clone(),
        };
        every::attack_observed(&bound.clone().into(), &policy, observer).map(Claim::Counterexample)
    }

    /// Whether an upper bound, on this policy or on the best one, leaves no room for a certificate
    /// against every algorithm above the finding. This only spares a search that would fail.
    fn is_high_enough(&self, finding: &Finding, speed: &Rational) -> bool {
        let theorems = Theorems::about(None, &self.curve.sizes, speed);
        let on_the_best = theorems.upper().map(|upper| Ratio::Finite(upper.ratio.clone()));
        let own = finding.upper.as_ref().map(Evidence::ratio);
        on_the_best.into_iter().chain(own).any(|upper| upper <= finding.limit)
    }

    /// A certificate against every algorithm that says more than a finding.
    fn bound_above(
        &self,
        finding: &Finding,
        speed: &Rational,
        observer: &Quiet<'_>,
    ) -> Option<Claim> {
        let every = every::Searcher::new(self.curve.sizes.clone(), self.effort);
        match finding.claim {
            Some(_) => every.above(speed, &finding.limit, observer).map(Claim::Restock),
            None => Finding::from(every.search(speed, observer)).claim,
        }
    }

    /// Bisects the speeds 1, 1 + `step`, … up to `max_speed`, for a positive `step`.
    pub fn threshold(
        &self,
        step: &Rational,
        max_speed: &Rational,
        observer: &dyn Observer,
    ) -> Threshold {
        // Any certificate settles a speed, so none is searched for its best ratio.
        let Some(searcher) = self.searcher() else {
            let start = Threshold { beaten: Finding::NOTHING, unbeaten: Some(Rational::ONE) };
            let above_one = |speed: &Rational| self.best().above_one(speed, observer);
            return bisect(start, step, max_speed, observer, above_one);
        };
        let found = searcher.threshold(step, max_speed, observer);
        let beaten = found.beaten.map_or(Finding::NOTHING, Finding::from);
        let beaten = Finding { converged: found.converged, ..beaten };
        let mut result = Threshold { beaten, unbeaten: found.unbeaten };
        // No policy's threshold is below that of every algorithm.
        let every = Curve::new(Subject::Every, self.curve.sizes.clone());
        let Some(unbeaten) = &result.unbeaten else { return result };
        if proved_upper(&every)(unbeaten).is_some_and(|upper| upper.is_one()) {
            return result;
        }
        let at_unbeaten = Best { curve: &every, effort: self.effort }.above_one(unbeaten, observer);
        if at_unbeaten.claim.is_some() {
            return bisect(result, step, max_speed, observer, |speed| self.search(speed, observer));
        }
        result.beaten.converged &= at_unbeaten.converged;
        result
    }
}

/// Takes a threshold up again, from its unbeaten speed on.
fn bisect(
    mut result: Threshold,
    step: &Rational,
    max_speed: &Rational,
    observer: &dyn Observer,
    search: impl Fn(&Rational) -> Finding,
) -> Threshold {
    let Some(from) = result.unbeaten.take() else { return result };
    // The highest count of steps known to be beaten, and the lowest above it not to be tried.
    let mut low = Integer::NEG_ONE;
    let mut high = ((max_speed - &from) / step).floor() + Integer::ONE;
    while &low + 1 < high && result.beaten.converged {
        // A search that bids settle never asks the observer.
        if observer.should_stop() {
            result.beaten.converged = false;
            break;
        }
        let steps: Integer = (&low + &high) / 2;
        let speed = &from + step * &steps;
        let finding = search(&speed);
        match (&finding.claim, finding.converged) {
            (Some(_), _) => {
                low = steps;
                result.beaten = finding;
            }
            (None, true) => {
                high = steps;
                result.unbeaten = Some(speed);
            }
            (None, false) => result.beaten.converged = false,
        }
    }
    result
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::number::ratio;

    use super::*;

    #[test]
    fn a_search_that_missed_everything_is_raised_to_the_bound_for_every_algorithm() {
        for name in ["pg", "spt", "sl-preamble"] {
            let subject = Subject::Policy(Policy::built_in(name).unwrap());
            let finder = Finder::new(&Curve::new(subject, "2,3".parse().unwrap()), Effort::Normal);
            let raised = finder.raise(Finding::NOTHING, &Rational::ONE, &());
            // The published optimum on these sizes.
            assert!(raised.ratio() >= Ratio::Finite(ratio(5, 2)), "{name}: {raised:?}");
            assert!(raised.counterexample().unwrap().check().is_ok());
            assert_eq!(raised.below_every, None);
        }
    }
}
