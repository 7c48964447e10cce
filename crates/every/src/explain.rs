//! A valid restock or bids certificate in words, and its decision tree for Graphviz.

use jamsearch_check::Certificate;

use crate::Error;
use crate::strategy::Strategy;

/// The sizes and prices of a restock or bids certificate, what the adversary does with them, and its
/// decision tree if that is small.
///
/// # Errors
///
/// If the certificate is of another kind, does not hold, or is too large to check.
pub fn explain(certificate: &Certificate) -> Result<String, Error> {
    Ok(match Strategy::of(certificate)? {
        Strategy::Restock(claim, proof) => claim.explain(&proof),
        Strategy::Bids(claim) => claim.explain(),
    })
}

/// The decision tree of a small restock or bids certificate, for Graphviz.
///
/// # Errors
///
/// As for [`explain()`], and if the tree is too large to draw.
pub fn dot(certificate: &Certificate) -> Result<String, Error> {
    let drawn = match Strategy::of(certificate)? {
        Strategy::Restock(claim, proof) => claim.dot(&proof),
        Strategy::Bids(claim) => claim.dot(),
    };
    drawn.map_err(|limit| Error::TooLarge(limit.to_string()))
}
