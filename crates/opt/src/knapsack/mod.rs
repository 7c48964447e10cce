//! The best load of one block: a bounded knapsack whose rooms nest.
//!
//! Items are taken in order of room, latest release first. A load then fits exactly when its
//! running total stays within the room of each item that it takes.

mod depth_first;
mod fees;
mod halves;
mod item;
mod listing;
mod table;

use jamsearch_sim::{Integer, sort};

pub(crate) use self::fees::{Fee, pack_with_fees};
use self::halves::Halves;
pub(crate) use self::item::{BestLoad, Item, Load};
pub(crate) use self::listing::loads_gaining;
use self::table::Bundles;
use crate::tuning::knapsack::{CELLS_PER_STEP, LOADS_PER_STEP, STEPS_PER_ITEM, WORK_PER_STEP};

/// The best load that about `steps` steps find. Among equals it leans to large packets.
pub(crate) fn pack(mut items: Vec<Item>, steps: usize) -> BestLoad {
    items.retain(|item| item.gain > Integer::ZERO);
    sort::by(&mut items, |a, b| {
        a.room.cmp(b.room).then_with(|| b.by_density(a)).then_with(|| b.weight.cmp(a.weight))
    });
    let bundles = Bundles::new(&items).filter(|bundles| bundles.cells() / CELLS_PER_STEP <= steps);
    let table_steps = bundles.as_ref().map(|bundles| bundles.cells() / CELLS_PER_STEP);
    let halves = Halves::new(&items)
        .filter(|halves| halves.loads / LOADS_PER_STEP <= table_steps.unwrap_or(steps));
    let exact_steps = halves.as_ref().map(|halves| halves.loads / LOADS_PER_STEP).or(table_steps);

    // The search often ends at once, so it gets a share of what the cheaper exact method takes.
    let allowed = exact_steps.map_or(steps, |exact| exact / 2);
    let mut left = allowed;
    let mut best_load = depth_first::search(&items, &mut left);
    let mut spent = STEPS_PER_ITEM * (items.len() + 1) + allowed.saturating_sub(left);
    if best_load.gain < best_load.bound {
        spent += exact_steps.unwrap_or(0);
        if let Some(halves) = halves {
            best_load = halves.solve(&items);
        } else if let Some(bundles) = bundles {
            best_load = bundles.solve(&items);
        }
    }
    BestLoad { work: spent * WORK_PER_STEP, ..best_load }
}
