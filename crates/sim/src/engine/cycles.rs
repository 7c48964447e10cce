//! Skips over every cycle that the policy falls into. A round is some blocks, or one decision.
//!
//! The rounds so far are kept in windows whose lengths fall off like the digits of a binary
//! counter. Each suffix of the windows is tried as a cycle, so that a period of any length is
//! found within a few times that many steps, and cycles of cycles are found too.

use super::record::{Record, repeats};
use super::{Machine, Stalled};
use crate::Scalar;

/// Fewer rounds than this are run faster than they are recorded.
const FEW_ROUNDS: i32 = 4;
/// Trying this many margins of a list of rules takes about as long as a decision.
const MARGINS_PER_STEP: usize = 8;

struct Window<N> {
    record: Record<N>,
    /// What it covers: a number of rounds, or a time.
    length: N,
    /// How many rounds were really run.
    steps: u64,
}

/// The records of the rounds up to now, which the machine's enclosing record has yet to get.
pub(super) struct Windows<N>(Vec<Window<N>>);

/// A cycle that has just been run once and then repeated.
pub(super) struct Skip<N> {
    pub(super) length: N,
    pub(super) more: N,
}

impl<N: Scalar> Windows<N> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds the round that has just ended, where all rounds have the same releases.
    #[inline(never)]
    pub(super) fn push(&mut self, machine: &mut Machine<N>, record: Record<N>, length: N) {
        let spent = machine.uses_up_a_size(&record);
        self.push_any(record, length);
        if spent {
            self.commit(machine);
        }
    }

    /// Adds a round after which any size may be released.
    fn push_any(&mut self, record: Record<N>, length: N) {
        while matches!(&self.0[..], [.., earlier, later] if earlier.steps <= later.steps) {
            self.merge_last();
        }
        self.0.push(Window { record, length, steps: 1 });
    }

    #[inline(never)]
    pub(super) fn commit(&mut self, machine: &mut Machine<N>) {
        for window in self.0.drain(..) {
            machine.commit(window.record);
        }
    }

    fn merge_last(&mut self) {
        if let Some(later) = self.0.pop()
            && let Some(earlier) = self.0.last_mut()
        {
            earlier.record.append(later.record);
            earlier.length = earlier.length.plus(&later.length);
            earlier.steps += later.steps;
        }
    }

    /// Repeats the suffix of the windows that skips the most, within a length that is `left`.
    #[inline(never)]
    pub(super) fn skip(
        &mut self,
        machine: &mut Machine<N>,
        left: &N,
    ) -> Result<Option<Skip<N>>, Stalled> {
        let mut best = None;
        let mut length = N::zero();
        let mut most = N::zero();
        for start in (0..self.0.len()).rev() {
            length = length.plus(&self.0[start].length);
            let records = self.0[start..].iter().map(|window| &window.record);
            machine.spend(records.clone().map(|record| machine.cost_of_trying(record)).sum())?;
            let more = repeats(records, machine.sizes(), left.over_floor(&length));
            if more.times(&length) > most {
                most = more.times(&length);
                best = Some((start, more));
            }
        }
        let Some((start, more)) = best else {
            return Ok(None);
        };
        while self.0.len() > start + 1 {
            self.merge_last();
        }
        let cycle = &mut self.0[start];
        let skip =
            Skip { length: cycle.length.clone(), more: machine.replay(&mut cycle.record, &more) };
        cycle.length = cycle.length.plus(&skip.length.times(&skip.more));
        Ok(Some(skip))
    }
}

impl<N: Scalar> Machine<N> {
    /// Runs `round` a number of times. It must run the same blocks with the same releases each
    /// time, and is called only for the rounds that cannot be inferred.
    ///
    /// # Errors
    /// If a round fails, or the steps run out.
    pub fn repeat(
        &mut self,
        times: &N,
        round: impl FnMut(&mut Self) -> Result<(), Stalled>,
    ) -> Result<(), Stalled> {
        self.rounds(times, false, round)
    }

    /// As [`Machine::repeat`], but a round may choose its blocks and releases by what
    /// [`Machine::look_ahead`] shows it, and by nothing else.
    #[doc(hidden)]
    pub fn repeat_adaptively(
        &mut self,
        times: &N,
        round: impl FnMut(&mut Self) -> Result<(), Stalled>,
    ) -> Result<(), Stalled> {
        self.rounds(times, true, round)
    }

    fn rounds(
        &mut self,
        times: &N,
        is_adaptive: bool,
        mut round: impl FnMut(&mut Self) -> Result<(), Stalled>,
    ) -> Result<(), Stalled> {
        let mut left = times.clone();
        let mut windows = Windows::new();
        while left >= N::int(FEW_ROUNDS) {
            let (result, record) = self.record(&mut round);
            result?;
            left = left.minus(&N::one());
            if is_adaptive {
                windows.push_any(record, N::one());
            } else {
                windows.push(self, record, N::one());
            }
            while let Some(Skip { length, more }) = windows.skip(self, &left)? {
                left = left.minus(&length.times(&more));
            }
        }
        windows.commit(self);
        while left > N::zero() {
            round(self)?;
            left = left.minus(&N::one());
        }
        Ok(())
    }

    /// The steps that it takes to see how often a record repeats. The margins of two rules are
    /// bounded by the sizes, but a list can have new ones for every decision.
    fn cost_of_trying(&self, record: &Record<N>) -> u64 {
        let margins =
            if self.program.is_list { record.margins.len() / MARGINS_PER_STEP } else { 0 };
        (record.flows.len() + margins) as u64
    }

    /// Whether a round completed the last packet of a size that it never releases. No cycle can
    /// then contain it.
    fn uses_up_a_size(&self, record: &Record<N>) -> bool {
        let mut flows = record.flows.iter();
        flows.any(|(size, flow)| {
            flow.released == N::zero()
                && flow.completed > N::zero()
                && *self.pending.volume(*size) == N::zero()
        })
    }
}
