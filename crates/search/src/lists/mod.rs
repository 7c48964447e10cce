//! The complete adversary on a short list of sizes, and the upper bound that it stops at.
//!
//! Both sides come from one method. The check's graphs hold every move of the adversary. Prices
//! that pass on them are an upper bound, and the blocks that forbid any lower prices are an attack.
//!
//! In working order: `cutoffs` sizes the graphs, and `restricted` narrows them for an attack.
//! `prices` finds prices by row generation, with the inequalities of `rows`. `cycles` and `attack`
//! turn the binding blocks into a counterexample's cycles, and `both_sides` runs it all.
//! `evolution` draws the lists to attack on a class of sizes.

mod attack;
mod both_sides;
mod cutoffs;
mod cycles;
pub(crate) mod evolution;
mod prices;
mod restricted;
mod rows;

pub(crate) use self::attack::{Attack, Leads};
pub(crate) use self::both_sides::{Upper, both_sides};
