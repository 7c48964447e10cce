//! An attack's graph: the check's graph for an adversary with fewer moves, whose results are exact.
//!
//! A proof's graph holds all that can happen, and an attack's only what the adversary can bring
//! about. So its counts are exact and are kept across faults, and a value at its top is taken as just
//! that. Nothing here is trusted: the replay of a counterexample decides.

use jamsearch_check::upper::Unfinished;
use jamsearch_check::upper::parts::{
    Adversary, Budget, Choices, Costs, Decision, Estimate, Flaw, Graph, Prices, Rules, Slack,
    Variable, Whole, WholeCosts, least_slack, unpaid_blocks,
};

use super::cutoffs;

/// The count that stands for a full size. It outweighs all else in a condition.
const FULL_COUNT: i64 = 1 << 58;
/// The total work is at least this, so that it outweighs all but a full size.
const LONG_RUN: i64 = 1 << 50;

/// What an attack's adversary keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Limits {
    /// The most sizes that are pending at once, besides the full ones.
    pub(super) kinds: usize,
    /// The most of those that have more than one packet pending.
    pub(super) stocks: usize,
    /// The most work in a block.
    pub(super) horizon: i64,
}

struct Restricted {
    full: u64,
    limits: Limits,
}

impl Adversary for Restricted {
    #[inline]
    fn releasable(&self, counts: &[u32], below_cap: u64) -> u64 {
        let [mut one, mut several] = [0_u64; 2];
        for (size, count) in counts.iter().enumerate() {
            one |= u64::from(*count > 0) << size;
            several |= u64::from(*count > 1) << size;
        }
        let has_room = |held: u64, most| ((held & !self.full).count_ones() as usize) < most;
        let first = if has_room(one, self.limits.kinds) { !one } else { 0 };
        let second = if has_room(several, self.limits.stocks) { one } else { 0 };
        below_cap & (first | second | several)
    }

    #[inline]
    fn count(&self, size: usize, count: u32, may_grow: bool, _: bool) -> Estimate {
        told(self.full, size, count, may_grow)
    }

    fn goes_on(&self, work: i64) -> bool {
        work <= self.limits.horizon
    }
}

/// What the rules are told of a size's count, while the sizes in the mask `full` are full.
#[inline]
pub(super) fn told(full: u64, size: usize, count: u32, may_grow: bool) -> Estimate {
    if full >> size & 1 == 1 {
        return Estimate::exactly(FULL_COUNT);
    }
    Estimate::at_least(count.into(), may_grow)
}

/// The policy's choices with every value taken as exact, so that exact counts give one choice.
pub(super) fn exact_choices(rules: &Rules) -> Result<Choices, Unfinished> {
    fn keep(variable: &Variable, estimate: Estimate<i128>, _is_lost: bool) -> Estimate {
        let value = variable.cut(Estimate::exactly(estimate.value), false).value;
        let period = variable.period.unwrap_or(1);
        let earlier_work = if variable.is_total { (LONG_RUN / period + 1) * period } else { 0 };
        Estimate::exactly(earlier_work + value)
    }
    Choices::new(rules, &cutoffs::for_attack(rules), keep)
}

impl Limits {
    /// The graph of the moves within these limits, from the state at time 0.
    pub(super) fn graph(
        self,
        choices: &mut Choices,
        full: u64,
        budget: &mut Budget<'_>,
    ) -> Result<Graph, Unfinished> {
        let start = [choices.start()];
        Graph::build(choices, &Restricted { full, limits: self }, &start, full, true, budget)
    }
}

/// The cycles of blocks, each of at most `horizon` work, that the prices do not pay for.
pub(super) fn unpaid(
    graph: &Graph,
    prices: Prices<'_>,
    horizon: i64,
    budget: &mut Budget<'_>,
) -> Result<Option<Flaw>, Unfinished> {
    match prices.costs(graph.sizes()) {
        WholeCosts::Short(costs) => unpaid_at(graph, &costs, horizon, budget),
        WholeCosts::Long(costs) => unpaid_at(graph, &costs, horizon, budget),
    }
}

fn unpaid_at<N: Whole>(
    graph: &Graph,
    costs: &Costs<N>,
    horizon: i64,
    budget: &mut Budget<'_>,
) -> Result<Option<Flaw>, Unfinished> {
    // A cycle without slack is no attack by itself. It only keeps paths from being dropped early.
    let slack = least_slack(graph, costs, budget)?;
    let is_extended = |node: u32, work: i64, shortfall: &N| match &slack {
        Slack::Least(slack) => work <= horizon && slack[node as usize] < *shortfall,
        Slack::Loop(_) => work <= horizon,
    };
    let cycles = unpaid_blocks(graph, costs, is_extended, budget)?;
    Ok((!cycles.is_empty()).then_some(Flaw::Unpaid(cycles)))
}

/// How the adversary leads the policy from time 0 to where it idles.
pub(super) struct WayToIdling {
    /// The decisions on the way, each with whether its packet is jammed.
    pub(super) decisions: Vec<(Decision, bool)>,
    /// The count of each size when the policy idles.
    pub(super) pending: Vec<u32>,
}

/// The shortest way to each of the first `most` nodes at which the policy idles.
pub(super) fn ways_to_idling(graph: &Graph, most: usize) -> Vec<WayToIdling> {
    let idles: Vec<_> = graph.idles().take(most).collect();
    let last = idles.last().map_or(0, |(node, _)| *node);
    // Nodes are numbered breadth first, so the first edge into each is on a shortest way.
    let mut reached_by = vec![None; last as usize + 1];
    for from in 0..last {
        for number in graph.edges_from(from) {
            let edge = graph.edge(number);
            for (to, is_jammed) in [(edge.completed, false), (edge.jammed, true)] {
                if from < to && to <= last {
                    reached_by[to as usize].get_or_insert((from, number, is_jammed));
                }
            }
        }
    }
    let way = |(mut node, pending): (u32, Vec<u32>)| {
        let mut decisions = Vec::new();
        while let Some((from, edge, is_jammed)) = reached_by[node as usize] {
            decisions.push((graph.decision(edge), is_jammed));
            node = from;
        }
        decisions.reverse();
        WayToIdling { decisions, pending }
    };
    idles.into_iter().map(way).collect()
}
