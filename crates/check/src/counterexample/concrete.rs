//! The instance that a counterexample stands for at one n, and the adversary's schedule on it.
//!
//! Its size is counted first, so nothing past the limit is ever expanded.

use std::collections::BTreeSet;

use jamsearch_sim::{Faults, Instance, Integer, Rational, Sent};

use super::adversary::Unsent;
use super::{Block, Counterexample, Stage};

/// The most releases, series of faults and runs of the adversary that are written out.
const MAX_ENTRIES: usize = 1_000_000;
/// With a number longer than this, an entry counts once for every ten digits.
const SHORT_DIGITS: usize = 38;

/// Why a counterexample was not written out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExpandError {
    /// The instance is past the limit.
    #[error("the instance would count as {0} entries, and the limit is {MAX_ENTRIES}")]
    TooLarge(Integer),
    /// The adversary's schedule is not feasible in this stage, counted from 1.
    #[error("stage {0}: the adversary runs out of packets or of time")]
    Infeasible(usize),
}

impl Stage {
    /// The time that one repetition takes.
    pub fn length(&self) -> Rational {
        self.blocks.iter().fold(Rational::ZERO, |sum, block| sum + &block.length)
    }

    fn releases(&self) -> usize {
        self.blocks.iter().map(|block| block.releases.len()).sum()
    }

    /// Each block with its start, in the repetition that begins at `start`.
    fn blocks_from(&self, start: Rational) -> impl Iterator<Item = (Rational, &Block)> {
        self.blocks
            .iter()
            .scan(start, |now, block| Some((std::mem::replace(now, &*now + &block.length), block)))
    }
}

impl Counterexample {
    /// Each stage that runs at this n: its position, its start and its repetitions.
    fn placed(&self, n: &Integer) -> Vec<(usize, Rational, &Stage, Integer)> {
        let mut now = Rational::ZERO;
        let place = |(i, stage): (usize, _)| {
            let stage: &Stage = stage;
            let times = stage.repeat.at(n).floor();
            let start = now.clone();
            now += stage.length() * &times;
            (times > Integer::ZERO).then_some((i, start, stage, times))
        };
        self.stages.iter().enumerate().filter_map(place).collect()
    }

    /// Refuses an instance that is too large. `entries` are written for each repetition with a release.
    fn admit(&self, n: &Integer, entries: fn(&Block) -> usize) -> Result<(), ExpandError> {
        let of_stage = |(_, _, stage, times): (_, _, &Stage, Integer)| {
            let each: usize = stage.blocks.iter().map(entries).sum();
            stage.blocks.len() + if stage.releases() > 0 { times * each } else { each.into() }
        };
        let placed = self.placed(n);
        let numbers = placed.iter().flat_map(|(_, start, stage, _)| {
            let releases = stage.blocks.iter().flat_map(|block| &block.releases);
            let released =
                releases.flat_map(|r| [r.at.to_string(), r.size.to_string(), r.count.to_string()]);
            released.chain([start.to_string(), stage.length().to_string()])
        });
        let longest = numbers.map(|number| number.len()).max().unwrap_or(0);
        let weight = if longest > SHORT_DIGITS { longest / 10 } else { 1 };
        let total = placed.into_iter().map(of_stage).sum::<Integer>() * weight;
        if total > MAX_ENTRIES.into() { Err(ExpandError::TooLarge(total)) } else { Ok(()) }
    }

    /// The instance for one n of at least 0. Its faults are series, so only releases add to its size.
    ///
    /// # Errors
    /// If it would have over a million entries.
    pub fn instance(&self, n: &Integer) -> Result<Instance, ExpandError> {
        self.admit(n, |block| block.releases.len())?;
        let mut instance = Instance::default();
        for (_, start, stage, times) in self.placed(n) {
            let every = stage.length();
            for (begin, block) in stage.blocks_from(start.clone()) {
                let from = begin + &block.length;
                instance.faults.push(if times.is_one() {
                    Faults::at(from)
                } else {
                    Faults { from, every: every.clone(), count: times.clone() }
                });
            }
            let rounds =
                if stage.releases() > 0 { usize::try_from(&times).unwrap_or(0) } else { 0 };
            for round in 0..rounds {
                for (begin, block) in stage.blocks_from(&start + &every * Rational::from(round)) {
                    instance.releases.extend(block.releases.iter().map(|r| {
                        jamsearch_sim::Release {
                            time: &begin + &r.at,
                            size: r.size.clone(),
                            count: r.count.clone(),
                        }
                    }));
                }
            }
            instance.horizon = start + every * times;
        }
        // A release of no packets tells the policy of a size that does not occur at this n.
        if self.policy.needs_sizes() {
            let released: BTreeSet<&Rational> = instance.releases.iter().map(|r| &r.size).collect();
            let mut unused = self.sizes();
            unused.retain(|size| !released.contains(size));
            let declare =
                |size| jamsearch_sim::Release { time: Rational::ZERO, size, count: Integer::ZERO };
            instance.releases.extend(unused.into_iter().map(declare));
        }
        Ok(instance)
    }

    /// The adversary's schedule on [`Counterexample::instance`].
    ///
    /// # Errors
    /// If it would have over a million entries, or is not feasible at this n.
    pub fn adversary_schedule(&self, n: &Integer) -> Result<Vec<Sent>, ExpandError> {
        self.admit(n, |block| block.releases.len() + block.adversary.len())?;
        let mut stock = Unsent::default();
        let mut schedule = Vec::new();
        for (i, start, stage, times) in self.placed(n) {
            // With no release, every repetition is sent like the first.
            let (rounds, alike) = match stage.releases() {
                0 => (1, times),
                _ => (usize::try_from(times).unwrap_or(0), Integer::ONE),
            };
            let every = stage.length();
            for round in 0..rounds {
                for (begin, block) in stage.blocks_from(&start + &every * Rational::from(round)) {
                    for sent in stock.send(block).map_err(|_| ExpandError::Infeasible(i + 1))? {
                        schedule.push(Sent {
                            start: &begin + &sent.start,
                            times: alike.clone(),
                            every: every.clone(),
                            ..sent
                        });
                    }
                }
            }
            stock.skip(stage, &(alike - Integer::ONE));
            if stock.is_overdrawn() {
                return Err(ExpandError::Infeasible(i + 1));
            }
        }
        Ok(schedule)
    }

    /// For each stage, what the adversary sends in each block of its middle repetition at this n,
    /// with times from the block's start. A stage that does not run has no blocks.
    ///
    /// # Errors
    /// If such a repetition is not feasible.
    pub fn adversary_blocks(&self, n: &Integer) -> Result<Vec<Vec<Vec<Sent>>>, ExpandError> {
        let mut stock = Unsent::default();
        let mut stages = vec![Vec::new(); self.stages.len()];
        for (i, _, stage, times) in self.placed(n) {
            let before = &times / Integer::from(2);
            stock.skip(stage, &before);
            let blocks = stage.blocks.iter().map(|block| stock.send(block).ok());
            stages[i] = blocks.collect::<Option<_>>().ok_or(ExpandError::Infeasible(i + 1))?;
            stock.skip(stage, &(times - before - Integer::ONE));
        }
        Ok(stages)
    }
}
