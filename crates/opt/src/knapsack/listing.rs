//! Lists every load of one block that gains enough, for the methods that need more than the best.

use jamsearch_sim::Integer;

use super::item::{Item, Load};

/// The loads that gain at least `least`, each with what it gains beyond that. `None` if the steps
/// run out.
pub(crate) fn loads_gaining(
    mut items: Vec<Item>,
    least: &Integer,
    steps: &mut usize,
) -> Option<Vec<(Load, Integer)>> {
    items.sort_by(|a, b| a.room.cmp(b.room).then_with(|| b.by_density(a)));
    let mut listing = Listing { load: Load::new(), found: Vec::new(), steps };
    listing.extend(&items, &Integer::ZERO, &-least)?;
    Some(listing.found)
}

struct Listing<'a> {
    load: Load,
    found: Vec<(Load, Integer)>,
    steps: &'a mut usize,
}

impl Listing<'_> {
    /// Adds to a load of volume `used`, which gains `spare` more than it must.
    fn extend(&mut self, items: &[Item], used: &Integer, spare: &Integer) -> Option<()> {
        if *spare >= Integer::ZERO {
            self.found.push((self.load.clone(), spare.clone()));
        }
        let Some(longest) = items.last().map(|item| item.room) else { return Some(()) };
        let free = longest - used;
        for (i, item) in items.iter().enumerate() {
            *self.steps = self.steps.checked_sub(1)?;
            // In the longest room, no later item is denser than this one.
            let at_best = &free * (&item.gain).max(&Integer::ZERO) + spare * item.weight;
            if item.room == longest && at_best < Integer::ZERO {
                break;
            }
            let mut count = ((item.room - used) / item.weight).min(item.most.clone());
            while count > Integer::ZERO {
                *self.steps = self.steps.checked_sub(1)?;
                let later = &items[i + 1..];
                let spare = spare + &item.gain * &count;
                if later.is_empty() && spare < Integer::ZERO && item.gain >= Integer::ZERO {
                    break;
                }
                self.load.push((item.lot, count.clone()));
                self.extend(later, &(used + item.weight * &count), &spare)?;
                self.load.pop();
                count -= Integer::ONE;
            }
        }
        Some(())
    }
}
