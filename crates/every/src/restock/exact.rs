//! From a leaf in floating point to a certificate that has passed the exact check.
//!
//! The leaf lies at a vertex of its LP, so its tight rows are solved again in fractions. On fixed sizes
//! that vertex is the certificate. On free sizes it has packets that end exactly at a fault, so it is
//! only the limit of certificates, and the one returned is the leaf itself, rounded.

use jamsearch_check::restock::Priced;
use jamsearch_check::{Restock, SizeClass};
use jamsearch_sim::number::{approximate, ratio};
use jamsearch_sim::{Integer, Rational};

use super::leaf::Leaf;
use super::programme;
use super::vertex::{self, ExactPoint};
use crate::floats::{AllowedSizes, PricePoint, Space};
use crate::rounding::short_ratio;
use crate::stop::Stop;

/// Free sizes are whole numbers from this one up, so that rounding stays far inside their margin.
const SMALLEST_FREE: f64 = 1e10;
/// The shares of the loss that rounding may cost, from the first that is tried.
const CONCESSIONS: [f64; 5] = [1e-8, 1e-7, 1e-6, 1e-4, 1e-2];
/// The same after a stop, when there is time for about one check.
const HASTY_CONCESSIONS: [f64; 2] = [1e-6, 1e-2];
/// An exact vertex whose loss is lower than the leaf's by more than this share is the wrong one.
const VERTEX_TOLERANCE: f64 = 1e-7;
/// A price within this share of its size is taken to be the size.
const FULL_PRICE_TOLERANCE: f64 = 1e-11;
/// The LP's loss is within this of its vertex's.
const LP_ERROR: f64 = 2e-11;
/// To confirm a limit, the vertex moves 10^−`NUDGE` of the way to the leaf, which jams its packets.
/// That costs far less than the 10^−`LIMIT_GAP` by which the loss is lowered.
const NUDGE: usize = 16;
const LIMIT_GAP: usize = 18;
/// With more sizes a limit is no short fraction.
const MAX_SIZES_FOR_LIMIT: usize = 16;
/// A limit's denominator is at most this. Longer fractions cannot be told apart in floating point.
const MAX_LIMIT_DENOMINATOR: u32 = 100_000;

/// A checked certificate, and the ratio that it tends to.
pub(crate) struct Proved {
    pub(crate) claim: Restock,
    pub(crate) limit: Rational,
}

/// Turns the leaves of one search into certificates.
pub(super) struct Prover<'a> {
    pub(super) class: &'a SizeClass,
    pub(super) speed: &'a Rational,
    pub(super) space: &'a Space,
    pub(super) stop: &'a Stop<'a>,
}

