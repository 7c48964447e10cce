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
//!
//! # Words
//!
//! Take three packets of size 0.2 and one of size 0.3 at time 0, and faults at 0.5 and 1.
//!
//! | word | meaning | in the example |
//! | --- | --- | --- |
//! | weight | a size, in the greatest common divisor of the sizes | 2 and 3 |
//! | room | the time up to a fault, in the same unit | 5 |
//! | lot | the packets of one size that are released together | 3 × 2, and 1 × 3 |
//! | load | what one block sends | 2 + 3 |
//! | group | blocks that can take the same loads | both blocks |
//! | column | a load for a group | |
//! | packing | loads for the blocks; with start times it is a schedule | 2 + 3 and 2 + 2, of value 9 |
//! | price, gain | a lot's Lagrange multiplier; a packet's weight less its price | at price 1, a 3 gains 2 |
//! | step, work | the units of budgets: a node of a search; about one multiplication of floats | |
//!
//! # Modules, in working order
//!
//! 1. `model` turns the instance into lots and groups, and in the end a packing into a schedule.
//! 2. `solver` runs the methods below in turn, each with a `budget` from `tuning`.
//! 3. `greedy` makes quick packings and `prices` turns any prices into a bound, both by `knapsack`.
//! 4. `coarse` proposes prices for large models.
//! 5. `lp` solves the configuration LP by column generation.
//! 6. `exact` closes the gap that the LP leaves.
//! 7. `verify` checks the schedule and the bounds.

mod budget;
mod coarse;
mod exact;
mod greedy;
mod knapsack;
mod lp;
mod model;
mod prices;
mod schedule;
mod solver;
#[cfg(test)]
mod tests;
mod tuning;
mod verify;

use jamsearch_sim::faults::{self, Tangled};
use jamsearch_sim::{Instance, Rational};

use model::{layout, pairs};
use verify::feasible;

#[doc(hidden)]
pub use lp::simplex::Simplex;
pub use model::lp_file::{IntegerModel, integer_model};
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
///
/// # Errors
///
/// If a number is out of range, the faults cannot be put in order, or the instance is past a limit.
/// [`OptError::Unsound`] is a bug.
pub fn solve(instance: &Instance, should_stop: &dyn Fn() -> bool) -> Result<Optimum, OptError> {
    let (mut model, places) = model::Model::new(instance)?;
    let mut packing = pairs::take_out(&mut model);
    let (others, bound) =
        solver::solve(&model, should_stop).map_err(|why| OptError::Unsound(why.0))?;
    let upper = bound + &packing.value;
    packing.value += others.value;
    packing.entries.extend(others.entries);
    let claimed = &model.unit * &packing.value;
    let upper = &model.unit * upper;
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
