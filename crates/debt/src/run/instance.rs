//! Debt on an instance. Blocks in which it completes nothing, and nothing is released, change no
//! debt, so those alone are folded.

use jamsearch_check::debt::{self, Steps};
use jamsearch_sim::engine::{Phase, Piece};
use jamsearch_sim::faults::{self, Blocks};
use jamsearch_sim::{Instance, Integer, Rational, Release, Schedule, SimulateError};

use super::machine::{Machine, cost};
use super::{Algorithm, Error, Summary};
use crate::tuning::{RUN_STEPS, RUN_STEPS_PER_EVENT};

/// What a block or a run of packets that is kept counts as, in steps. This bounds the memory.
const STEPS_TO_KEEP: usize = 100;

pub(super) fn run(
    algorithm: &Algorithm<'_>,
    instance: &Instance,
    keep_pieces: bool,
    should_stop: &dyn Fn() -> bool,
) -> Result<(Schedule, Summary), Error> {
    if !instance.is_in_range() {
        return Err(Error::Unsuited(SimulateError::OutOfRange.to_string()));
    }
    let blocks = faults::blocks(instance).map_err(|error| Error::TooLarge(error.to_string()))?;
    let mut sizes: Vec<Rational> = instance.releases.iter().map(|one| one.size.clone()).collect();
    sizes.sort_unstable();
    sizes.dedup();
    let mut releases: Vec<&Release> = instance.releases.iter().collect();
    releases.sort_by_key(|release| &release.time);

    let events = (instance.releases.len() + instance.faults.len()) as u64;
    let steps = Steps::new(RUN_STEPS + RUN_STEPS_PER_EVENT * events, should_stop);
    // With no packets, any size gives the same empty schedule.
    let any_size = [Rational::ONE];
    let known = if sizes.is_empty() { &any_size[..] } else { &sizes };
    let mut walk = Walk {
        machine: Machine::new(algorithm, known, steps)?,
        speed: algorithm.speed(),
        sizes: &sizes,
        releases: &releases,
        now: Rational::ZERO,
        changes: 0,
        keep_pieces,
    };
    let pieces = walk.blocks(&blocks).map_err(Error::of_run)?;
    let machine = walk.machine;
    let completed = |size| machine.state.completed[machine.position(size)].clone();
    let packets: Vec<Integer> = sizes.iter().map(completed).collect();
    Ok((Schedule::of_pieces(sizes, packets, algorithm.speed().clone(), pieces), machine.summary()))
}

struct Walk<'a, 'b> {
    machine: Machine<'a>,
    speed: &'b Rational,
    /// The instance's sizes, by which a schedule names its packets.
    sizes: &'b [Rational],
    /// Those that are still to come, in order of time.
    releases: &'b [&'b Release],
    /// The time of the last fault.
    now: Rational,
    /// Counts the releases, and the rounds that completed a packet.
    changes: u64,
    keep_pieces: bool,
}

impl Walk<'_, '_> {
    /// A cycle's pattern has no cycle in it, so this recurs only once.
    fn blocks(&mut self, blocks: &[Blocks<Rational>]) -> Result<Vec<Piece<Rational>>, debt::Error> {
        let mut pieces = Vec::new();
        for series in blocks {
            let (Blocks::Equal { length, count } | Blocks::Cycle { length, count, .. }) = series;
            let mut left = count.floor();
            while !left.is_zero() {
                let changes = self.changes;
                let turn = match series {
                    Blocks::Equal { .. } => self.block(length)?,
                    Blocks::Cycle { pattern, .. } => self.blocks(pattern)?,
                };
                left -= 1;
                let more =
                    if self.changes == changes { self.skip(length, &left) } else { Integer::ZERO };
                left -= &more;
                if more.is_zero() || !self.keep_pieces {
                    pieces.extend(turn);
                } else {
                    pieces
                        .push(Piece::Repeat { times: (more + Integer::ONE).into(), pieces: turn });
                }
            }
        }
        Ok(pieces)
    }

    /// Skips at most `most` turns of this length, up to the next release. Returns how many.
    fn skip(&mut self, length: &Rational, most: &Integer) -> Integer {
        let fitting = self.releases.first().map(|next| ((&next.time - &self.now) / length).floor());
        let turns = fitting.into_iter().fold(most.clone(), Ord::min);
        self.now += length * &turns;
        turns
    }

    /// Runs one block, and returns it if the pieces are kept.
    fn block(&mut self, length: &Rational) -> Result<Vec<Piece<Rational>>, debt::Error> {
        let end = &self.now + length;
        let fault = length * self.speed;
        let mut work = Rational::ZERO;
        let mut phases = Vec::new();
        while work < fault {
            let time = &self.now + &work / self.speed;
            self.machine.steps.spend(4 * cost(&time))?;
            while self.releases.first().is_some_and(|next| next.time <= time) {
                self.release()?;
            }
            match self.machine.round(&mut work, &fault)? {
                Some(phase) => self.note(phase, &mut phases)?,
                None => work = (self.wait(&end)? - &self.now) * self.speed,
            }
        }
        while self.releases.first().is_some_and(|next| next.time < end) {
            self.release()?;
        }
        self.now = end;
        if !self.keep_pieces {
            return Ok(Vec::new());
        }
        self.machine.steps.spend(STEPS_TO_KEEP * cost(length))?;
        Ok(vec![Piece::Block { length: length.clone(), phases }])
    }

    /// Takes the next release, and says whether its size is then full.
    fn release(&mut self) -> Result<bool, debt::Error> {
        let release = self.releases.split_off_first().expect("a release is due");
        self.machine.steps.spend(2 * cost(&release.size))?;
        let size = self.machine.position(&release.size);
        self.machine.state.pending[size] += &release.count;
        self.changes += 1;
        Ok(self.machine.is_full(size))
    }

    /// The time at which a size becomes full, or else `end`.
    fn wait(&mut self, end: &Rational) -> Result<Rational, debt::Error> {
        while let Some(next) = self.releases.first().filter(|next| next.time < *end) {
            if self.release()? {
                return Ok(next.time.clone());
            }
        }
        Ok(end.clone())
    }

    /// Takes note of a round, whose start is still work and whose sizes are the machine's.
    fn note(
        &mut self,
        mut phase: Phase<Rational>,
        phases: &mut Vec<Phase<Rational>>,
    ) -> Result<(), debt::Error> {
        self.changes += u64::from(!phase.runs.is_empty());
        if self.keep_pieces {
            self.machine.steps.spend(STEPS_TO_KEEP * (cost(&phase.start) + phase.runs.len()))?;
            phase.start /= self.speed;
            for size in phase.runs.iter_mut().map(|run| &mut run.size).chain(&mut phase.jammed) {
                *size = self.sizes.partition_point(|other| other < self.machine.size(*size));
            }
            phases.push(phase);
        }
        Ok(())
    }
}
