//! The block that the search is loading. Its rooms and bounds always match the packets in it.

use jamsearch_sim::{Integer, sort};

use super::ledger::Ledger;
use crate::knapsack::{Item, Load};
use crate::model::Model;

pub(super) struct Loading<'a> {
    /// Largest size first, then earliest lot first.
    pub(super) items: Vec<Item<'a>>,
    counts: Vec<Integer>,
    /// The items' rooms in decreasing order, each with what is left of it.
    free: Vec<(&'a Integer, Integer)>,
    accounts: Vec<Account<'a>>,
}

/// A ledger's view of the block.
struct Account<'a> {
    scale: &'a Integer,
    /// The bound if nothing more is added to this block.
    bound: Integer,
    gains: Vec<Integer>,
    /// From each item on: the total gain, and the item with the most gain for its weight.
    tails: Vec<(Integer, usize)>,
}

impl<'a> Account<'a> {
    fn new(model: &Model, ledger: &'a Ledger, bound: Integer, items: &[Item]) -> Self {
        let gains: Vec<_> = items.iter().map(|item| ledger.prices.gain(model, item.lot)).collect();
        let mut tails: Vec<(Integer, usize)> = Vec::with_capacity(items.len());
        for (i, item) in items.iter().enumerate().rev() {
            let (total, densest) = tails.last().cloned().unwrap_or((Integer::ZERO, i));
            let is_denser = &gains[i] * items[densest].weight > &gains[densest] * item.weight;
            let gain = (&gains[i]).max(&Integer::ZERO) * &item.most;
            tails.push((total + gain, if is_denser { i } else { densest }));
        }
        tails.reverse();
        Self { scale: &ledger.prices.scale, bound, gains, tails }
    }
}

impl<'a> Loading<'a> {
    /// An empty block, with each ledger's bound if it stays so.
    pub(super) fn new(
        model: &Model,
        mut items: Vec<Item<'a>>,
        bounds: impl Iterator<Item = (&'a Ledger, Integer)>,
    ) -> Self {
        sort::by(&mut items, |a, b| b.weight.cmp(a.weight).then(a.lot.cmp(&b.lot)));
        let mut free: Vec<_> = items.iter().map(|item| (item.room, item.room.clone())).collect();
        free.sort_unstable_by(|a, b| b.cmp(a));
        free.dedup();
        let accounts = bounds.map(|(ledger, bound)| Account::new(model, ledger, bound, &items));
        Self { counts: vec![Integer::ZERO; items.len()], free, accounts: accounts.collect(), items }
    }

    /// What a look at the block costs.
    pub(super) fn steps(&self) -> usize {
        self.free.len()
    }

    fn free_for(&self, i: usize) -> &Integer {
        let binding = self.free.iter().take_while(|(room, _)| *room >= self.items[i].room);
        binding.map(|(_, free)| free).min().unwrap_or(self.items[i].room)
    }

    /// How many of an item may be added. Packets of one size go in order of release.
    pub(super) fn most_of(&self, i: usize) -> Integer {
        let item = &self.items[i];
        let free = self.free_for(i);
        let overtakes = i > 0
            && self.items[i - 1].weight == item.weight
            && self.counts[i - 1] < self.items[i - 1].most;
        if overtakes || free < item.weight {
            return Integer::ZERO;
        }
        (free / item.weight).min(item.most.clone())
    }

    /// A negative count takes packets out again.
    pub(super) fn add(&mut self, i: usize, count: &Integer) {
        let Item { weight, room, .. } = self.items[i];
        let binding = self.free.iter_mut().take_while(|(other, _)| *other >= room);
        for (_, free) in binding {
            *free -= weight * count;
        }
        for account in self.accounts.iter_mut() {
            account.bound += &account.gains[i] * count;
        }
        self.counts[i] += count;
    }

    /// Whether the items from `from` on could lift every bound to `aim`.
    pub(super) fn may_reach(&self, aim: &Integer, from: usize) -> bool {
        self.accounts.iter().all(|account| {
            let missing = aim * account.scale - &account.bound;
            missing <= Integer::ZERO
                || account.tails.get(from).is_some_and(|(total, densest)| {
                    let at_best = &self.free[0].1 * &account.gains[*densest];
                    *total >= missing && at_best >= missing * self.items[*densest].weight
                })
        })
    }

    pub(super) fn is_full(&self) -> bool {
        let fits = |(i, item): (usize, &Item)| {
            self.counts[i] < item.most && self.free_for(i) >= item.weight
        };
        !self.items.iter().enumerate().rev().any(fits)
    }

    pub(super) fn load(&self) -> Load {
        let taken = self.items.iter().zip(&self.counts).filter(|(_, count)| !count.is_zero());
        taken.map(|(item, count)| (item.lot, count.clone())).collect()
    }
}
