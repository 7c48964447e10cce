//! The adversary's schedule, in the one form that counterexamples and the optimum both give, and
//! that audits and pictures take.

use crate::{Integer, Rational};

/// Equal packets that the adversary sends back to back, once or at regular intervals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sent {
    /// When the first starts.
    pub start: Rational,
    /// The size of each.
    pub size: Rational,
    /// How many are sent back to back.
    pub count: Integer,
    /// How often that happens.
    pub times: Integer,
    /// The time from one start to the next.
    pub every: Rational,
}

impl Sent {
    /// One run of packets.
    pub fn once(start: Rational, size: Rational, count: Integer) -> Self {
        Self { start, every: &size * &count, size, count, times: Integer::ONE }
    }

    /// What is left of the series after some of its runs.
    pub fn after(&self, runs: &Integer) -> Self {
        Self { start: &self.start + &self.every * runs, times: &self.times - runs, ..self.clone() }
    }
}
