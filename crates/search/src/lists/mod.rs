//! The complete adversary on a short list of sizes, and the upper bound that it stops at.
//!
//! Both sides come from one method. The check's graphs hold every move of the adversary. Prices
//! that pass on them are an upper bound, and the blocks that forbid any lower prices are an attack.

mod attack;
mod both_sides;
mod cycles;
mod prices;
mod rows;

pub(crate) use self::attack::{Attack, Leads};
pub(crate) use self::both_sides::{Upper, both_sides};
