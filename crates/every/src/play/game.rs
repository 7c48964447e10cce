//! A certificate's strategy against a policy in the simulator.
//!
//! At each fault the adversary holds its whole stock. It chooses a load by the policy's plan alone, and
//! reads that plan inside the simulator's record. So whenever the simulator repeats a cycle of blocks
//! in one step, the adversary would have chosen the same blocks.

use jamsearch_search::Observer;
use jamsearch_sim::engine::{Machine, Piece, Stalled};
use jamsearch_sim::{Integer, Policy, Rational, number};

use super::Opponent;
use super::adversary::{Adversary, Packets};
use crate::Error;
use crate::strategy::Strategy;

pub(super) struct Game<'a, O = Machine<Integer>> {
    adversary: Adversary<'a>,
    pub(super) machine: O,
    /// The packets of each size that are released at time 0.
    pub(super) stock: Vec<Integer>,
}

impl<'a> Game<'a> {
    /// The stock is `plenty` times what any load needs, and the simulator may take `steps`.
    pub(super) fn new(
        strategy: &'a Strategy<'a>,
        policy: &Policy,
        plenty: u32,
        steps: u64,
    ) -> Result<Self, Error> {
        Self::against(strategy, plenty, |speed, sizes, unit| {
            let policy = policy.ready_for(speed, sizes).map_err(Error::Policy)?;
            let scaled = sizes.iter().map(|size| (size * unit).floor()).collect();
            Ok(Machine::for_policy(&policy, unit, scaled, steps))
        })
    }

    /// Keeps the blocks from here on, and returns those kept since the last call.
    pub(super) fn take_trace(&mut self) -> Vec<Piece<Integer>> {
        self.machine.take_trace()
    }
}

impl<'a, O: Opponent> Game<'a, O> {
    /// `opponent` is told the speed, the sizes, and what size 1 is scaled to.
    pub(super) fn against(
        strategy: &'a Strategy<'a>,
        plenty: u32,
        opponent: impl FnOnce(&Rational, &[Rational], &Integer) -> Result<O, Error>,
    ) -> Result<Self, Error> {
        let adversary = Adversary::new(strategy);
        let Adversary { sizes, unit, .. } = &adversary;
        let mut machine = opponent(strategy.speed(), sizes, unit)?;
        let longest = strategy.longest_load();
        let in_a_load = |size: &Rational| match strategy {
            Strategy::Restock(..) => (&longest / size).floor().max(Integer::ONE),
            Strategy::Bids(_) => Integer::ONE,
        };
        let stock: Vec<Integer> = sizes.iter().map(|size| in_a_load(size) * plenty).collect();
        for (size, count) in stock.iter().enumerate() {
            machine.release(size, count);
        }
        Ok(Self { adversary, machine, stock })
    }

    /// Plays this many more blocks. A stop counts as the end of the steps.
    pub(super) fn play(
        &mut self,
        blocks: &Integer,
        observer: &dyn Observer,
    ) -> Result<(), Stalled> {
        self.machine.repeat(blocks, |machine| {
            if observer.should_stop() {
                return Err(Stalled);
            }
            let length = self.adversary.choose(machine)?;
            machine.block(&length)?;
            for (size, count) in &self.adversary.sent[&length] {
                machine.release(*size, count);
            }
            Ok(())
        })
    }

    pub(super) fn sizes(&self) -> &[Rational] {
        &self.adversary.sizes
    }

    /// What the adversary sends in the trace's blocks of this length.
    pub(super) fn load(&self, length: &Integer) -> &Packets {
        &self.adversary.sent[length]
    }

    /// The number of different loads sent.
    pub(super) fn loads(&self) -> usize {
        self.adversary.sent.len()
    }

    fn volume(&self, count: impl Fn(usize) -> Integer) -> Rational {
        let volumes = self.machine.sizes().iter().enumerate().map(|(i, size)| size * count(i));
        number::ratio(volumes.sum::<Integer>(), self.adversary.unit.clone())
    }

    pub(super) fn stock_total(&self) -> Rational {
        self.volume(|size| self.stock[size].clone())
    }

    /// The total size that the policy has completed.
    pub(super) fn algorithm_total(&self) -> Rational {
        self.volume(|size| self.machine.completed(size))
    }

    /// The adversary has sent all that was released, less its stock.
    pub(super) fn adversary_total(&self) -> Rational {
        self.algorithm_total() + self.volume(|size| self.machine.pending(size)) - self.stock_total()
    }
}
