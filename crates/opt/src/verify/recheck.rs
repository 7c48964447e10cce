//! Works out a bound from its prices a second time, with none of the solver's code.
//!
//! It trusts the model, and the solver's knapsack for a block that is too long for a plain table.

use jamsearch_sim::{Integer, Scalar};

use crate::Stop;
use crate::lp::limit::Counted;
use crate::model::Model;
use crate::model::packing::Rest;
use crate::prices::{Appraisal, Prices};
use crate::tuning::recheck::MAX_CELLS;

/// What a check found wrong with the solver's answer.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Unsound(pub(crate) String);

/// Packets that a block may send, as long as they and all released later fit in `room`.
struct Supply<'a> {
    room: &'a Integer,
    weight: &'a Integer,
    count: &'a Integer,
    gain: Integer,
    /// A block that sends at least so many of them pays so much.
    fees: Vec<(u8, Integer)>,
}

/// The bound that an appraisal claims, if its prices do prove it. `None` if it is stopped.
pub(crate) fn bound(
    model: &Model,
    rest: &Rest,
    appraisal: &Appraisal,
    stop: Stop,
) -> Result<Option<Integer>, Unsound> {
    let prices = &appraisal.prices;
    check_signs(model, prices)?;
    let packets = prices.of_lot.iter().zip(&rest.packets).map(|(price, count)| price * count);
    let limits = prices.of_limit.iter().zip(&rest.limits).map(|(price, limit)| price * &limit.side);
    let mut total: Integer = packets.chain(limits).sum();

    // For each size, its last lot so far and its packets so far.
    let mut released = vec![(0, Integer::ZERO); model.weights.len()];
    let mut next_lot = 0;
    for (g, group) in model.groups.iter().enumerate().filter(|(g, _)| !rest.blocks[*g].is_zero()) {
        if stop() {
            return Ok(None);
        }
        for lot in next_lot..group.inside.start {
            let (last, count) = &mut released[model.lots[lot].size];
            *last = lot;
            *count += &rest.packets[lot];
        }
        next_lot = group.inside.start;
        let inside = group.inside.clone().rev();
        let inside = inside.map(|lot| (lot, &rest.packets[lot], &model.lots[lot].room));
        let before = released.iter().map(|(lot, count)| (*lot, count, &group.room));
        let supplies: Vec<Supply> = (inside.chain(before))
            .filter(|(lot, count, room)| !count.is_zero() && model.weight(*lot) <= room)
            .map(|(lot, count, room)| {
                let (gain, fees) = gain_and_fees(model, rest, prices, g, lot);
                Supply { room, weight: model.weight(lot), count, gain, fees }
            })
            .filter(|supply| supply.gain > Integer::ZERO || !supply.fees.is_empty())
            .collect();
        let most = most_gain(&supplies).unwrap_or_else(|| appraisal.best_loads[g].bound.clone());
        total += most * &rest.blocks[g];
    }
    let proved = total.over_floor(&prices.scale);
    let claimed = appraisal.bound();
    if proved > claimed {
        return Err(Unsound(format!("its prices give a bound of {proved} units, not {claimed}")));
    }
    Ok(Some(claimed))
}

fn check_signs(model: &Model, Prices { scale, of_lot, of_limit }: &Prices) -> Result<(), Unsound> {
    let rises = |(lot, price): (usize, &Integer)| {
        model.lots[lot].earlier.is_some_and(|earlier| of_lot[earlier] < *price)
    };
    let is_negative = of_lot.iter().chain(of_limit).any(|price| *price < Integer::ZERO);
    if *scale <= Integer::ZERO || is_negative || of_lot.iter().enumerate().any(rises) {
        return Err(Unsound("a price is below 0, or rises with time".into()));
    }
    Ok(())
}

fn gain_and_fees(
    model: &Model,
    rest: &Rest,
    prices: &Prices,
    group: usize,
    lot: usize,
) -> (Integer, Vec<(u8, Integer)>) {
    let mut gain = model.weight(lot) * &prices.scale - &prices.of_lot[lot];
    let mut fees = Vec::new();
    for (limit, price) in rest.limits.iter().zip(&prices.of_limit) {
        if limit.tally.has_group(group) && limit.tally.has_size(model.lots[lot].size) {
            match limit.tally.counted {
                Counted::Packets => gain -= price * limit.sign,
                Counted::BlocksWith(least) => fees.push((least, price * limit.sign)),
            }
        }
    }
    (gain, fees)
}

/// The most gain from supplies in order of room, trying every count of each. `None` if that takes
/// too long.
fn most_gain(supplies: &[Supply]) -> Option<Integer> {
    let small = |number: &Integer| usize::try_from(number).ok().filter(|n| *n <= MAX_CELLS);
    let wide = |number: &Integer| i64::try_from(number).ok().map(i128::from);
    // For each supply: its room, its weight, and the gain of each count from 0 on.
    let mut choices = Vec::new();
    let mut cells = 0;
    for Supply { room, weight, count, gain, fees } in supplies {
        let most = small(&(*room / *weight).min((*count).clone()))?;
        let room = small(room)?;
        cells = Some(cells + most * room).filter(|cells| *cells <= MAX_CELLS)?;
        let gain = wide(gain)?;
        let mut gains: Vec<i128> = (0..=most).map(|count| gain * count as i128).collect();
        for (least, fee) in fees {
            for gain in gains.iter_mut().skip(usize::from(*least)) {
                *gain -= wide(fee)?;
            }
        }
        choices.push((room, small(weight)?, gains));
    }
    // The most gain within each total.
    let mut within = vec![0];
    for (room, weight, gains) in choices {
        within.resize(room + 1, within[within.len() - 1]);
        let without = within.clone();
        for (count, gain) in gains.iter().enumerate().skip(1) {
            for (best, rest) in within[count * weight..].iter_mut().zip(&without) {
                *best = (*best).max(rest + gain);
            }
        }
    }
    within.pop().map(Integer::from)
}
