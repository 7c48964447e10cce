//! Solutions of the packing problem, and the packets that wait while one is built.

use std::collections::BTreeSet;

use jamsearch_sim::Integer;

use crate::knapsack::Item;
use crate::model::{Group, Model};

/// What one block sends: lots with counts. A lot stands for the earlier ones of its size too.
pub(crate) type Load = Vec<(usize, Integer)>;

/// A group, and a load that fits in its blocks.
pub(crate) type Column = (usize, Load);

/// One load in several blocks of a group.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) group: usize,
    pub(crate) times: Integer,
    pub(crate) load: Load,
}

/// A feasible solution. Blocks that it leaves out stay empty.
#[derive(Clone, Default)]
pub(crate) struct Plan {
    pub(crate) entries: Vec<Entry>,
    pub(crate) value: Integer,
}

impl Plan {
    pub(crate) fn push(&mut self, model: &Model, entry: Entry) {
        self.value += volume(model, &entry.load) * &entry.times;
        self.entries.push(entry);
    }

    /// Adds a column as often as it is wanted and free, and returns whether it was added at all.
    pub(crate) fn fix(
        &mut self,
        model: &Model,
        rest: &mut Rest,
        column: &Column,
        times: Integer,
    ) -> bool {
        let times = rest.most_times(model, column).min(times);
        let added = times > Integer::ZERO;
        if added {
            rest.take(model, column, &times);
            self.push(model, Entry { group: column.0, times, load: column.1.clone() });
        }
        added
    }
}

pub(crate) fn volume(model: &Model, load: &Load) -> Integer {
    load.iter().map(|(lot, count)| model.weight(*lot) * count).sum()
}

/// The packets and blocks that are still free.
#[derive(Clone)]
pub(crate) struct Rest {
    /// For each lot.
    pub(crate) packets: Vec<Integer>,
    /// For each group.
    pub(crate) blocks: Vec<Integer>,
    /// For each size, how many a branch must still send. Empty outside a branch.
    pub(crate) least: Vec<Integer>,
}

impl Rest {
    pub(crate) fn all(model: &Model) -> Self {
        Self {
            packets: model.lots.iter().map(|lot| lot.count.clone()).collect(),
            blocks: model.groups.iter().map(|group| group.count.clone()).collect(),
            least: Vec::new(),
        }
    }

    /// What these entries leave free.
    pub(crate) fn after(model: &Model, entries: &[Entry]) -> Self {
        let mut rest = Self::all(model);
        for Entry { group, times, load } in entries {
            rest.blocks[*group] -= times;
            load.iter().for_each(|(lot, count)| rest.packets[*lot] -= count * times);
        }
        for (j, lot) in model.lots.iter().enumerate().rev() {
            if let Some(earlier) = lot.earlier.filter(|_| rest.packets[j] < Integer::ZERO) {
                let borrowed = std::mem::take(&mut rest.packets[j]);
                rest.packets[earlier] += borrowed;
            }
        }
        rest
    }

    /// How often a column could be taken.
    pub(crate) fn most_times(&self, model: &Model, (group, load): &Column) -> Integer {
        let lasts = |(lot, _): &(usize, Integer)| {
            let size = model.lots[*lot].size;
            let needs = load.iter().filter(|(j, _)| j <= lot && model.lots[*j].size == size);
            let free: Integer = model.back_from(*lot).map(|j| &self.packets[j]).sum();
            free / needs.map(|(_, count)| count).sum::<Integer>()
        };
        load.iter().map(lasts).fold(self.blocks[*group].clone(), Ord::min)
    }

    /// Takes a column at most `most_times` times.
    pub(crate) fn take(&mut self, model: &Model, (group, load): &Column, times: &Integer) {
        self.blocks[*group] -= times;
        for (lot, count) in load {
            let count = count * times;
            if let Some(least) = self.least.get_mut(model.lots[*lot].size) {
                *least = (&*least - &count).max(Integer::ZERO);
            }
            self.remove(model, *lot, count);
        }
    }

    /// Removes packets from a lot, and then from earlier ones. The earliest are the most useful.
    pub(crate) fn remove(&mut self, model: &Model, lot: usize, mut count: Integer) {
        for lot in model.back_from(lot) {
            let taken = (&self.packets[lot]).min(&count).clone();
            self.packets[lot] -= &taken;
            count -= taken;
        }
    }
}

/// The packets that wait at a fault. From there on, those of one size are alike.
#[derive(Clone)]
pub(crate) struct Stock {
    /// For each size, how many wait, and the last lot that was admitted.
    pub(crate) count: Vec<Integer>,
    pub(crate) lot: Vec<usize>,
    /// The sizes of which some wait.
    pub(crate) sizes: BTreeSet<usize>,
    pub(crate) admitted: usize,
}

impl Stock {
    pub(crate) fn new(model: &Model) -> Self {
        let sizes = model.weights.len();
        let count = vec![Integer::ZERO; sizes];
        Self { count, lot: vec![0; sizes], sizes: BTreeSet::new(), admitted: 0 }
    }

    /// Admits the free packets of the lots before `end`.
    pub(crate) fn admit(&mut self, model: &Model, rest: &Rest, end: usize) {
        for lot in self.admitted..end {
            let size = model.lots[lot].size;
            self.lot[size] = lot;
            self.add(size, &rest.packets[lot]);
        }
        self.admitted = self.admitted.max(end);
    }

    pub(crate) fn add(&mut self, size: usize, count: &Integer) {
        self.count[size] += count;
        if self.count[size].is_zero() {
            self.sizes.remove(&size);
        } else {
            self.sizes.insert(size);
        }
    }

    /// The waiting sizes that fit in a room, largest first.
    pub(crate) fn fitting(
        &self,
        model: &Model,
        room: &Integer,
    ) -> impl Iterator<Item = usize> + use<'_> {
        self.sizes.range(..model.weights.partition_point(|weight| weight <= room)).rev().copied()
    }

    /// A block's knapsack: these waiting sizes, and the lots released inside it.
    pub(crate) fn items<'a>(
        &self,
        model: &'a Model,
        rest: &Rest,
        group: &'a Group,
        sizes: impl Iterator<Item = usize>,
        mut gain: impl FnMut(usize) -> Integer,
    ) -> Vec<Item<'a>> {
        let waiting = sizes.map(|size| (self.lot[size], &self.count[size], &group.room));
        let inside = group.inside.clone();
        let inside = inside.map(|lot| (lot, &rest.packets[lot], &model.lots[lot].room));
        let item = |(lot, count, room): (usize, &Integer, &'a Integer)| {
            let weight = model.weight(lot);
            let most = (room / weight).min(count.clone());
            (!most.is_zero()).then(|| Item { lot, weight, gain: gain(lot), most, room })
        };
        waiting.chain(inside).filter_map(item).collect()
    }
}
