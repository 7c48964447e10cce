//! The cheapest way to each node under the current prices, and the blocks worth offering.

use jamsearch_sim::Integer;
use rayon::prelude::*;

use super::player::Player;
use super::{End, Filler, Offer, Setting, Tree, Trees, Whole};
use crate::plan::{Cycle, PlannedBlock, PlannedRun, share, tally_once};
use crate::table::Banned;

/// Costs this close, as a share of their size, are a tie that rounding must not decide.
const TIE: f64 = 1e-12;
/// Handing a pass over fewer moves to other threads takes longer than doing it.
const MOVES_FOR_THREADS: usize = 200_000;

/// The last step on the cheapest way to a node.
#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    from: u32,
    size: u32,
    released: bool,
}

impl<N: Whole> Tree<N> {
    /// Whether the context uses no banned size.
    fn is_allowed(&self, setting: &Setting<N>, costs: &[f64]) -> bool {
        let Setting { table, .. } = setting;
        let mut pending = self.context.blocker.iter().chain(self.context.filler(table));
        pending.all(|size| table.sizes.binary_search(size).is_ok_and(|i| costs[i].is_finite()))
    }

    fn labels(&self, costs: &[f64]) -> Vec<Label> {
        let mut labels =
            vec![Label { cost: f64::INFINITY, from: 0, size: 0, released: true }; self.nodes.len()];
        labels[0].cost = 0.0;
        for &from in &self.order {
            let (node, here) = (&self.nodes[from as usize], labels[from as usize]);
            if here.cost.is_infinite() {
                continue;
            }
            if let (Some(size), Some((to, count))) = (node.own_choice, node.run_on) {
                let cost = here.cost + count * costs[size as usize];
                // Running on wins a tie against a release, as the plainer block.
                if cost <= labels[to as usize].cost * (1.0 + TIE) {
                    let same_run = !here.released && here.size == size;
                    labels[to as usize] = Label {
                        cost,
                        from: if same_run { here.from } else { from },
                        size,
                        released: false,
                    };
                }
            }
            for release in &self.releases[node.releases.start as usize..node.releases.end as usize]
            {
                let cost = here.cost + costs[release.size as usize];
                let label = &mut labels[release.to as usize];
                if cost < label.cost * (1.0 - TIE) {
                    *label = Label { cost, from, size: release.size, released: true };
                }
            }
        }
        labels
    }

    /// The runs on the cheapest way to a node: size, count, and whether it is a release.
    fn path(&self, setting: &Setting<N>, labels: &[Label], mut node: u32) -> Vec<(N, N, bool)> {
        let mut runs = Vec::new();
        while node != 0 {
            let Label { from, size, released, .. } = labels[node as usize];
            let size = &setting.sizes[size as usize];
            let volume =
                self.nodes[node as usize].state.total.minus(&self.nodes[from as usize].state.total);
            runs.push((size.clone(), volume.over_floor(size), released));
            node = from;
        }
        runs.reverse();
        runs
    }

    /// The block that takes the cheapest way to an end.
    fn cycle(&self, setting: &Setting<N>, labels: &[Label], end: &End<N>) -> Cycle {
        let Setting { table, sizes, .. } = setting;
        let step = |(size, count, released): (N, N, bool)| {
            let size: Integer = size.into();
            let releases = released.then(|| (size.clone(), Integer::ONE)).into_iter().collect();
            PlannedRun { releases, size, count: count.into() }
        };
        let node = &self.nodes[end.node as usize];
        let late = end.late.then(|| end.room.minus(&node.state.total));
        let jammed = late.clone().or(node.own_choice.map(|size| sizes[size as usize].clone()));
        let mut blocks = vec![PlannedBlock {
            steps: self.path(setting, labels, end.node).into_iter().map(step).collect(),
            jammed: jammed.map(|size| step((size, N::one(), false))),
            sends: Vec::new(),
        }];
        let blockers = self.context.blocker.iter().cloned().chain(late.map(N::into));
        let mut pending: Vec<_> = blockers.map(|size| (size, Integer::ONE)).collect();
        let mut endless = table.roles.leads.clone();
        match &self.context.filler {
            Filler::None => {}
            Filler::Plenty => endless.push(table.filler.clone()),
            Filler::Stock(stock) => {
                // The block releases the filler that it uses, so only the rest is there before.
                let used = tally_once(&blocks).remove(&table.filler).unwrap_or_default().completed;
                pending.extend((*stock > used).then(|| (table.filler.clone(), stock - &used)));
                if let Some(first) = blocks[0].steps.first_mut().filter(|_| !used.is_zero()) {
                    first.releases.push((table.filler.clone(), used));
                }
            }
        }
        endless.sort();
        pending.sort();
        Cycle { endless, pending, blocks }
    }

