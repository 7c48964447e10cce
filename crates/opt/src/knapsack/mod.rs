//! The best load of one block: a bounded knapsack whose rooms nest.
//!
//! Items are taken in order of room, latest release first. A load then fits exactly when its
//! running total stays within the room of each item that it takes.

mod halves;
mod table;

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use dashu::base::Gcd;
use jamsearch_sim::Integer;

use self::{halves::Halves, table::Table};
use crate::plan::Load;

/// About this many cells of the table, or loads of a half, cost as much as a node of the search.
const CELLS_PER_NODE: usize = 100;
const LOADS_PER_NODE: usize = 2;

pub(crate) struct Item<'a> {
    pub(crate) lot: usize,
    pub(crate) weight: &'a Integer,
    pub(crate) gain: Integer,
    /// How many may be taken.
    pub(crate) most: Integer,
    pub(crate) room: &'a Integer,
}

impl Item<'_> {
    pub(crate) fn by_density(&self, other: &Self) -> Ordering {
        (&self.gain * other.weight).cmp(&(&other.gain * self.weight))
    }
}

#[derive(Default)]
pub(crate) struct Packing {
    pub(crate) load: Load,
    pub(crate) gain: Integer,
    /// No load gains more. It equals `gain` unless the nodes ran out.
    pub(crate) bound: Integer,
}

/// The best load that about `nodes` steps find. Among equals it leans to large packets.
pub(crate) fn pack(mut items: Vec<Item>, nodes: usize) -> Packing {
    items.retain(|item| item.gain > Integer::ZERO);
    items.sort_by(|a, b| {
        a.room.cmp(b.room).then_with(|| b.by_density(a)).then_with(|| b.weight.cmp(a.weight))
    });
    let table = Table::new(&items).map(|table| (table.cells() / CELLS_PER_NODE, table));
    let table = table.filter(|(cost, _)| *cost <= nodes);
    let most = table.as_ref().map_or(nodes, |(cost, _)| *cost);
    let halves = Halves::new(&items).filter(|halves| halves.loads / LOADS_PER_NODE <= most);
    // The search often ends at once, so it gets a share of what the cheaper exact method costs.
    let cost = halves.as_ref().map_or(most, |halves| halves.loads / LOADS_PER_NODE);
    let packing =
        search(&items, if table.is_some() || halves.is_some() { cost / 2 } else { nodes });
    match (halves, table) {
        _ if packing.gain == packing.bound => packing,
        (Some(halves), _) => halves.solve(&items),
        (None, Some((_, table))) => table.solve(&items),
        (None, None) => packing,
    }
}

/// The most gain if packets could be cut: each room in turn sheds its least dense excess.
fn fluid_bound(items: &[Item]) -> Integer {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by(|&a, &b| items[b].by_density(&items[a]));
    let mut rank = vec![0; items.len()];
    order.iter().enumerate().for_each(|(place, &i)| rank[i] = place);
    let (mut kept, mut total) = (BinaryHeap::new(), Integer::ZERO);
    for (item, rank) in items.iter().zip(rank) {
        total += item.weight * &item.most;
        kept.push((rank, item.weight * &item.most));
        while total > *item.room
            && let Some((rank, volume)) = kept.pop()
        {
            let shed = (&total - item.room).min(volume.clone());
            total -= &shed;
            if shed < volume {
                kept.push((rank, volume - shed));
            }
        }
    }
    let gain = |(rank, volume): (usize, Integer)| {
        let Item { gain, weight, .. } = &items[order[rank]];
        (volume * gain + *weight - Integer::ONE) / *weight
    };
    kept.into_iter().map(gain).sum()
}

/// What the items from one position on have in common.
struct Tail<'a> {
    densest: &'a Item<'a>,
    gain: Integer,
    divisor: Integer,
    lightest: &'a Integer,
    heaviest: &'a Integer,
}

fn tails<'a>(items: &'a [Item]) -> Vec<Tail<'a>> {
    let mut tails: Vec<Tail> = Vec::with_capacity(items.len());
    for item in items.iter().rev() {
        let (gain, weight) = (&item.gain * &item.most, item.weight);
        tails.push(match tails.last() {
            None => Tail {
                densest: item,
                gain,
                divisor: weight.clone(),
                lightest: weight,
                heaviest: weight,
            },
            Some(tail) => Tail {
                densest: if item.by_density(tail.densest).is_ge() { item } else { tail.densest },
                gain: gain + &tail.gain,
                divisor: (&tail.divisor).gcd(weight).into(),
                lightest: weight.min(tail.lightest),
                heaviest: weight.max(tail.heaviest),
            },
        });
    }
    tails.reverse();
    tails
}

/// Depth-first search, each item as often as it fits and then less often.
fn search(items: &[Item], nodes: usize) -> Packing {
    let Some(room) = items.last().map(|item| item.room) else {
        return Packing::default();
    };
    let tails = tails(items);
    let mut best = Packing { bound: fluid_bound(items), ..Packing::default() };
    // Each item taken, with its count and the least count that is worth trying.
    let mut taken: Vec<(usize, Integer, Integer)> = Vec::new();
    let (mut used, mut gain, mut next) = (Integer::ZERO, Integer::ZERO, 0);
    let mut nodes = nodes + items.len();
    loop {
        while let Some(tail) = tails.get(next) {
            let (free, missing, item) = (room - &used, &best.gain - &gain, &items[next]);
            if free < *tail.lightest || tail.gain <= missing {
                break;
            }
            let usable = &free - &free % &tail.divisor;
            if usable * &tail.densest.gain < (missing + Integer::ONE) * tail.densest.weight {
                break;
            }
            let count = ((item.room - &used) / item.weight).min(item.most.clone());
            if count > Integer::ZERO {
                used += item.weight * &count;
                gain += &item.gain * &count;
                // Among `weight` later packets, some add up to a multiple of it, and this item can
                // replace them. So it need never fall short by more than the heaviest weight.
                let leads = item.room == room;
                let least = if leads { &count - tail.heaviest } else { Integer::ZERO };
                taken.push((next, count, least));
            }
            next += 1;
            nodes = nodes.saturating_sub(1);
        }
        if gain > best.gain {
            best.gain = gain.clone();
            best.load = taken.iter().map(|(i, count, _)| (items[*i].lot, count.clone())).collect();
            nodes = nodes.saturating_sub(taken.len() / 8);
        }
        if nodes == 0 || best.gain == best.bound {
            return best;
        }
        nodes -= 1;
        loop {
            let Some((i, count, least)) = taken.pop() else {
                best.bound = best.gain.clone();
                return best;
            };
            let exhausted = count <= least || i + 1 == items.len();
            let dropped = if exhausted { count.clone() } else { Integer::ONE };
            used -= items[i].weight * &dropped;
            gain -= &items[i].gain * &dropped;
            if count > dropped {
                taken.push((i, count - dropped, least));
            }
            if !exhausted {
                next = i + 1;
                break;
            }
        }
    }
}
