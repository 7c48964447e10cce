//! Which graph is meant. With the policy and its sizes, a scope fixes every node and edge.

/// Which graph of a policy to build.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope {
    /// The full sizes, as a mask. They always stand at their caps.
    pub full: u64,
    /// What the graph is for.
    pub purpose: Purpose,
}

/// A proof's graph holds all that can happen, and an attack's only what the adversary can bring about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Purpose {
    /// An upper bound.
    Proof {
        /// Whether the packets pending at a fault are remembered in the next block.
        across_faults: bool,
    },
    /// A lower bound. Counts are exact, and are remembered across faults.
    Attack {
        /// The most sizes that are pending at once, besides the full ones.
        kinds: usize,
        /// The most of those that have more than one packet pending.
        stocks: usize,
        /// The most work in a block.
        horizon: i64,
    },
}
