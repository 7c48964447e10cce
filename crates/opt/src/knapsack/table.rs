//! Dynamic programming over the room, with each item split into bundles of 1, 2, 4, … packets.
//!
//! Its answer is exact. It is only built if the gain of all items fits in a machine integer.

use jamsearch_sim::Integer;

use super::item::{BestLoad, Item, Load};

pub(super) struct Bundles {
    room: usize,
    bundles: Vec<Bundle>,
}

struct Bundle {
    item: usize,
    count: usize,
    weight: usize,
    gain: i64,
    room: usize,
}

impl Bundles {
    /// `None` unless every sum fits in machine integers.
    pub(super) fn new(items: &[Item]) -> Option<Self> {
        let small = |number: &Integer| u32::try_from(number).ok().map(|number| number as usize);
        let mut bundles = Vec::new();
        let mut total = 0i64;
        for (i, item) in items.iter().enumerate() {
            let room = small(item.room)?;
            let weight = small(item.weight)?;
            let mut left = small(&item.most)?;
            let gain = i64::try_from(&item.gain).ok()?;
            total = total.checked_add(gain.checked_mul(left as i64)?)?;
            let mut count = 1;
            while left > 0 {
                let gain = gain * count as i64;
                bundles.push(Bundle { item: i, count, weight: weight * count, gain, room });
                left -= count;
                count = left.min(2 * count);
            }
        }
        Some(Self { room: bundles.last()?.room, bundles })
    }

    pub(super) fn cells(&self) -> usize {
        self.bundles.len().saturating_mul(self.room + 1)
    }

    pub(super) fn solve(&self, items: &[Item]) -> BestLoad {
        // The most gain at each exact total weight; negative where no load has that weight.
        let mut best = vec![i64::MIN; self.room + 1];
        best[0] = 0;
        let mut improved = vec![false; self.cells()];
        for (bundle, row) in self.bundles.iter().zip(improved.chunks_mut(self.room + 1)) {
            for total in (bundle.weight..=bundle.room).rev() {
                let with = best[total - bundle.weight] + bundle.gain;
                row[total] = with > best[total];
                best[total] = best[total].max(with);
            }
        }
        let mut total = (0..=self.room).max_by_key(|&total| best[total]).unwrap_or_default();
        let gain = Integer::from(best[total]);
        let mut load = Load::new();
        for (bundle, row) in self.bundles.iter().zip(improved.chunks(self.room + 1)).rev() {
            if row[total] {
                total -= bundle.weight;
                match load.last_mut() {
                    Some((lot, count)) if *lot == items[bundle.item].lot => *count += bundle.count,
                    _ => load.push((items[bundle.item].lot, bundle.count.into())),
                }
            }
        }
        BestLoad { load, bound: gain.clone(), gain, work: 0 }
    }
}
