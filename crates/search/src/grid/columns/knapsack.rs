//! The adversary's side of a block: the load of most worth that fits in some room.
//!
//! Weights are floats, which hold a grid's totals exactly. A load is rechecked in integers before
//! it is used.

use std::collections::BTreeMap;

use jamsearch_sim::Integer;

use crate::family::mix::share;
use crate::tuning::MAX_LOADS;

/// Positions in the table of sizes, each with a count.
pub(super) type Load = BTreeMap<usize, usize>;

#[derive(Clone, Copy)]
struct BestLoad {
    weight: f64,
    worth: f64,
    /// One of its sizes. The rest is the best load for the weight that remains.
    size: usize,
}

/// The loads that are worth more than every lighter one, in increasing order.
pub(super) struct Knapsack<'a> {
    sizes: &'a [Integer],
    capacity: f64,
    entries: Vec<BestLoad>,
    spare: Vec<BestLoad>,
}

pub(super) fn weight(total: &Integer) -> f64 {
    share(total, &Integer::ONE)
}

impl<'a> Knapsack<'a> {
    pub(super) fn new(sizes: &'a [Integer], capacity: f64) -> Self {
        Self {
            sizes,
            capacity,
            entries: vec![BestLoad { weight: 0.0, worth: 0.0, size: 0 }],
            spare: Vec::new(),
        }
    }

    /// Whether a size of this worth would be part of any best load.
    pub(super) fn wants(&self, size: usize, worth: f64) -> bool {
        let weight = weight(&self.sizes[size]);
        weight <= self.capacity && improves(worth, self.best(weight))
    }

    /// Merges the loads so far with those that take one more packet of a size.
    pub(super) fn admit(&mut self, size: usize, worth: f64) {
        if !self.wants(size, worth) {
            return;
        }
        let weight = weight(&self.sizes[size]);
        let lighter = self.entries.partition_point(|entry| entry.weight < weight);
        self.spare.clear();
        self.spare.extend(self.entries.drain(lighter..));
        let mut without = self.spare.iter().copied().peekable();
        let mut extended = 0;
        while self.entries.len() < MAX_LOADS {
            let with = (self.entries.get(extended))
                .map(|entry| BestLoad {
                    weight: entry.weight + weight,
                    worth: entry.worth + worth,
                    size,
                })
                .filter(|entry| entry.weight <= self.capacity);
            let lighter =
                without.next_if(|entry| with.is_none_or(|with| entry.weight <= with.weight));
            extended += usize::from(lighter.is_none());
            let (Some(entry), Some(last)) = (lighter.or(with), self.entries.last()) else {
                break;
            };
            if improves(entry.worth, last) {
                self.entries.pop_if(|last| last.weight == entry.weight);
                self.entries.push(entry);
            }
        }
    }

    fn best(&self, weight: f64) -> &BestLoad {
        &self.entries[self.entries.partition_point(|entry| entry.weight <= weight).max(1) - 1]
    }

    /// The most worth within each of some increasing weights, none of them negative.
    pub(super) fn worths(&self, weights: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
        weights.scan(0, |at, weight| {
            while self.entries.get(*at + 1).is_some_and(|entry| entry.weight <= weight) {
                *at += 1;
            }
            Some(self.entries[*at].worth)
        })
    }

    /// The best load of at most this total size.
    pub(super) fn load(&self, mut left: Integer) -> Load {
        let mut load = Load::new();
        loop {
            let entry = self.best(weight(&left));
            if entry.weight == 0.0 || self.sizes[entry.size] > left {
                return load;
            }
            left -= &self.sizes[entry.size];
            *load.entry(entry.size).or_default() += 1;
        }
    }
}

fn improves(worth: f64, on: &BestLoad) -> bool {
    worth > on.worth + 1e-9
}