impl Prover<'_> {
    pub(super) fn prove(&self, leaf: &Leaf) -> Option<Proved> {
        let rounded = self.rounded(leaf)?;
        // The check reads loads only as far as it needs them.
        let longest = rounded.sizes.last()? * Rational::from((leaf.span + 1.0) as u32);
        let claim = |point: &ExactPoint| self.checked(point, &longest);
        let conceding = |share: &f64| {
            claim(&ExactPoint {
                loss: short_loss(leaf.point.loss * (1.0 - share))?,
                ..rounded.clone()
            })
        };
        if self.stop.is_due() {
            let claim = HASTY_CONCESSIONS.iter().find_map(conceding)?;
            return Some(Proved { limit: claim.ratio.clone(), claim });
        }
        if self.space.sizes_move() {
            let claim = CONCESSIONS.iter().find_map(conceding)?;
            let limit = self.limit(leaf, &rounded, &longest).filter(|limit| *limit > claim.ratio);
            return Some(Proved { limit: limit.unwrap_or(claim.ratio.clone()), claim });
        }
        let vertex = vertex::on_fixed_sizes(leaf, &rounded).filter(|vertex| {
            approximate(&vertex.loss) >= leaf.point.loss * (1.0 - VERTEX_TOLERANCE)
        });
        let claim = vertex
            .and_then(|vertex| claim(&vertex))
            .or_else(|| CONCESSIONS.iter().find_map(conceding))?;
        Some(Proved { limit: claim.ratio.clone(), claim })
    }

    /// The leaf's sizes in the class's own units, and its prices to about as many digits as free sizes have.
    fn rounded(&self, leaf: &Leaf) -> Option<ExactPoint> {
        let PricePoint { sizes, prices, .. } = &leaf.point;
        let whole = |value: f64| Rational::try_from(value.round()).ok();
        let exact_size = |size: &f64| match self.space.sizes {
            AllowedSizes::Listed(_) => self.space.listed(self.class, *size),
            AllowedSizes::Free(_) => whole(size / sizes[0] * SMALLEST_FREE),
            AllowedSizes::Divisible => whole(size / sizes[0]),
        };
        let exact_sizes: Vec<Rational> = sizes.iter().map(exact_size).collect::<Option<_>>()?;
        let unit = &exact_sizes[0] / whole(SMALLEST_FREE)?;
        let exact_price = |i: usize| {
            if prices[i] >= sizes[i] * (1.0 - FULL_PRICE_TOLERANCE) {
                return Some(exact_sizes[i].clone());
            }
            Some((whole(prices[i] / sizes[0] * SMALLEST_FREE)? * &unit).min(exact_sizes[i].clone()))
        };
        let prices = (0..sizes.len()).map(exact_price).collect::<Option<_>>()?;
        Some(ExactPoint {
            sizes: exact_sizes,
            prices,
            loss: Rational::try_from(leaf.point.loss).ok()?,
        })
    }

    /// The certificate at a point, with the longest load that it needs, if it holds.
    fn checked(&self, point: &ExactPoint, longest: &Rational) -> Option<Restock> {
        if point.loss >= Rational::ONE || !self.class.contains(&point.sizes) {
            return None;
        }
        let priced = |(size, price): (&Rational, &Rational)| Priced {
            size: size.clone(),
            price: price.clone(),
        };
        let mut claim = Restock {
            speed: self.speed.clone(),
            ratio: Rational::ONE / (Rational::ONE - &point.loss),
            longest: longest.clone(),
            sizes: point.sizes.iter().zip(&point.prices).map(priced).collect(),
        };
        claim.longest = claim.check().ok()?.longest_load();
        Some(claim)
    }

    /// The ratio at the leaf's vertex, if it is a short fraction. It is confirmed by checking a
    /// certificate whose loss is next to the vertex's.
    fn limit(&self, leaf: &Leaf, rounded: &ExactPoint, longest: &Rational) -> Option<Rational> {
        if rounded.sizes.len() > MAX_SIZES_FOR_LIMIT {
            return None;
        }
        let float = programme::loss_without_margin(self.space, leaf)?;
        let loss = Rational::simplest_in(
            Rational::try_from(float - LP_ERROR).ok()?,
            Rational::try_from(float + LP_ERROR).ok()?,
        );
        if *loss.denominator() > MAX_LIMIT_DENOMINATOR.into() {
            return None;
        }
        let guess = ExactPoint { loss, ..rounded.clone() };
        let vertex = vertex::on_free_sizes(leaf, &guess, self.speed, &self.class.separation())?;
        let tiny = |digits| ratio(1, Integer::from(10).pow(digits));
        let nudged = |from: &[Rational], to: &[Rational]| {
            from.iter().zip(to).map(|(from, to)| from + (to - from) * tiny(NUDGE)).collect()
        };
        let near = ExactPoint {
            sizes: nudged(&vertex.sizes, &rounded.sizes),
            prices: nudged(&vertex.prices, &rounded.prices),
            loss: &vertex.loss - tiny(LIMIT_GAP),
        };
        self.checked(&near, longest).map(|_| Rational::ONE / (Rational::ONE - vertex.loss))
    }
}

/// A loss just below this one whose ratio is a short decimal.
fn short_loss(loss: f64) -> Option<Rational> {
    let ratio = short_ratio(&Rational::try_from(loss / (1.0 - loss)).ok()?)?;
    Some(Rational::ONE - Rational::ONE / ratio)
}
