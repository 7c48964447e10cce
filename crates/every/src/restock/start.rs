//! Leaves to start from. None is a known result: they are pairs, the bids' sizes and smooth price
//! curves, which are tried and climbed.

use super::leaf::Leaf;
use super::programme::Pull;
use super::tree::TreeSearch;
use crate::floats::{AllowedSizes, PricePoint, Rng, Space, closest_pairs};
use crate::tuning::start::{
    BLIND_TRIALS, CURVE_STEPS, CURVE_TRIALS, FIRST_AIM, FIRST_LOSS_SHARE, FIRST_RAISE, LEAST_GAIN,
    LEAST_WIDENING, LISTED_PAIR_STEPS, LOSS_SHARES, MAX_SIZES, PAIR_RISE, PAIR_STEPS,
    PAIR_WIDENING, PRICED_SPAN, RISES, WIDEST_CHANGE, WIDEST_PAIR,
};

/// The best leaf on two sizes.
pub(super) fn pair(tree: &mut TreeSearch) -> Option<Leaf> {
    let (pairs, steps) = pairs(&tree.space);
    let end = tree.steps() + steps;
    let mut leaves = Vec::new();
    for pair in pairs {
        if tree.steps() > end || tree.stop.is_due() {
            break;
        }
        if let Some(leaf) = priced(tree, &pair, PAIR_RISE) {
            let leaf = tree.climb(leaf, Pull::aiming_at(FIRST_AIM));
            leaves.push(tree.polish(leaf));
        }
    }
    leaves.into_iter().reduce(Leaf::better)
}

/// The pairs to try, the closest first, and the steps for all of them.
fn pairs(space: &Space) -> (Vec<[f64; 2]>, usize) {
    if let AllowedSizes::Listed(sizes) = &space.sizes {
        return (closest_pairs(sizes), LISTED_PAIR_STEPS);
    }
    let wider =
        |size: &f64| space.next_size(1.0, (size * PAIR_WIDENING).max(size + LEAST_WIDENING));
    let larger = std::iter::successors(space.next_size(1.0, PAIR_WIDENING), wider);
    (larger.take_while(|size| *size < WIDEST_PAIR).map(|size| [1.0, size]).collect(), PAIR_STEPS)
}

/// A leaf on these sizes, with prices that rise steeply. Those of a bids certificate always have one,
/// though it may have too many states.
pub(super) fn on_sizes(tree: &mut TreeSearch, sizes: &[f64]) -> Option<Leaf> {
    if !(2..=MAX_SIZES).contains(&sizes.len()) {
        return None;
    }
    let leaf = RISES.iter().find_map(|&rise| priced(tree, sizes, rise))?;
    Some(tree.climb(leaf, Pull::aiming_at(FIRST_AIM)))
}

/// A leaf on which the price of a unit of size rises by this factor from each size to the next.
pub(super) fn priced(tree: &mut TreeSearch, sizes: &[f64], rise: f64) -> Option<Leaf> {
    let mut prices = sizes.to_vec();
    let mut share = 1.0;
    for price in prices.iter_mut().rev().skip(1) {
        share /= rise;
        *price *= share;
    }
    let mut point = PricePoint { sizes: sizes.to_vec(), prices, loss: 0.0 };
    let mut best = None;
    for part in LOSS_SHARES {
        point.loss = share * part;
        let Some(leaf) = tree.leaf_at(&point, PRICED_SPAN) else {
            break;
        };
        best = Some(leaf);
    }
    best
}

/// Sizes that grow steadily, whose price for a unit of size rises along a curve until it is 1.
#[derive(Clone, Copy)]
struct PriceCurve {
    /// xᵢ₊₁ = (1 + `growth`)·xᵢ + `stride`·x₁.
    growth: f64,
    stride: f64,
    /// From this multiple of the smallest size, the price is the size.
    full: f64,
    /// The largest size, as a multiple of that one, less 1.
    beyond: f64,
    /// Below it, p(x)/x = ((x/(`full`·x₁) + `lift`)/(1 + `lift`))^`power`.
    lift: f64,
    power: f64,
}

impl PriceCurve {
    fn blind(rng: &mut Rng) -> Self {
        Self {
            growth: rng.spread(0.03, 4),
            stride: rng.spread(0.1, 5),
            full: rng.spread(1.5, 8),
            beyond: 1.5 * rng.share(),
            lift: rng.spread(0.01, 7),
            power: 1.0 + 5.0 * rng.share(),
        }
    }

    fn near(mut self, rng: &mut Rng) -> Self {
        let reach = WIDEST_CHANGE * rng.share();
        let Self { growth, stride, full, beyond, lift, power } = &mut self;
        for number in [growth, stride, full, beyond, lift, power] {
            *number *= 1.0 + reach * (rng.share() - 0.5);
        }
        self
    }

    /// The point, with the highest loss that its smallest size allows.
    fn point(self, space: &Space, smallest: f64) -> Option<PricePoint> {
        let next = |&size: &f64| {
            space.next_size(size, size * (1.0 + self.growth) + self.stride * smallest)
        };
        let full = self.full * smallest;
        let sizes = std::iter::successors(Some(smallest), next)
            .take_while(|size| *size <= full * (1.0 + self.beyond));
        let sizes: Vec<f64> = sizes.take(MAX_SIZES + 1).collect();
        let price = |size: &f64| {
            size * power(((size / full + self.lift) / (1.0 + self.lift)).min(1.0), self.power)
        };
        let prices: Vec<f64> = sizes.iter().map(price).collect();
        (2..=MAX_SIZES).contains(&sizes.len()).then(|| PricePoint {
            loss: prices[0] / smallest,
            sizes,
            prices,
        })
    }
}

/// `base` to the nearest lower eighth of `exponent`. Unlike `powf`, it rounds alike on every machine.
fn power(base: f64, exponent: f64) -> f64 {
    let root = base.sqrt().sqrt().sqrt();
    (0..(8.0 * exponent) as usize).map(|_| root).product()
}

/// The best leaf that a random search among price curves finds.
pub(super) fn on_a_curve(tree: &mut TreeSearch, rng: &mut Rng) -> Option<Leaf> {
    let smallest = match &tree.space.sizes {
        AllowedSizes::Listed(sizes) => sizes.clone(),
        _ => vec![1.0],
    };
    let end = tree.steps() + CURVE_STEPS;
    let mut best: Option<(PriceCurve, f64, Leaf)> = None;
    for trial in 0..CURVE_TRIALS {
        if tree.steps() > end || tree.stop.is_due() {
            break;
        }
        let (curve, smallest) = match &best {
            Some((curve, smallest, _)) if trial >= BLIND_TRIALS => (curve.near(rng), *smallest),
            _ => (PriceCurve::blind(rng), *smallest.get(rng.below(smallest.len()))?),
        };
        let Some(mut point) = curve.point(&tree.space, smallest) else {
            continue;
        };
        let ceiling = point.loss;
        let mut rise = FIRST_RAISE;
        point.loss = best
            .as_ref()
            .map_or(FIRST_LOSS_SHARE * ceiling, |(.., leaf)| LEAST_GAIN * leaf.point.loss);
        while point.loss < ceiling
            && let Some(leaf) = tree.leaf_at(&point, 1.0)
        {
            best = Some((curve, smallest, leaf));
            point.loss *= rise;
            rise *= rise;
        }
    }
    best.map(|(.., leaf)| tree.climb(leaf, Pull::aiming_at(FIRST_AIM)))
}
