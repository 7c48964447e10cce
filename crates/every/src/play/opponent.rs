//! The algorithm's side of a game: a policy in the simulator, or an algorithm that is no policy.

use jamsearch_sim::Integer;
use jamsearch_sim::engine::{Machine, Phase, Stalled};

/// A deterministic algorithm at a fault. Sizes are scaled to whole numbers and named by position, and
/// lengths are work: time multiplied by the speed.
pub trait Opponent {
    /// The game goes on until the adversary has sent this many times its stock, so that the start
    /// hardly shows in the ratio.
    const TURNOVER: u32;

    /// The sizes, in increasing order.
    fn sizes(&self) -> &[Integer];
    /// How many packets of a size it has completed.
    fn completed(&self, size: usize) -> Integer;
    /// How many packets of a size are pending.
    fn pending(&self, size: usize) -> Integer;
    /// Releases packets at the current fault.
    fn release(&mut self, size: usize, count: &Integer);
    /// What it would do in a block of this length.
    fn look_ahead(&mut self, length: &Integer) -> Result<Vec<Phase<Integer>>, Stalled>;
    /// Runs a block.
    fn block(&mut self, length: &Integer) -> Result<(), Stalled>;
    /// Plays `turn` this many times. A turn depends only on what `look_ahead` shows it.
    fn repeat(
        &mut self,
        times: &Integer,
        turn: impl FnMut(&mut Self) -> Result<(), Stalled>,
    ) -> Result<(), Stalled>;
}

impl Opponent for Machine<Integer> {
    const TURNOVER: u32 = 10_000_000;

    fn sizes(&self) -> &[Integer] {
        Self::sizes(self)
    }

    fn completed(&self, size: usize) -> Integer {
        Self::completed(self)[size].clone()
    }

    fn pending(&self, size: usize) -> Integer {
        Self::pending(self, size)
    }

    fn release(&mut self, size: usize, count: &Integer) {
        Self::release(self, size, count);
    }

    fn look_ahead(&mut self, length: &Integer) -> Result<Vec<Phase<Integer>>, Stalled> {
        Self::look_ahead(self, length)
    }

    fn block(&mut self, length: &Integer) -> Result<(), Stalled> {
        Self::block(self, length, &[])
    }

    fn repeat(
        &mut self,
        times: &Integer,
        turn: impl FnMut(&mut Self) -> Result<(), Stalled>,
    ) -> Result<(), Stalled> {
        self.repeat_adaptively(times, turn)
    }
}
