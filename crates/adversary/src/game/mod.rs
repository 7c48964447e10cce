//! The game that every strategy plays: all packets come at time 0, and at each fault the
//! adversary looks at the algorithm's plan, sends packets of one size and sets the next fault.
//!
//! The adversary's **stock** is the packets that it has not sent, and it never sends more. Its total
//! comes from the stock and the algorithm's from the opponent, so no strategy keeps its own score.
//!
//! Lengths are work, which is time multiplied by the speed, and sizes are named by position.

mod opponent;
mod plan;
#[cfg(test)]
pub(crate) mod scripted;

use jamsearch_sim::Scalar;
use jamsearch_sim::engine::Stalled;

pub(crate) use opponent::{Opponent, Simulated};
pub(crate) use plan::Plan;

/// One block, as the adversary chooses it.
pub(crate) struct Move<N> {
    pub(crate) length: N,
    /// The size that the adversary sends, and how many packets of it.
    pub(crate) size: usize,
    pub(crate) count: N,
    /// Against the same plan the move is made again while at least this many of them are left.
    pub(crate) reserve: N,
    /// The choice depends on the plan only up to here.
    pub(crate) seen: N,
}

/// The adversary's side of a game.
pub(crate) trait Strategy<N> {
    /// The next block, given the adversary's pending packets; `None` ends the schedule.
    fn next(
        &mut self,
        stock: &[N],
        opponent: &mut impl Opponent<N>,
    ) -> Result<Option<Move<N>>, Stalled>;

    /// Takes note of `times` equal blocks, and of how many packets of each size the algorithm
    /// completed in each of them.
    fn played(&mut self, block: &Move<N>, times: &N, completed: &[N]);
}

/// How a game went.
pub(crate) struct Score<N> {
    /// The total sizes completed.
    pub(crate) adversary: N,
    pub(crate) algorithm: N,
    /// The blocks that were run. Each other block repeats the one before it.
    pub(crate) distinct: usize,
}

/// The total size of `counts` packets of each size.
pub(crate) fn volume<N: Scalar>(sizes: &[N], counts: &[N]) -> N {
    sizes.iter().zip(counts).fold(N::zero(), |sum, (size, count)| sum.plus(&size.times(count)))
}

/// Plays to the end. The opponent has been given `counts` packets of each size.
pub(crate) fn play<N: Scalar>(
    sizes: &[N],
    counts: &[N],
    strategy: &mut impl Strategy<N>,
    opponent: &mut impl Opponent<N>,
) -> Result<Score<N>, Stalled> {
    let mut stock = counts.to_vec();
    let mut distinct = 0;
    while let Some(block) = strategy.next(&stock, opponent)? {
        let held = &mut stock[block.size];
        let spare = held.minus(&block.reserve.clone().max(block.count.clone()));
        assert!(spare >= N::zero(), "a strategy sends only packets that it holds");
        let limit = spare.over_floor(&block.count).plus(&N::one());
        let (times, completed) = opponent.blocks(&block, &limit)?;
        *held = held.minus(&block.count.times(&times));
        strategy.played(&block, &times, &completed);
        distinct += 1;
    }
    let adversary = volume(sizes, counts).minus(&volume(sizes, &stock));
    Ok(Score { adversary, algorithm: opponent.total(), distinct })
}
