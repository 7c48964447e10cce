//! The certificates that prove a lower bound on a ratio, behind one type. Holding one proves
//! nothing until it has passed its check.

use jamsearch_check::{Bids, Certificate, Counterexample, Ratio, Restock};
use jamsearch_sim::Rational;
use serde_json::Value;

use crate::point::curve::Curve;
use crate::point::evidence::Evidence;

/// A certificate of a lower bound on a ratio.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a point holds one, and callers match on it")]
pub enum Claim {
    /// Against one policy.
    Counterexample(Counterexample),
    /// Against every algorithm.
    Restock(Restock),
    /// Against every algorithm. It shows only that the ratio is above 1, and claims 1.
    Bids(Bids),
}

impl Claim {
    /// Its sizes, in increasing order.
    pub fn sizes(&self) -> Vec<Rational> {
        match self {
            Self::Counterexample(claim) => claim.sizes(),
            Self::Restock(claim) => claim.sizes.iter().map(|priced| priced.size.clone()).collect(),
            Self::Bids(claim) => claim.sizes.clone(),
        }
    }

    /// A claim against every algorithm, moved to a lower speed and checked there.
    pub(crate) fn slowed_to(&self, lower: &Rational) -> Option<Self> {
        let mut claim = self.clone();
        match &mut claim {
            Self::Counterexample(_) => return None,
            Self::Restock(Restock { speed, .. }) | Self::Bids(Bids { speed, .. }) => {
                *speed = lower.clone();
            }
        }
        claim.holds().then_some(claim)
    }
}

impl Evidence for Claim {
    fn of(certificate: Certificate) -> Option<Self> {
        match certificate {
            Certificate::Counterexample(claim) => Some(Self::Counterexample(claim)),
            Certificate::Restock(claim) => Some(Self::Restock(claim)),
            Certificate::Bids(claim) => Some(Self::Bids(claim)),
            _ => None,
        }
    }

    fn holds(&self) -> bool {
        match self {
            Self::Counterexample(claim) => claim.check().is_ok(),
            Self::Restock(claim) => claim.check().is_ok(),
            Self::Bids(claim) => claim.check().is_ok(),
        }
    }

    fn speed(&self) -> &Rational {
        match self {
            Self::Counterexample(Counterexample { speed, .. })
            | Self::Restock(Restock { speed, .. })
            | Self::Bids(Bids { speed, .. }) => speed,
        }
    }

    fn ratio(&self) -> Ratio {
        match self {
            Self::Counterexample(claim) => claim.ratio.clone(),
            Self::Restock(claim) => Ratio::Finite(claim.ratio.clone()),
            Self::Bids(_) => Ratio::ONE,
        }
    }

    fn to_json(&self) -> Value {
        match self {
            Self::Counterexample(claim) => claim.to_json(),
            Self::Restock(claim) => claim.to_json(),
            Self::Bids(claim) => claim.to_json(),
        }
    }

    fn is_about(&self, curve: &Curve) -> bool {
        let same_subject = match (self, curve.policy()) {
            (Self::Counterexample(claim), Some(policy)) => claim.policy.same_rules(policy),
            (Self::Restock(_) | Self::Bids(_), None) => true,
            _ => false,
        };
        same_subject && curve.sizes.contains(&self.sizes())
    }

    /// For a threshold the speed decides, and otherwise the ratio.
    fn is_stronger_than(&self, other: &Self) -> bool {
        (self.speed(), self.ratio()) > (other.speed(), other.ratio())
    }
}

impl From<Claim> for Certificate {
    fn from(claim: Claim) -> Self {
        match claim {
            Claim::Counterexample(claim) => Self::Counterexample(claim),
            Claim::Restock(claim) => Self::Restock(claim),
            Claim::Bids(claim) => Self::Bids(claim),
        }
    }
}
