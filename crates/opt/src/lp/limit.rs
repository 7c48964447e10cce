//! What branching splits on: how many packets of some sizes the blocks of some groups send.
//!
//! Such a tally is whole in every packing. It is also a sum over packets, so a price on it only
//! changes what a packet gains, and a block's best load is still a knapsack.

use jamsearch_sim::Integer;

use crate::knapsack::Load;
use crate::model::Model;

/// Groups and sizes, each from the first to the last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tally {
    pub(crate) groups: (usize, usize),
    pub(crate) sizes: (usize, usize),
}

impl Tally {
    /// All packets, in a model that has a group.
    pub(crate) fn everything(model: &Model) -> Self {
        Self { groups: (0, model.groups.len() - 1), sizes: (0, model.weights.len() - 1) }
    }

    pub(crate) fn has_group(&self, group: usize) -> bool {
        self.groups.0 <= group && group <= self.groups.1
    }

    pub(crate) fn has_size(&self, size: usize) -> bool {
        self.sizes.0 <= size && size <= self.sizes.1
    }

    /// What one block of a group adds to it.
    pub(crate) fn count(&self, model: &Model, group: usize, load: &Load) -> Integer {
        let counts = |lot: usize| self.has_group(group) && self.has_size(model.lots[lot].size);
        load.iter().filter(|(lot, _)| counts(*lot)).map(|(_, count)| count).sum()
    }
}

/// `sign` · `tally` ≤ `side`, where `sign` is 1 or −1.
#[derive(Clone)]
pub(crate) struct Limit {
    pub(crate) tally: Tally,
    pub(crate) sign: i8,
    pub(crate) side: Integer,
}

impl Limit {
    /// At most `count`, and more than `count`. Every packing keeps one of the two.
    pub(crate) fn split(tally: Tally, count: Integer) -> [Self; 2] {
        let more = Self { tally, sign: -1, side: -(&count + Integer::ONE) };
        [Self { tally, sign: 1, side: count }, more]
    }
}
