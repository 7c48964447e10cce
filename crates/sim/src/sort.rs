//! Stable sorts that share one compiled copy of the standard library's.
//!
//! `slice::sort_by` is compiled afresh for each closure, at about 10 KB a time, and such copies would
//! be an eighth of the optimised code. These sort positions instead, and then move the items.
//! That is slower on a million items, so the sorts of a whole instance call the standard one, as do
//! the crates that are not optimised.
//!
//! `BTreeSet::from` and `BTreeMap::from` compile a sort too, so a set of one or two items starts empty.

use std::cmp::Ordering;

/// As [`slice::sort`].
pub fn increasing<T: Ord>(items: &mut [T]) {
    by(items, T::cmp);
}

/// As [`slice::sort_by`].
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps = sorting_swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
    for (place, other) in swaps.into_iter().enumerate() {
        items.swap(place, other);
    }
}

/// As [`slice::sort_by_key`].
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// For each place in turn, the place to swap it with. There are none if the items are in order.
#[inline(never)]
fn sorting_swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|place| compare(place - 1, place).is_le()) {
        return Vec::new();
    }
    let mut swaps: Vec<usize> = (0..length).collect();
    swaps.sort_by(|a, b| compare(*a, *b));
    for place in 0..length {
        // An item that stood further to the front has been swapped away, perhaps several times.
        while swaps[place] < place {
            swaps[place] = swaps[swaps[place]];
        }
    }
    swaps
}
