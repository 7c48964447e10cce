//! Solutions of the packing problem, and the packets that wait while one is built.

use std::collections::BTreeSet;

use jamsearch_sim::Integer;

use crate::knapsack::Item;
use crate::model::{Group, Model};

/// What one block sends: lots with counts. A lot stands for the earlier ones of its size too.
pub(crate) type Load = Vec<(usize, Integer)>;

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
}

impl Rest {
    pub(crate) fn all(model: &Model) -> Self {
        Self {
            packets: model.lots.iter().map(|lot| lot.count.clone()).collect(),
            blocks: model.groups.iter().map(|group| group.count.clone()).collect(),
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
