//! What a search found, whichever its subject. Its certificates have passed the exact check.

use jamsearch_check::certificate::Side;
use jamsearch_check::{Certificate, Counterexample, Ratio, UpperBound};
use jamsearch_search::Found;
use jamsearch_sim::Rational;

use crate::point::claim::{Claim, UpperClaim};
use crate::point::evidence::Evidence;

/// What a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The certificate of a ratio above 1, if one was found.
    pub claim: Option<Claim>,
    /// What the ratio tends to as the claim's sizes grow in the same pattern.
    pub limit: Ratio,
    /// A higher ratio that a mix of blocks promised and the replay did not bear out.
    pub unconfirmed: Option<Ratio>,
    /// The bound for every algorithm, if no counterexample to the policy has reached it. A bound
    /// of 1 stands for "above 1".
    pub below_every: Option<Ratio>,
    /// The certificate of an upper bound for one policy, on a list of sizes.
    /// [`Finding::upper_claim`] gives that of any kind.
    pub upper: Option<UpperBound>,
    /// The certificate of an upper bound of any other kind.
    pub(crate) other_upper: Option<UpperClaim>,
    /// Why there is no certificate of an upper bound, where one was sought.
    pub no_upper: Option<String>,
    /// What the search cannot reach for this policy, so that the true ratio may be higher.
    pub out_of_reach: Option<String>,
    /// Where the two sides differ, the binding blocks: those that keep the upper bound from being lower.
    pub feared: Option<String>,
    /// Whether the search ran to its end, rather than being stopped.
    pub converged: bool,
}

/// Where a search stops finding certificates.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Threshold {
    /// The finding at the highest speed with a certificate, which holds that speed.
    pub beaten: Finding,
    /// The lowest speed above it at which nothing was found. That is no proof of anything.
    pub unbeaten: Option<Rational>,
}

impl Finding {
    pub(crate) const NOTHING: Self = Self {
        claim: None,
        limit: Ratio::ONE,
        unconfirmed: None,
        below_every: None,
        upper: None,
        other_upper: None,
        no_upper: None,
        out_of_reach: None,
        feared: None,
        converged: true,
    };

    /// The checked ratio, or 1 if nothing was found.
    pub fn ratio(&self) -> Ratio {
        self.claim.as_ref().map_or(Ratio::ONE, Claim::ratio)
    }

    /// Whether its certificate shows that the ratio is above 1, but not by how much.
    pub fn is_only_above_one(&self) -> bool {
        self.claim.as_ref().is_some_and(|claim| claim.kind().statement().side == Side::AboveOne)
    }

    /// The certificate of an upper bound, if one was found.
    pub fn upper_claim(&self) -> Option<UpperClaim> {
        let own = self.upper.clone().map(|bound| UpperClaim(bound.into()));
        own.or_else(|| self.other_upper.clone())
    }

    /// The claim, if it is against one policy.
    pub fn counterexample(&self) -> Option<&Counterexample> {
        match &self.claim {
            Some(Claim::Counterexample(claim)) => Some(claim),
            _ => None,
        }
    }

    /// Takes a stronger claim at the same speed from elsewhere, whose pattern is not known.
    pub(crate) fn adopt(&mut self, claim: Claim) {
        if self.claim.is_none() || self.limit < claim.ratio() {
            self.limit = claim.ratio();
        }
        self.unconfirmed.take_if(|promised| self.claim.is_none() || *promised <= self.limit);
        self.below_every.take_if(|bound| *bound <= self.limit);
        self.claim = Some(claim);
    }

    /// Drops what holds only at the speed that was searched, as a threshold moves to another.
    pub(crate) fn forget_its_speed(&mut self) {
        *self = Self { converged: self.converged, ..Self::NOTHING };
    }

    /// Takes a lower upper bound from elsewhere.
    pub(crate) fn adopt_upper(&mut self, bound: UpperClaim) {
        self.no_upper = None;
        self.feared = None;
        match bound.0 {
            Certificate::UpperBound(bound) => self.upper = Some(bound),
            _ => self.other_upper = Some(bound),
        }
    }
}

impl From<Found> for Finding {
    fn from(found: Found) -> Self {
        let Found {
            counterexample,
            limit,
            unconfirmed,
            upper,
            no_upper,
            out_of_reach,
            feared,
            converged,
            ..
        } = found;
        let claim = counterexample.map(Claim::Counterexample);
        Self {
            claim,
            limit,
            unconfirmed,
            upper,
            no_upper,
            out_of_reach,
            feared,
            converged,
            ..Self::NOTHING
        }
    }
}

impl From<jamsearch_every::Found> for Finding {
    fn from(found: jamsearch_every::Found) -> Self {
        let jamsearch_every::Found { certificate, limit, converged, .. } = found;
        Self { claim: certificate.and_then(Claim::of), limit, converged, ..Self::NOTHING }
    }
}
