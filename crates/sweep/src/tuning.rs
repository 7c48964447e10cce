//! The crate's limits, budgets and tuned values.

// What is accepted.

/// The most points in a sweep, and so the most values in any list.
pub(crate) const MAX_POINTS: usize = 10_000;
/// The most digits above or below the line of a number that is searched with. Up to here a search
/// takes about as long as with short numbers; with several hundred it takes tens of seconds.
pub(crate) const MAX_DIGITS: usize = 100;

// Searching a point.

/// With coins, Debt's bound is seldom met. So on a longer list, where it takes seconds, only `prove` seeks it.
pub(crate) const MAX_SIZES_FOR_DEBT_WITH_COINS: usize = 4;
/// The gap between the speeds that a threshold tries, unless another is given.
pub const THRESHOLD_STEP: &str = "0.002";
/// The highest speed that a threshold tries, unless another is given.
pub const MAX_SPEED: &str = "8";

// Fitting formulas.

/// Bisection ends at a gap of one part in this many, and searches multiples of that.
pub(crate) const FINENESS: u32 = 2_000;
/// A formula is given only if it holds at this many speeds that the sweep did not list.
pub(crate) const CONFIRMATIONS: usize = 2;
/// Further searches for each listed speed, and in all: they may not cost much more than the sweep.
pub(crate) const SEARCHES_PER_SPEED: usize = 3;
pub(crate) const MAX_SEARCHES: usize = 96;
/// A curve of fewer speeds shows no shape to follow.
pub(crate) const MIN_SPEEDS: usize = 4;
/// Where nothing fits, gaps are halved down to one part in this many, this many at a time.
pub(crate) const EXPLORED_FINENESS: u32 = 20;
pub(crate) const EXPLORED_AT_ONCE: usize = 2;
/// Jumps are often at speeds such as 5/4 or 7/3, so denominators up to this one are tried first.
pub(crate) const SIMPLE_DENOMINATOR: u8 = 4;
/// A formula is simple if its two degrees sum to at most this, and no coefficient is larger than this.
pub(crate) const MAX_DEGREES: usize = 4;
pub(crate) const MAX_COEFFICIENT: i32 = 100_000;
/// A formula must pass through this many points beyond those that determine it.
pub(crate) const SPARE_POINTS: usize = 2;
