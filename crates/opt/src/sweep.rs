//! Builds a plan in one pass, giving each block in turn the best load of what waits.

use jamsearch_sim::Integer;

use crate::model::Model;
use crate::plan::{Entry, Plan, Rest, Stock, volume};
use crate::{Stop, knapsack};

/// The steps of a block's knapsack, for each unit of breadth.
const NODES: usize = 3;

/// What a lot is worth to a block of a group, with these packets waiting.
pub(crate) type Gain<'a> = &'a dyn Fn(usize, usize, &Stock) -> Integer;

pub(crate) struct Sweep<'a> {
    pub(crate) model: &'a Model,
    /// With more sizes than this waiting, a block is offered a sample of them.
    pub(crate) breadth: usize,
    pub(crate) stop: Stop<'a>,
}

impl<'a> Sweep<'a> {
    pub(crate) fn new(model: &'a Model, stop: Stop<'a>) -> Self {
        Self { model, breadth: 32, stop }
    }

    /// Adds the fullest loads for the free blocks to a plan.
    pub(crate) fn fill(&self, rest: &Rest, plan: Plan) -> Plan {
        self.fill_by(rest, plan, &|_, lot, _| self.model.weight(lot).clone())
    }

    /// Adds the loads with the most gain.
    pub(crate) fn fill_by(&self, rest: &Rest, mut plan: Plan, gain: Gain) -> Plan {
        let (model, mut stock) = (self.model, Stock::new(self.model));
        for (g, group) in model.groups.iter().enumerate() {
            stock.admit(model, rest, group.inside.start);
            let mut left = rest.blocks[g].clone();
            while left > Integer::ZERO {
                if (self.stop)() {
                    return plan;
                }
                let sizes = offer(model, &stock, &group.room, self.breadth).into_iter();
                let items = stock.items(model, rest, group, sizes, |lot| gain(g, lot, &stock));
                let load = knapsack::pack(items, NODES * self.breadth).load;
                stock.admit(model, rest, group.inside.end);
                let lasts = load.iter().map(|(lot, n)| &stock.count[model.lots[*lot].size] / n);
                let Some(times) = lasts.min().map(|times| times.min(left.clone())) else {
                    break;
                };
                load.iter().for_each(|(lot, n)| stock.add(model.lots[*lot].size, &-(n * &times)));
                left -= &times;
                plan.push(model, Entry { group: g, times, load });
            }
        }
        plan
    }

    /// Frees each load in turn, and replaces it if the packets that the plan leaves over allow one
    /// at least as full. Equal swaps lean to large packets, and so free small ones for later gaps.
    pub(crate) fn repack(&self, plan: Plan) -> Plan {
        let (model, mut stock, mut better) = (self.model, Stock::new(self.model), Plan::default());
        let mut entries = plan.entries;
        entries.sort_by_key(|entry| entry.group);
        let mut rest = Rest::after(model, &entries);
        for mut entry in entries {
            let group = &model.groups[entry.group];
            if entry.times.is_one() && !(self.stop)() {
                stock.admit(model, &rest, group.inside.start);
                let mut sizes = offer(model, &stock, &group.room, self.breadth);
                for (lot, count) in &entry.load {
                    if group.inside.contains(lot) {
                        rest.packets[*lot] += count;
                    } else {
                        stock.add(model.lots[*lot].size, count);
                        sizes.push(model.lots[*lot].size);
                    }
                }
                sizes.sort_unstable();
                sizes.dedup();
                let worth = |lot| model.weight(lot).clone();
                let items = stock.items(model, &rest, group, sizes.into_iter(), worth);
                let packing = knapsack::pack(items, NODES * self.breadth);
                if packing.gain >= volume(model, &entry.load) {
                    entry.load = packing.load;
                }
                stock.admit(model, &rest, group.inside.end);
                entry.load.iter().for_each(|(lot, n)| stock.add(model.lots[*lot].size, &-n));
            }
            better.push(model, entry);
        }
        self.fill(&Rest::after(model, &better.entries), better)
    }
}

/// The waiting sizes that fit. Of many, those that fill the room largest first, from several
/// choices of the first packet.
fn offer(model: &Model, stock: &Stock, room: &Integer, breadth: usize) -> Vec<usize> {
    let mut sizes: Vec<usize> = stock.fitting(model, room).take(breadth + 1).collect();
    if sizes.len() <= breadth {
        return sizes;
    }
    let largest = &model.weights[sizes[0]];
    sizes.clear();
    for share in (1..=breadth / 2).rev() {
        let (mut free, mut most) = (room.clone(), largest * share / (breadth / 2));
        while let Some(size) = stock.fitting(model, (&most).min(&free)).next() {
            let weight = &model.weights[size];
            free -= (&free / weight).min(stock.count[size].clone()) * weight;
            most = weight - Integer::ONE;
            sizes.push(size);
        }
        if sizes.len() > 2 * breadth {
            break;
        }
    }
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}
