//! Upper bounds: prices that bound a policy's ratio on every instance with some sizes.
//!
//! A size is *full* while the policy has a large backlog of it. Prices V *follow* U for a set of
//! full sizes if V ≤ U everywhere and V = U on the set. They *pass* for the set if no block, as the
//! policy can play it with those sizes full, holds adversary's packets worth more than the policy's
//! plus r times its work. `docs/results/upper-bounds.md` proves that the ratio is then at most 1 + r.

mod blocks;
mod budget;
mod choices;
mod costs;
mod flaw;
mod format;
mod graph;
mod releases;
mod scope;
mod slack;
mod words;

use jamsearch_sim::number::plain;
use jamsearch_sim::{Policy, Rational};

pub use self::budget::Unfinished;
pub use self::choices::Cutoffs;
pub(crate) use self::format::KIND;
use self::parts::{Budget, Choices, Graph, Prices, Purpose, Scope};
use crate::plan::check_order;

/// What the search shares with the check. It may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::blocks::Path;
    pub use super::budget::Budget;
    pub use super::choices::{Choice, Choices, Pending, State};
    pub use super::flaw::{Flaw, Prices};
    pub use super::graph::{Decision, Graph};
    pub use super::scope::{Purpose, Scope};
}

/// The most sizes. Every set of them has a graph of its own.
pub const MAX_SIZES: usize = 10;
/// The most rows of prices.
pub const MAX_ROWS: usize = 4096;
/// The most steps of one check, which take about ten seconds.
pub const MAX_STEPS: u64 = 2_000_000_000;

/// The claim that a policy's competitive ratio is at most `ratio` on instances with these sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpperBound {
    /// The policy.
    pub policy: Policy,
    /// Its speed. The adversary has speed 1.
    pub speed: Rational,
    /// The upper bound.
    pub ratio: Rational,
    /// The sizes, in increasing order.
    pub sizes: Vec<Rational>,
    /// Rows with a price for each size.
    pub prices: Vec<Vec<Rational>>,
    /// Where the graphs cut off counts and work.
    pub cutoffs: Cutoffs,
    /// Whether the graphs remember at a fault what is pending. That can prove a lower ratio, but
    /// only as a limit: the policy is then competitive for every ratio above `ratio`.
    pub across_faults: bool,
}

/// Why an upper bound was not proved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The certificate is not valid, for this reason. That is no lower bound.
    #[error("{0}")]
    Rejected(String),
    /// There is no verdict.
    #[error("the check has no verdict: {0}")]
    Unfinished(#[from] Unfinished),
}

/// Whether `lower` follows `upper` while the sizes in the mask `full` are full.
#[doc(hidden)]
pub fn follows(lower: &[Rational], upper: &[Rational], full: u64) -> bool {
    let fits = |(size, (lower, upper))| {
        if full >> size & 1 == 1 { lower == upper } else { lower <= upper }
    };
    lower.iter().zip(upper).enumerate().all(fits)
}

impl UpperBound {
    /// A claim with the default cutoffs, on graphs that forget at each fault.
    pub fn new(
        policy: Policy,
        speed: Rational,
        ratio: Rational,
        sizes: Vec<Rational>,
        prices: Vec<Vec<Rational>>,
    ) -> Self {
        let cutoffs = Cutoffs::default();
        Self { policy, speed, ratio, sizes, prices, cutoffs, across_faults: false }
    }

    /// Proves the claim.
    pub fn check(&self) -> Result<(), Error> {
        self.check_until(&|| false)
    }

    /// As [`UpperBound::check`], but gives up once `should_stop` says so.
    pub fn check_until(&self, should_stop: &(dyn Fn() -> bool + Sync)) -> Result<(), Error> {
        self.check_ranges().map_err(Error::Rejected)?;
        if self.sizes.len() > MAX_SIZES {
            return Err(Unfinished::TooLarge(format!("there are over {MAX_SIZES} sizes")).into());
        }
        let choices = Choices::new(&self.policy, &self.speed, &self.sizes, &self.cutoffs)?;
        let mut budget = Budget::new(MAX_STEPS, should_stop);
        // For each row, the sets that it has passed for. A set comes after all of its subsets.
        let mut passed: Vec<Vec<u64>> = vec![Vec::new(); self.prices.len()];
        (0..1 << self.sizes.len())
            .try_for_each(|full| self.serve(full, &choices, &mut passed, &mut budget))
    }

