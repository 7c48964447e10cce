//! Upper bounds from prices on the packets.
//!
//! Give each lot a price of 0 or more, and let a packet gain its size less its price. A schedule
//! then completes at most the price of all packets, plus the most that each block could gain by
//! itself. That holds for any prices, so floats may propose them: the sum here is exact.

use jamsearch_sim::{Integer, Scalar};

use crate::model::Model;
use crate::plan::{Rest, Stock};
use crate::{Stop, knapsack};

/// Prices in units of 1/`scale`. None is below 0 or below that of a later lot of its size, so the
/// waiting packets of a size can all be charged as the last of them.
#[derive(Clone)]
pub(crate) struct Prices {
    pub(crate) scale: Integer,
    pub(crate) of_lot: Vec<Integer>,
    /// What each size gains on top, paid back for each packet that a branch must send.
    bonuses: Vec<Integer>,
}

/// What prices prove, in their unit.
pub(crate) struct Appraisal {
    /// The best load of each group.
    pub(crate) packings: Vec<knapsack::Packing>,
    pub(crate) total: Integer,
}

impl Prices {
    /// Raises the proposed prices as far as it takes to make them valid.
    pub(crate) fn new(
        model: &Model,
        scale: Integer,
        mut of_lot: Vec<Integer>,
        mut bonuses: Vec<Integer>,
    ) -> Self {
        bonuses.iter_mut().for_each(|bonus| *bonus = bonus.clone().max(Integer::ZERO));
        for (j, lot) in model.lots.iter().enumerate().rev() {
            of_lot[j] = (&of_lot[j]).max(&Integer::ZERO).clone();
            if let Some(earlier) = lot.earlier {
                of_lot[earlier] = (&of_lot[earlier]).max(&of_lot[j]).clone();
            }
        }
        Self { scale, of_lot, bonuses }
    }

    /// The lots before `end` at their full size, and the others free.
    pub(crate) fn cut(model: &Model, end: usize) -> Self {
        let price = |lot| if lot < end { model.weight(lot).clone() } else { Integer::ZERO };
        Self::new(model, Integer::ONE, (0..model.lots.len()).map(price).collect(), Vec::new())
    }

    pub(crate) fn gain(&self, model: &Model, lot: usize) -> Integer {
        let bonus = self.bonuses.get(model.lots[lot].size).cloned().unwrap_or_default();
        model.weight(lot) * &self.scale - &self.of_lot[lot] + bonus
    }

    /// The bound in the model's unit, where every total is whole.
    pub(crate) fn bound(&self, appraisal: &Appraisal) -> Integer {
        appraisal.total.over_floor(&self.scale)
    }

    /// The bound on what is free, with `nodes` steps for each knapsack. `None` if it is stopped.
    pub(crate) fn appraise(
        &self,
        model: &Model,
        rest: &Rest,
        nodes: usize,
        stop: Stop,
    ) -> Option<Appraisal> {
        let mut total: Integer = self.of_lot.iter().zip(&rest.packets).map(|(p, n)| p * n).sum();
        total -= self.bonuses.iter().zip(&rest.least).map(|(b, n)| b * n).sum::<Integer>();
        let (mut stock, mut packings) = (Stock::new(model), Vec::new());
        for (group, blocks) in model.groups.iter().zip(&rest.blocks) {
            if stop() {
                return None;
            }
            let mut packing = knapsack::Packing::default();
            if !blocks.is_zero() {
                stock.admit(model, rest, group.inside.start);
                let sizes = stock.fitting(model, &group.room);
                let items = stock.items(model, rest, group, sizes, |lot| self.gain(model, lot));
                packing = knapsack::pack(items, nodes);
            }
            total += &packing.bound * blocks;
            packings.push(packing);
        }
        Some(Appraisal { packings, total })
    }
}

/// The best bound of the form: every packet released before some lot, and all the room after it.
/// Returns the bound and the lot.
pub(crate) fn best_cut(model: &Model) -> (Integer, usize) {
    let most_room = model.most_room_from();
    let mut room: Integer = model.groups.iter().map(|group| &group.room * &group.count).sum();
    let (mut volume, mut g, mut best) = (Integer::ZERO, 0, (room.clone(), 0));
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
