//! A ladder's instance: its sizes as integers, and how many packets of each are released. What the
//! adversary gains on one size's packets outweighs A and all that it can lose on the larger ones.

use std::ops::Range;

use dashu_base::{BitTest, Gcd};
use jamsearch_check::Ladder;
use jamsearch_sim::{Integer, Rational, number};

use crate::Error;
use crate::error::require;

/// The longest count that is played. 2^99_658 is about 10^30_000.
const MAX_COUNT_BITS: usize = 99_658;

/// Sizes are scaled by `unit`, so that they and the work done in each block are integers.
pub(super) struct LadderInstance {
    pub(super) unit: Integer,
    pub(super) sizes: Vec<Integer>,
    /// s·x: the work that the algorithm can do in a block of length x.
    pub(super) work: Vec<Integer>,
    /// The positions of the sizes in each size's rung.
    pub(super) rung: Vec<Range<usize>>,
    /// δ(x): the least gain on its rung in a block where the plan is short at x.
    pub(super) gains: Vec<Integer>,
    pub(super) counts: Vec<Integer>,
}

impl LadderInstance {
    /// The ladder's sizes must increase, but it need not be valid.
    pub(super) fn new(ladder: &Ladder, additive: &Rational) -> Result<Self, Error> {
        let unit = ladder.sizes().fold(Integer::ONE, number::widen) * ladder.speed.denominator();
        let sizes: Vec<Integer> = ladder.sizes().map(|size| (size * &unit).floor()).collect();
        let work: Vec<Integer> = sizes.iter().map(|size| (&ladder.speed * size).floor()).collect();
        let mut rung = Vec::new();
        for width in ladder.rungs.iter().map(Vec::len) {
            rung.extend(std::iter::repeat_n(rung.len()..rung.len() + width, width));
        }
        let gains: Vec<Integer> =
            (0..sizes.len()).map(|i| gain(&sizes[rung[i].start..=i])).collect();

        // N(x) > (A + s·ℓ·Σ N(x′))/δ(x). The rest is whole, so A may be rounded down.
        let mut counts = vec![Integer::ZERO; sizes.len()];
        let mut to_beat = (additive * &unit).floor();
        for i in (0..sizes.len()).rev() {
            counts[i] = &to_beat / &gains[i] + Integer::ONE;
            let rule = "this ladder is too long to play: its counts have more than 30000 digits";
            require(counts[i].bit_len() <= MAX_COUNT_BITS, rule)?;
            to_beat += &work[sizes.len() - 1] * &counts[i];
        }
        Ok(Self { unit, sizes, work, rung, gains, counts })
    }
}

/// δ of the last of these sizes, which begin its rung, or a lower bound on it.
///
/// The search's rungs end at no more than twice their first size, where no two sizes fit below the
/// last. In a wider rung δ is a knapsack problem, and every sum is a multiple of the common divisor.
fn gain(sizes: &[Integer]) -> Integer {
    match sizes {
        [.., before, last] if *last <= &sizes[0] * 2 => last - before,
        _ => sizes.iter().fold(Integer::ZERO, |shared, size| (&shared).gcd(size).into()),
    }
}
