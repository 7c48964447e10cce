//! Candidates to start from. None is a known result: they are pairs, random lists, a power law and
//! exponential weights, from which the ascent goes on.

use super::candidate::{Candidate, Load, longest_checkable};
use crate::floats::{AllowedSizes, PricePoint, Rng, Space};
use crate::tuning::randomised::{
    DOUBLINGS, FALL, FIRST_TRIAL, POLISH, PowerLaw, SEVERAL_PACKETS_SHARE, SMALLEST_FREE,
};

/// Whether the sizes increase, are in the class, and are close enough for the check.
pub(super) fn is_allowed(space: &Space, sizes: &[f64]) -> bool {
    let follows = |pair: &[f64]| {
        pair[0] < pair[1] && whole_size_after(space, pair[0], pair[1]) == Some(pair[1])
    };
    sizes.len() >= 2
        && sizes[0] >= 1.0
        && sizes.windows(2).all(follows)
        && sizes[sizes.len() - 1] <= longest_checkable(space, sizes)
}

/// The least whole size of the class from about `wanted` up that may follow `previous`.
pub(super) fn whole_size_after(space: &Space, previous: f64, wanted: f64) -> Option<f64> {
    space.next_size(previous, wanted).map(f64::ceil)
}

/// Up to `count` sizes: some of a list, or else sizes that grow about geometrically.
pub(super) fn random_sizes(space: &Space, count: usize, rng: &mut Rng) -> Vec<f64> {
    let (smallest, factor) = match space.sizes {
        AllowedSizes::Listed(ref list) => {
            let first = rng.below(list.len().saturating_sub(count) + 1);
            let mut sizes: Vec<f64> =
                list.iter().copied().skip(first).take(count + rng.below(2 * count)).collect();
            while sizes.len() > count {
                sizes.remove(rng.below(sizes.len()));
            }
            return sizes;
        }
        AllowedSizes::Divisible => (1.0, 2.0 + 4.0 * rng.small_share()),
        AllowedSizes::Free(separation) => {
            (SMALLEST_FREE, separation + rng.share() * (space.speed + 0.3))
        }
    };
    let next =
        |&size: &f64| whole_size_after(space, size, size * factor * (0.93 + 0.14 * rng.share()));
    std::iter::successors(Some(smallest), next).take(count).collect()
}

/// The price of a unit of size rises by the factor e^`rise` from each size to the next, up to 1. Each
/// single packet has the same share of E[p(L)].
pub(super) fn rising(space: &Space, sizes: Vec<f64>, rise: f64) -> Candidate {
    let price = |(i, size): (usize, &f64)| size * libm::exp(-rise * (sizes.len() - 1 - i) as f64);
    let prices = sizes.iter().enumerate().map(price).collect();
    let mut candidate =
        Candidate { point: PricePoint { sizes, prices, loss: 0.0 }, loads: Vec::new() };
    // Without old weights, all loads get the same share.
    candidate.choose_loads(space, &FIRST_TRIAL);
    let share_of_several =
        SEVERAL_PACKETS_SHARE * candidate.point.sizes.len() as f64 / candidate.loads.len() as f64;
    for load in &mut candidate.loads {
        if !matches!(load.packets[..], [(_, 1)]) {
            load.weight *= share_of_several;
        }
    }
    candidate
}

/// Prices x²/ℓ, and single packets with P(|L| ≥ x) about proportional to 1/x². There are none if the
/// speed or the class leaves no room for them.
pub(super) fn power_law(space: &Space, law: &PowerLaw) -> Option<Candidate> {
    let mut sizes = vec![law.smallest];
    let mut size = law.smallest;
    while size < law.largest {
        let is_sparse = sizes.len() <= law.sparse;
        let wanted = if is_sparse {
            space.whole_work_during(size) + 1.0
        } else {
            (size * law.factor).round()
        };
        size = whole_size_after(space, size, wanted).filter(|next| *next < 2.0 * law.largest)?;
        sizes.push(size);
    }
    let load = |(i, &length): (usize, &f64)| {
        // A size beside a wide gap stands for the sizes that are missing there.
        let share = if i <= law.sparse { 1.0 } else { 1.0 - (law.factor * law.factor).recip() };
        Load { packets: vec![(i, 1)], length, weight: share / (length * length) }
    };
    let loads = sizes.iter().enumerate().map(load).collect();
    let prices = sizes.iter().map(|x| x * (x / size)).collect();
    Some(Candidate { point: PricePoint { sizes, prices, loss: 0.0 }, loads })
}

/// On a whole list, or on powers of 2: the weights exp(−aT/ℓ) for loads of length T, and the prices
/// ℓ·(exp(ax/ℓ) − 1)/(exp(a) − 1), with a = `FALL`.
pub(super) fn exponential(space: &Space) -> Option<Candidate> {
    let sizes = match &space.sizes {
        AllowedSizes::Listed(list) => list.clone(),
        AllowedSizes::Divisible => (0..=DOUBLINGS).map(|power| f64::from(1 << power)).collect(),
        AllowedSizes::Free(_) => return None,
    };
    if !is_allowed(space, &sizes) {
        return None;
    }
    let largest = sizes[sizes.len() - 1];
    let price =
        |size: &f64| (largest * libm::expm1(FALL * size / largest) / libm::expm1(FALL)).min(*size);
    let prices = sizes.iter().map(price).collect();
    let mut candidate =
        Candidate { point: PricePoint { sizes, prices, loss: 0.0 }, loads: Vec::new() };
    candidate.choose_loads(space, &POLISH);
    let mut beyond = 0.0;
    for load in candidate.loads.iter_mut().rev() {
        let tail = libm::exp(-FALL * load.length / largest);
        load.weight = tail - beyond;
        beyond = tail;
    }
    Some(candidate)
}

/// The candidate with a new size halfway between each two neighbours, where the class has room.
pub(super) fn subdivided(space: &Space, candidate: &Candidate) -> Candidate {
    // Doubling every size changes no comparison, and makes each midpoint whole.
    let mut candidate = candidate.clone();
    let lengths = candidate.loads.iter_mut().map(|load| &mut load.length);
    for number in lengths.chain(&mut candidate.point.sizes).chain(&mut candidate.point.prices) {
        *number *= 2.0;
    }
    let PricePoint { sizes, prices, .. } = &candidate.point;
    let mut finer = candidate.clone();
    for i in (1..sizes.len()).rev() {
        let size = sizes[i - 1].midpoint(sizes[i]);
        if is_allowed(space, &[sizes[i - 1], size, sizes[i]]) {
            finer.point.sizes.insert(i, size);
            finer.point.prices.insert(i, prices[i - 1].midpoint(prices[i]).min(size));
        }
    }
    // A new load takes a quarter of the lesser weight from each neighbour.
    for (i, pair) in candidate.loads.windows(2).enumerate() {
        let taken = pair[0].weight.min(pair[1].weight) / 4.0;
        finer.loads[i].weight -= taken;
        finer.loads[i + 1].weight -= taken;
        let length = pair[0].length.midpoint(pair[1].length);
        finer.loads.push(Load { packets: Vec::new(), length, weight: 2.0 * taken });
    }
    finer
}
