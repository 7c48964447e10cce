//! A budget of steps, which also ends when the caller asks to stop.

use crate::Stop;
use crate::tuning::solver::STEPS_PER_QUESTION;

pub(crate) struct Budget<'a> {
    steps: usize,
    stop: Stop<'a>,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(steps: usize, stop: Stop<'a>) -> Self {
        Self { steps, stop }
    }

    /// `None` if there are not this many steps left, or the caller has asked to stop.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Option<()> {
        let before = self.steps;
        self.steps = before.checked_sub(steps)?;
        let is_time_to_ask = before / STEPS_PER_QUESTION != self.steps / STEPS_PER_QUESTION;
        if is_time_to_ask && (self.stop)() { None } else { Some(()) }
    }
}
