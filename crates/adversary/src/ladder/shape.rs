//! The widths of the rungs of a ladder with the fewest sizes.
//!
//! Measure a rung in units of its smallest size, and let σ be S in those units. The ladder can end
//! once σ > s − 1. Until then the next rung starts above s − σ, a rung of r sizes ends below
//! w_r = 1 + 1/s + … + 1/s^(r−1) and below the next rung, and so the next σ comes as close as we
//! like to min(σ + w_r, s)/(s − σ) but never passes it. That rises with σ, so for each number of
//! sizes only the largest σ matters.
//!
//! Exact fractions would grow too long. So the table is built twice, rounding down and rounding up,
//! with more digits until both give the same number of sizes, which is then proved to be the least.

use dashu_base::BitTest;
use dashu_ratio::Relaxed;
use jamsearch_sim::{Integer, Rational};

use crate::tuning::FIRST_BITS;

/// Shortens fractions whose denominator has more than `bits` bits, always to one side.
#[derive(Clone, Copy)]
struct Rounding {
    bits: usize,
    up: bool,
}

impl Rounding {
    fn apply(self, value: Relaxed) -> Relaxed {
        let excess = value.denominator().bit_len().saturating_sub(self.bits);
        if excess == 0 {
            return value;
        }
        let numerator = value.numerator() >> excess;
        let denominator = value.denominator() >> excess;
        if self.up {
            Relaxed::from_parts(numerator + Integer::ONE, denominator)
        } else {
            Relaxed::from_parts(numerator, denominator + 1u8)
        }
    }
}

/// The number of sizes in each rung, unless that makes more than `most` sizes in all.
pub(super) fn fewest(speed: &Rational, most: usize) -> Option<Vec<usize>> {
    let sizes =
        |shape: &Option<Vec<usize>>| shape.as_ref().map(|shape| shape.iter().sum::<usize>());
    let mut bits = FIRST_BITS;
    loop {
        let hoped = widths(speed, most, Rounding { bits, up: true });
        hoped.as_ref()?;
        let sure = widths(speed, most, Rounding { bits, up: false });
        if sizes(&sure) == sizes(&hoped) {
            return sure;
        }
        bits *= 2;
    }
}

fn widths(speed: &Rational, most: usize, rounding: Rounding) -> Option<Vec<usize>> {
    // A higher speed lowers every σ, so the speed is rounded the other way.
    let s = Rounding { up: !rounding.up, ..rounding }.apply(speed.clone().relax());
    let goal = &s - Relaxed::ONE;
    let next = |sigma: &Relaxed, w: &Relaxed| (sigma + w).min(s.clone()) / (&s - sigma);
    // Only the sum with σ, cut off at s, is used; so s bounds a rung of any width too.
    let widest = if goal > Relaxed::ONE { &s / &goal } else { s.clone() };

    // w_r for each width r so far.
    let mut ends = vec![Relaxed::ZERO];
    // For each number of sizes in the lower rungs: the largest σ, and the last rung's width.
    let mut table = vec![(Relaxed::ZERO, 0)];
    while table[table.len() - 1].0 <= goal {
        if table.len() >= most {
            return None;
        }
        let mut best = (Relaxed::ZERO, 0);
        for (width, (sigma, _)) in (1..).zip(table.iter().rev()) {
            if width == ends.len() {
                ends.push(rounding.apply(&ends[width - 1] / &s + Relaxed::ONE));
            }
            let reached = next(sigma, &ends[width]);
            if reached > best.0 {
                best = (reached, width);
            } else if next(sigma, &widest) <= best.0 {
                // Wider rungs start from a σ that is no larger.
                break;
            }
        }
        table.push((rounding.apply(best.0), best.1));
    }
    Some(read_back(&table))
}

/// The widths that lead to the table's last entry, and then the top rung's.
fn read_back(table: &[(Relaxed, usize)]) -> Vec<usize> {
    let mut shape = vec![1];
    let mut below = table.len() - 1;
    while below > 0 {
        shape.push(table[below].1);
        below -= table[below].1;
    }
    shape.reverse();
    shape
}
