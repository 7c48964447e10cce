//! The three tests that prices must pass on a graph, and what it takes to fail each.
//!
//! All arithmetic is exact: prices, the ratio and the speed are scaled to whole numbers.

use std::collections::VecDeque;

use dashu_base::BitTest;
use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::{Integer, Rational};

use super::blocks::{Path, unpaid_blocks};
use super::budget::{Budget, Unfinished};
use super::costs::{Costs, Whole};
use super::graph::{Decision, Graph};
use super::scope::Purpose;
use super::slack::{Slack, least_slack};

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

/// Why prices do not pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The policy idles although a size is full.
    Idles {
        /// The decisions on the way there from a fault, if the graph has such a way.
        after: Vec<Decision>,
        /// The count of each size.
        pending: Vec<u32>,
    },
    /// The policy can repeat these decisions without a fault, and the prices have nothing to spare.
    Loop(Vec<Decision>),
    /// The adversary's packets are worth more than the policy's cost, in each of these lists of
    /// blocks. In a graph that remembers across faults, each list ends where it started.
    Unpaid(Vec<Vec<Path>>),
}

impl Graph {
    /// The first test that the prices fail, if any. An attack's graph has only the test of blocks,
    /// and tries them up to `horizon` work if that is less than its own.
    pub fn flaw(
        &self,
        prices: Prices<'_>,
        horizon: i64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Flaw>, Unfinished> {
        if prices.each.iter().all(Rational::is_zero) {
            return Ok(None);
        }
        if let Some((node, pending)) = &self.idle {
            return Ok(Some(Flaw::Idles { after: self.way_to(*node), pending: pending.clone() }));
        }
        let count = self.sizes.len();
        let priced = || prices.each.iter().zip(self.sizes.iter().map(|&size| Integer::from(size)));
        let densest = priced().map(|(price, size)| price / size).max().unwrap_or_default();
        let mut numbers: Vec<Rational> = prices.each.to_vec();
        numbers.extend(priced().map(|(price, size)| price + prices.excess * size));
        numbers.push(densest / prices.speed);
        let numbers = smallest_integers(&numbers);
        let (worths, of_size, rate) =
            (&numbers[..count], &numbers[count..2 * count], &numbers[2 * count]);

        let largest =
            of_size.iter().fold(rate * self.sizes[count - 1], |most, cost| most.max(cost.clone()));
        if largest.bit_len() < SHORT_BITS {
            self.test(&Costs::<i128>::new(of_size, rate, worths), prices.speed, horizon, budget)
        } else {
            self.test(&Costs::<Integer>::new(of_size, rate, worths), prices.speed, horizon, budget)
        }
    }

    fn test<N: Whole>(
        &self,
        costs: &Costs<N>,
        speed: &Rational,
        horizon: i64,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Flaw>, Unfinished> {
        let (slack, horizon) = match (least_slack(self, costs, budget)?, self.scope.purpose) {
            (Slack::Loop(edges), Purpose::Proof { .. }) => {
                return Ok(Some(Flaw::Loop(edges.into_iter().map(|e| self.decision(e)).collect())));
            }
            (Slack::Least(slack), Purpose::Proof { .. }) => (Some(slack), i64::MAX),
            (Slack::Least(slack), Purpose::Attack { horizon: own, .. }) => {
                (Some(slack), horizon.min(own))
            }
            (Slack::Loop(_), Purpose::Attack { horizon: own, .. }) => (None, horizon.min(own)),
        };
        let unpaid = unpaid_blocks(self, costs, speed, slack.as_deref(), horizon, budget)?;
        Ok((!unpaid.is_empty()).then_some(Flaw::Unpaid(unpaid)))
    }

    /// The fewest decisions that lead from the start of a block to a node, or none if none do.
    fn way_to(&self, mut node: u32) -> Vec<Decision> {
        let mut reached_by = vec![None; self.extent().0];
        let mut waiting = VecDeque::from(self.starts.clone());
        while let Some(from) = waiting.pop_front() {
            for edge in self.edges_from(from) {
                let to = self.edges[edge].completed;
                if reached_by[to as usize].is_none() && self.starts.binary_search(&to).is_err() {
                    reached_by[to as usize] = Some(edge);
                    waiting.push_back(to);
                }
            }
        }
        let mut way = Vec::new();
        while let Some(edge) = reached_by[node as usize] {
            way.push(self.decision(edge));
            node = self.source(edge);
        }
        way.reverse();
        way
    }
}
