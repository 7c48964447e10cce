//! The budgets and tuned values of the search on a list. A step is about one visit to an edge.

// Both sides.

/// Each attack, and the finer proof, may take one part in this many of the first proof's steps.
pub(super) const SHARE_OF_OTHER_PARTS: u64 = 5;
/// Up to this many sizes, the widest attack tries every set of them as leads.
pub(super) const MOST_SIZES_FOR_ALL_LEADS: usize = 7;
/// The widest attack's blocks hold up to this many of the largest size.
pub(super) const WIDEST_BLOCK: i64 = 32;
/// A list that is too large for an attack has its sub-lists of up to this many sizes attacked.
pub(super) const MOST_SIZES_OF_SUBLIST: usize = 4;
/// The most of those sub-lists.
pub(super) const MOST_SUBLISTS: usize = 300;
/// The steps for each of them, and for all together.
pub(super) const STEPS_PER_SUBLIST: u64 = 1_000_000;
pub(super) const STEPS_FOR_SUBLISTS: u64 = 20_000_000;
/// The most blocks that are named as the cause of an upper bound.
pub(super) const MOST_BINDING_BLOCKS: usize = 3;

// Prices.

/// Short blocks are tried first: up to this many of the largest size, times the speed.
pub(super) const SHORT_BLOCK: i64 = 2;
/// An entry of a linear programme costs about as much as this many steps on a graph.
pub(super) const STEPS_PER_ENTRY: usize = 100;
/// And comparing two rows of prices this many.
pub(super) const STEPS_PER_COMPARISON: usize = 6;
/// More than this many rows of prices, or cuts, for each set of full sizes are taken for a sequence
/// that tends to a limit and never ends.
pub(super) const MOST_PER_SET: usize = 6;
/// The ratio is then raised by one part in this many, and by four times as much each further time.
pub(super) const FIRST_NUDGE: u32 = 1000;
/// A cycle must have something to spare, so its row asks for one part in this many more.
pub(super) const CYCLE_MARGIN: u32 = 1000;

// Cycles of blocks.

/// Against a policy that idles in mid-block, the block goes on for this many leads.
pub(super) const IDLE_LEADS: u64 = 1 << 30;
/// The most ways to make the policy idle among which an attack chooses.
pub(super) const MOST_WAYS_TO_IDLING: usize = 32;
/// A cycle is also tried without each set of the sizes that it sends, for up to this many of them.
pub(super) const MOST_DROPPED_SIZES: usize = 4;
/// The steps in which an attack gathers the releases of its cycles.
pub(super) const STEPS_TO_GATHER: u64 = 10_000_000;
/// The most runs in a cycle. A longer one is slow to replay, and too long to read.
pub(super) const MOST_RUNS: usize = 20_000;
