//! Upper bounds for the best deterministic algorithm: the algorithm Debt, and the finders of its
//! certificates.
//!
//! Every certificate that is returned has passed the exact check. Its ratio is a limit, and Debt must
//! know the sizes in advance.
//!
//! ```
//! use jamsearch_debt::{Effort, on_list};
//! use jamsearch_sim::{Rational, number::ratio};
//!
//! let sizes = [2, 5].map(Rational::from);
//! let found = on_list(&sizes, &ratio(3, 2), &Rational::ONE, Effort::Normal, &());
//! assert_eq!(found.certificate?.ratio, ratio(17, 12));
//! # Ok::<(), String>(())
//! ```
//!
//! [`jamsearch_check::debt`] defines *row*, *full*, *follower*, *worth*, *loss*, *test* and *level*.
//! A *family* is a set of rows that holds the top row, and a follower of each row for each set of
//! full sizes. Throughout, r is the ratio less 1.
//!
//! | module | job |
//! | --- | --- |
//! | `list::family` | builds a family |
//! | `list::tree` | branch and bound over the weights, for one set of full sizes |
//! | `list::game` | its linear programme: the weights that fail some tests worst |
//! | `list::planner` | its dynamic programme: a plan that covers given weights |
//! | `table` | bisects for the best table on all sizes |
//! | `run` | runs Debt from a certificate, on an instance or in a game |
//! | `tuning` | budgets and tuned values |

mod list;
mod run;
mod table;
mod tuning;

pub use jamsearch_search::{Effort, Observer};

pub use self::list::{first_on_list, on_list};
pub use self::run::{Algorithm, Error, Summary};
pub use self::table::on_all_sizes;

/// The result of a finder. It does not depend on the number of threads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found<C> {
    /// The best certificate that has passed its check, or else why there is none.
    pub certificate: Result<C, String>,
    /// Whether the finder ran to its end, rather than being stopped.
    pub converged: bool,
}

impl<C> Found<C> {
    fn none(reason: impl Into<String>) -> Self {
        Self { certificate: Err(reason.into()), converged: true }
    }

    fn stopped(best: Option<C>) -> Self {
        let reason = "the search was stopped before it had a certificate for Debt";
        Self { certificate: best.ok_or_else(|| reason.into()), converged: false }
    }
}
