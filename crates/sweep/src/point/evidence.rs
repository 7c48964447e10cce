//! What lower and upper bounds' certificates share, so that a weaker never replaces a stronger.

use jamsearch_check::certificate::{Algorithms, Kind, Side, Statement};
use jamsearch_check::{Certificate, Ratio, SizeClass, UpperBound};
use jamsearch_sim::Rational;
use jamsearch_sim::input::Source;
use jamsearch_sim::number::smallest_integers;
use serde_json::Value;

use crate::point::claim::{Claim, UpperClaim};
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

/// Implements [`Evidence`] from a way to make the type, and a way to see it as a `Kind`.
macro_rules! evidence {
    ($type:ty, $of:expr, |$it:ident| $kind:expr) => {
        impl Evidence for $type {
            fn of(certificate: Certificate) -> Option<Self> {
                $of(certificate)
            }

            fn holds(&self) -> bool {
                let $it = self;
                $kind.verdict(false).is_ok_and(|verdict| verdict.holds())
            }

            fn speed(&self) -> &Rational {
                let $it = self;
                $kind.statement().speed
            }

            fn ratio(&self) -> Ratio {
                let $it = self;
                $kind.statement().side.ratio()
            }

            fn to_json(&self) -> Value {
                let $it = self;
                $kind.to_json()
            }

            fn is_about(&self, curve: &Curve) -> bool {
                let $it = self;
                is_about(&$kind.statement(), curve)
            }

            fn is_stronger_than(&self, other: &Self) -> bool {
                let [own, other] = [self, other].map(|$it| $kind.statement());
                is_stronger(&own, &other)
            }
        }
    };
}

evidence!(Claim, Claim::new, |claim| claim.kind());
evidence!(UpperClaim, UpperClaim::new, |claim| claim.kind());
evidence!(UpperBound, policys_upper_bound, |bound| (bound as &dyn Kind));

fn policys_upper_bound(certificate: Certificate) -> Option<UpperBound> {
    match certificate {
        Certificate::UpperBound(bound) => Some(bound),
        _ => None,
    }
}

fn is_about(statement: &Statement<'_>, curve: &Curve) -> bool {
    let Statement { algorithms, sizes, side, .. } = statement;
    if !side.is_upper() {
        return algorithms.same_as(curve.algorithms())
            && sizes.as_ref().is_some_and(|sizes| curve.sizes.contains(sizes));
    }
    // A deterministic algorithm is a randomised one that tosses no coins.
    let carries_over = matches!(algorithms, Algorithms::Deterministic) && curve.policy().is_none();
    let is_same_list = |sizes: &Vec<Rational>| match (&curve.sizes, algorithms) {
        (SizeClass::List(list), Algorithms::Policy(_)) => list == sizes,
        // The best ratio does not depend on the unit of size.
        (SizeClass::List(list), _) => smallest_integers(list) == smallest_integers(sizes),
        _ => false,
    };
    (carries_over || algorithms.same_as(curve.algorithms()))
        && sizes.as_ref().is_none_or(is_same_list)
}

fn is_stronger(one: &Statement<'_>, other: &Statement<'_>) -> bool {
    match (&one.side, &other.side) {
        (
            Side::AtMost { ratio, as_limit },
            Side::AtMost { ratio: other, as_limit: other_as_limit },
        ) => (ratio, as_limit) < (other, other_as_limit),
        // For a threshold the speed decides, and otherwise the ratio.
        _ => (one.speed, one.side.ratio()) > (other.speed, other.side.ratio()),
    }
}
