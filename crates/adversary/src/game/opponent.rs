//! The algorithm's side of a game. A block is repeated only while the algorithm's plan stays the
//! same as far as the adversary looked, which may be past the fault.

use jamsearch_sim::engine::{Machine, Stalled};
use jamsearch_sim::{Policy, Scalar};

use super::{Move, Plan};
use crate::tuning::{SIZES_TO_HALVE, STEPS, STEPS_PER_PAIR_OF_SIZES};

/// A deterministic algorithm at a fault.
pub(crate) trait Opponent<N> {
    /// What it would start before `horizon` if no fault came.
    fn plan(&mut self, horizon: &N) -> Result<Plan<N>, Stalled>;

    /// Runs a block between 1 and `limit` times, with the same plan in each. Returns how often,
    /// and the packets of each size completed in one of them.
    fn blocks(&mut self, block: &Move<N>, limit: &N) -> Result<(N, Vec<N>), Stalled>;

    /// The total size that it has completed.
    fn total(&self) -> N;
}

/// A policy in the simulator.
///
/// Nothing is released after time 0, so the pending counts only fall and each condition of a rule
/// changes its answer at most once at a given point of a plan. Plans therefore cannot alternate
/// for long, and repeating single blocks is enough. A policy that asks what divides its total work is
/// the exception, and may run into the step limit.
pub(crate) struct Simulated<N>(Machine<N>);

impl<N: Scalar> Simulated<N> {
    /// `unit` is the policy's size 1. The policy must know the speed and the sizes, if it uses them.
    pub(crate) fn new(policy: &Policy, unit: &N, sizes: &[N], counts: &[N]) -> Self {
        let n = sizes.len() as u64;
        let steps = STEPS * SIZES_TO_HALVE / (SIZES_TO_HALVE + n) + STEPS_PER_PAIR_OF_SIZES * n * n;
        let mut machine = Machine::for_policy(policy, unit, sizes.to_vec(), steps);
        for (size, count) in counts.iter().enumerate() {
            machine.release(size, count);
        }
        Self(machine)
    }
}

impl<N: Scalar> Opponent<N> for Simulated<N> {
    fn plan(&mut self, horizon: &N) -> Result<Plan<N>, Stalled> {
        let phases = self.0.look_ahead(horizon)?;
        Ok(Plan::new(self.0.sizes(), &phases))
    }

    fn blocks(&mut self, block: &Move<N>, limit: &N) -> Result<(N, Vec<N>), Stalled> {
        let before = self.0.completed().to_vec();
        let (result, mut record) = self.0.record(|machine| {
            if block.seen > block.length {
                machine.look_ahead(&block.seen)?;
            }
            machine.block(&block.length, &[])
        });
        result?;
        let completed = self.0.completed().iter().zip(&before).map(|(now, was)| now.minus(was));
        let completed = completed.collect();
        let more = self.0.replay(&mut record, &limit.minus(&N::one()));
        self.0.commit(record);
        Ok((more.plus(&N::one()), completed))
    }

    fn total(&self) -> N {
        self.0.total()
    }
}
