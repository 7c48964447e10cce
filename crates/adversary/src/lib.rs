//! Strategies that beat every deterministic algorithm, and the paper's hard instances.
//!
//! [`paper`] has the paper's bounds of 2 and φ + 1 on the speed, and [`ladder`] this project's.

mod error;
mod examples;
mod game;
pub mod ladder;
pub mod paper;
mod surd;

pub use error::Error;
pub use examples::Example;
pub use surd::Surd;

fn int(value: i32) -> jamsearch_sim::Rational {
    value.into()
}
