//! The limits on memory, and what each kind of work counts as. A step is about one visit to an edge.

/// The highest cap on a count.
pub const MAX_CAP: u32 = 1 << 19;
/// The most terms in a policy's cases, which take a fraction of a second to make whole.
pub(super) const MAX_TERMS: usize = 50_000;
/// The most states, which take about 200 MB.
pub(super) const MAX_STATES: usize = 1 << 21;
/// The most readings that are kept for reuse.
pub(super) const MAX_READINGS: usize = 1 << 18;
/// The most edges in a graph. With its nodes and labels, that takes up to about 500 MB.
pub(super) const MAX_EDGES: usize = 12_000_000;
/// The most paths in one pass over blocks, which keeps its memory near that of the largest graph.
pub(super) const MAX_LABELS: usize = 24_000_000;

/// Asking the rules what they may pick.
pub(super) const STEPS_PER_QUESTION: usize = 4;
/// Those steps cover this many cases and conditions for each size. Each further one is a step.
pub(super) const PAID_PER_SIZE: usize = 4;
/// Working out a reading that is not kept, or a step for each of its expressions if that is more.
pub(super) const STEPS_PER_READING: usize = 64;
/// Listing a state, which becomes a node of every graph.
pub(super) const STEPS_PER_STATE: usize = 130;
/// Finding the nodes of a new edge.
pub(super) const STEPS_TO_ADD_EDGE: usize = 8;
/// Extending a path by an edge.
pub(super) const STEPS_TO_TRY_EDGE: usize = 2;
/// Adding a load to the knapsack.
pub(super) const STEPS_PER_LOAD: usize = 40;
/// Looking for a row's followers.
pub(super) const STEPS_PER_ROW: usize = 16;
/// Testing a row, on however small a graph.
pub(super) const STEPS_PER_TEST: usize = 500;

/// The caller is asked whether to stop once in this many steps, which take about a millisecond.
pub(super) const STEPS_BETWEEN_ASKING: u64 = 1 << 16;
/// And once in this many divisions of a node's slack, which take a few milliseconds.
pub(super) const NODES_BETWEEN_ASKING: usize = 1 << 14;
