//! Counts the steps spent on graphs, so that a limit strikes at the same point on every machine.

use super::tuning::STEPS_BETWEEN_ASKING;

/// Why work on a graph ended without a verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unfinished {
    /// A limit was reached, which the text names.
    #[error("{0}")]
    TooLarge(String),
    /// The caller asked to stop.
    #[error("it was stopped")]
    Stopped,
}

/// The steps that some work may still take. A step is about one visit to an edge.
pub struct Budget<'a> {
    limit: u64,
    spent: u64,
    should_stop: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Budget<'a> {
    /// A budget of `limit` steps, which also ends when `should_stop` says so.
    pub fn new(limit: u64, should_stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { limit, spent: 0, should_stop }
    }

    /// The steps taken so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Asks whether to stop, during work that takes no steps.
    ///
    /// # Errors
    /// If the caller says so.
    pub fn ask(&self) -> Result<(), Unfinished> {
        if (self.should_stop)() { Err(Unfinished::Stopped) } else { Ok(()) }
    }

    /// Takes some steps.
    ///
    /// # Errors
    /// If they pass the limit, or the caller asks to stop.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), Unfinished> {
        let before = self.spent;
        self.spent += steps as u64;
        if self.spent > self.limit {
            return Err(self.exhausted());
        }
        let asks = before / STEPS_BETWEEN_ASKING != self.spent / STEPS_BETWEEN_ASKING;
        if asks { self.ask() } else { Ok(()) }
    }

    #[cold]
    fn exhausted(&self) -> Unfinished {
        Unfinished::TooLarge(format!("its graphs take more than {} steps", self.limit))
    }
}
