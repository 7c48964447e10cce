//! What every method for the knapsack takes and returns.

use std::cmp::Ordering;

use jamsearch_sim::Integer;

/// What one block sends: lots with counts. A lot stands for the earlier ones of its size too.
pub(crate) type Load = Vec<(usize, Integer)>;

/// The packets of one lot that a block may send, and the room from their release to the fault.
#[derive(Clone)]
pub(crate) struct Item<'a> {
    pub(crate) lot: usize,
    pub(crate) weight: &'a Integer,
    pub(crate) gain: Integer,
    /// How many may be taken.
    pub(crate) most: Integer,
    pub(crate) room: &'a Integer,
}

impl Item<'_> {
    pub(crate) fn by_density(&self, other: &Self) -> Ordering {
        (&self.gain * other.weight).cmp(&(&other.gain * self.weight))
    }
}

#[derive(Default)]
pub(crate) struct BestLoad {
    pub(crate) load: Load,
    pub(crate) gain: Integer,
    /// No load gains more. It equals `gain` unless the steps ran out.
    pub(crate) bound: Integer,
    /// What it took to find, in multiplications of floats that take as long.
    pub(crate) work: usize,
}
