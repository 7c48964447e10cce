//! The cheapest way to each node under the current prices, and the blocks worth offering.

use std::collections::BTreeMap;

use jamsearch_sim::{Integer, sort};
use rayon::prelude::*;

use super::player::{Player, Step};
use super::{End, Filler, Offer, Setting, Tree, Trees, Whole};
use crate::family::mix::{Cycle, CycleBlock, CycleRun, share, tally_once};
use crate::grid::table::Banned;
use crate::tuning::{FAILURES_TO_THIN, MOVES_FOR_THREADS};

/// Costs this close, as a share of their size, are a tie that rounding must not decide.
const TIE: f64 = 1e-12;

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
            let node = &self.nodes[from as usize];
            let here = labels[from as usize];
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

    /// The steps on the cheapest way to a node.
    fn path(&self, setting: &Setting<N>, labels: &[Label], mut node: u32) -> Vec<Step<N>> {
        let mut steps = Vec::new();
        while node != 0 {
            let Label { from, size, released, .. } = labels[node as usize];
            let size = setting.sizes[size as usize].clone();
            let volume = self.nodes[node as usize].work.minus(&self.nodes[from as usize].work);
            steps.push(Step { count: volume.over_floor(&size), size, is_released: released });
            node = from;
        }
        steps.reverse();
        steps
    }

    /// The size that is jammed at an end.
    fn jammed(&self, end: &End<N>) -> Option<N> {
        let node = &self.nodes[end.node as usize];
        (end.late || node.own_choice.is_some()).then(|| end.room.minus(&node.work))
    }

    /// The block that takes this path to an end.
    fn cycle(&self, setting: &Setting<N>, path: &[Step<N>], priced: &Priced<N>) -> Cycle {
        let table = &setting.table;
        let step = |Step::<N> { size, count, is_released }| {
            let size: Integer = size.into();
            let releases = is_released.then(|| (size.clone(), Integer::ONE)).into_iter().collect();
            CycleRun { releases, size, count: count.into() }
        };
        let jammed = self.jammed(&priced.end);
        let mut blocks = vec![CycleBlock {
            steps: path.iter().cloned().map(step).collect(),
            jammed: jammed.map(|size| step(Step { size, count: N::one(), is_released: false })),
            sends: Vec::new(),
        }];
        let mut pending = BTreeMap::<Integer, Integer>::new();
        for (size, count) in priced.pending.iter().cloned() {
            *pending.entry(size.into()).or_default() += Into::<Integer>::into(count);
        }
        let mut pending = Vec::from_iter(pending);
        let mut plentiful = table.roles.leads.clone();
        match &self.context.filler {
            Filler::None => {}
            Filler::Plenty => plentiful.push(table.filler.clone()),
            Filler::Stock(stock) => {
                // The block releases the filler that it uses, so only the rest is there before.
                let used = tally_once(&blocks).remove(&table.filler).unwrap_or_default().completed;
                pending.extend((*stock > used).then(|| (table.filler.clone(), stock - &used)));
                if let (Some(first), false) = (blocks[0].steps.first_mut(), used.is_zero()) {
                    first.releases.push((table.filler.clone(), used));
                }
            }
        }
        sort::increasing(&mut plentiful);
        sort::increasing(&mut pending);
        Cycle { plentiful, pending, blocks }
    }

    /// The ends that are cheaper than every end with more room, here and among the rivals.
    fn best_ends(
        &self,
        setting: &Setting<N>,
        labels: &[Label],
        banned: &Banned,
        rivals: &[Priced<N>],
        tree: usize,
    ) -> Vec<Priced<N>> {
        let mut player = Player::new(setting, &self.context);
        let mut best = Vec::new();
        let mut least = f64::INFINITY;
        let mut rivals = rivals.iter().peekable();
        let is_doubtful = self.context.has_spares || setting.carries_remainder;
        let mut failures = 0usize;
        for End { room, node, late } in &self.ends {
            while let Some(rival) = rivals.next_if(|rival| rival.end.room >= *room) {
                least = least.min(rival.cost);
            }
            let cost = labels[*node as usize].cost;
            if cost >= least * (1.0 - TIE) {
                continue;
            }
            let work = &self.nodes[*node as usize].work;
            let mut end = End { room: room.clone(), node: *node, late: *late };
            if *late {
                let size = N::from_integer(&banned.at_most(room.minus(work).into()));
                if size <= N::zero() || setting.leads.contains(&size) || size == setting.filler {
                    continue;
                }
                end.room = work.plus(&size);
            }
            let mut pending = Vec::new();
            if *late || is_doubtful {
                // Where end after end fails, the check is made on ever fewer of them.
                failures += usize::from(is_doubtful);
                if !failures.is_multiple_of((1 + failures / FAILURES_TO_THIN).next_power_of_two()) {
                    continue;
                }
                let path = self.path(setting, labels, *node);
                let jammed = self.jammed(&end);
                let Some(extras) = player.extras(&path, jammed.as_ref(), *late) else { continue };
                pending = extras;
                failures = 0;
            }
            let blocker = self.context.blocker.as_ref().map(N::from_integer);
            pending.extend(blocker.map(|size| (size.clone(), player.gate(&size))));
            // An end that a ban has shortened does not outdo those that follow it.
            if end.room == *room {
                least = cost;
            }
            best.push(Priced { tree, end, cost, pending });
        }
        best
    }
}

/// An end of one tree, with the block's cost.
struct Priced<N> {
    tree: usize,
    end: End<N>,
    cost: f64,
    /// The blockers and the spares, each with a count.
    pending: Vec<(N, N)>,
}

/// The ends that are cheaper than every end with as much room, in decreasing order of both.
fn unbeaten<N: Whole>(mut ends: Vec<Priced<N>>) -> Vec<Priced<N>> {
    sort::by(&mut ends, |a, b| b.end.room.cmp(&a.end.room));
    let mut kept: Vec<Priced<N>> = Vec::new();
    for priced in ends {
        if kept.last().is_none_or(|last| priced.cost < last.cost * (1.0 - TIE)) {
            kept.pop_if(|last| last.end.room == priced.end.room);
            kept.push(priced);
        }
    }
    kept
}

pub(super) fn offers<'a, N: Whole>(
    forest: &'a Trees<N>,
    costs: &[f64],
    banned: &Banned,
) -> Vec<Offer<'a>> {
    let Trees { setting, trees } = forest;
    let allowed: Vec<&Tree<N>> =
        trees.iter().filter(|tree| tree.is_allowed(setting, costs)).collect();
    let price = |tree: usize, rivals: &[Priced<N>]| {
        let labels = allowed[tree].labels(costs);
        (allowed[tree].best_ends(setting, &labels, banned, rivals, tree), labels)
    };
    // The contexts with no blocker go first. Few ends of the others can beat theirs.
    let plain = allowed
        .iter()
        .take_while(|tree| {
            tree.context.blocker.is_none() && !matches!(tree.context.filler, Filler::Stock(_))
        })
        .count();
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

    let offer = |priced: Priced<N>| {
        let tree = allowed[priced.tree];
        let path = tree.path(setting, &labels[priced.tree], priced.end.node);
        let completed = |step: &Step<N>| {
            let position = setting.sizes.partition_point(|size| *size < step.size);
            (position, share(&step.count.clone().into(), &Integer::ONE))
        };
        Offer {
            room: priced.end.room.clone().into(),
            cost: priced.cost,
            completed: path.iter().map(completed).collect(),
            cycle: Box::new(move || tree.cycle(setting, &path, &priced)),
        }
    };
    unbeaten(ends).into_iter().rev().map(offer).collect()
}
