//! Ladders: this project's lower bound on speed for every deterministic algorithm.
//!
//! `docs/results/ladders.md` has the theorem and its proof.
//!
//! ```
//! use jamsearch_adversary::ladder;
//! use jamsearch_sim::{Policy, Rational};
//!
//! let found = ladder::fewest_sizes(&Rational::from(3))?;
//! assert_eq!(found.sizes().count(), 16);
//! let game = ladder::play(&found, &Rational::from(100), &Policy::built_in("pg").unwrap())?;
//! assert!(game.holds());
//! # Ok::<(), jamsearch_adversary::Error>(())
//! ```

mod counts;
mod search;
mod shape;
mod strategy;
#[cfg(test)]
mod tests;

pub use search::{MAX_SIZES, fewest_sizes, highest_speed};
pub use strategy::{Game, Lead, play};
