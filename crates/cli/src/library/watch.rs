//! How a long computation is followed and stopped.

use std::time::{Duration, Instant};

use jamsearch_check::Ratio;
use jamsearch_search::Observer;

/// Who follows a computation, and how long it may take. After a stop, a function still returns its
/// best checked result. The default has no observer and no limit.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Watch<'a> {
    /// Hears of progress, and may ask for a stop.
    pub observer: &'a dyn Observer,
    /// As `--time-limit`.
    pub time_limit: Option<Duration>,
}

/// Why a computation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It ran to its end.
    Converged,
    /// Its time ran out.
    TimeLimit,
    /// Its observer asked.
    Interrupted,
    /// The instance is too large for the exact search for its optimum.
    TooLarge,
}

impl Stop {
    /// The JSON field `stop`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::TimeLimit => "time-limit",
            Self::Interrupted => "interrupted",
            Self::TooLarge => "too-large",
        }
    }
}

impl Default for Watch<'_> {
    fn default() -> Self {
        Self::new(&(), None)
    }
}

impl<'a> Watch<'a> {
    /// A watch with this observer and limit.
    pub fn new(observer: &'a dyn Observer, time_limit: Option<Duration>) -> Self {
        Self { observer, time_limit }
    }

    pub(crate) fn start(self) -> Clock<'a> {
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        Clock { observer: self.observer, deadline }
    }
}

/// A [`Watch`] whose time is running.
pub(crate) struct Clock<'a> {
    observer: &'a dyn Observer,
    deadline: Option<Instant>,
}

impl Clock<'_> {
    /// Why a computation ended, given whether it says that it ran to its end.
    pub(crate) fn stop(&self, converged: bool) -> Stop {
        if converged {
            Stop::Converged
        } else if self.is_past_deadline() && !self.observer.should_stop() {
            Stop::TimeLimit
        } else {
            Stop::Interrupted
        }
    }

    fn is_past_deadline(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}

impl Observer for Clock<'_> {
    fn should_stop(&self) -> bool {
        self.observer.should_stop() || self.is_past_deadline()
    }

    fn progress(&self, done: usize, total: usize, best: &Ratio) {
        self.observer.progress(done, total, best);
    }
}
