//! The exact search: every way to load the blocks in order, less those that cannot do better.
//!
//! Loads are tried in decreasing lexicographic order, largest size first. The first optimal plan
//! in that order has three properties, so all other plans are skipped: no further packet fits in a
//! load, the loads of a group never increase, and no earlier prefix leaves the same packets.

use std::collections::HashSet;

use jamsearch_sim::Integer;

use crate::Stop;
use crate::knapsack::Item;
use crate::model::Model;
use crate::plan::{Entry, Load, Plan, Rest, Stock, volume};
use crate::prices::{Appraisal, Prices};

/// The deepest recursion, which fits in any thread's stack.
const MAX_DEPTH: usize = 1200;
/// The most numbers kept in the states that were seen.
const MAX_REMEMBERED: usize = 4_000_000;

/// Prices, with their bound split so that it can be read off at any block.
pub(crate) struct Ledger {
    prices: Prices,
    /// The most that a block of each group gains.
    block: Vec<Integer>,
    /// The bound's part from each lot on, and from each group on.
    lots_from: Vec<Integer>,
    groups_from: Vec<Integer>,
}

fn suffix_sums(terms: impl DoubleEndedIterator<Item = Integer>) -> Vec<Integer> {
    let mut sums = vec![Integer::ZERO];
    terms.rev().for_each(|term| sums.push(term + &sums[sums.len() - 1]));
    sums.reverse();
    sums
}

impl Ledger {
    pub(crate) fn new(rest: &Rest, prices: Prices, appraisal: &Appraisal) -> Self {
        let block: Vec<Integer> =
            appraisal.packings.iter().map(|best| best.bound.clone()).collect();
        Self {
            lots_from: suffix_sums(rest.packets.iter().zip(&prices.of_lot).map(|(n, p)| n * p)),
            groups_from: suffix_sums(rest.blocks.iter().zip(&block).map(|(n, b)| n * b)),
            prices,
            block,
        }
    }
}

/// Improves `best` by completing `plan` from `rest`, for about `nodes` steps. Returns whether no
/// completion can do better.
pub(crate) fn search(
    model: &Model,
    (plan, rest): (Plan, &Rest),
    ledgers: &[Ledger],
    best: &mut Plan,
    upper: &Integer,
    nodes: usize,
    stop: Stop,
) -> bool {
    let mut search = Search {
        model,
        rest,
        most_room: model.most_room_from(),
        ledgers,
        plan,
        best,
        upper,
        seen: HashSet::new(),
        nodes,
        stop,
    };
    search.group(0, Stock::new(model), 0).is_some() || best.value == *upper
}

struct Search<'a> {
    model: &'a Model,
    rest: &'a Rest,
    most_room: Vec<Integer>,
    ledgers: &'a [Ledger],
    plan: Plan,
    best: &'a mut Plan,
    upper: &'a Integer,
    seen: HashSet<(usize, Integer, Vec<Integer>)>,
    nodes: usize,
    stop: Stop<'a>,
}

/// The block that is being loaded.
struct Block<'a> {
    group: usize,
    /// The blocks of its group that are left, itself included.
    left: Integer,
    stock: Stock,
    /// Largest size first, then earliest lot first.
    items: Vec<Item<'a>>,
    counts: Vec<Integer>,
    /// The items taken, as sizes with counts, and the same for the group's last block.
    sizes: Vec<(usize, Integer)>,
    ceiling: Option<Vec<(usize, Integer)>>,
    /// The items' rooms in decreasing order, each with what is left of it.
    free: Vec<(&'a Integer, Integer)>,
    accounts: Vec<Account>,
}

/// A ledger's view of the block.
struct Account {
    /// The bound if nothing more is added to this block.
    bound: Integer,
    gains: Vec<Integer>,
    /// From each item on: the total gain, and the item with the most gain for its weight.
    tails: Vec<(Integer, usize)>,
}

