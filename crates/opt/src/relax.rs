//! Column generation for the configuration LP, whose rounded prices give an exact bound.

use std::collections::BTreeMap;

use dashu::base::BitTest;
use jamsearch_sim::{Integer, Rational, number};

use crate::Stop;
use crate::knapsack;
use crate::lp::{Dual, Lp, share};
use crate::model::Model;
use crate::plan::{Column, Plan, Rest, Stock};
use crate::prices::{Appraisal, Prices};

/// The steps for one knapsack.
const NODES: usize = 50_000;
/// Prices that are no simple fractions are rounded to this many binary places.
const PRICE_BITS: usize = 36;
/// Floats resolve a use of this many blocks to well within one.
const MOST_RESOLVED: u32 = 100_000;
/// The LP takes at most this many columns for each row, the last to have been useful.
const COLUMNS_PER_ROW: usize = 4;
const MAX_KEPT: usize = 20_000;

pub(crate) struct Relaxation {
    /// Nothing that meets the least totals completes more of what is free.
    pub(crate) bound: Integer,
    /// The prices that prove the bound.
    pub(crate) proof: (Prices, Appraisal),
    /// A fractional solution. It is empty if the bound is down to the cutoff, or the LP failed.
    pub(crate) uses: BTreeMap<Column, Rational>,
}

/// The columns found so far, each with the time at which it was last useful.
pub(crate) struct Pool<'a> {
    model: &'a Model,
    stop: Stop<'a>,
    columns: BTreeMap<Column, usize>,
    /// A measure of the work done, which does not depend on the machine.
    pub(crate) work: usize,
}

impl<'a> Pool<'a> {
    pub(crate) fn new(model: &'a Model, plan: &Plan, stop: Stop<'a>) -> Self {
        let columns = plan.entries.iter().map(|entry| ((entry.group, entry.load.clone()), 0));
        Self { model, stop, columns: columns.collect(), work: 0 }
    }

    /// Solves the LP, unless its bound falls to `cutoff` or its value rises to `enough` first.
    pub(crate) fn relax(
        &mut self,
        rest: &Rest,
        cutoff: &Integer,
        enough: &Integer,
    ) -> Option<Relaxation> {
        let mut whole = self.generate(rest, cutoff, Some(enough))?;
        // Fixing most of each large use leaves a smaller LP with the same optimal prices, so each
        // round gains four digits.
        let (mut part, mut fixed) = (rest.clone(), BTreeMap::<Column, Integer>::new());
        while let Some(most) =
            whole.uses.values().max().filter(|most| most.floor() > MOST_RESOLVED.into())
        {
            let noise = most / Integer::from(MOST_RESOLVED);
            let mut shrunk = false;
            for (column, used) in whole.uses.iter().filter(|(_, used)| **used > noise) {
                let times = used.floor() * 9999 / 10_000 - 10;
                let times = part.most_times(self.model, column).min(times).max(Integer::ZERO);
                part.take(self.model, column, &times);
                shrunk |= !times.is_zero();
                *fixed.entry(column.clone()).or_default() += times;
            }
            let finer = shrunk.then(|| self.generate(&part, &Integer::NEG_ONE, None)).flatten();
            let Some(Relaxation { proof: (prices, _), uses, .. }) = finer else {
                whole.uses.clear();
                break;
            };
            whole.uses = uses;
            if let Some(appraisal) = prices.appraise(self.model, rest, NODES, self.stop)
                && prices.bound(&appraisal) < whole.bound
            {
                (whole.bound, whole.proof) = (prices.bound(&appraisal), (prices, appraisal));
            }
        }
        for (column, times) in fixed {
            *whole.uses.entry(column).or_default() += Rational::from(times);
        }
        Some(whole)
    }

