//! The test of blocks: no path may cost less than the adversary's best load before its jam.
//!
//! Paths are extended in order of work, and only the cheapest is kept for each node and work. A
//! block leaves a *debt* at the node where the next one starts: what the adversary has gained so
//! far. Prices pass if debts stop growing, which is Bellman–Ford again, with blocks as its edges.
//! In a graph that forgets at each fault, any debt fails.

use std::collections::BTreeMap;

use jamsearch_sim::Integer;

use super::budget::{Budget, Unfinished};
use super::costs::{Costs, Whole};
use super::graph::{Decision, Graph};
use super::slack::cycles;
use super::tuning::{MAX_LABELS, STEPS_PER_LOAD, STEPS_TO_TRY_EDGE};
use crate::frontier::{Frontier, Sum};

/// The time between two faults, as a path in a graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    /// The count of each size when the block starts.
    pub pending: Vec<u32>,
    /// The decisions whose packets are completed.
    pub completed: Vec<Decision>,
    /// The decision whose packet is jammed.
    pub jammed: Decision,
    /// How many packets of each size the adversary sends.
    pub load: Vec<u64>,
}

/// The cheapest path to a node with some work: its last edge, and the path before that.
#[derive(Clone, Copy)]
struct Label {
    node: u32,
    before: Option<(u32, u32)>,
}

/// The block by which a node got its debt.
struct Cause {
    start: u32,
    /// The last of them is jammed.
    edges: Vec<usize>,
    load: usize,
}

struct Pricing<'a, N, F> {
    graph: &'a Graph,
    costs: &'a Costs<N>,
    is_extended: F,
    loads: Frontier,
    debts: Vec<N>,
    causes: BTreeMap<u32, Cause>,
}

