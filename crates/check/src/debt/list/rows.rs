//! The rows in whole numbers, and the tests of a plan.
//!
//! Let Wᵢ and Pᵢ be the work and the worth after i packets of the plan z₁ … zₙ, and ρ = max V(y)/y.
//! The entries of its tests for the row V are
//!
//! ```text
//! test i < n:   K_V(⌈Wᵢ/s⌉ − 1) − Pᵢ₋₁
//! test n:       ρWₙ/s − Pₙ₋₁
//! test n + 1:   ρzₙ/s − V(zₙ) − r·zₙ
//! ```
//!
//! Packet i is under way only before time Wᵢ/s, and loads have whole totals, so test i bounds the
//! loss meanwhile. Since K_V(T) ≤ ρT, test n plus a times test n + 1 bounds it during packet n + a.

use dashu_base::BitTest;
use jamsearch_sim::{Integer, Rational};

use super::Debt;
use crate::debt::steps::{STEPS_TO_KEEP, Steps, bits, common_denominator, cost, scaled};
use crate::debt::{Error, Knapsack};

#[derive(Clone, Debug)]
struct Row {
    /// V(y) + r·y for each size y.
    worths: Vec<Integer>,
    /// ρ/s.
    rate: Integer,
    loads: Knapsack,
}

/// Prices, worths and tests are counted in units of 1/`unit`.
#[derive(Clone, Debug)]
pub(super) struct Rows {
    pub(super) unit: Integer,
    /// The steps that one operation on these numbers counts as.
    pub(super) cost: usize,
    sizes: Vec<Integer>,
    speed: Rational,
    rows: Vec<Row>,
}

impl Rows {
    /// The claim's sizes and prices must be in range.
    pub(super) fn new(claim: &Debt, steps: &mut Steps<'_>) -> Result<Self, Error> {
        let r = &claim.ratio - Rational::ONE;
        let given_bits = bits(&claim.sizes[claim.sizes.len() - 1]) + bits(&claim.speed) + bits(&r);
        let price_bits = common_denominator(claim.prices.iter().flatten())?.bit_len();
        let numbers = claim.prices.len() * claim.sizes.len();
        steps.spend(numbers * STEPS_TO_KEEP * cost(given_bits + price_bits))?;

        let rate = |prices: &Vec<Rational>| {
            let shares = prices.iter().zip(&claim.sizes).map(|(price, size)| price / size);
            shares.fold(Rational::ZERO, Ord::max) / &claim.speed
        };
        let rates: Vec<Rational> = claim.prices.iter().map(rate).collect();
        let unit = common_denominator(claim.prices.iter().flatten().chain(&rates).chain([&r]))?;
        let sizes: Vec<Integer> = claim.sizes.iter().map(Rational::floor).collect();
        let r = scaled(&r, &unit);
        let row = |(prices, rate): (&Vec<Rational>, &Rational)| {
            let prices: Vec<Integer> = prices.iter().map(|price| scaled(price, &unit)).collect();
            Row {
                worths: prices.iter().zip(&sizes).map(|(price, size)| price + &r * size).collect(),
                rate: scaled(rate, &unit),
                loads: Knapsack::new(&sizes, &prices),
            }
        };
        let rows = claim.prices.iter().zip(&rates).map(row).collect();
        let cost = cost(given_bits + unit.bit_len());
        Ok(Self { unit, cost, sizes, speed: claim.speed.clone(), rows })
    }

    /// The tests of a plan that is not empty, each with an entry for each of `rows`.
    pub(super) fn tests(
        &mut self,
        plan: &[usize],
        rows: &[usize],
        steps: &mut Steps<'_>,
    ) -> Result<Vec<Vec<Integer>>, Error> {
        let mut tests = Vec::new();
        let mut work = Integer::ZERO;
        let mut worths = vec![Integer::ZERO; rows.len()];
        let (&last, opening) = plan.split_last().expect("the plan is not empty");
        for &packet in opening {
            steps.spend(rows.len() * STEPS_TO_KEEP * self.cost)?;
            work += &self.sizes[packet];
            let before_end = (&work * self.speed.denominator() - 1) / self.speed.numerator();
            let mut test = Vec::with_capacity(rows.len());
            for (&row, worth) in rows.iter().zip(&mut worths) {
                test.push(self.rows[row].loads.best(&before_end, steps)? - &*worth);
                *worth += &self.rows[row].worths[packet];
            }
            tests.push(test);
        }
        steps.spend(2 * rows.len() * STEPS_TO_KEEP * self.cost)?;
        let size = &self.sizes[last];
        work += size;
        let rows = rows.iter().map(|&row| &self.rows[row]);
        tests
            .push(rows.clone().zip(worths).map(|(row, worth)| &row.rate * &work - worth).collect());
        tests.push(rows.map(|row| &row.rate * size - &row.worths[last]).collect());
        Ok(tests)
    }
}
