//! The search on a grid: hundreds of sizes, with few of them pending at once.
//!
//! `choice` makes each `table` of sizes. `tree` holds a table's blocks, and `forests` keeps those
//! trees for other speeds. `columns` finds the best mix of the blocks, by column generation.

pub(crate) mod choice;
mod columns;
pub(crate) mod forests;
pub(crate) mod table;
mod tree;
