//! Debt on a list of sizes: for each set of full sizes, a tree that leads to a covering plan.

mod format;
mod proof;
mod rows;
mod words;

use jamsearch_sim::Rational;

pub(super) use self::format::KIND;
pub use self::proof::Proof;
use super::Error;
use super::steps::{MAX_LIST_STEPS, Steps};

/// The most sizes. Each nonempty set of them needs a case.
pub const MAX_SIZES: usize = 16;
/// The most rows of prices.
pub const MAX_ROWS: usize = 10_000;
/// The most nodes on a path of a tree, which is as deep as JSON may nest.
pub const MAX_DEPTH: usize = 30;
/// The longest file, in bytes.
pub const MAX_BYTES: usize = 16 << 20;

/// The claim that Debt at `speed` has `ratio`, as a limit, on these sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Debt {
    /// The algorithm's speed. The adversary has speed 1.
    pub speed: Rational,
    /// The upper bound, which is at least 1.
    pub ratio: Rational,
    /// Whole numbers, in increasing order.
    pub sizes: Vec<Rational>,
    /// The rows, each with a price for every size. The row of zeros is understood.
    pub prices: Vec<Vec<Rational>>,
    /// One case for each nonempty set of sizes.
    pub cases: Vec<Case>,
}

/// How Debt chooses its plan when just these sizes are full.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The full sizes, in increasing order.
    pub full: Vec<Rational>,
    /// Positions in [`Debt::prices`]. Each row passes its weight to its first follower here.
    pub rows: Vec<usize>,
    /// The plans.
    pub tree: Tree,
}

/// Debt descends along first failed tests, and runs the first plan that fails none.
///
/// A *test* is a vector with a bound on the loss for each of the case's rows. It *fails* if its
/// weighted sum is positive: (7/6, −5/6) fails for the weights (a, b) if 7a > 5b.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    /// A plan to try.
    Node {
        /// Its packets, of which the last repeats forever.
        plan: Vec<Rational>,
        /// A child for each test: one for each packet, and one for the repeats.
        next: Vec<Tree>,
    },
    /// A Farkas certificate that no weights fail all tests on the path: a multiplier for each,
    /// from the root down.
    Leaf(Vec<Rational>),
}

impl Debt {
    /// Proves the claim.
    ///
    /// # Errors
    /// If the certificate is not valid, or past one of the limits of this module.
    pub fn check(&self) -> Result<Proof, Error> {
        self.check_until(&|| false)
    }

    /// As [`Debt::check`], but it ends soon after `should_stop` says so.
    #[doc(hidden)]
    pub fn check_until(&self, should_stop: &dyn Fn() -> bool) -> Result<Proof, Error> {
        proof::prove(self, &mut Steps::new(MAX_LIST_STEPS, should_stop))
    }

    /// The positions of sizes that are all on the list.
    fn positions(&self, sizes: &[Rational]) -> Option<Vec<usize>> {
        sizes.iter().map(|size| self.sizes.binary_search(size).ok()).collect()
    }
}

/// Sizes or prices, as in "2, 5".
pub(super) fn listed(numbers: &[Rational]) -> String {
    numbers.iter().map(jamsearch_sim::number::plain).collect::<Vec<_>>().join(", ")
}
