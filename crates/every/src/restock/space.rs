//! Where the search may go: a class of sizes and a speed, in floating point.
//!
//! Every doubt goes to the plan, so that what holds here also holds exactly.

use jamsearch_check::SizeClass;
use jamsearch_sim::Rational;
use jamsearch_sim::number::{approximate, smallest_integers};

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
pub(super) enum AllowedSizes {
    /// The LP moves them, and keeps each at least this factor above the one before.
    Free(f64),
    /// Whole numbers, of which each divides the next.
    Divisible,
    /// Some of these: the class's list, scaled to the smallest whole numbers.
    Listed(Vec<f64>),
}

#[derive(Clone)]
pub(super) struct Space {
    pub(super) sizes: AllowedSizes,
    pub(super) speed: f64,
    pub(super) margin: f64,
}

impl Space {
    pub(super) fn new(class: &SizeClass, speed: &Rational) -> Self {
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

    pub(super) fn sizes_move(&self) -> bool {
        matches!(self.sizes, AllowedSizes::Free(_))
    }

    /// The least quotient of two free sizes.
    pub(super) fn separation(&self) -> Option<f64> {
        match self.sizes {
            AllowedSizes::Free(separation) => Some(separation * (1.0 + self.margin)),
            _ => None,
        }
    }

    /// The speed against which the LP jams packets.
    pub(super) fn jamming_speed(&self) -> f64 {
        self.speed * (1.0 + self.margin)
    }

    /// The speed at which plans are run. On free sizes it lies halfway through the margin.
    pub(super) fn planning_speed(&self) -> f64 {
        self.speed * (1.0 + if self.sizes_move() { self.margin / 2.0 } else { ROUNDING })
    }

    /// The least size of the class from about `wanted` up that may follow `previous`.
    pub(super) fn next_size(&self, previous: f64, wanted: f64) -> Option<f64> {
        match &self.sizes {
            AllowedSizes::Free(_) => Some(wanted.max(previous * self.separation()?)),
            AllowedSizes::Divisible => Some(previous * (wanted / previous).round().max(2.0)),
            AllowedSizes::Listed(sizes) => {
                sizes.iter().copied().find(|size| *size > previous && *size >= wanted)
            }
        }
    }

    /// The largest size below `bound` that may join `present`. The LP makes room for a free one.
    pub(super) fn new_size_below(&self, bound: f64, present: &[f64]) -> Option<f64> {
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
