//! Repeats the same blocks many times, skipping over every cycle that the policy falls into.
//!
//! The rounds so far are kept in windows whose lengths fall off like the digits of a binary
//! counter. Each suffix of the windows is tried as a cycle, so that a period of any length is
//! found within a few times that many steps, and cycles of cycles are found too.

use super::record::{Record, repeats};
use super::{Machine, Stalled};
use crate::Scalar;

struct Window<N> {
    record: Record<N>,
    /// The rounds that it covers, and how many of them were really run.
    rounds: N,
    steps: u64,
}

/// Fewer rounds than this are run faster than they are recorded.
const FEW_ROUNDS: i32 = 4;

fn merge_last<N: Scalar>(windows: &mut Vec<Window<N>>) {
    if let Some(later) = windows.pop()
        && let Some(earlier) = windows.last_mut()
    {
        earlier.record.append(later.record);
        earlier.rounds = earlier.rounds.plus(&later.rounds);
        earlier.steps += later.steps;
    }
}

impl<N: Scalar> Machine<N> {
    /// Runs `round` a number of times. It must run the same blocks with the same releases each
    /// time, and is called only for the rounds that cannot be inferred.
    pub fn repeat(
        &mut self,
        times: &N,
        mut round: impl FnMut(&mut Self) -> Result<(), Stalled>,
    ) -> Result<(), Stalled> {
        let mut left = times.clone();
        let mut windows: Vec<Window<N>> = Vec::new();
        while left >= N::int(FEW_ROUNDS) {
            let (result, record) = self.record(&mut round);
            result?;
            left = left.minus(&N::one());
            let spent = self.uses_up_a_size(&record);
            windows.push(Window { record, rounds: N::one(), steps: 1 });
            if spent {
                windows.drain(..).for_each(|window| self.commit(window.record));
                continue;
            }
            while let Some(skipped) = self.skip_cycle(&mut windows, &left)? {
                left = left.minus(&skipped);
            }
            while matches!(&windows[..], [.., earlier, later] if earlier.steps <= later.steps) {
                merge_last(&mut windows);
            }
        }
        windows.into_iter().for_each(|window| self.commit(window.record));
        while left > N::zero() {
            round(self)?;
            left = left.minus(&N::one());
        }
        Ok(())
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

    /// Repeats the suffix of the windows that skips the most rounds, and returns how many.
    fn skip_cycle(&mut self, windows: &mut Vec<Window<N>>, left: &N) -> Result<Option<N>, Stalled> {
        let mut best = None;
        let (mut rounds, mut most) = (N::zero(), N::zero());
        for start in (0..windows.len()).rev() {
            rounds = rounds.plus(&windows[start].rounds);
            let records = windows[start..].iter().map(|window| &window.record);
            self.spend(records.clone().map(|record| record.flows.len() as u64).sum())?;
            let more = repeats(records, self.sizes(), left.over_floor(&rounds));
            if more.times(&rounds) > most {
                most = more.times(&rounds);
                best = Some((start, more));
            }
        }
        let Some((start, more)) = best else {
            return Ok(None);
        };
        while windows.len() > start + 1 {
            merge_last(windows);
        }
        let cycle = &mut windows[start];
        let skipped = self.replay(&mut cycle.record, &more).times(&cycle.rounds);
        cycle.rounds = cycle.rounds.plus(&skipped);
        Ok(Some(skipped))
    }
}