    fn check_ranges(&self) -> Result<(), String> {
        if self.ratio < Rational::ONE || self.speed < Rational::ONE {
            return Err("the ratio and the speed must each be at least 1".into());
        }
        check_order(&self.sizes).map_err(|rejection| rejection.reason)?;
        let count = self.sizes.len();
        for (number, row) in (1..).zip(&self.prices) {
            if row.len() != count {
                return Err(format!("row {number} has {} prices for {count} sizes", row.len()));
            }
            let out_of_range =
                |(price, size): &(&Rational, _)| **price < Rational::ZERO || price > size;
            if let Some((price, size)) = row.iter().zip(&self.sizes).find(out_of_range) {
                let [price, size] = [price, size].map(plain);
                return Err(format!(
                    "in row {number}, the price {price} is not between 0 and its size {size}"
                ));
            }
        }
        let Cutoffs { caps, top } = &self.cutoffs;
        if caps.as_ref().is_some_and(|caps| caps.len() != count || caps.contains(&0))
            || top.as_ref().is_some_and(|top| *top <= Rational::ZERO)
        {
            return Err("each size needs a cap of at least 1, and the top must be above 0".into());
        }
        if !self.prices.contains(&self.sizes) {
            return Err("no row has each price equal to its size".into());
        }
        Ok(())
    }

    /// Finds, for each row, one that follows it and passes while these sizes are full.
    fn serve(
        &self,
        full: u64,
        choices: &Choices,
        passed: &mut [Vec<u64>],
        budget: &mut Budget<'_>,
    ) -> Result<(), Error> {
        let scope = Scope { full, purpose: Purpose::Proof { across_faults: self.across_faults } };
        let excess = &self.ratio - Rational::ONE;
        let mut graph = None;
        let mut flaws = vec![None; self.prices.len()];
        'rows: for (number, upper) in (1..).zip(&self.prices) {
            budget.spend(self.prices.len())?;
            let followers: Vec<usize> = (0..self.prices.len())
                .filter(|row| follows(&self.prices[*row], upper, full))
                .collect();
            // More full sizes leave the adversary fewer moves, so a pass carries over to them.
            let has_passed = |row: &usize| {
                self.prices[*row].iter().all(Rational::is_zero)
                    || passed[*row].iter().any(|fewer| fewer & !full == 0)
            };
            if followers.iter().any(has_passed) {
                continue;
            }
            let graph = match &mut graph {
                Some(graph) => graph,
                none => none.insert(Graph::build(choices, scope, budget)?),
            };
            for &row in &followers {
                if flaws[row].is_none() {
                    let each: Vec<Rational> =
                        self.prices[row].iter().map(|price| price * choices.unit()).collect();
                    let prices = Prices { each: &each, excess: &excess, speed: &self.speed };
                    flaws[row] = graph.flaw(prices, i64::MAX, budget)?;
                }
                if flaws[row].is_none() {
                    passed[row].push(full);
                    continue 'rows;
                }
            }
            // Every row follows itself. The lowest that does is the likeliest to have been meant.
            let is_lowest = |row: &&usize| {
                let below =
                    |other: &usize| follows(&self.prices[*other], &self.prices[**row], full);
                followers
                    .iter()
                    .all(|other| self.prices[*other] == self.prices[**row] || !below(other))
            };
            let row = followers.iter().find(is_lowest).map_or(number - 1, |row| *row);
            let flaw = flaws[row].as_ref().map(|flaw| flaw.in_words(&self.sizes, full));
            return Err(Error::Rejected(format!(
                "no row follows row {number} and passes; row {} fails because, {}",
                row + 1,
                flaw.unwrap_or_default()
            )));
        }
        Ok(())
    }
}
