//! Builds a packing in one pass, giving each block in turn the best load of what waits.
//!
//! The packing is feasible after every block, so a stop may cut it short anywhere.

use jamsearch_sim::{Integer, sort};

use crate::model::Model;
use crate::model::packing::{Packing, RepeatedLoad, Rest, Waiting, volume};
use crate::tuning::greedy::{BREADTH, STEPS_PER_SIZE};
use crate::{Stop, knapsack};

/// What a lot is worth to a block of a group, with these packets waiting.
pub(crate) type Gain<'a> = &'a dyn Fn(usize, usize, &Waiting) -> Integer;

pub(crate) struct Greedy<'a> {
    pub(crate) model: &'a Model,
    /// With more sizes than this waiting, a block chooses from a sample of them.
    pub(crate) breadth: usize,
    pub(crate) stop: Stop<'a>,
}

impl<'a> Greedy<'a> {
    pub(crate) fn new(model: &'a Model, stop: Stop<'a>) -> Self {
        Self { model, breadth: BREADTH, stop }
    }

    /// Adds the fullest loads for the free blocks to a packing.
    pub(crate) fn fill(&self, rest: &Rest, packing: Packing) -> Packing {
        self.fill_by(rest, packing, &|_, lot, _| self.model.weight(lot).clone())
    }

    /// Adds the loads with the most gain.
    pub(crate) fn fill_by(&self, rest: &Rest, mut packing: Packing, gain: Gain) -> Packing {
        let model = self.model;
        let mut waiting = Waiting::new(self.model);
        for (g, group) in model.groups.iter().enumerate() {
            waiting.admit(model, rest, group.inside.start);
            let mut left = rest.blocks[g].clone();
            while left > Integer::ZERO {
                if (self.stop)() {
                    return packing;
                }
                let sizes = sample_sizes(model, &waiting, &group.room, self.breadth).into_iter();
                let items = waiting.items(model, rest, group, sizes, |lot| gain(g, lot, &waiting));
                let load = knapsack::pack(items, STEPS_PER_SIZE * self.breadth).load;
                waiting.admit(model, rest, group.inside.end);
                let lasts = load.iter().map(|(lot, n)| &waiting.count[model.lots[*lot].size] / n);
                let Some(times) = lasts.min().map(|times| times.min(left.clone())) else {
                    break;
                };
                waiting.send(model, &load, &times);
                left -= &times;
                packing.push(model, RepeatedLoad { group: g, times, load });
            }
        }
        packing
    }

    /// Frees each load in turn, and replaces it if the packets that the packing leaves over allow one
    /// at least as full. Equal swaps lean to large packets, and so free small ones for later gaps.
    pub(crate) fn repack(&self, packing: Packing) -> Packing {
        let model = self.model;
        let mut entries = packing.entries;
        sort::by_key(&mut entries, |entry| entry.group);
        let mut rest = Rest::after(model, &entries);
        let mut waiting = Waiting::new(model);
        let mut better = Packing::default();
        for mut entry in entries {
            if entry.times.is_one() && !(self.stop)() {
                self.reload(&mut entry, &mut rest, &mut waiting);
            }
            better.push(model, entry);
        }
        self.fill(&Rest::after(model, &better.entries), better)
    }

    /// Gives one block's packets back to those that are left over, and loads it from them all.
    fn reload(&self, entry: &mut RepeatedLoad, rest: &mut Rest, waiting: &mut Waiting) {
        let model = self.model;
        let group = &self.model.groups[entry.group];
        waiting.admit(model, rest, group.inside.start);
        let mut sizes = sample_sizes(model, waiting, &group.room, self.breadth);
        for (lot, count) in &entry.load {
            if group.inside.contains(lot) {
                rest.packets[*lot] += count;
            } else {
                waiting.add(model.lots[*lot].size, count);
                sizes.push(model.lots[*lot].size);
            }
        }
        sort::increasing(&mut sizes);
        sizes.dedup();
        let worth = |lot| model.weight(lot).clone();
        let items = waiting.items(model, rest, group, sizes.into_iter(), worth);
        let best_load = knapsack::pack(items, STEPS_PER_SIZE * self.breadth);
        if best_load.gain >= volume(model, &entry.load) {
            entry.load = best_load.load;
        }
        waiting.admit(model, rest, group.inside.end);
        waiting.send(model, &entry.load, &Integer::ONE);
    }
}

/// The waiting sizes that fit. Of many, those that fill the room largest first, from several
/// choices of the first packet.
fn sample_sizes(model: &Model, waiting: &Waiting, room: &Integer, breadth: usize) -> Vec<usize> {
    let mut sizes: Vec<usize> = waiting.fitting(model, room).take(breadth + 1).collect();
    if sizes.len() <= breadth {
        return sizes;
    }
    let largest = &model.weights[sizes[0]];
    sizes.clear();
    for share in (1..=breadth / 2).rev() {
        let mut free = room.clone();
        let mut most = largest * share / (breadth / 2);
        while let Some(size) = waiting.fitting(model, (&most).min(&free)).next() {
            let weight = &model.weights[size];
            free -= (&free / weight).min(waiting.count[size].clone()) * weight;
            most = weight - Integer::ONE;
            sizes.push(size);
        }
        if sizes.len() > 2 * breadth {
            break;
        }
    }
    sort::increasing(&mut sizes);
    sizes.dedup();
    sizes
}
