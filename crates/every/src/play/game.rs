//! A certificate's strategy against a policy in the simulator.
//!
//! At each fault the adversary holds its whole stock. It chooses a load by the policy's plan alone, and
//! reads that plan inside the simulator's record. So whenever the simulator repeats a cycle of blocks
//! in one step, the adversary would have chosen the same blocks.
//!
//! Sizes are scaled to whole numbers, and lengths are work: time multiplied by the speed.

use std::collections::BTreeMap;

use jamsearch_sim::engine::{Machine, Piece, Run, Stalled};
use jamsearch_sim::{Integer, Policy, Rational, number};

use crate::Error;
use crate::strategy::{Strategy, answer};

/// The packets of a load: the position of a size, and how many of it.
pub(super) type Packets = Vec<(usize, Integer)>;

pub(super) struct Game<'a> {
    adversary: Adversary<'a>,
    machine: Machine<Integer>,
    /// The packets of each size that are released at time 0.
    pub(super) stock: Vec<Integer>,
}

struct Adversary<'a> {
    strategy: &'a Strategy<'a>,
    sizes: Vec<Rational>,
    /// The scaled size 1.
    unit: Integer,
    /// The loads sent so far, by the length of their block. No two answers are equally long.
    sent: BTreeMap<Integer, Packets>,
}

impl<'a> Game<'a> {
    /// The stock is `plenty` times what any load needs, and the simulator may take `steps`.
    pub(super) fn new(
        strategy: &'a Strategy<'a>,
        policy: &Policy,
        plenty: u32,
        steps: u64,
    ) -> Result<Self, Error> {
        let (speed, sizes) = (strategy.speed(), strategy.sizes());
        let policy = policy.ready_for(speed, &sizes).map_err(Error::Policy)?;
        let unit = sizes.iter().fold(Integer::ONE, number::widen) * speed.denominator();
        let scaled = sizes.iter().map(|size| (size * &unit).floor()).collect();
        let mut machine = Machine::for_policy(&policy, &unit, scaled, steps);
        let stock: Vec<Integer> = match strategy {
            Strategy::Restock(_, proof) => {
                let longest = proof.longest_load();
                sizes
                    .iter()
                    .map(|size| (&longest / size).floor().max(Integer::ONE) * plenty)
                    .collect()
            }
            Strategy::Bids(_) => vec![plenty.into(); sizes.len()],
        };
        stock.iter().enumerate().for_each(|(size, count)| machine.release(size, count));
        Ok(Self {
            adversary: Adversary { strategy, sizes, unit, sent: BTreeMap::new() },
            machine,
            stock,
        })
    }

    /// Plays this many more blocks.
    pub(super) fn play(&mut self, blocks: &Integer) -> Result<(), Stalled> {
        self.machine.repeat(blocks, |machine| {
            let length = self.adversary.choose(machine)?;
            machine.block(&length, &[])?;
            self.adversary.sent[&length]
                .iter()
                .for_each(|(size, count)| machine.release(*size, count));
            Ok(())
        })
    }

    /// Keeps the blocks from here on, and returns those kept since the last call.
    pub(super) fn take_trace(&mut self) -> Vec<Piece<Integer>> {
        self.machine.take_trace()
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
        self.volume(|size| self.machine.completed()[size].clone())
    }

    /// The adversary has sent all that was released, less its stock.
    pub(super) fn adversary_total(&self) -> Rational {
        self.algorithm_total() + self.volume(|size| self.machine.pending(size)) - self.stock_total()
    }
}

impl Adversary<'_> {
    /// The length of the block that answers the policy's plan. Each look at the plan either accepts
    /// a load, or shows that every load up to some longer one fails.
    fn choose(&mut self, machine: &mut Machine<Integer>) -> Result<Integer, Stalled> {
        match self.strategy {
            Strategy::Restock(claim, proof) => {
                let mut price = Rational::ZERO;
                loop {
                    let load = answer(proof, &price);
                    let length = self.work_during(&load.length);
                    let prices = completed(machine, &length)?
                        .into_iter()
                        .map(|run| &claim.sizes[run.size].price * run.count);
                    price = prices.fold(Rational::ZERO, |sum, price| sum + price);
                    if price <= load.value {
                        let position =
                            |size: &Rational| self.sizes.partition_point(|other| other < size);
                        let packets = load
                            .packets
                            .runs()
                            .iter()
                            .map(|(size, count)| (position(size), (*count).into()));
                        self.sent.entry(length.clone()).or_insert_with(|| packets.collect());
                        return Ok(length);
                    }
                }
            }
            Strategy::Bids(_) => {
                let mut bid = 0;
                loop {
                    let length = self.work_during(&self.sizes[bid]);
                    match completed(machine, &length)?.iter().map(|run| run.size).max() {
                        Some(record) if record >= bid => bid = record + 1,
                        _ => {
                            self.sent
                                .entry(length.clone())
                                .or_insert_with(|| vec![(bid, Integer::ONE)]);
                            return Ok(length);
                        }
                    }
                }
            }
        }
    }

    fn work_during(&self, time: &Rational) -> Integer {
        (time * self.strategy.speed() * &self.unit).floor()
    }
}

/// What the policy would complete in a block of this length.
fn completed(
    machine: &mut Machine<Integer>,
    length: &Integer,
) -> Result<Vec<Run<Integer>>, Stalled> {
    let phases = machine.look_ahead(length)?.into_iter();
    let runs = phases.flat_map(|phase| {
        phase.runs.into_iter().map(move |run| Run { count: run.count * &phase.repeat, ..run })
    });
    Ok(runs.collect())
}
