//! Strategies that beat every deterministic algorithm, and the paper's hard instances.
//!
//! # Words
//!
//! | word | meaning |
//! | --- | --- |
//! | plan | the packets that the algorithm would start back to back if no fault came |
//! | strategy | the adversary's rule: from the plan, which packets it sends and where the fault goes |
//! | stock | the packets that the adversary has not sent yet |
//! | opponent | the algorithm's side of a game: a simulated policy, or a script in the tests |
//! | ladder, rung | increasing sizes cut into consecutive sets, on which one strategy wins |
//! | surd | an exact number a + b·φ, such as φ² = 1 + φ |
//!
//! # Modules, in working order
//!
//! 1. [`paper`] builds the paper's strategies for the speeds below 2 and φ + 1, in `surd`s.
//! 2. [`ladder`] finds this project's ladders, and has their strategy.
//! 3. `game` plays either against an opponent, within the budgets of `tuning`.
//! 4. `examples` has the paper's hard instances for its own algorithms, as counterexamples.

mod error;
mod examples;
mod game;
pub mod ladder;
pub mod paper;
mod surd;
mod tuning;

pub use error::Error;
pub use examples::Example;
pub use surd::Surd;

fn int(value: i32) -> jamsearch_sim::Rational {
    value.into()
}