    /// The ends that are cheaper than every end with more room, here and among the rivals.
    fn best_ends(
        &self,
        setting: &Setting<N>,
        labels: &[Label],
        banned: &Banned,
        rivals: &[Priced<N>],
    ) -> Vec<End<N>> {
        let mut player = Player::new(setting, &self.context);
        let mut best = Vec::new();
        let mut least = f64::INFINITY;
        let mut rivals = rivals.iter().peekable();
        for End { room, node, late } in &self.ends {
            while let Some(rival) = rivals.next_if(|rival| rival.end.room >= *room) {
                least = least.min(rival.cost);
            }
            let cost = labels[*node as usize].cost;
            if cost >= least * (1.0 - TIE) {
                continue;
            }
            let total = &self.nodes[*node as usize].state.total;
            let mut size = room.minus(total);
            let mut whole = true;
            if *late {
                let allowed = N::from_integer(&banned.at_most(size.clone().into()));
                whole = allowed == size;
                size = allowed;
                // The blocker stays pending, so it must leave every step as it is.
                let path = self.path(setting, labels, *node);
                let fits = |player: &mut Player<'_, N>| {
                    let start = player.follows(&path).and_then(|work| player.start(&work));
                    start.is_some_and(|start| start.size == size)
                };
                if size <= N::zero()
                    || setting.leads.contains(&size)
                    || size == setting.filler
                    || !player.with(&size, fits)
                {
                    continue;
                }
            }
            // An end that a ban has shortened does not outdo those that follow it.
            if whole {
                least = cost;
            }
            best.push(End { room: total.plus(&size), node: *node, late: *late });
        }
        best
    }
}

/// An end of one tree, with the block's cost.
struct Priced<N> {
    tree: usize,
    end: End<N>,
    cost: f64,
}

/// The ends that are cheaper than every end with as much room, in decreasing order of both.
fn unbeaten<N: Whole>(mut ends: Vec<Priced<N>>) -> Vec<Priced<N>> {
    ends.sort_by(|a, b| b.end.room.cmp(&a.end.room));
    let mut kept: Vec<Priced<N>> = Vec::new();
    for priced in ends {
        if kept.last().is_none_or(|last| priced.cost < last.cost * (1.0 - TIE)) {
            kept.pop_if(|last| last.end.room == priced.end.room);
            kept.push(priced);
        }
    }
    kept
}

pub(super) fn offers<N: Whole>(forest: &Trees<N>, costs: &[f64], banned: &Banned) -> Vec<Offer> {
    let Trees { setting, trees } = forest;
    let allowed: Vec<&Tree<N>> =
        trees.iter().filter(|tree| tree.is_allowed(setting, costs)).collect();
    let price = |tree: usize, rivals: &[Priced<N>]| {
        let labels = allowed[tree].labels(costs);
        let ends = allowed[tree].best_ends(setting, &labels, banned, rivals).into_iter();
        let ends: Vec<_> =
            ends.map(|end| Priced { tree, cost: labels[end.node as usize].cost, end }).collect();
        (ends, labels)
    };
    // The contexts with no blocker go first. Few ends of the others can beat theirs.
    let plain = allowed.iter().take(2).take_while(|tree| tree.context.blocker.is_none()).count();
    let (ends, mut labels): (Vec<_>, Vec<_>) = (0..plain).map(|tree| price(tree, &[])).unzip();
    let mut ends = unbeaten(ends.into_iter().flatten().collect());
    let others: Vec<_> =
        match allowed[plain..].iter().map(|tree| tree.releases.len()).sum::<usize>() {
            ..MOVES_FOR_THREADS => (plain..allowed.len()).map(|tree| price(tree, &ends)).collect(),
            _ => (plain..allowed.len()).into_par_iter().map(|tree| price(tree, &ends)).collect(),
        };
    for (more, tree_labels) in others {
        ends.extend(more);
        labels.push(tree_labels);
    }

    let offer = |Priced { tree, end, cost }: Priced<N>| {
        let cycle = allowed[tree].cycle(setting, &labels[tree], &end);
        let position =
            |step: &PlannedRun| setting.table.sizes.partition_point(|size| *size < step.size);
        let completed = cycle.blocks[0]
            .steps
            .iter()
            .map(|step| (position(step), share(&step.count, &Integer::ONE)))
            .collect();
        Offer { room: end.room.into(), cost, cycle, completed }
    };
    unbeaten(ends).into_iter().rev().map(offer).collect()
}
