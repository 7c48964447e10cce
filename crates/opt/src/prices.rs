//! Upper bounds from prices on the packets.
//!
//! Give each lot a price of 0 or more, and let a packet gain its size less its price. A schedule
//! then completes at most the price of all packets, plus the most that each block could gain by
//! itself. That holds for any prices, so floats may propose them: the sum here is exact.

use jamsearch_sim::{Integer, Scalar};

use crate::Stop;
use crate::knapsack::{self, BestLoad, Fee, Item};
use crate::lp::limit::Counted;
use crate::model::packing::{Rest, Waiting};
use crate::model::{Model, share};

/// Prices in units of 1/`scale`. None is below 0 or below that of a later lot of its size, so the
/// waiting packets of a size can all be charged as the last of them.
#[derive(Clone)]
pub(crate) struct Prices {
    pub(crate) scale: Integer,
    pub(crate) of_lot: Vec<Integer>,
    /// What a packet or a block pays for counting towards each limit, all of whose side is paid back.
    pub(crate) of_limit: Vec<Integer>,
}

/// Prices, and what they prove in their unit.
pub(crate) struct Appraisal {
    pub(crate) prices: Prices,
    /// The best load of each group.
    pub(crate) best_loads: Vec<BestLoad>,
    pub(crate) total: Integer,
}

impl Appraisal {
    /// The bound in the model's unit, where every total is whole.
    pub(crate) fn bound(&self) -> Integer {
        self.total.over_floor(&self.prices.scale)
    }

    /// How far the bound lies above a value, before it is rounded down.
    pub(crate) fn excess_over(&self, value: &Integer) -> f64 {
        share(&(&self.total - value * &self.prices.scale), &self.prices.scale)
    }
}

impl Prices {
    /// Takes a price for each lot and then for each limit, and raises them until they are valid.
    pub(crate) fn new(model: &Model, scale: Integer, proposed: Vec<Integer>) -> Self {
        let mut of_lot: Vec<_> = proposed.into_iter().map(|p| p.max(Integer::ZERO)).collect();
        let of_limit = of_lot.split_off(model.lots.len());
        for (j, lot) in model.lots.iter().enumerate().rev() {
            if let Some(earlier) = lot.earlier {
                of_lot[earlier] = (&of_lot[earlier]).max(&of_lot[j]).clone();
            }
        }
        Self { scale, of_lot, of_limit }
    }

    /// The lots before `end` at their full size, and the others free.
    pub(crate) fn cut(model: &Model, end: usize) -> Self {
        let price = |lot| if lot < end { model.weight(lot).clone() } else { Integer::ZERO };
        Self::new(model, Integer::ONE, (0..model.lots.len()).map(price).collect())
    }

    /// A packet's size less its price, before any limits.
    pub(crate) fn gain(&self, model: &Model, lot: usize) -> Integer {
        model.weight(lot) * &self.scale - &self.of_lot[lot]
    }

    /// The knapsack of one block of a group, without its [`Prices::fees`].
    pub(crate) fn items<'a>(
        &self,
        model: &'a Model,
        rest: &Rest,
        waiting: &Waiting,
        g: usize,
    ) -> Vec<Item<'a>> {
        let charges: Vec<_> = (rest.limits.iter().zip(&self.of_limit))
            .filter(|(limit, price)| limit.tally.has_group(g) && !price.is_zero())
            .filter(|(limit, _)| limit.tally.counted == Counted::Packets)
            .map(|(limit, price)| (limit.tally, price * limit.sign))
            .collect();
        let gain = |lot: usize| {
            let due = charges.iter().filter(|(tally, _)| tally.has_size(model.lots[lot].size));
            due.fold(self.gain(model, lot), |gain, (_, charge)| gain - charge)
        };
        let group = &model.groups[g];
        waiting.items(model, rest, group, waiting.fitting(model, &group.room), gain)
    }

    /// What a block of a group pays to the limits that count blocks.
    fn fees(&self, rest: &Rest, waiting: &Waiting, g: usize) -> Vec<Fee> {
        let mut fees = Vec::new();
        for (limit, price) in rest.limits.iter().zip(&self.of_limit) {
            let size = limit.tally.sizes.0;
            if let Counted::BlocksWith(least) = limit.tally.counted
                && limit.tally.has_group(g)
                && !price.is_zero()
                && waiting.sizes.contains(&size)
            {
                fees.push(Fee {
                    lot: waiting.lot[size],
                    least: least.into(),
                    amount: price * limit.sign,
                });
            }
        }
        fees
    }

    /// The bound on what is free, with `steps` for each knapsack. `None` if it is stopped.
    pub(crate) fn appraise(
        self,
        model: &Model,
        rest: &Rest,
        steps: usize,
        stop: Stop,
    ) -> Option<Appraisal> {
        let packets = self.of_lot.iter().zip(&rest.packets).map(|(price, count)| price * count);
        let limits = self.of_limit.iter().zip(&rest.limits).map(|(price, l)| price * &l.side);
        let mut total: Integer = packets.chain(limits).sum();
        let mut waiting = Waiting::new(model);
        let mut best_loads = Vec::new();
        for (g, blocks) in rest.blocks.iter().enumerate() {
            let mut best_load = BestLoad::default();
            if !blocks.is_zero() {
                if stop() {
                    return None;
                }
                waiting.admit(model, rest, model.groups[g].inside.start);
                let items = self.items(model, rest, &waiting, g);
                best_load = knapsack::pack_with_fees(items, &self.fees(rest, &waiting, g), steps);
            }
            total += &best_load.bound * blocks;
            best_loads.push(best_load);
        }
        Some(Appraisal { prices: self, best_loads, total })
    }
}

/// The best **cut**, which is a bound of the form: every packet released before some lot, and all
/// the room after it. Returns the bound and the lot.
pub(crate) fn best_cut(model: &Model) -> (Integer, usize) {
    let most_room = model.most_room_from();
    let mut room: Integer = model.groups.iter().map(|group| &group.room * &group.count).sum();
    let mut volume = Integer::ZERO;
    let mut g = 0;
    let mut best = (room.clone(), 0);
    for (j, lot) in model.lots.iter().enumerate() {
        // The groups from `g` on start after this lot is released.
        while let Some(group) = model.groups.get(g).filter(|group| group.inside.start <= j) {
            room -= &group.room * &group.count;
            g += 1;
        }
        best = best.min((&volume + &lot.room + &room, j));
        if model.weight(j) <= (&lot.room).max(&most_room[g]) {
            volume += model.weight(j) * &lot.count;
        }
    }
    best.min((volume, model.lots.len()))
}
