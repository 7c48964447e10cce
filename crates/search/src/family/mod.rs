//! From cycles of blocks to a checked family of instances.
//!
//! `order` makes a `mix` of some cycles, and `polish` moves its sizes to their limit. `stages` writes
//! it as a counterexample and replays that. `one_filler` drops needless tiny sizes, and `simplest` trades
//! some of the ratio for small numbers.

pub(crate) mod mix;
pub(crate) mod one_filler;
pub(crate) mod order;
pub(crate) mod polish;
pub(crate) mod simplest;
pub(crate) mod stages;
