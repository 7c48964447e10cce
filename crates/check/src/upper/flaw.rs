//! The three tests that prices must pass on a graph, and what it takes to fail each.

use jamsearch_sim::Rational;

use super::blocks::{Path, unpaid_blocks};
use super::budget::{Budget, Unfinished};
use super::costs::{Costs, Prices, Whole, WholeCosts};
use super::graph::{Decision, Graph};
use super::slack::{Slack, least_slack};

/// Why prices do not pass.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The policy may idle with this count of each size.
    Idles(Vec<u32>),
    /// The policy can repeat these decisions without a fault, and the prices have nothing to spare.
    Loop(Vec<Decision>),
    /// The adversary's packets are worth more than the policy's cost, in each of these lists of
    /// blocks. In a graph that remembers across faults, each list ends where it started.
    Unpaid(Vec<Vec<Path>>),
}

impl Graph {
    /// The first test that the prices fail, if any.
    ///
    /// # Errors
    /// If the budget ends, or the blocks are too many.
    pub fn flaw(
        &self,
        prices: Prices<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Flaw>, Unfinished> {
        if prices.each.iter().all(Rational::is_zero) {
            return Ok(None);
        }
        if let Some((_, pending)) = self.idles().next() {
            return Ok(Some(Flaw::Idles(pending)));
        }
        match prices.costs(self.sizes()) {
            WholeCosts::Short(costs) => self.test(&costs, budget),
            WholeCosts::Long(costs) => self.test(&costs, budget),
        }
    }

    fn test<N: Whole>(
        &self,
        costs: &Costs<N>,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Flaw>, Unfinished> {
        let slack = match least_slack(self, costs, budget)? {
            Slack::Least(slack) => slack,
            Slack::Loop(edges) => {
                return Ok(Some(Flaw::Loop(edges.into_iter().map(|e| self.decision(e)).collect())));
            }
        };
        let may_go_unpaid = |node: u32, _, shortfall: &N| slack[node as usize] < *shortfall;
        let unpaid = unpaid_blocks(self, costs, may_go_unpaid, budget)?;
        Ok((!unpaid.is_empty()).then_some(Flaw::Unpaid(unpaid)))
    }
}
