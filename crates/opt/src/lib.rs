//! The offline optimum of one instance: the most that any schedule at speed 1 completes.
//!
//! The problem is NP-hard, so the answer is an interval: a checked schedule and a proved bound.
//!
//! ```
//! use jamsearch_sim::{Instance, input::Source};
//!
//! let text = r#"{"releases": [{"time": 0, "size": 2, "count": 3}, {"time": 1, "size": 3}],
//!                "faults": [4, 9]}"#;
//! let instance = Instance::read(&Source::new("example", text))?;
//! let optimum = jamsearch_opt::solve(&instance, &|| false)?;
//! assert!(optimum.is_optimal());
//! assert_eq!(optimum.lower.to_string(), "9");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The words that all modules use:
// - A **lot** is the packets of one size that are released together, and a **weight** is a size in
//   the sizes' common unit. A **room** is the time up to a fault, in that unit.
// - A **load** is what one block sends. A **group** is blocks that can take the same loads, a
//   **column** is a load for a group, and a **packing** gives loads to blocks.
// - Each lot may have a **price**. A packet's **gain** is its weight less its price.
// - Budgets are in **steps** of a search, or in **work**: about one multiplication of floats.
//
// The modules, in the order in which they work:
// - `model` turns the instance into lots and groups, and `packing` holds solutions for those.
// - `pairs` shrinks the model, and `solver` runs the methods. They load blocks with `knapsack`.
// - `greedy` makes quick packings, and `prices` turns any prices into a bound.
// - `coarse` takes large models, with `grid`, `balance` and `guide`.
// - `relax` solves the LP (`lp`, `simplex`). `dive` rounds it, `branch` splits it (`limit`,
//   `split`), and `lattice` and `search` prune with its prices.
// - `layout` turns a packing into a schedule. `feasible` checks that, and `recheck` the bounds.
mod balance;
mod branch;
mod coarse;
mod dive;
mod feasible;
mod greedy;
mod grid;
mod guide;
mod knapsack;
mod lattice;
mod layout;
mod limit;
mod lp;
mod lp_file;
mod model;
mod packing;
mod pairs;
mod prices;
mod recheck;
mod relax;
mod schedule;
mod search;
mod simplex;
mod solver;
mod split;
#[cfg(test)]
mod tests;

use jamsearch_sim::faults::{self, Tangled};
use jamsearch_sim::{Instance, Rational};

pub use lp_file::{IntegerModel, integer_model};
pub use schedule::{Run, Schedule, Step};

/// Asked often during a long computation; `true` ends it with what it has.
type Stop<'a> = &'a dyn Fn() -> bool;

/// An interval that holds the optimum, and a schedule that reaches its lower end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimum {
    /// The total size that `schedule` completes.
    pub lower: Rational,
    /// No schedule completes more.
    pub upper: Rational,
    /// A schedule at speed 1, which has passed an exact check.
    pub schedule: Schedule,
}

impl Optimum {
    /// Whether the schedule is proved to be the best.
    pub fn is_optimal(&self) -> bool {
        self.lower == self.upper
    }
}

/// Why there is no interval.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OptError {
    /// The faults could not be put in order.
    #[error(transparent)]
    Tangled(#[from] Tangled),
    /// A size, time or count is out of range.
    #[error("sizes and gaps between faults must be above 0, and times and counts at least 0")]
    OutOfRange,
    /// The instance is past a stated limit, which the text names.
    #[error("{0}")]
    TooLarge(String),
    /// The solver's answer failed its check.
    #[error("the optimum failed its own check, which is a bug in jamsearch: {0}")]
    Unsound(String),
}

/// Narrows the interval until it is a point or `should_stop` returns true.
///
/// On a hard instance only `should_stop` ends the work. A run that it does not end is
/// deterministic.
pub fn solve(instance: &Instance, should_stop: &dyn Fn() -> bool) -> Result<Optimum, OptError> {
    let (mut model, places) = model::Model::new(instance)?;
    let mut packing = pairs::take_out(&mut model);
    let (others, bound) =
        solver::solve(&model, should_stop).map_err(|why| OptError::Unsound(why.0))?;
    let upper = bound + &packing.value;
    packing.value += others.value;
    packing.entries.extend(others.entries);
    let (claimed, upper) = (&model.unit * &packing.value, &model.unit * upper);
    let schedule = layout::schedule(&model, &places, packing);
    drop((model, places));
    checked(instance, Optimum { lower: claimed, upper, schedule })
}

/// Replays the schedule, and holds both ends of the interval against what it completes.
fn checked(instance: &Instance, optimum: Optimum) -> Result<Optimum, OptError> {
    let Optimum { lower, upper, schedule } = &optimum;
    let total = feasible::total(instance, &faults::blocks(instance)?, schedule)
        .map_err(OptError::Unsound)?;
    if total != *lower {
        return Err(OptError::Unsound(format!("its schedule completes {total}, not {lower}")));
    }
    if total > *upper {
        return Err(OptError::Unsound(format!(
            "its schedule completes {total}, above its bound of {upper}"
        )));
    }
    Ok(optimum)
}
