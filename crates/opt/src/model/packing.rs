//! Solutions of the packing problem, and the packets that wait while one is built.
//!
//! A load takes the latest packets that it may, since the earlier ones can go wherever those can.
//! So loads may be fixed in any order, and no count of what is free falls below 0.

use std::collections::BTreeSet;

use jamsearch_sim::Integer;

use crate::knapsack::{Item, Load};
use crate::lp::limit::Limit;
use crate::model::{Group, Model};

/// A group, and a load that fits in its blocks.
pub(crate) type Column = (usize, Load);

/// One load in several blocks of a group.
#[derive(Clone)]
pub(crate) struct RepeatedLoad {
    pub(crate) group: usize,
    pub(crate) times: Integer,
    pub(crate) load: Load,
}

/// A feasible solution. Blocks that it leaves out stay empty.
#[derive(Clone, Default)]
pub(crate) struct Packing {
    pub(crate) entries: Vec<RepeatedLoad>,
    pub(crate) value: Integer,
}

impl Packing {
    pub(crate) fn push(&mut self, model: &Model, entry: RepeatedLoad) {
        self.value += volume(model, &entry.load) * &entry.times;
        self.entries.push(entry);
    }

    /// Takes back the last entry.
    pub(crate) fn pop(&mut self, model: &Model) {
        if let Some(entry) = self.entries.pop() {
            self.value -= volume(model, &entry.load) * entry.times;
        }
    }

    pub(crate) fn keep_better(&mut self, other: Self) {
        if other.value > self.value {
            *self = other;
        }
    }
}

/// A packing in the making, and what it leaves free.
#[derive(Clone)]
pub(crate) struct Partial {
    pub(crate) packing: Packing,
    pub(crate) rest: Rest,
}

impl Partial {
    pub(crate) fn empty(rest: Rest) -> Self {
        Self { packing: Packing::default(), rest }
    }

    /// Adds a column as often as it is wanted and free, and returns whether it was added at all.
    pub(crate) fn fix(&mut self, model: &Model, column: &Column, times: Integer) -> bool {
        if times <= Integer::ZERO {
            return false;
        }
        let times = self.rest.most_times(model, column).min(times);
        let added = !times.is_zero();
        if added {
            self.rest.take(model, column, &times);
            self.packing
                .push(model, RepeatedLoad { group: column.0, times, load: column.1.clone() });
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
    /// What a branch asks of the loads that are still to come.
    pub(crate) limits: Vec<Limit>,
}

impl Rest {
    pub(crate) fn all(model: &Model) -> Self {
        Self {
            packets: model.lots.iter().map(|lot| lot.count.clone()).collect(),
            blocks: model.groups.iter().map(|group| group.count.clone()).collect(),
            limits: Vec::new(),
        }
    }

    /// What these entries leave free.
    pub(crate) fn after(model: &Model, entries: &[RepeatedLoad]) -> Self {
        let mut rest = Self::all(model);
        for RepeatedLoad { group, times, load } in entries {
            rest.blocks[*group] -= times;
            for (lot, count) in load.iter() {
                rest.packets[*lot] -= count * times;
            }
        }
        for (j, lot) in model.lots.iter().enumerate().rev() {
            if let Some(earlier) = lot.earlier
                && rest.packets[j] < Integer::ZERO
            {
                let borrowed = std::mem::take(&mut rest.packets[j]);
                rest.packets[earlier] += borrowed;
            }
        }
        rest
    }

    /// For each lot, the free packets in it and in the earlier ones of its size.
    pub(crate) fn released(&self, model: &Model) -> Vec<Integer> {
        let mut released = self.packets.clone();
        for (j, lot) in model.lots.iter().enumerate() {
            if let Some(earlier) = lot.earlier {
                released[j] = &released[j] + &released[earlier];
            }
        }
        released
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
            self.remove(model, *lot, count * times);
        }
        for limit in &mut self.limits {
            limit.side -= limit.tally.count(model, *group, load) * times * limit.sign;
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
pub(crate) struct Waiting {
    /// For each size, how many wait, and the last lot that was admitted.
    pub(crate) count: Vec<Integer>,
    pub(crate) lot: Vec<usize>,
    /// The sizes of which some wait.
    pub(crate) sizes: BTreeSet<usize>,
    pub(crate) admitted: usize,
}

impl Waiting {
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

    pub(crate) fn send(&mut self, model: &Model, load: &Load, times: &Integer) {
        for (lot, count) in load.iter() {
            self.add(model.lots[*lot].size, &-(count * times));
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
        let early = sizes.map(|size| (self.lot[size], &self.count[size], &group.room));
        let inside = group.inside.clone();
        let inside = inside.map(|lot| (lot, &rest.packets[lot], &model.lots[lot].room));
        let item = |(lot, count, room): (usize, &Integer, &'a Integer)| {
            let weight = model.weight(lot);
            let most = (room / weight).min(count.clone());
            (!most.is_zero()).then(|| Item { lot, weight, gain: gain(lot), most, room })
        };
        early.chain(inside).filter_map(item).collect()
    }
}
