//! Prices as whole numbers. All are scaled by one factor, so every comparison stays exact.

use dashu_base::BitTest;
use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::{Integer, Rational, Scalar};

/// Costs below this many bits are summed as `i128`: a sum has fewer than 2^40 terms, each
/// multiplied by at most the number of nodes.
const SHORT_BITS: usize = 60;

/// A price for each whole size, with the rest of the claim that they serve.
#[derive(Clone, Copy)]
pub struct Prices<'a> {
    /// The price of each size, from 0 to the size.
    pub each: &'a [Rational],
    /// r: the claimed ratio less 1.
    pub excess: &'a Rational,
    /// The policy's speed.
    pub speed: &'a Rational,
}

/// A whole number that costs are summed in.
pub trait Whole: Scalar + From<i64> {}
impl<N: Scalar + From<i64>> Whole for N {}

/// The prices as whole numbers.
pub struct Costs<N> {
    /// V(z) + r·z for each size z.
    pub(super) of_size: Vec<N>,
    /// ρ/s: the most that the adversary's packets can be worth for each unit of the policy's work.
    pub(super) rate: N,
    /// V(z) for each size z.
    pub(super) worths: Vec<Integer>,
    pub(super) speed: Rational,
}

/// The costs in the fastest integers that hold their sums.
pub enum WholeCosts {
    /// In machine integers.
    Short(Costs<i128>),
    /// In integers of any length.
    Long(Costs<Integer>),
}

impl Prices<'_> {
    /// The costs on these whole sizes.
    pub fn costs(&self, sizes: &[i64]) -> WholeCosts {
        let priced = || self.each.iter().zip(sizes.iter().map(|&size| Integer::from(size)));
        let densest = priced().map(|(price, size)| price / size).max().unwrap_or_default();
        let mut numbers: Vec<Rational> = self.each.to_vec();
        numbers.extend(priced().map(|(price, size)| price + self.excess * size));
        numbers.push(densest / self.speed);
        let mut worths = smallest_integers(&numbers);
        let rate = worths.pop().unwrap_or_default();
        let of_size = worths.split_off(sizes.len());

        let speed = self.speed.clone();
        let most_sent = &rate * sizes[sizes.len() - 1];
        if of_size.iter().chain([&most_sent]).all(|number| number.bit_len() < SHORT_BITS) {
            let of_size = of_size.iter().map(i128::from_integer).collect();
            WholeCosts::Short(Costs { of_size, rate: i128::from_integer(&rate), worths, speed })
        } else {
            WholeCosts::Long(Costs { of_size, rate, worths, speed })
        }
    }
}
