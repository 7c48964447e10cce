//! What branching splits on. A **tally** is a count that is whole in every packing, and a **limit**
//! bounds one from above or below.
//!
//! Most tallies count the packets of some sizes that some groups send. A price on those only changes
//! what a packet gains. They cannot see how equal blocks share their packets: the LP may send 3
//! packets of 48 as 1.5 blocks of 48 + 48. So a tally may also count the blocks of one group that
//! hold at least k packets of one size, here 1.5 for k = 2.

use jamsearch_sim::Integer;

use crate::knapsack::Load;
use crate::model::Model;

/// Groups and sizes, each from the first to the last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tally {
    pub(crate) groups: (usize, usize),
    pub(crate) sizes: (usize, usize),
    pub(crate) counted: Counted,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Counted {
    Packets,
    /// The blocks that hold at least this many packets, which is 1 or more. Only for one size, and
    /// one group with no release inside.
    BlocksWith(u8),
}

impl Tally {
    /// All packets, in a model that has a group.
    pub(crate) fn everything(model: &Model) -> Self {
        Self {
            groups: (0, model.groups.len() - 1),
            sizes: (0, model.weights.len() - 1),
            counted: Counted::Packets,
        }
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
        let packets = load.iter().filter(|(lot, _)| counts(*lot)).map(|(_, count)| count).sum();
        match self.counted {
            Counted::Packets => packets,
            Counted::BlocksWith(least) => u8::from(packets >= Integer::from(least)).into(),
        }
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
