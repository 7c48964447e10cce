//! The test of cycles, by Bellman–Ford.
//!
//! The *slack* of a path is its cost less the most that the adversary could send meanwhile,
//! counting the time of one more packet, which is jammed. Where every cycle adds slack, the least
//! slack from each node on tells when a block can no longer go unpaid.

use super::budget::{Budget, Unfinished};
use super::costs::{Costs, Whole};
use super::graph::Graph;
use super::tuning::NODES_BETWEEN_ASKING;

/// The outcome of the test.
pub enum Slack<N> {
    /// For each node, a lower bound on the slack of every path from it.
    Least(Vec<N>),
    /// The edges of a cycle that adds no slack.
    Loop(Vec<usize>),
}

/// Runs the test.
///
/// # Errors
/// If the budget ends.
pub fn least_slack<N: Whole>(
    graph: &Graph,
    costs: &Costs<N>,
    budget: &mut Budget<'_>,
) -> Result<Slack<N>, Unfinished> {
    let (nodes, _) = graph.extent();
    // Scaled by more than a cycle's length, less 1 for each edge, a cycle of sum 0 is negative too.
    let scale = N::from(nodes as i64 + 1);
    let jamming: Vec<N> = (graph.sizes().iter())
        .map(|&size| costs.rate.times(&size.into()).times(&scale).negated())
        .collect();
    let completing: Vec<N> = (costs.of_size.iter().zip(&jamming))
        .map(|(cost, jamming)| cost.times(&scale).plus(jamming).minus(&N::one()))
        .collect();

    let jam_at_once = |node: u32| {
        let jams = graph.edges[graph.edges_from(node)].iter().map(|edge| edge.size).max();
        jams.map_or_else(N::zero, |size| jamming[size as usize].clone())
    };
    let mut least: Vec<N> = (0..nodes as u32).map(jam_at_once).collect();
    let mut best_edge: Vec<Option<u32>> = vec![None; nodes];
    loop {
        let mut changed = false;
        // Most edges lead to later nodes, so going backwards settles most of them in one pass.
        for node in (0..nodes).rev() {
            let edges = graph.edges_from(node as u32);
            budget.spend(1 + edges.len())?;
            for number in edges {
                let edge = graph.edges[number];
                let slack = completing[edge.size as usize].plus(&least[edge.completed as usize]);
                if slack < least[node] {
                    least[node] = slack;
                    best_edge[node] = Some(number as u32);
                    changed = true;
                }
            }
        }
        if !changed {
            for some in least.chunks_mut(NODES_BETWEEN_ASKING) {
                budget.ask()?;
                for slack in some {
                    *slack = slack.over_ceil(&scale);
                }
            }
            return Ok(Slack::Least(least));
        }
        let next = |node: u32| Some(graph.edges[best_edge[node as usize]? as usize].completed);
        if let Some(cycle) = cycles(nodes, 0..nodes as u32, next).into_iter().next() {
            let edges = cycle.into_iter().filter_map(|node| best_edge[node as usize]);
            return Ok(Slack::Loop(edges.map(|edge| edge as usize).collect()));
        }
    }
}

/// The cycles that following `next` from some nodes runs into. Among the pointers that
/// Bellman–Ford keeps, every cycle is a negative one.
pub(super) fn cycles(
    nodes: usize,
    from: impl Iterator<Item = u32>,
    next: impl Fn(u32) -> Option<u32>,
) -> Vec<Vec<u32>> {
    let mut visitor: Vec<Option<u32>> = vec![None; nodes];
    let mut cycles = Vec::new();
    for origin in from {
        let mut at = Some(origin);
        while let Some(node) = at
            && visitor[node as usize].is_none()
        {
            visitor[node as usize] = Some(origin);
            at = next(node);
        }
        if let Some(entry) = at.filter(|node| visitor[*node as usize] == Some(origin)) {
            let onwards = |node: &u32| next(*node).filter(|node| *node != entry);
            cycles.push(std::iter::successors(Some(entry), onwards).collect());
        }
    }
    cycles
}