/// Cycles of blocks that the prices do not pay for.
///
/// `is_extended` says whether to go on from a path, given its last node, its work W, and its
/// *shortfall*: ρW/s plus the debt at its start, less its cost. It must end every path some time.
///
/// # Errors
/// If the budget ends, or the paths are too many.
pub fn unpaid_blocks<N: Whole>(
    graph: &Graph,
    costs: &Costs<N>,
    is_extended: impl Fn(u32, i64, &N) -> bool,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vec<Path>>, Unfinished> {
    let packet = |(&size, worth): (&i64, &Integer)| Sum { work: size.into(), worth: worth.clone() };
    let loads = Frontier::new(graph.sizes().iter().zip(&costs.worths).map(packet));
    let nodes = graph.extent().0;
    let debts = vec![N::zero(); nodes];
    let mut pricing = Pricing { graph, costs, is_extended, loads, debts, causes: BTreeMap::new() };

    // Without a debt, a node can do nothing that a start cannot.
    let mut indebted = graph.starts().to_vec();
    while !indebted.is_empty() {
        indebted = pricing.one_more_block(&indebted, budget)?;
        budget.spend(nodes / 8)?;
        let earlier = |node: u32| pricing.causes.get(&node).map(|cause| cause.start);
        let found = if graph.remembers {
            cycles(nodes, indebted.iter().copied(), earlier)
        } else {
            indebted.iter().map(|end| vec![*end]).collect()
        };
        if !found.is_empty() {
            let paths = |cycle: &Vec<u32>| {
                let path = |end: &u32| budget.ask().map(|()| pricing.path(*end));
                cycle.iter().rev().map(path).collect()
            };
            return found.iter().map(paths).collect();
        }
    }
    Ok(Vec::new())
}

impl<N: Whole, F: Fn(u32, i64, &N) -> bool> Pricing<'_, N, F> {
    /// Tries every block from these nodes. Returns the nodes whose debts have grown.
    fn one_more_block(
        &mut self,
        starts: &[u32],
        budget: &mut Budget<'_>,
    ) -> Result<Vec<u32>, Unfinished> {
        let Self { graph, costs, .. } = *self;
        let start =
            |&node: &u32| (Label { node, before: None }, self.debts[node as usize].negated());
        let mut by_work = BTreeMap::new();
        by_work.insert(0, starts.iter().map(start).collect::<Vec<_>>());
        let mut labels: Vec<Label> = Vec::new();
        let mut newest_label = vec![u32::MAX; self.debts.len()];
        // For each node whose debt has grown: the block's last label, its jammed edge and its load.
        let mut grown: BTreeMap<u32, (u32, usize, usize)> = BTreeMap::new();

        while let Some((work, offers)) = by_work.pop_first() {
            let first = labels.len();
            let spent = keep_cheapest(offers, &mut labels, &mut newest_label);
            let mut nexts = Vec::new();
            for size in graph.sizes() {
                let load = self.best_load(work + size, budget)?;
                let worth = N::from_integer(&self.loads.sum(load).worth);
                let most_sent = costs.rate.times(&(work + size).into());
                nexts.push((load, worth, work + size, most_sent, Vec::new()));
            }
            for (number, cost) in (first as u32..).zip(spent) {
                let edges = graph.edges_from(labels[number as usize].node);
                budget.spend(STEPS_TO_TRY_EDGE * (edges.len() + 1))?;
                for at in edges {
                    let edge = graph.edges[at];
                    let (load, worth, work, most_sent, longer) = &mut nexts[edge.size as usize];
                    let debt = worth.minus(&cost);
                    if debt > self.debts[edge.jammed as usize] {
                        self.debts[edge.jammed as usize] = debt;
                        grown.insert(edge.jammed, (number, at, *load));
                    }
                    let node = edge.completed;
                    let cost = cost.plus(&costs.of_size[edge.size as usize]);
                    if (self.is_extended)(node, *work, &most_sent.minus(&cost)) {
                        longer.push((Label { node, before: Some((number, at as u32)) }, cost));
                    }
                }
            }
            for (_, _, work, _, mut longer) in nexts {
                if !longer.is_empty() {
                    by_work.entry(work).or_default().append(&mut longer);
                }
            }
            if labels.len() > MAX_LABELS {
                return Err(Unfinished::TooLarge(format!(
                    "its blocks take over {MAX_LABELS} paths"
                )));
            }
        }
        for (&end, &(label, jammed, load)) in &grown {
            let cause = read_back(&labels, label, jammed, load);
            budget.spend(cause.edges.len())?;
            self.causes.insert(end, cause);
        }
        Ok(grown.into_keys().collect())
    }

    /// The load of most worth that the adversary sends in less time than this work takes.
    fn best_load(&mut self, work: i64, budget: &mut Budget<'_>) -> Result<usize, Unfinished> {
        let speed = &self.costs.speed;
        let most = (Integer::from(work) * speed.denominator() - 1) / speed.numerator();
        let unlimited = Integer::from(i64::MAX);
        while self.loads.sum(self.loads.newest()).work <= most && self.loads.grow(|_| &unlimited) {
            budget.spend(STEPS_PER_LOAD)?;
        }
        budget.spend(STEPS_PER_LOAD / 4)?;
        // Bisection, as each load takes more time than the one before.
        let mut fits: usize = 0;
        let mut too_long = self.loads.newest() + 1;
        while fits + 1 < too_long {
            let middle = fits.midpoint(too_long);
            if self.loads.sum(middle).work <= most { fits = middle } else { too_long = middle }
        }
        Ok(fits)
    }

    /// The block that ends at a node with a debt.
    fn path(&self, end: u32) -> Path {
        let Cause { start, edges, load } = &self.causes[&end];
        let decisions = edges[..edges.len() - 1].iter().map(|edge| self.graph.decision(*edge));
        let mut counts = vec![0; self.graph.sizes().len()];
        for size in self.loads.packets(*load) {
            counts[size] += 1;
        }
        Path {
            pending: self.graph.pending(*start),
            completed: decisions.collect(),
            jammed: self.graph.decision(edges[edges.len() - 1]),
            load: counts,
        }
    }
}

/// Adds the cheapest offer for each node to the labels, and returns their costs.
fn keep_cheapest<N: Whole>(
    offers: Vec<(Label, N)>,
    labels: &mut Vec<Label>,
    newest_label: &mut [u32],
) -> Vec<N> {
    let first = labels.len();
    let mut costs: Vec<N> = Vec::new();
    for (label, cost) in offers {
        let known = newest_label[label.node as usize] as usize;
        if !(first..labels.len()).contains(&known) {
            newest_label[label.node as usize] = labels.len() as u32;
            labels.push(label);
            costs.push(cost);
        } else if cost < costs[known - first] {
            labels[known] = label;
            costs[known - first] = cost;
        }
    }
    costs
}

fn read_back(labels: &[Label], last: u32, jammed: usize, load: usize) -> Cause {
    let mut label = labels[last as usize];
    let mut edges = vec![jammed];
    while let Some((before, edge)) = label.before {
        edges.push(edge as usize);
        label = labels[before as usize];
    }
    edges.reverse();
    Cause { start: label.node, edges, load }
}
