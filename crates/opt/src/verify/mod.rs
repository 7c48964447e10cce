//! The checks of the solver's answer: `feasible` for the schedule, and `recheck` for the bounds.

pub(crate) mod feasible;
pub(crate) mod recheck;
