//! Prices as whole numbers. All are scaled by one factor, so every comparison stays exact.

use jamsearch_sim::{Integer, Scalar};

/// The prices as whole numbers.
pub(super) struct Costs<N> {
    /// V(z) + r·z for each size z.
    pub(super) of_size: Vec<N>,
    /// ρ/s: the most that the adversary's packets can be worth for each unit of the policy's work.
    pub(super) rate: N,
    /// V(z) for each size z.
    pub(super) worths: Vec<Integer>,
}

/// A whole number that costs are summed in.
pub(super) trait Whole: Scalar + From<i64> {}
impl<N: Scalar + From<i64>> Whole for N {}

impl<N: Whole> Costs<N> {
    pub(super) fn new(of_size: &[Integer], rate: &Integer, worths: &[Integer]) -> Self {
        Self {
            of_size: of_size.iter().map(N::from_integer).collect(),
            rate: N::from_integer(rate),
            worths: worths.to_vec(),
        }
    }
}
