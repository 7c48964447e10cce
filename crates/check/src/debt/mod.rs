//! Upper bounds for the best deterministic algorithm, through the max-weight algorithm Debt.
//!
//! | word | meaning |
//! | --- | --- |
//! | row V | a price 0 ≤ V(y) ≤ y for each size y; the *top row* is V(y) = y |
//! | load | a multiset of sizes; K_V(T) is the highest price of a load of total size at most T |
//! | full | said of a size of which so much is pending that it cannot run out within a round |
//! | follower | of V, for the full sizes S: a row that equals V on S and is at most V elsewhere |
//! | worth | Σ (V(z) + r·z) over the packets z that a plan has completed, where r = ratio − 1 |
//! | loss | K_V(T) less the plan's worth at time T |
//! | covers | a plan covers weights on the rows if its weighted loss is never positive |
//!
//! For example, take sizes 2 and 5, speed 3/2, r = 5/12 and the row (0, 5). By time 5 the plan
//! 2, 2, … completes three packets, which are worth 5/2. Since K(5) = 5, the loss is 5/2.
//!
//! Each row's losses add up to its debt, and Debt always runs a plan that covers the debts. A
//! certificate shows that there is one for all weights: [`Debt`] on a list of sizes, and [`DebtAll`]
//! on all sizes. `docs/results/best-algorithm.md` has the proofs that the ratio follows.

mod all;
mod kinds;
mod knapsack;
mod list;
mod steps;

pub use self::all::{DebtAll, MAX_COPIES, MAX_LEVELS, Table};
pub use self::list::{Case, Debt, MAX_BYTES, MAX_DEPTH, MAX_ROWS, MAX_SIZES, Proof, Tree};
pub use self::steps::{MAX_LIST_STEPS, MAX_TABLE_STEPS};
#[doc(hidden)]
pub use self::{knapsack::Knapsack, steps::Steps};

/// What every report of Debt's ratio must say.
pub const CAVEAT: &str =
    "as a limit: Debt is competitive for every ratio above it, and must know the sizes in advance";

/// Why a certificate for Debt was not proved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is not valid. The text names the defect.
    #[error("{0}")]
    Rejected(String),
    /// There is no verdict. The text names the limit that was reached.
    #[error("{0}")]
    TooLarge(String),
    /// There is no verdict, since the caller asked to stop.
    #[error("the check was stopped")]
    Stopped,
}

/// Rejects the certificate, with a reason written as for `format!`.
macro_rules! reject {
    ($($reason:tt)*) => {
        return Err($crate::debt::Error::Rejected(format!($($reason)*)))
    };
}
use reject;

fn strings(numbers: &[jamsearch_sim::Rational]) -> serde_json::Value {
    numbers.iter().map(ToString::to_string).collect()
}
