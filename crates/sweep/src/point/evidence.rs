//! What lower and upper bounds' certificates share, so that a weaker never replaces a stronger.

use jamsearch_check::{Certificate, Ratio, SizeClass, UpperBound};
use jamsearch_sim::Rational;
use jamsearch_sim::input::Source;
use serde_json::Value;

use crate::point::curve::Curve;

/// A certificate of one side of a ratio.
pub trait Evidence: Sized {
    /// The certificate, if it is of this side.
    fn of(certificate: Certificate) -> Option<Self>;

    /// Whether the exact check accepts it.
    fn holds(&self) -> bool;

    /// The algorithm's speed.
    fn speed(&self) -> &Rational;

    /// The ratio that it claims.
    fn ratio(&self) -> Ratio;

    /// The contents of its file.
    fn to_json(&self) -> Value;

    /// Whether it bounds the ratio of this curve's rules on its class.
    fn is_about(&self, curve: &Curve) -> bool;

    /// Of two answers to one question, whether this says more.
    fn is_stronger_than(&self, other: &Self) -> bool;

    /// The certificate in a text, if it passes its check and is about this curve, at this speed if
    /// one is given.
    #[doc(hidden)]
    fn answer_in(text: &str, curve: &Curve, speed: Option<&Rational>) -> Option<Self> {
        let read = Self::of(Certificate::read(&Source::new("", text)).ok()?)?;
        let answers = read.is_about(curve) && speed.is_none_or(|speed| speed == read.speed());
        (answers && read.holds()).then_some(read)
    }
}

impl Evidence for UpperBound {
    fn of(certificate: Certificate) -> Option<Self> {
        match certificate {
            Certificate::UpperBound(bound) => Some(bound),
            _ => None,
        }
    }

    fn holds(&self) -> bool {
        self.check().is_ok()
    }

    fn speed(&self) -> &Rational {
        &self.speed
    }

    fn ratio(&self) -> Ratio {
        Ratio::Finite(self.ratio.clone())
    }

    fn to_json(&self) -> Value {
        Self::to_json(self)
    }

    fn is_about(&self, curve: &Curve) -> bool {
        curve.policy().is_some_and(|policy| policy.same_rules(&self.policy))
            && curve.sizes == SizeClass::List(self.sizes.clone())
    }

    fn is_stronger_than(&self, other: &Self) -> bool {
        self.ratio < other.ratio
    }
}
