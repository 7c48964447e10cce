//! What a legend calls a curve, and how many it can hold.

use crate::point::curve::Curve;

/// More curves than this cannot be told apart.
pub(super) const MAX_CURVES: usize = 30;

/// Whom a curve's adversary plays against, in words.
pub(crate) fn subject(curve: &Curve) -> &str {
    if curve.policy().is_some() { &curve.label } else { "every algorithm" }
}
