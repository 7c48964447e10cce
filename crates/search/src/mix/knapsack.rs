//! The adversary's side of a block: the load of most worth that fits in some room.

use std::collections::BTreeMap;
use std::rc::Rc;

use jamsearch_sim::Integer;

use crate::job::Job;
use crate::plan::share;
use crate::table::Table;
use crate::tree::Offer;

/// The most loads kept. Past it, the heaviest are left out.
const MAX_LOADS: usize = 20_000;

#[derive(Clone, Copy)]
struct Load {
    /// A float holds a grid's totals exactly, and [`Knapsack::load`] rechecks the others.
    weight: f64,
    worth: f64,
    /// One of its sizes. The rest is the best load for the weight that remains.
    size: usize,
}

/// The loads that are worth more than every lighter one, in increasing order.
pub(super) struct Knapsack<'a> {
    job: &'a Job<'a>,
    sizes: &'a [Integer],
    loads: Vec<Load>,
}

fn float(value: &Integer) -> f64 {
    share(value, &Integer::ONE)
}

impl<'a> Knapsack<'a> {
    pub(super) fn new(
        job: &'a Job<'a>,
        table: &'a Table,
        worths: &[f64],
        offers: &[Rc<Offer>],
    ) -> Self {
        // No load is worth more than its size, so a block that costs more needs none.
        let loads = offers.iter().map(|offer| (job.load_in(&offer.room), offer.cost));
        let paying =
            loads.filter(|(load, cost)| table.cycles || share(load, &table.roles.leads[0]) > *cost);
        let capacity = paying.map(|(load, _)| float(&load)).fold(0.0, f64::max);
        let mut knapsack = Self {
            job,
            sizes: &table.sizes,
            loads: vec![Load { weight: 0.0, worth: 0.0, size: 0 }],
        };
        for (size, &worth) in worths.iter().enumerate() {
            let item = Load { weight: float(&table.sizes[size]), worth, size };
            if item.weight <= capacity && improves(worth, knapsack.best(item.weight)) {
                knapsack.admit(item, capacity);
            }
        }
        knapsack
    }

    /// Merges the loads with those that take one more of an item.
    fn admit(&mut self, item: Load, capacity: f64) {
        let without = std::mem::take(&mut self.loads);
        let mut without = without.into_iter().peekable();
        self.loads.extend(without.next());
        let mut extended = 0;
        while self.loads.len() < MAX_LOADS {
            let with = (self.loads.get(extended))
                .map(|load| Load {
                    weight: load.weight + item.weight,
                    worth: load.worth + item.worth,
                    size: item.size,
                })
                .filter(|load| load.weight <= capacity);
            let lighter =
                without.next_if(|load| with.is_none_or(|with| load.weight <= with.weight));
            extended += usize::from(lighter.is_none());
            let Some(load) = lighter.or(with) else { break };
            if improves(load.worth, &self.loads[self.loads.len() - 1]) {
                self.loads.push(load);
            }
        }
        self.loads.dedup_by(|later, earlier| {
            let same = later.weight == earlier.weight;
            if same {
                *earlier = *later;
            }
            same
        });
    }

    fn best(&self, weight: f64) -> &Load {
        &self.loads[self.loads.partition_point(|load| load.weight <= weight).max(1) - 1]
    }

    pub(super) fn worth(&self, room: &Integer) -> f64 {
        self.best(float(&self.job.load_in(room))).worth
    }

    /// The sizes to send, largest first, each with its count. They fit exactly.
    pub(super) fn load(&self, room: &Integer) -> Vec<(Integer, Integer)> {
        let mut left = self.job.load_in(room);
        let mut counts: BTreeMap<&Integer, Integer> = BTreeMap::new();
        loop {
            let load = self.best(float(&left));
            let size = &self.sizes[load.size];
            if load.weight == 0.0 || *size > left {
                break counts
                    .into_iter()
                    .rev()
                    .map(|(size, count)| (size.clone(), count))
                    .collect();
            }
            left -= size;
            *counts.entry(size).or_default() += 1;
        }
    }
}

fn improves(worth: f64, on: &Load) -> bool {
    worth > on.worth + 1e-9
}
