//! The knapsack in which a load pays a fee for holding at least some number of one item.
//!
//! The fees cut each item's counts into ranges: with fees from 1 and from 3 on, into 0, 1 to 2, and 3
//! or more. With one range chosen for each item the fees are fixed, and a plain knapsack is left.

use jamsearch_sim::Integer;

use super::item::{BestLoad, Item};
use super::pack;

/// A load with at least `least` packets of a lot gains `amount` less. That may be below 0.
pub(crate) struct Fee {
    pub(crate) lot: usize,
    pub(crate) least: Integer,
    pub(crate) amount: Integer,
}

/// For each item, the least and the most that is taken.
type Case = Vec<(Integer, Integer)>;

/// As [`pack`], with `steps` for each choice of ranges. If there are fees, all items have one room.
pub(crate) fn pack_with_fees(items: Vec<Item>, fees: &[Fee], steps: usize) -> BestLoad {
    if fees.is_empty() || items.is_empty() {
        return pack(items, steps);
    }
    let mut best = BestLoad::default();
    for case in cases(&items, fees) {
        let Some(found) = pack_within(&items, &case, steps) else { continue };
        let is_due = |fee: &&Fee| {
            items
                .iter()
                .zip(&case)
                .any(|(item, (least, _))| item.lot == fee.lot && *least >= fee.least)
        };
        let due: Integer = fees.iter().filter(is_due).map(|fee| &fee.amount).sum();
        best.work += found.work;
        best.bound = best.bound.max(found.bound - &due);
        let gain = found.gain - due;
        if gain > best.gain {
            best.gain = gain;
            best.load = found.load;
        }
    }
    best
}

fn cases(items: &[Item], fees: &[Fee]) -> Vec<Case> {
    let mut cases: Vec<Case> =
        vec![items.iter().map(|item| (Integer::ZERO, item.most.clone())).collect()];
    for fee in fees {
        let Some(i) = items.iter().position(|item| item.lot == fee.lot) else { continue };
        let mut paying = Vec::new();
        for case in cases.iter_mut().filter(|case| case[i].0 < fee.least && fee.least <= case[i].1)
        {
            let mut upper_part = case.clone();
            upper_part[i].0 = fee.least.clone();
            paying.push(upper_part);
            case[i].1 = &fee.least - Integer::ONE;
        }
        cases.extend(paying);
    }
    cases
}

/// The best load within the ranges, before fees. `None` if their least counts do not fit.
fn pack_within(items: &[Item], case: &Case, steps: usize) -> Option<BestLoad> {
    let forced = || items.iter().zip(case).filter(|(_, (least, _))| !least.is_zero());
    let room =
        items[0].room - forced().map(|(item, (least, _))| item.weight * least).sum::<Integer>();
    if room < Integer::ZERO {
        return None;
    }
    let free = items.iter().zip(case).map(|(item, (least, most))| Item {
        most: (most - least).min(&room / item.weight),
        room: &room,
        ..item.clone()
    });
    let mut found = pack(free.filter(|item| !item.most.is_zero()).collect(), steps);
    for (item, (least, _)) in forced() {
        found.gain += &item.gain * least;
        found.bound += &item.gain * least;
        match found.load.iter_mut().find(|(lot, _)| *lot == item.lot) {
            Some((_, count)) => *count += least,
            None => found.load.push((item.lot, least.clone())),
        }
    }
    Some(found)
}
