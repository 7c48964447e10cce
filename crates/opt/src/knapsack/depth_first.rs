//! Depth-first search over the items, for numbers of any length. It skips a load only if a bound
//! shows that it gains no more than the best so far.

use std::collections::BinaryHeap;

use dashu_base::Gcd;
use jamsearch_sim::{Integer, sort};

use super::item::{BestLoad, Item};
use crate::tuning::knapsack::COPIES_PER_STEP;

/// The most gain if packets could be cut: each room in turn sheds its least dense excess.
fn fluid_bound(items: &[Item]) -> Integer {
    let mut order: Vec<usize> = (0..items.len()).collect();
    sort::by(&mut order, |&a, &b| items[b].by_density(&items[a]));
    let mut rank = vec![0; items.len()];
    for (place, &i) in order.iter().enumerate() {
        rank[i] = place;
    }
    let mut kept = BinaryHeap::new();
    let mut total = Integer::ZERO;
    for (item, rank) in items.iter().zip(rank) {
        total += item.weight * &item.most;
        kept.push((rank, item.weight * &item.most));
        while total > *item.room
            && let Some((rank, volume)) = kept.pop()
        {
            let shed = (&total - item.room).min(volume.clone());
            total -= &shed;
            if shed < volume {
                kept.push((rank, volume - shed));
            }
        }
    }
    let gain = |(rank, volume): (usize, Integer)| {
        let Item { gain, weight, .. } = &items[order[rank]];
        (volume * gain + *weight - Integer::ONE) / *weight
    };
    kept.into_iter().map(gain).sum()
}

/// What the items from one position on have in common.
struct Tail<'a> {
    densest: &'a Item<'a>,
    gain: Integer,
    divisor: Integer,
    lightest: &'a Integer,
    heaviest: &'a Integer,
}

impl Tail<'_> {
    /// Whether these items might gain more than `missing` in a room that is `free`.
    #[inline]
    fn may_gain_over(&self, missing: Integer, free: Integer) -> bool {
        if free < *self.lightest || self.gain <= missing {
            return false;
        }
        let usable = &free - &free % &self.divisor;
        usable * &self.densest.gain >= (missing + Integer::ONE) * self.densest.weight
    }
}

fn tails<'a>(items: &'a [Item]) -> Vec<Tail<'a>> {
    let mut tails: Vec<Tail> = Vec::with_capacity(items.len());
    for item in items.iter().rev() {
        let gain = &item.gain * &item.most;
        let weight = item.weight;
        tails.push(match tails.last() {
            None => Tail {
                densest: item,
                gain,
                divisor: weight.clone(),
                lightest: weight,
                heaviest: weight,
            },
            Some(tail) => Tail {
                densest: if item.by_density(tail.densest).is_ge() { item } else { tail.densest },
                gain: gain + &tail.gain,
                divisor: (&tail.divisor).gcd(weight).into(),
                lightest: weight.min(tail.lightest),
                heaviest: weight.max(tail.heaviest),
            },
        });
    }
    tails.reverse();
    tails
}

/// Takes each item as often as it fits, and then less often. The first load costs no steps.
pub(super) fn search(items: &[Item], steps: &mut usize) -> BestLoad {
    let Some(room) = items.last().map(|item| item.room) else {
        return BestLoad::default();
    };
    let tails = tails(items);
    let mut best = BestLoad { bound: fluid_bound(items), ..BestLoad::default() };
    // Each item taken, with its count and the least count that is worth trying.
    let mut taken: Vec<(usize, Integer, Integer)> = Vec::new();
    let mut used = Integer::ZERO;
    let mut gain = Integer::ZERO;
    let mut next = 0;
    *steps += items.len();
    loop {
        while let Some(tail) = tails.get(next) {
            if !tail.may_gain_over(&best.gain - &gain, room - &used) {
                break;
            }
            let item = &items[next];
            let count = ((item.room - &used) / item.weight).min(item.most.clone());
            if count > Integer::ZERO {
                used += item.weight * &count;
                gain += &item.gain * &count;
                // Among `weight` later packets, some add up to a multiple of it, and this item can
                // replace them. So it need never fall short by more than the heaviest weight.
                let leads = item.room == room;
                let least = if leads { &count - tail.heaviest } else { Integer::ZERO };
                taken.push((next, count, least));
            }
            next += 1;
            *steps = steps.saturating_sub(1);
        }
        if gain > best.gain {
            best.gain = gain.clone();
            best.load = taken.iter().map(|(i, count, _)| (items[*i].lot, count.clone())).collect();
            *steps = steps.saturating_sub(taken.len() / COPIES_PER_STEP);
        }
        if *steps == 0 || best.gain == best.bound {
            return best;
        }
        *steps -= 1;
        // Backs up to the last item that is worth taking once less.
        loop {
            let Some((i, count, least)) = taken.pop() else {
                best.bound = best.gain.clone();
                return best;
            };
            let exhausted = count <= least || i + 1 == items.len();
            let dropped = if exhausted { count.clone() } else { Integer::ONE };
            used -= items[i].weight * &dropped;
            gain -= &items[i].gain * &dropped;
            if count > dropped {
                taken.push((i, count - dropped, least));
            }
            if !exhausted {
                next = i + 1;
                break;
            }
        }
    }
}
