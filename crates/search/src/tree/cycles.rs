//! Cycles of several blocks: the policy completes a blocker, or a jammed release becomes one.
//!
//! Each pair of contexts is joined by its most profitable block, and a cycle of positive profit
//! is a negative cycle of that graph.

use std::collections::BTreeMap;

use jamsearch_sim::Integer;
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;

use super::{Tree, Trees, Whole};
use crate::plan::{Context, Cycle, Filler, Step};

/// Each block must earn this much, so that rounding cannot make a cycle of no profit pass.
const TOLL: f64 = 1e-7;

/// The best block from one context to another.
struct Passage {
    loss: f64,
    node: u32,
    /// The size that is released and jammed, unless the policy's own choice is.
    released: Option<u32>,
    room: Integer,
}

pub(super) fn profitable<N: Whole>(
    forest: &Trees<N>,
    costs: &[f64],
    worth: &(dyn Fn(&Integer) -> f64 + Sync),
) -> Option<(Cycle, Vec<Integer>)> {
    let Trees { setting, trees } = forest;
    let index: BTreeMap<(&Filler, Option<&Integer>), usize> = (trees.iter().enumerate())
        // A stock of filler is set up for blocks that each repeat by themselves.
        .filter(|(_, tree)| !matches!(tree.context.filler, Filler::Stock(_)))
        .filter(|(_, tree)| tree.is_allowed(setting, costs))
        .map(|(i, Tree { context: Context { filler, blockers }, .. })| {
            ((filler, blockers.first()), i)
        })
        .collect();
    let passages_from = |tree: &Tree<N>| {
        let mut best: BTreeMap<usize, Passage> = BTreeMap::new();
        let labels = tree.labels(costs);
        for (node, (here, label)) in tree
            .nodes
            .iter()
            .zip(&labels)
            .enumerate()
            .filter(|(_, (_, label))| label.cost.is_finite())
        {
            let blocker = tree.context.blockers.first().filter(|_| !here.state.unblocked);
            let releases =
                tree.releases[here.releases.start as usize..here.releases.end as usize].iter();
            let jams = releases.filter(|_| blocker.is_none()).map(|release| (release.size, true));
            for (size, released) in jams.chain(here.own_choice.map(|size| (size, false))) {
                let left =
                    if released { Some(&setting.table.sizes[size as usize]) } else { blocker };
                let Some(&to) = index.get(&(&tree.context.filler, left)) else { continue };
                let room: Integer = here.state.total.plus(&setting.sizes[size as usize]).into();
                let loss = label.cost - worth(&room) + TOLL;
                if best.get(&to).is_none_or(|known| loss < known.loss) {
                    best.insert(
                        to,
                        Passage {
                            loss,
                            node: node as u32,
                            released: released.then_some(size),
                            room,
                        },
                    );
                }
            }
        }
        best
    };
    let passages: Vec<_> = trees.par_iter().map(passages_from).collect();

    let mut graph = DiGraph::<(), f64>::new();
    trees.iter().for_each(|_| _ = graph.add_node(()));
    let source = graph.add_node(());
    for &from in index.values() {
        graph.add_edge(source, NodeIndex::new(from), 0.0);
        for (&to, passage) in &passages[from] {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), passage.loss);
        }
    }
    let contexts = petgraph::algo::find_negative_cycle(&graph, source)?;
    let leg = |i: usize| {
        let (from, to) = (contexts[i].index(), contexts[(i + 1) % contexts.len()].index());
        let passage = passages.get(from)?.get(&to)?;
        let mut block = trees[from].block(setting, &trees[from].labels(costs), passage.node);
        if let Some(size) = passage.released {
            block.jammed = Some(Step {
                size: setting.table.sizes[size as usize].clone(),
                count: Integer::ONE,
                released: true,
            });
        }
        Some((block, passage.room.clone()))
    };
    (0..contexts.len()).map(leg).collect()
}
