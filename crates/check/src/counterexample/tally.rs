//! Sorts the blocks of a stage by what the policy does in them. Every repetition is counted once.

use std::collections::BTreeMap;

use jamsearch_sim::engine::{Phase, Piece, Run};
use jamsearch_sim::{Rational, Scalar};

use super::{Counterexample, StageReplay};
use crate::Linear;

/// What the policy does in some repetitions of one block.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    /// In how many repetitions.
    pub times: Linear,
    /// Its phases. Their starts are times from the block's start.
    pub phases: Vec<Phase<Rational>>,
}

impl Counterexample {
    /// For each stage of a replay and each of its blocks, the policy's behaviours, commonest first.
    pub fn behaviours(&self, replay: &[StageReplay]) -> Vec<Vec<Vec<Behaviour>>> {
        let stages = self.stages.iter().zip(replay).map(|(stage, replay)| {
            let mut tallies = vec![Tally::default(); stage.blocks.len()];
            count(&replay.pieces, &Linear::one(), &mut tallies, &self.speed);
            tallies.into_iter().map(Tally::commonest_first).collect()
        });
        stages.collect()
    }
}

/// A phase's start, runs, jammed size and repetitions.
type Key<'a> = (&'a Linear, Vec<(usize, &'a Linear)>, Option<usize>, &'a Linear);

#[derive(Clone, Default)]
struct Tally<'a> {
    behaviours: Vec<Behaviour>,
    positions: BTreeMap<Vec<Key<'a>>, usize>,
}

impl<'a> Tally<'a> {
    fn add(&mut self, phases: &'a [Phase<Linear>], times: &Linear, speed: &Rational) {
        let key = |phase: &'a Phase<Linear>| {
            let runs = phase.runs.iter().map(|run| (run.size, &run.count)).collect();
            (&phase.start, runs, phase.jammed, &phase.repeat)
        };
        // A block has a constant length, so nothing in it grows with n.
        let in_time = |phase: &Phase<Linear>| Phase {
            start: &phase.start.offset / speed,
            runs: phase
                .runs
                .iter()
                .map(|run| Run { size: run.size, count: run.count.offset.clone() })
                .collect(),
            jammed: phase.jammed,
            repeat: phase.repeat.offset.clone(),
        };
        let at = *self.positions.entry(phases.iter().map(key).collect()).or_insert_with(|| {
            let phases = phases.iter().map(in_time).collect();
            self.behaviours.push(Behaviour { times: Linear::zero(), phases });
            self.behaviours.len() - 1
        });
        self.behaviours[at].times = self.behaviours[at].times.plus(times);
    }

    fn commonest_first(mut self) -> Vec<Behaviour> {
        self.behaviours.sort_by(|a, b| b.times.cmp(&a.times));
        self.behaviours
    }
}

/// Every list of pieces covers whole repetitions of the stage, so it starts at the first block.
fn count<'a>(
    pieces: &'a [Piece<Linear>],
    times: &Linear,
    tallies: &mut [Tally<'a>],
    speed: &Rational,
) {
    let mut block = 0;
    for piece in pieces {
        match piece {
            Piece::Repeat { times: inner, pieces } => {
                count(pieces, &times.times(inner), tallies, speed)
            }
            Piece::Block { phases, .. } => {
                tallies[block].add(phases, times, speed);
                block = (block + 1) % tallies.len();
            }
        }
    }
}
