//! Budgets and tuned values. None affects soundness, since the exact check decides.

use crate::Effort;
use crate::list::Rule;

/// The steps for one family on a list with so many sets of sizes. A step is about one product, and
/// 30 million take about a second. The lazy family seldom wins once it has many rows.
pub(crate) fn family_steps(rule: Rule, sets: usize, effort: Effort) -> u64 {
    let steps = match rule {
        Rule::Thresholds => (600_000 * sets as u64).clamp(100_000_000, 150_000_000),
        Rule::Knapsacks => (1_000_000 * sets as u64).clamp(10_000_000, 60_000_000),
        Rule::Lazy => (400_000 * sets as u64).clamp(6_000_000, 25_000_000),
    };
    steps * multiple(effort)
}

/// The steps for each try at a tree. After the last, the ratio is raised before each further one.
pub(crate) const TREE_STEPS: [u64; 4] = [2_000_000, 2_000_000, 6_000_000, 6_000_000];

pub(crate) fn tree_steps(tries: usize, effort: Effort) -> u64 {
    TREE_STEPS[tries.min(TREE_STEPS.len() - 1)] * multiple(effort)
}

fn multiple(effort: Effort) -> u64 {
    if effort == Effort::High { 10 } else { 1 }
}

/// A plan's packets before the repeated one total at most this many times the largest size.
pub(crate) fn horizon(effort: Effort) -> u32 {
    if effort == Effort::High { 100 } else { 40 }
}

/// The most sizes on a list. Each nonempty set of them needs a tree.
pub(crate) const MAX_SIZES: usize = 10;
/// The most bits in the largest size, once all are whole, and in the speed, together.
pub(crate) const MAX_BITS: usize = 256;
/// The most rows in a family.
pub(crate) const MAX_ROWS: usize = 2000;
/// The most states in one dynamic programme, and tests in one tree. This bounds the memory.
pub(crate) const MAX_KEPT: usize = 200_000;
/// The most tests on a path while a tree grows. Many drop out of the finished tree.
pub(crate) const MAX_PATH: usize = 60;
/// A tree may take about this many times its share of the bytes, and the steps, that are left.
pub(crate) const TREE_SHARES: usize = 8;
/// The prices of a family have at most this denominator.
pub(crate) const MAX_PRICE_DENOMINATOR: u32 = 1 << 16;
/// A tree that is too large raises the ratio by 1/this, and each later one by twice as much.
pub(crate) const FIRST_SLACK: u32 = 1000;
/// Spread weights each gain at most 1/`SPREAD_PARTS` of the total, in steps of 1/`SPREAD_GRID`.
pub(crate) const SPREAD_PARTS: u8 = 8;
pub(crate) const SPREAD_GRID: u8 = 64;
/// Plans are also sought for these quarters of r. They pass more weights, so the tree stays small.
pub(crate) const QUARTERS_OF_R: [u8; 3] = [3, 2, 0];

/// The numbers of levels in the tables, in turn. Each tells the next where to start.
pub(crate) fn levels(effort: Effort) -> &'static [usize] {
    if effort == Effort::High { &[50, 140, 400, 1000] } else { &[50, 140, 400] }
}

/// The most bundles in one step. At speed 2, twelve lower r by 2% against four.
pub(crate) const COPIES: usize = 12;
/// The range of r that is searched. Above it, simpler algorithms are better at every speed.
pub(crate) const LEAST_R: f64 = 1e-5;
pub(crate) const MOST_R: f64 = 2.0;
/// The bisection of r ends when its two ends are within this factor.
pub(crate) const R_PRECISION: f64 = 1.002;
/// No table is sought above this speed. The sweep takes longer, and other algorithms have ratio 1.
pub(crate) const MAX_SPEED: u32 = 100;
/// A bound cⱼ starts at no more than this over r, and no more than `BOUND_GROWTH`·cⱼ₊₁.
pub(crate) const BOUND_TIMES_R: f64 = 1.1;
pub(crate) const BOUND_GROWTH: f64 = 1.05;
/// A bound that fails is multiplied by this, at most `DESCENTS` times, and then bisected.
pub(crate) const DESCENT: f64 = 0.96;
pub(crate) const DESCENTS: usize = 30;
pub(crate) const BISECTIONS: usize = 5;

/// The steps for a run of Debt: on any instance, for each release or series of faults in it, and in
/// a game. A step is about one operation on short fractions, and 10 million take a second or two.
pub(crate) const RUN_STEPS: u64 = 30_000_000;
pub(crate) const RUN_STEPS_PER_EVENT: u64 = 200;
pub(crate) const GAME_STEPS: u64 = 30_000_000;
/// A game ends when the adversary has sent this many times its stock, if the steps last so long.
pub(crate) const TURNOVER: u32 = 10_000;
