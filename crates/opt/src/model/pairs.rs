//! Takes out the pairs of packets that fill a block exactly, when all blocks are alike.
//!
//! Some optimal packing sends such a pair together. If one of the two is in a block, the other can
//! change places with the rest of that block, which is no larger. If neither is, they can replace
//! any load. The LP does not know this, and would use half of such a block.

use jamsearch_sim::{Integer, sort};

use crate::model::Model;
use crate::model::packing::{Packing, RepeatedLoad};

/// Returns the pairs' loads, and leaves the model with the other packets and blocks.
pub(crate) fn take_out(model: &mut Model) -> Packing {
    let mut pairs = Packing::default();
    let [group] = &model.groups[..] else { return pairs };
    if !group.inside.is_empty() {
        return pairs;
    }
    let room = group.room.clone();
    let mut lots = Vec::from_iter(0..group.inside.end);
    sort::by_key(&mut lots, |&lot| model.lots[lot].size);
    let mut lots = &lots[..];
    while let (Some(&small), Some(&large)) = (lots.first(), lots.last()) {
        let total = model.weight(small) + model.weight(large);
        if total == room {
            take_pair(model, small, large, &mut pairs);
        }
        let is_small_done = total < room || total == room && model.lots[small].count.is_zero();
        lots = if is_small_done { &lots[1..] } else { &lots[..lots.len() - 1] };
    }
    pairs
}

/// Fills as many blocks as it can with a packet from each lot. The two may be one.
fn take_pair(model: &mut Model, small: usize, large: usize, pairs: &mut Packing) {
    let lots = &mut model.lots;
    let blocks = &mut model.groups[0].count;
    let (load, most) = if small == large {
        (vec![(small, 2.into())], &lots[small].count / 2)
    } else {
        let most = (&lots[small].count).min(&lots[large].count).clone();
        (vec![(small, Integer::ONE), (large, Integer::ONE)], most)
    };
    let times = most.min(blocks.clone());
    *blocks -= &times;
    lots[small].count -= &times;
    lots[large].count -= &times;
    pairs.push(model, RepeatedLoad { group: 0, times, load });
}
