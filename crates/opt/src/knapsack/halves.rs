//! Meets in the middle: lists the loads of each half of the items, and pairs them up.
//!
//! It suits a few sizes in a room that is too long for a table.

use super::item::{BestLoad, Item};
use crate::tuning::knapsack::MAX_ITEMS;

/// With counts of 16 bits, sums of such gains fit in 128.
const GAIN_BITS: u32 = 96;

/// Weight, gain and most, small enough that no sum overflows.
type Small = (u64, u128, u64);

pub(super) struct Halves {
    items: Vec<Small>,
    room: u64,
    /// An estimate from above of the loads that are listed.
    pub(super) loads: usize,
}

/// Weight, gain, and the counts as the digits of one number.
type Half = (u64, u128, u128);

/// How many loads of these items fit: at most a box of counts, and about a simplex.
fn estimate(items: &[Small], room: u64) -> f64 {
    let sides = items.iter().map(|(.., most)| *most as f64 + 1.0);
    let reach = items.iter().fold(room as f64, |sum, (weight, ..)| sum + *weight as f64);
    let simplex = items.iter().zip(1..).map(|((w, ..), i)| reach / *w as f64 / f64::from(i));
    f64::min(sides.product(), simplex.product())
}

impl Halves {
    /// `None` if the rooms differ or the numbers are long.
    pub(super) fn new(items: &[Item]) -> Option<Self> {
        let room = items.first()?.room;
        if items.len() > MAX_ITEMS || items.iter().any(|item| item.room != room) {
            return None;
        }
        let small = |item: &Item| {
            let gain = u128::try_from(&item.gain).ok().filter(|gain| *gain < 1 << GAIN_BITS)?;
            let most = u16::try_from(&item.most).ok()?;
            Some((u64::try_from(item.weight).ok()?, gain, most.into()))
        };
        let items: Vec<Small> = items.iter().map(small).collect::<Option<_>>()?;
        let room = u64::try_from(room).ok()?;
        let (first, second) = items.split_at(items.len() / 2);
        for half in [first, second] {
            half.iter()
                .try_fold(1u128, |codes, (.., most)| codes.checked_mul((most + 1).into()))?;
        }
        let loads = (estimate(first, room) + estimate(second, room)) as usize;
        Some(Self { items, room, loads })
    }

    /// In order of weight, without those that a lighter one beats.
    fn list(&self, items: &[Small]) -> Vec<Half> {
        let mut loads: Vec<Half> = vec![(0, 0, 0)];
        for &(weight, gain, most) in items {
            let extend = |&(used, gained, code): &Half| {
                (0..=most.min((self.room - used) / weight)).map(move |count| {
                    let code = code * u128::from(most + 1) + u128::from(count);
                    (used + count * weight, gained + u128::from(count) * gain, code)
                })
            };
            loads = loads.iter().flat_map(extend).collect();
            loads.sort_unstable();
            loads.dedup_by(|heavier, kept| heavier.1 <= kept.1);
        }
        loads
    }

    pub(super) fn solve(&self, items: &[Item]) -> BestLoad {
        let middle = items.len() / 2;
        let first = self.list(&self.items[..middle]);
        let second = self.list(&self.items[middle..]);
        let pair = |load: &Half| {
            let other = second[second.partition_point(|other| other.0 <= self.room - load.0) - 1];
            (load.1 + other.1, load.0, [load.2, other.2])
        };
        let (gain, _, mut codes) = first.iter().map(pair).max().unwrap_or_default();
        let mut load = Vec::new();
        for (i, (.., most)) in self.items.iter().enumerate().rev() {
            let code = &mut codes[usize::from(i >= middle)];
            let base = u128::from(most + 1);
            if *code % base > 0 {
                load.push((items[i].lot, (*code % base).into()));
            }
            *code /= base;
        }
        BestLoad { load, gain: gain.into(), bound: gain.into(), work: 0 }
    }
}