impl Account {
    fn new(bound: Integer, gains: Vec<Integer>, items: &[Item]) -> Self {
        let mut tails: Vec<(Integer, usize)> = Vec::with_capacity(items.len());
        for (i, item) in items.iter().enumerate().rev() {
            let (total, d) = tails.last().cloned().unwrap_or((Integer::ZERO, i));
            let denser = &gains[i] * items[d].weight > &gains[d] * item.weight;
            let gain = (&gains[i]).max(&Integer::ZERO) * &item.most;
            tails.push((total + gain, if denser { i } else { d }));
        }
        tails.reverse();
        Self { bound, gains, tails }
    }
}

impl Block<'_> {
    /// The room that is left for an item.
    fn free_for(&self, i: usize) -> &Integer {
        let binding = self.free.iter().take_while(|(room, _)| *room >= self.items[i].room);
        binding.map(|(_, free)| free).min().unwrap_or(self.items[i].room)
    }

    fn add(&mut self, i: usize, count: &Integer) {
        let Item { weight, room, .. } = self.items[i];
        let binding = self.free.iter_mut().take_while(|(other, _)| *other >= room);
        binding.for_each(|(_, free)| *free -= weight * count);
        self.accounts.iter_mut().for_each(|account| account.bound += &account.gains[i] * count);
        self.counts[i] += count;
    }
}

