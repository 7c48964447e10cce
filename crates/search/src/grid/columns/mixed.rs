//! Prices the blocks in which the adversary sends several packets.

use std::rc::Rc;

use jamsearch_sim::sort;

use super::knapsack::{Knapsack, weight};
use super::market::{GAIN, Kind, Market};
use crate::family::mix::share;
use crate::grid::tree::Offer;
use crate::tuning::{COLUMNS_PER_ROUND, MAX_COPIES};

/// A block that costs less than the total size that it can carry. No other can gain.
struct Paying<'o, 'a> {
    offer: &'o Rc<Offer<'a>>,
    capacity: f64,
    cost: f64,
}

impl<'a> Market<'a> {
    /// Returns whether a price or the LP has changed.
    pub(super) fn price_mixed_loads(&mut self, offers: &[Rc<Offer<'a>>]) -> bool {
        let job = self.job;
        let table = self.table;
        let capacity = |offer: &Offer<'_>| job.load_in(&offer.room);
        let paying: Vec<Paying<'_, 'a>> = (offers.iter())
            .filter(|offer| share(&capacity(offer), &table.roles.leads[0]) > offer.cost)
            .map(|offer| Paying { offer, capacity: weight(&capacity(offer)), cost: offer.cost })
            .collect();
        let widest = paying.last().map_or(0.0, |block| block.capacity);
        let mut knapsack = Knapsack::new(&table.sizes, widest);

        for size in self.of_kind(&[Kind::Lead, Kind::Listed]) {
            knapsack.admit(size, self.worths[size]);
        }
        if self.add_gaining(&paying, &knapsack) {
            return true;
        }
        let mut changed = false;
        for size in self.of_kind(&[Kind::Supported]) {
            changed |=
                knapsack.wants(size, self.worths[size]) && self.cap_worth(size, &paying, &knapsack);
            knapsack.admit(size, self.worths[size]);
        }
        changed || self.add_gaining(&paying, &knapsack)
    }

    /// Lowers a size's worth until no block gains by adding it to a load. Returns whether it fell.
    fn cap_worth(
        &mut self,
        size: usize,
        paying: &[Paying<'_, 'a>],
        knapsack: &Knapsack<'_>,
    ) -> bool {
        let mut worth = self.worths[size] - GAIN;
        let mut support = None;
        for copies in 1..=MAX_COPIES {
            let taken = weight(&self.table.sizes[size]) * copies as f64;
            let fitting = &paying[paying.partition_point(|block| block.capacity < taken)..];
            for (block, rest) in fitting
                .iter()
                .zip(knapsack.worths(fitting.iter().map(|block| block.capacity - taken)))
            {
                if block.cost - rest < worth * copies as f64 {
                    (worth, support) =
                        ((block.cost - rest) / copies as f64, Some((block.offer, copies)));
                }
            }
        }
        let Some((offer, copies)) = support else { return false };
        let left = self.job.load_in(&offer.room) - &self.table.sizes[size] * copies;
        if left < 0.into() {
            return false;
        }
        let mut load = knapsack.load(left);
        load.insert(size, copies);
        let before = self.worths[size];
        self.support(size, offer.clone(), load);
        self.worths[size] < before - GAIN / 2.0
    }

    fn add_gaining(&mut self, paying: &[Paying<'_, 'a>], knapsack: &Knapsack<'_>) -> bool {
        // The gain is taken for each unit of room, or the longest blocks would crowd out the rest.
        let worths = knapsack.worths(paying.iter().map(|block| block.capacity));
        let rates = paying.iter().zip(worths).map(|(block, worth)| {
            ((worth - block.cost - 10.0 * GAIN) / block.capacity, block.offer)
        });
        let mut gaining: Vec<_> = rates.filter(|(rate, _)| *rate > 0.0).collect();
        sort::by(&mut gaining, |a, b| b.0.total_cmp(&a.0));
        let mut loads = Vec::new();
        let mut added = false;
        for (_, offer) in gaining {
            let load = knapsack.load(self.job.load_in(&offer.room));
            if !loads.contains(&load) {
                added |= self.add(self.sending(offer, &load));
                loads.push(load);
            }
            if loads.len() == COLUMNS_PER_ROUND {
                break;
            }
        }
        added
    }
}
