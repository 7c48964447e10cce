//! Upper bounds: prices that bound a policy's ratio on every instance with some sizes.
//!
//! A size is *full* while the policy has a large backlog of it. Prices V *follow* U for a set of
//! full sizes if V ≤ U everywhere and V = U on the set. They *pass* for the set if no block, as the
//! policy can play it with those sizes full, holds adversary's packets worth more than the policy's
//! plus r times its work. `docs/results/upper-bounds.md` proves that the ratio is then at most 1 + r.
//!
//! In working order: `format` reads a certificate, `rows` says which of its rows follow which,
//! `choices` says what the policy may do, `releases` and `graph` build the graph of that, and `flaw`
//! tests prices on it, with `slack` for the cycles and `blocks` for the blocks.

mod blocks;
mod budget;
mod choices;
mod costs;
mod flaw;
mod format;
mod graph;
mod kind;
mod releases;
mod rows;
mod slack;
mod tuning;
mod words;

use std::collections::BTreeMap;

use jamsearch_sim::number::plain;
use jamsearch_sim::{Policy, Rational};

pub use self::budget::Unfinished;
pub use self::choices::cutoffs::{Cutoffs, RegisterCutoff};
use self::parts::{Budget, Choices, Graph, Prices, Rules, State, Variable};
pub use self::rows::follows;
use self::rows::{RowSet, Rows};
use self::tuning::{STEPS_PER_ROW, STEPS_PER_TEST};
use crate::plan::check_order;

/// What the search shares with the check. It may change in any release.
#[doc(hidden)]
pub mod parts {
    pub use super::blocks::{Path, unpaid_blocks};
    pub use super::budget::Budget;
    pub use super::choices::estimate::{Estimate, Variable};
    pub use super::choices::rules::{Case, FIRST_REGISTER, Form, Rules, Unknown};
    pub use super::choices::whole::{common_divisor, common_multiple};
    pub use super::choices::{Choice, Choices, Keep, State};
    pub use super::costs::{Costs, Prices, Whole, WholeCosts};
    pub use super::flaw::Flaw;
    pub use super::graph::{Decision, Edge, Graph};
    pub use super::releases::Adversary;
    pub use super::slack::{Slack, least_slack};
    pub use super::tuning::MAX_CAP;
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
    ///
    /// # Errors
    /// If the certificate is not valid, or is past a limit.
    pub fn check(&self) -> Result<(), Error> {
        self.check_until(&|| false)
    }

    /// As [`UpperBound::check`], but gives up once `should_stop` says so.
    ///
    /// # Errors
    /// As for [`UpperBound::check`], or if it was stopped.
    pub fn check_until(&self, should_stop: &(dyn Fn() -> bool + Sync)) -> Result<(), Error> {
        self.check_ranges().map_err(Error::Rejected)?;
        if self.sizes.len() > MAX_SIZES {
            return Err(Unfinished::TooLarge(format!("there are over {MAX_SIZES} sizes")).into());
        }
        let mut budget = Budget::new(MAX_STEPS, should_stop);
        let rules = Rules::new(&self.policy, &self.speed, &self.sizes, &budget)?;
        if self.cutoffs.registers.as_ref().is_some_and(|own| own.len() != rules.registers()) {
            let cause = "`registers` needs one entry for each of the policy's registers";
            return Err(Error::Rejected(cause.into()));
        }
        let mut choices = Choices::new(&rules, &self.cutoffs, Variable::cut)?;
        let states = choices.states(&mut budget)?;
        let rows = Rows::new(&self.prices, self.sizes.len(), &budget)?;
        let mut proof = Proof { claim: self, rows, choices, states, budget };

        let mut zeros = RowSet::none_of(self.prices.len());
        for (row, prices) in self.prices.iter().enumerate() {
            if prices.iter().all(Rational::is_zero) {
                zeros.insert(row);
            }
        }
        // For each set of full sizes, the rows that pass. A set comes after all of its subsets.
        let mut passed: Vec<RowSet> = Vec::new();
        for full in 0..1_usize << self.sizes.len() {
            // More full sizes leave the adversary fewer moves, so a pass carries over to them.
            let mut passing = zeros.clone();
            for size in (0..self.sizes.len()).filter(|size| full >> size & 1 == 1) {
                passing.insert_all(&passed[full ^ 1 << size]);
            }
            proof.serve(full as u64, &mut passing)?;
            passed.push(passing);
        }
        Ok(())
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
        let Cutoffs { caps, top, registers } = &self.cutoffs;
        if caps.as_ref().is_some_and(|caps| caps.len() != count || caps.contains(&0))
            || top.as_ref().is_some_and(|top| *top <= Rational::ZERO)
        {
            return Err("each size needs a cap of at least 1, and the top must be above 0".into());
        }
        let mut own = registers.iter().flatten().flat_map(|x| x.period.iter().chain([&x.top]));
        if own.any(|number| *number <= Rational::ZERO) {
            return Err("a register's top and period must be above 0".into());
        }
        if !self.prices.contains(&self.sizes) {
            return Err("no row has each price equal to its size".into());
        }
        Ok(())
    }
}

/// One check, while it goes from one set of full sizes to the next.
struct Proof<'a> {
    claim: &'a UpperBound,
    rows: Rows,
    choices: Choices,
    states: Vec<State>,
    budget: Budget<'a>,
}

impl Proof<'_> {
    /// Finds, for each row, one that follows it and passes while these sizes are full.
    fn serve(&mut self, full: u64, passing: &mut RowSet) -> Result<(), Error> {
        let Self { claim, rows, choices, states, budget } = self;
        let excess = &claim.ratio - Rational::ONE;
        let mut graph = None;
        let mut untested = RowSet::all_of(claim.prices.len());
        let mut flaws = BTreeMap::new();
        'rows: for upper in 0..claim.prices.len() {
            budget.spend(STEPS_PER_ROW)?;
            if passing.contains(upper) || rows.followers(upper, full, passing).next().is_some() {
                continue;
            }
            let graph = match &mut graph {
                Some(graph) => graph,
                none => none.insert(Graph::of_proof(
                    choices,
                    states,
                    full,
                    claim.across_faults,
                    budget,
                )?),
            };
            loop {
                let Some(row) = rows.followers(upper, full, &untested).next() else { break };
                untested.remove(row);
                budget.spend(STEPS_PER_TEST)?;
                let each: Vec<Rational> =
                    claim.prices[row].iter().map(|price| price * choices.unit()).collect();
                let prices = Prices { each: &each, excess: &excess, speed: &claim.speed };
                let Some(flaw) = graph.flaw(prices, budget)? else {
                    passing.insert(row);
                    continue 'rows;
                };
                flaws.insert(row, flaw);
            }
            // Every row follows itself. The lowest that does is the likeliest to have been meant.
            let all = RowSet::all_of(claim.prices.len());
            let lowest = rows.followers(upper, full, &all).min_by_key(|row| &claim.prices[*row]);
            let lowest = lowest.unwrap_or(upper);
            let flaw = flaws.get(&lowest).map(|flaw| flaw.in_words(&claim.sizes, full));
            return Err(Error::Rejected(format!(
                "no row follows row {} and passes; row {} fails because, {}",
                upper + 1,
                lowest + 1,
                flaw.unwrap_or_default()
            )));
        }
        Ok(())
    }
}
