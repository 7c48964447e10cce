//! The search for one curve, whichever its subject. No result depends on what ran before.

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_every as every;
use jamsearch_search::{Effort, Observer, Searcher};
use jamsearch_sim::{Integer, Policy, Rational};

use crate::point::claim::Claim;
use crate::point::curve::Curve;
use crate::point::evidence::Evidence;
use crate::point::finding::{Finding, Threshold};
use crate::point::standing::Theorems;
use crate::point::subject::Subject;

/// The gap between the speeds that a threshold tries, unless another is given.
pub const THRESHOLD_STEP: &str = "0.002";
/// The highest speed that a threshold tries, unless another is given.
pub const MAX_SPEED: &str = "8";

/// Searches one curve. Searches at several speeds share their work, and may run at once from
/// threads outside rayon's pool.
pub struct Finder {
    sizes: SizeClass,
    every: every::Searcher,
    /// The curve's policy, if it has one, and the search against it.
    policy: Option<(Policy, Searcher)>,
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
        let Curve { subject, sizes, .. } = curve;
        let policy = match subject {
            Subject::Policy(policy) => {
                let searcher = Searcher::new(policy.clone(), sizes.clone(), effort);
                Some((policy.clone(), searcher.stopping_at(proved_upper(curve))))
            }
            Subject::Every => None,
        };
        Self { sizes: sizes.clone(), every: every::Searcher::new(sizes.clone(), effort), policy }
    }

    /// The search against one policy, if the curve has one.
    #[doc(hidden)]
    pub fn searcher(&self) -> Option<&Searcher> {
        self.policy.as_ref().map(|(_, searcher)| searcher)
    }

    /// Finds the worst ratio at a speed, which must be at least 1.
    pub fn search(&self, speed: &Rational, observer: &dyn Observer) -> Finding {
        match self.searcher() {
            Some(searcher) => self.raise(searcher.search(speed, observer).into(), speed, observer),
            None => self.every.search(speed, observer).into(),
        }
    }

    /// As [`Finder::search`], but it spends more on the upper bound.
    pub fn prove(&self, speed: &Rational, observer: &dyn Observer) -> Finding {
        match (&self.policy, &self.sizes) {
            (Some((policy, _)), SizeClass::List(sizes)) => {
                let found = jamsearch_search::prove(policy, sizes, speed, observer);
                self.raise(found.into(), speed, observer)
            }
            _ => self.search(speed, observer),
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
        let is_open = finding.converged && !self.is_high_enough(&finding, speed);
        let Some((policy, _)) = self.policy.as_ref().filter(|_| is_open) else {
            return finding;
        };
        if let Some(bound) = self.bound_above(&finding, speed, &Quiet(observer)) {
            let played = self.attack(policy, &bound);
            if let Some(claim) = played.filter(|claim| claim.ratio() > finding.ratio()) {
                finding.adopt(claim);
            }
            let falls_short = finding.claim.is_none() || finding.limit < bound.ratio();
            finding.below_every = falls_short.then(|| bound.ratio());
        }
        Finding { converged: !observer.should_stop(), ..finding }
    }

    fn attack(&self, policy: &Policy, bound: &Claim) -> Option<Claim> {
        let policy = match &self.sizes {
            SizeClass::List(sizes) => policy.with_sizes(sizes).ok()?,
            _ => policy.clone(),
        };
        every::attack(&bound.clone().into(), &policy).map(Claim::Counterexample)
    }

    /// Whether an upper bound, on this policy or on the best one, leaves no room for a certificate
    /// against every algorithm above the finding. This only spares a search that would fail.
    fn is_high_enough(&self, finding: &Finding, speed: &Rational) -> bool {
        let theorems = Theorems::about(None, &self.sizes, speed);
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
        match finding.claim {
            Some(_) => self.every.above(speed, &finding.limit, observer).map(Claim::Restock),
            None => Finding::from(self.every.search(speed, observer)).claim,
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
        let for_every = |speed: &Rational| Finding::from(self.every.above_one(speed, observer));
        let Some(searcher) = self.searcher() else {
            let start = Threshold { beaten: Finding::NOTHING, unbeaten: Some(Rational::ONE) };
            return bisect(start, step, max_speed, observer, for_every);
        };
        let found = searcher.threshold(step, max_speed, observer);
        let beaten = found.beaten.map_or(Finding::NOTHING, Finding::from);
        let beaten = Finding { converged: found.converged, ..beaten };
        let mut result = Threshold { beaten, unbeaten: found.unbeaten };
        // No policy's threshold is below that of every algorithm.
        let Some(at_unbeaten) = result.unbeaten.as_ref().map(for_every) else { return result };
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
            (Some(_), _) => (low, result.beaten) = (steps, finding),
            (None, true) => (high, result.unbeaten) = (steps, Some(speed)),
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
