//! Budgets and tuned values. None affects soundness, since the exact check decides.

use crate::Effort;

/// How hard the finder works on a list.
pub(crate) struct ListBudget {
    /// The steps for one family. A step is about one product.
    pub(crate) steps: u64,
    /// The steps for one tree, after which the ratio is raised instead.
    pub(crate) tree_steps: u64,
    /// A plan's packets before the repeated one total at most this many times the largest size.
    pub(crate) horizon: u32,
    /// How often the family is built again, for a ratio between the bounds.
    pub(crate) retries: usize,
}

impl ListBudget {
    pub(crate) fn of(effort: Effort) -> Self {
        if effort == Effort::High {
            Self { steps: 600_000_000, tree_steps: 60_000_000, horizon: 100, retries: 8 }
        } else {
            Self { steps: 60_000_000, tree_steps: 10_000_000, horizon: 40, retries: 3 }
        }
    }
}

/// The most sizes on a list. Each nonempty set of them needs a tree.
pub(crate) const MAX_SIZES: usize = 12;
/// The most bits in the largest size, once all are whole, and in the speed, together.
pub(crate) const MAX_BITS: usize = 256;
/// The most rows in a family.
pub(crate) const MAX_ROWS: usize = 2000;
/// The most states in one dynamic programme, and tests in one tree. This bounds the memory.
pub(crate) const MAX_KEPT: usize = 200_000;
/// The prices of a family have at most this denominator.
pub(crate) const MAX_PRICE_DENOMINATOR: u32 = 1 << 16;
/// A tree that is too large raises the ratio by 1/this, and each later one by twice as much again.
pub(crate) const FIRST_SLACK: u32 = 1000;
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