    fn generate(
        &mut self,
        rest: &Rest,
        cutoff: &Integer,
        enough: Option<&Integer>,
    ) -> Option<Relaxation> {
        let (model, lp) = (self.model, Lp::new(self.model, rest));
        let rows = model.lots.len() + model.groups.len();
        let usable = |(column, _): &(&Column, &usize)| !rest.most_times(model, column).is_zero();
        let mut known: Vec<(&Column, &usize)> = self.columns.iter().filter(usable).collect();
        known.sort_by_key(|(_, useful)| std::cmp::Reverse(**useful));
        known.truncate(COLUMNS_PER_ROW * rows + 20);
        let mut active: Vec<Column> = known.into_iter().map(|(column, _)| column.clone()).collect();
        if self.columns.len() > MAX_KEPT {
            self.columns = active.iter().map(|column| (column.clone(), self.work)).collect();
        }
        let mut best: Option<Relaxation> = None;
        loop {
            self.work += (rows + 10) * (active.len() + 10);
            let Some(dual) = lp.dual(&active.iter().collect::<Vec<_>>()) else {
                return best;
            };
            let prices = exact_prices(model, &dual, &lp.volume);
            let Some(appraisal) = prices.appraise(model, rest, NODES, self.stop) else {
                return best;
            };
            let before = active.len();
            let reached =
                enough.is_some_and(|enough| dual.value >= share(enough, &lp.volume) - 1e-12);
            if !reached {
                self.add_columns(rest, &dual, &prices, &appraisal, &mut active);
            }
            let bound = prices.bound(&appraisal);
            if best.as_ref().is_none_or(|best| bound <= best.bound) {
                best =
                    Some(Relaxation { bound, proof: (prices, appraisal), uses: BTreeMap::new() });
            }
            if best.as_ref()?.bound <= *cutoff {
                return best;
            }
            if active.len() == before {
                break;
            }
        }
        let mut best = best?;
        let uses = lp.primal(&active.iter().collect::<Vec<_>>()).unwrap_or_default();
        best.uses = active.into_iter().zip(uses).filter(|(_, used)| !used.is_zero()).collect();
        self.columns.extend(best.uses.keys().map(|column| (column.clone(), self.work + 1)));
        Some(best)
    }

    /// Adds each group's best load if it gains more than the LP allows. Then it does the same with
    /// the packets that this leaves, since loads that fit together speed up convergence.
    fn add_columns(
        &mut self,
        rest: &Rest,
        dual: &Dual,
        prices: &Prices,
        appraisal: &Appraisal,
        active: &mut Vec<Column>,
    ) {
        let model = self.model;
        for (g, (group, best)) in model.groups.iter().zip(&appraisal.packings).enumerate() {
            let (mut column, mut gain) = ((g, best.load.clone()), best.gain.clone());
            let mut left = None;
            while share(&gain, &(&group.room * &prices.scale)) > dual.gains[g] + 1e-9
                && !column.1.is_empty()
                && !(self.stop)()
            {
                column.1.sort_unstable();
                if !active.contains(&column) {
                    self.columns.insert(column.clone(), self.work);
                    active.push(column.clone());
                }
                let left = left.get_or_insert_with(|| rest.clone());
                left.take(model, &column, &left.most_times(model, &column));
                if left.blocks[g].is_zero() {
                    break;
                }
                let mut stock = Stock::new(model);
                stock.admit(model, left, group.inside.start);
                let sizes = stock.fitting(model, &group.room);
                let items = stock.items(model, left, group, sizes, |lot| prices.gain(model, lot));
                knapsack::Packing { load: column.1, gain, .. } = knapsack::pack(items, NODES / 10);
            }
        }
    }
}

/// The LP's prices as the simple fractions that they are near, or else rounded.
fn exact_prices(model: &Model, dual: &Dual, volume: &Integer) -> Prices {
    let exact = |share: f64| Rational::try_from(share).unwrap_or_default();
    let lots = dual.prices.iter().enumerate().map(|(lot, share)| (*share, model.weight(lot)));
    let shares = lots.chain(dual.bonuses.iter().copied().zip(&model.weights));
    let most_bits = PRICE_BITS.max(volume.bit_len());
    let mut scale = Integer::ONE;
    let snap = |(share, weight): (f64, &Integer)| {
        let value = Rational::simplest_in(exact(share - 1e-11), exact(share + 1e-11)) * weight;
        scale = number::widen(std::mem::take(&mut scale), &value);
        (scale.bit_len() <= most_bits).then_some(value)
    };
    let values = shares.clone().map(snap).collect::<Option<Vec<_>>>().unwrap_or_else(|| {
        scale = Integer::ONE << PRICE_BITS;
        shares.map(|(share, weight)| exact(share) * weight).collect()
    });
    let mut of_lot: Vec<Integer> = values.iter().map(|value| (value * &scale).round()).collect();
    let bonuses = of_lot.split_off(model.lots.len());
    Prices::new(model, scale, of_lot, bonuses)
}
