//! What a packet is worth to one block of a large model, given prices for the whole.
//!
//! It only steers a greedy packing, so no value here can make an answer wrong.

use jamsearch_sim::Integer;

use crate::coarse::balance::Balance;
use crate::coarse::grid::{ByWindow, Grid, Windows};
use crate::model::packing::Waiting;
use crate::model::{Model, share};

/// Gains are whole multiples of this part of a size.
const PARTS: f64 = 4096.0;

/// Corrections for what the prices do not see: packets come by chance, and are not always there.
#[derive(Clone, Copy)]
pub(crate) struct Correction {
    /// A charge on every packet, as a share of a middling size. It saves small ones for later.
    pub(crate) fee: f64,
    /// How strongly a surplus of waiting packets lowers their price.
    pub(crate) feedback: f64,
}

pub(crate) struct Guide<'a> {
    model: &'a Model,
    grid: &'a Grid,
    windows: &'a Windows,
    gains: &'a ByWindow,
    /// The packets that should be waiting at the start of each window, and at the end.
    reserve: ByWindow,
    /// For each class, how far its number of waiting packets strays by chance.
    spread: Vec<f64>,
    /// For each class, how many sizes it has.
    members: Vec<f64>,
}

impl<'a> Guide<'a> {
    pub(crate) fn new(
        model: &'a Model,
        grid: &'a Grid,
        windows: &'a Windows,
        balance: &'a Balance,
    ) -> Self {
        let classes = grid.top.len();
        let mut reserve = vec![vec![0.0; classes]];
        let mut total = vec![1.0; classes];
        for (supply, usage) in windows.supply.iter().zip(&balance.usage) {
            let before = &reserve[reserve.len() - 1];
            reserve.push(
                (0..classes).map(|c| f64::max(before[c] + supply[c] - usage[c], 0.0)).collect(),
            );
            for (total, used) in total.iter_mut().zip(usage) {
                *total += used;
            }
        }
        let mut members = vec![0.0; classes];
        for &class in grid.class.iter().flatten() {
            members[class] += 1.0;
        }
        let spread = total.into_iter().map(f64::sqrt).collect();
        let gains = &balance.gains;
        Self { model, grid, windows, gains, reserve, spread, members }
    }

    pub(crate) fn gain(
        &self,
        correction: Correction,
        group: usize,
        lot: usize,
        waiting: &Waiting,
    ) -> Integer {
        let size = self.model.lots[lot].size;
        let price = self.grid.class[size].map_or(0.0, |class| {
            let place = self.windows.position[group];
            let top = &self.grid.top;
            let price = 1.0 - self.gains[place as usize][class] / top[class];
            let discount = correction.feedback * self.surplus(place, class, &waiting.count[size]);
            let corrected = (price - discount).clamp(0.0, (2.0 * price).max(0.0));
            let fee = correction.fee * top[top.len() / 2] / top[class];
            (corrected + fee * (1.0 - price)).min(1.0)
        });
        self.model.weight(lot) * Integer::from(((1.0 - price) * PARTS) as i64 + 1)
    }

    /// How many more packets of one size wait than were expected, in units of their spread.
    fn surplus(&self, place: f64, class: usize, waiting: &Integer) -> f64 {
        let window = place as usize;
        let passed = place.fract();
        let expected =
            self.reserve[window][class] * (1.0 - passed) + self.reserve[window + 1][class] * passed;
        (share(waiting, &self.windows.unit) - expected / self.members[class]) / self.spread[class]
    }
}