/// Each step returns `None` if the search ends early.
impl Search<'_> {
    fn spend(&mut self, nodes: usize, depth: usize) -> Option<()> {
        let before = self.nodes;
        self.nodes = before.checked_sub(nodes)?;
        let stopped = before / 256 != self.nodes / 256 && (self.stop)();
        (depth < MAX_DEPTH && !stopped && self.best.value < *self.upper).then_some(())
    }

    fn group(&mut self, g: usize, mut stock: Stock, depth: usize) -> Option<()> {
        let Some(g) = (g..self.model.groups.len()).find(|&g| !self.rest.blocks[g].is_zero()) else {
            return Some(());
        };
        stock.admit(self.model, self.rest, self.model.groups[g].inside.start);
        self.block(g, self.rest.blocks[g].clone(), stock, None, depth)
    }

    fn block(
        &mut self,
        g: usize,
        left: Integer,
        stock: Stock,
        ceiling: Option<Vec<(usize, Integer)>>,
        depth: usize,
    ) -> Option<()> {
        let (model, group) = (self.model, &self.model.groups[g]);
        self.spend(stock.count.len() + group.inside.len(), depth)?;
        // Sizes above the lead of the last load are of no more use in this group.
        let lead = ceiling.as_ref().map_or(&group.room, |sizes| &model.weights[sizes[0].0]);
        let alive: Vec<usize> = stock.fitting(model, lead.max(&self.most_room[g + 1])).collect();
        let mut bounds = Vec::with_capacity(self.ledgers.len());
        for Ledger { prices, block, lots_from, groups_from } in self.ledgers {
            let waiting = alive.iter().map(|&s| &stock.count[s] * &prices.of_lot[stock.lot[s]]);
            let bound = &self.plan.value * &prices.scale
                + waiting.sum::<Integer>()
                + &lots_from[stock.admitted]
                + &block[g] * &left
                + &groups_from[g + 1];
            if bound < (&self.best.value + Integer::ONE) * &prices.scale {
                return Some(());
            }
            bounds.push(bound - &block[g]);
        }
        let state = (g, left.clone(), stock.count.clone());
        let full = self.seen.len() * (stock.count.len() + 4) > MAX_REMEMBERED;
        if if full { self.seen.contains(&state) } else { !self.seen.insert(state) } {
            return Some(());
        }
        let sizes = stock.fitting(model, &group.room);
        let mut items = stock.items(model, self.rest, group, sizes, |_| Integer::ZERO);
        items.sort_by(|a, b| b.weight.cmp(a.weight).then(a.lot.cmp(&b.lot)));
        let mut free: Vec<_> = items.iter().map(|item| (item.room, item.room.clone())).collect();
        free.sort_unstable_by(|a, b| b.cmp(a));
        free.dedup();
        let account = |(ledger, bound): (&Ledger, Integer)| {
            let gains = items.iter().map(|item| ledger.prices.gain(model, item.lot)).collect();
            Account::new(bound, gains, &items)
        };
        let accounts = self.ledgers.iter().zip(bounds).map(account).collect();
        let (counts, sizes) = (vec![Integer::ZERO; items.len()], Vec::new());
        let block = Block { group: g, left, stock, items, counts, sizes, ceiling, free, accounts };
        self.extend(&mut Box::new(block), 0, depth + 1)
    }

    /// Whether the items from `from` on could lift every bound above the best plan.
    fn promising(&self, block: &Block, from: usize) -> bool {
        self.ledgers.iter().zip(&block.accounts).all(|(ledger, account)| {
            let missing = (&self.best.value + Integer::ONE) * &ledger.prices.scale - &account.bound;
            missing <= Integer::ZERO
                || account.tails.get(from).is_some_and(|(total, densest)| {
                    let at_best = &block.free[0].1 * &account.gains[*densest];
                    *total >= missing && at_best >= missing * block.items[*densest].weight
                })
        })
    }

    /// Tries every way to go on with the items from `from` on.
    fn extend(&mut self, block: &mut Block, from: usize, depth: usize) -> Option<()> {
        for i in from..block.items.len() {
            self.spend(block.free.len(), depth)?;
            let Item { weight, lot, .. } = block.items[i];
            // Packets of one size go in order of release.
            let overtakes = i > 0
                && block.items[i - 1].weight == weight
                && block.counts[i - 1] < block.items[i - 1].most;
            if overtakes || block.free_for(i) < weight {
                continue;
            }
            if !self.promising(block, i) {
                return Some(());
            }
            let mut count = (block.free_for(i) / weight).min(block.items[i].most.clone());
            while count > Integer::ZERO {
                self.spend(block.free.len(), depth)?;
                block.sizes.push((self.model.lots[lot].size, count.clone()));
                if block.ceiling.as_ref().is_none_or(|ceiling| block.sizes <= *ceiling) {
                    block.add(i, &count);
                    self.extend(block, i + 1, depth + 1)?;
                    block.add(i, &-&count);
                }
                block.sizes.pop();
                count =
                    if i + 1 < block.items.len() { count - Integer::ONE } else { Integer::ZERO };
            }
        }
        self.close(block, depth)
    }

    /// Goes on to the next block, if nothing more fits in this one.
    fn close(&mut self, block: &Block, depth: usize) -> Option<()> {
        let (model, items) = (self.model, block.items.iter().zip(&block.counts));
        let fits = |(i, (item, count)): (usize, (&Item, &Integer))| {
            *count < item.most && block.free_for(i) >= item.weight
        };
        if items.clone().enumerate().rev().any(fits) || !self.promising(block, block.items.len()) {
            return Some(());
        }
        let taken = items.filter(|(_, count)| !count.is_zero());
        let load: Load = taken.map(|(item, count)| (item.lot, count.clone())).collect();
        let mut stock = block.stock.clone();
        stock.admit(model, self.rest, model.groups[block.group].inside.end);
        load.iter().for_each(|(lot, count)| stock.add(model.lots[*lot].size, &-count));
        let (value, last) = (volume(model, &load), load.is_empty() || block.left.is_one());
        self.plan.push(model, Entry { group: block.group, times: Integer::ONE, load });
        if self.plan.value > self.best.value {
            self.best.clone_from(&self.plan);
        }
        if last {
            self.group(block.group + 1, stock, depth + 1)?;
        } else {
            let (left, ceiling) = (&block.left - Integer::ONE, Some(block.sizes.clone()));
            self.block(block.group, left, stock, ceiling, depth + 1)?;
        }
        self.plan.entries.pop();
        self.plan.value -= value;
        Some(())
    }
}
