//! Where the search may go: a class of sizes and a speed, in floating point.
//!
//! Every doubt goes to the plan, so that what holds here also holds exactly.

use jamsearch_check::SizeClass;
use jamsearch_sim::number::{approximate, smallest_integers};
use jamsearch_sim::{Rational, sort};

/// Free sizes meet each strict inequality by this relative margin, which outlasts their rounding.
const MARGIN: f64 = 1e-8;
/// Fixed sizes are whole, so their sums are exact. This covers the product with the speed.
const ROUNDING: f64 = 1e-15;
/// Listed sizes from this one up are left out, as their sums and squares would overflow.
const LARGEST_LISTED: f64 = 1e100;
/// A new size differs from the others by this share, so that the margin cannot merge them.
const LEAST_DIFFERENCE: f64 = 100.0 * MARGIN;
/// A divisible chain grows by multiples of its sizes up to this.
const LARGEST_MULTIPLE: u32 = 8;

#[derive(Clone)]
pub(crate) enum AllowedSizes {
    /// The LP moves them, and keeps each at least this factor above the one before.
    Free(f64),
    /// Whole numbers, of which each divides the next.
    Divisible,
    /// Some of these: the class's list, scaled to the smallest whole numbers.
    Listed(Vec<f64>),
}

#[derive(Clone)]
pub(crate) struct Space {
    pub(crate) sizes: AllowedSizes,
    pub(crate) speed: f64,
    pub(crate) margin: f64,
}

impl Space {
    pub(crate) fn new(class: &SizeClass, speed: &Rational) -> Self {
        let sizes = match class {
            SizeClass::Divisible => AllowedSizes::Divisible,
            SizeClass::List(sizes) => {
                let whole =
                    smallest_integers(sizes).into_iter().map(|size| approximate(&size.into()));
                AllowedSizes::Listed(whole.take_while(|size| *size < LARGEST_LISTED).collect())
            }
            _ => AllowedSizes::Free(approximate(&class.separation())),
        };
        Self { sizes, speed: approximate(speed), margin: MARGIN }
    }

    pub(crate) fn sizes_move(&self) -> bool {
        matches!(self.sizes, AllowedSizes::Free(_))
    }

    /// Whether the class has all lists of sizes.
    pub(crate) fn allows_any(&self) -> bool {
        matches!(self.sizes, AllowedSizes::Free(separation) if separation <= 1.0)
    }

    /// The size of the class's list that this float stands for, if the class is a list.
    pub(crate) fn listed(&self, class: &SizeClass, size: f64) -> Option<Rational> {
        let (AllowedSizes::Listed(floats), SizeClass::List(list)) = (&self.sizes, class) else {
            return None;
        };
        Some(list[floats.iter().position(|other| *other == size)?].clone())
    }

    /// The most work of whole sizes that the algorithm completes in a time.
    pub(crate) fn whole_work_during(&self, time: f64) -> f64 {
        (self.speed * (1.0 + ROUNDING) * time).floor()
    }

    /// The least quotient of two free sizes.
    pub(crate) fn separation(&self) -> Option<f64> {
        match self.sizes {
            AllowedSizes::Free(separation) => Some(separation * (1.0 + self.margin)),
            _ => None,
        }
    }

    /// The speed against which the LP jams packets.
    pub(crate) fn jamming_speed(&self) -> f64 {
        self.speed * (1.0 + self.margin)
    }

    /// The speed at which plans are run. On free sizes it lies halfway through the margin.
    pub(crate) fn planning_speed(&self) -> f64 {
        self.speed * (1.0 + if self.sizes_move() { self.margin / 2.0 } else { ROUNDING })
    }

    /// The least size of the class from about `wanted` up that may follow `previous`.
    pub(crate) fn next_size(&self, previous: f64, wanted: f64) -> Option<f64> {
        match &self.sizes {
            AllowedSizes::Free(_) => Some(wanted.max(previous * self.separation()?)),
            AllowedSizes::Divisible => Some(previous * (wanted / previous).round().max(2.0)),
            AllowedSizes::Listed(sizes) => {
                sizes.iter().copied().find(|size| *size > previous && *size >= wanted)
            }
        }
    }

    /// The largest size below `bound` that may join `present`. The LP makes room for a free one.
    pub(crate) fn new_size_below(&self, bound: f64, present: &[f64]) -> Option<f64> {
        let candidates = match &self.sizes {
            AllowedSizes::Free(_) => vec![bound / (1.0 + self.margin)],
            AllowedSizes::Listed(sizes) => sizes.clone(),
            AllowedSizes::Divisible => {
                let multiples = present.iter().flat_map(|size| {
                    (2..=LARGEST_MULTIPLE).map(move |times| size * f64::from(times))
                });
                multiples
                    .filter(|new| present.iter().all(|size| size.max(*new) % size.min(*new) == 0.0))
                    .collect()
            }
        };
        let is_new =
            |size: f64| present.iter().all(|other| (other / size - 1.0).abs() > LEAST_DIFFERENCE);
        candidates.into_iter().filter(|&size| size < bound && is_new(size)).reduce(f64::max)
    }
}

/// A pair of the sizes for each quotient, from the least.
pub(crate) fn closest_pairs(sizes: &[f64]) -> Vec<[f64; 2]> {
    let mut pairs: Vec<_> =
        (0..sizes.len()).flat_map(|j| (0..j).map(move |i| [sizes[i], sizes[j]])).collect();
    sort::by(&mut pairs, |a, b| (a[1] / a[0]).total_cmp(&(b[1] / b[0])));
    pairs.dedup_by_key(|pair| pair[1] / pair[0]);
    pairs
}
