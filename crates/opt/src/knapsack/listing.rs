//! Lists every load of one block that gains enough, for the methods that need more than the best.

use jamsearch_sim::{Integer, sort};

use super::item::{Item, Load};

/// The loads that gain at least `least`, each with what it gains beyond that. `None` if `spend`,
/// which is called once for each step, returns that.
pub(crate) fn loads_gaining(
    mut items: Vec<Item>,
    least: &Integer,
    mut spend: impl FnMut() -> Option<()>,
) -> Option<Vec<(Load, Integer)>> {
    sort::by(&mut items, |a, b| a.room.cmp(b.room).then_with(|| b.by_density(a)));
    // The load: its items with their counts, its volume, and its gain less `least`.
    let mut taken: Vec<(usize, Integer)> = Vec::new();
    let mut used = Integer::ZERO;
    let mut spare = -least;
    let mut found = Vec::new();
    if spare >= Integer::ZERO {
        found.push((Load::new(), spare.clone()));
    }
    let mut next = 0;
    loop {
        spend()?;
        // Either the next item is taken as often as it fits, or the last one once less.
        let (i, count) = if may_help(&items[next..], &used, &spare) {
            let item = &items[next];
            (next, ((item.room - &used) / item.weight).min(item.most.clone()))
        } else if let Some((i, count)) = taken.pop() {
            used -= items[i].weight * &count;
            spare -= &items[i].gain * &count;
            (i, count - Integer::ONE)
        } else {
            return Some(found);
        };
        next = i + 1;
        let with = &spare + &items[i].gain * &count;
        let is_hopeless =
            next == items.len() && with < Integer::ZERO && items[i].gain >= Integer::ZERO;
        if count > Integer::ZERO && !is_hopeless {
            used += items[i].weight * &count;
            spare = with;
            taken.push((i, count));
            if spare >= Integer::ZERO {
                let load = taken.iter().map(|(i, count)| (items[*i].lot, count.clone()));
                found.push((load.collect(), spare.clone()));
            }
        }
    }
}

/// Whether any of these items could be added to a load that gains enough in the end.
fn may_help(items: &[Item], used: &Integer, spare: &Integer) -> bool {
    let Some((item, last)) = items.first().zip(items.last()) else { return false };
    // In the longest room, no later item is denser than the first.
    let at_best = (last.room - used) * (&item.gain).max(&Integer::ZERO) + spare * item.weight;
    item.room != last.room || at_best >= Integer::ZERO
}
