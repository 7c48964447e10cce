//! The configuration LP, which has a variable for each load of each group.
//!
//! `generation` solves it by column generation. `master` is the LP over the loads found so far,
//! `simplex` solves that, and `limit` has the rows that a branch adds.

pub(crate) mod generation;
pub(crate) mod limit;
pub(crate) mod master;
pub(crate) mod simplex;
