//! The certificates that prove a lower bound on a ratio, behind one type.

use jamsearch_check::{Bids, Certificate, Counterexample, Ratio, Restock};
use jamsearch_sim::Rational;
use jamsearch_sim::input::Source;
use serde_json::Value;

use crate::curve::Curve;

/// A certificate of a lower bound on a ratio.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a point holds one, and callers match on it")]
pub enum Claim {
    /// Against one policy.
    Counterexample(Counterexample),
    /// Against every algorithm.
    Restock(Restock),
    /// Against every algorithm. It shows only that the ratio is above 1.
    Bids(Bids),
}

impl Claim {
    /// The claim in a text, if it is one and passes its check.
    pub fn read_checked(text: &str) -> Option<Self> {
        Self::of(Certificate::read(&Source::new("", text)).ok()?).filter(Self::holds)
    }

    /// The claim of a certificate, if it is of one of these kinds.
    pub fn of(certificate: Certificate) -> Option<Self> {
        match certificate {
            Certificate::Counterexample(claim) => Some(Self::Counterexample(claim)),
            Certificate::Restock(claim) => Some(Self::Restock(claim)),
            Certificate::Bids(claim) => Some(Self::Bids(claim)),
            _ => None,
        }
    }

    /// Whether the exact check accepts it.
    pub fn holds(&self) -> bool {
        match self {
            Self::Counterexample(claim) => claim.check().is_ok(),
            Self::Restock(claim) => claim.check().is_ok(),
            Self::Bids(claim) => claim.check().is_ok(),
        }
    }

    /// The algorithm's speed.
    pub fn speed(&self) -> &Rational {
        match self {
            Self::Counterexample(Counterexample { speed, .. })
            | Self::Restock(Restock { speed, .. })
            | Self::Bids(Bids { speed, .. }) => speed,
        }
    }

    /// The ratio that it claims, which for bids is 1.
    pub fn ratio(&self) -> Ratio {
        match self {
            Self::Counterexample(claim) => claim.ratio.clone(),
            Self::Restock(claim) => Ratio::Finite(claim.ratio.clone()),
            Self::Bids(_) => Ratio::ONE,
        }
    }

    /// Its sizes, in increasing order.
    pub fn sizes(&self) -> Vec<Rational> {
        match self {
            Self::Counterexample(claim) => claim.sizes(),
            Self::Restock(claim) => claim.sizes.iter().map(|priced| priced.size.clone()).collect(),
            Self::Bids(claim) => claim.sizes.clone(),
        }
    }

    /// The contents of its file.
    pub fn to_json(&self) -> Value {
        match self {
            Self::Counterexample(claim) => claim.to_json(),
            Self::Restock(claim) => claim.to_json(),
            Self::Bids(claim) => claim.to_json(),
        }
    }

    /// Whether it is about this curve's rules and class, and at this speed if one is given.
    pub fn answers(&self, curve: &Curve, speed: Option<&Rational>) -> bool {
        let same_subject = match (self, curve.policy()) {
            (Self::Counterexample(claim), Some(policy)) => claim.policy.same_rules(policy),
            (Self::Restock(_) | Self::Bids(_), None) => true,
            _ => false,
        };
        same_subject
            && speed.is_none_or(|speed| speed == self.speed())
            && curve.sizes.contains(&self.sizes())
    }

    /// Of two answers to one question: whether this is at a higher speed, or else of a higher ratio.
    pub fn is_stronger_than(&self, other: &Self) -> bool {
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
