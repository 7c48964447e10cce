//! The crate's tests, in one program so that they are linked once.

mod bounds;
mod counterexamples;
mod debt;
mod every;
mod false_claims;
mod known;
mod ladders;
mod lists;
mod parsers;
mod random;
mod upper;
mod valid_n;
