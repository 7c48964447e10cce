//! The certificates of each side of a ratio, whatever their kind. Holding one proves nothing until
//! it has passed its check.

use jamsearch_check::certificate::{Algorithms, Kind, Side};
use jamsearch_check::{Bids, Certificate, Counterexample, Restock};
use jamsearch_sim::Rational;
use jamsearch_sim::input::Source;
use serde_json::json;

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
    /// Of any other kind.
    Other(Certificate),
}

/// A certificate of an upper bound on a ratio.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UpperClaim(pub(crate) Certificate);

impl Claim {
    /// The certificate, unless it is an upper bound.
    pub(crate) fn new(certificate: Certificate) -> Option<Self> {
        match certificate {
            Certificate::Counterexample(claim) => Some(Self::Counterexample(claim)),
            Certificate::Restock(claim) => Some(Self::Restock(claim)),
            Certificate::Bids(claim) => Some(Self::Bids(claim)),
            other if other.kind().statement().side.is_upper() => None,
            other => Some(Self::Other(other)),
        }
    }

    /// Its claim, its check and its file.
    pub fn kind(&self) -> &dyn Kind {
        match self {
            Self::Counterexample(claim) => claim,
            Self::Restock(claim) => claim,
            Self::Bids(claim) => claim,
            Self::Other(certificate) => certificate.kind(),
        }
    }

    /// Its sizes, in increasing order.
    pub fn sizes(&self) -> Vec<Rational> {
        self.kind().statement().sizes.unwrap_or_default()
    }

    /// A claim against every algorithm, moved to a lower speed and checked there.
    pub(crate) fn slowed_to(&self, lower: &Rational) -> Option<Self> {
        if matches!(self.kind().statement().algorithms, Algorithms::Policy(_)) {
            return None;
        }
        let mut file = self.kind().to_json();
        file["speed"] = json!(lower.to_string());
        let claim = Self::new(Certificate::read(&Source::new("", file.to_string())).ok()?)?;
        claim.holds().then_some(claim)
    }
}

impl UpperClaim {
    /// The certificate, if it is an upper bound.
    pub(crate) fn new(certificate: Certificate) -> Option<Self> {
        certificate.kind().statement().side.is_upper().then_some(Self(certificate))
    }

    /// Its claim, its check and its file.
    pub fn kind(&self) -> &dyn Kind {
        self.0.kind()
    }

    /// The ratio that it claims, and whether that holds only as a limit.
    pub fn bound(&self) -> (Rational, bool) {
        match self.kind().statement().side {
            Side::AtMost { ratio, as_limit } => (ratio, as_limit),
            _ => unreachable!("only an upper bound becomes an `UpperClaim`"),
        }
    }
}

impl From<Claim> for Certificate {
    fn from(claim: Claim) -> Self {
        match claim {
            Claim::Counterexample(claim) => claim.into(),
            Claim::Restock(claim) => claim.into(),
            Claim::Bids(claim) => claim.into(),
            Claim::Other(certificate) => certificate,
        }
    }
}

impl From<UpperClaim> for Certificate {
    fn from(claim: UpperClaim) -> Self {
        claim.0
    }
}
