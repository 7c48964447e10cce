//! Sorts the blocks of a stage by what the policy does in them. Every repetition is counted once.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jamsearch_sim::engine::{Phase, Piece, Run};
use jamsearch_sim::{Integer, Rational, Scalar};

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
            let mut blocks = vec![Vec::new(); stage.blocks.len()];
            let mut positions = BTreeMap::new();
            let mut add = |block: usize, phases, times: &Linear| {
                let known: &mut Vec<Behaviour> = &mut blocks[block];
                let at = *positions.entry((block, key(phases))).or_insert_with(|| {
                    let phases = phases.iter().map(|phase| in_time(phase, &self.speed)).collect();
                    known.push(Behaviour { times: Linear::zero(), phases });
                    known.len() - 1
                });
                known[at].times = known[at].times.plus(times);
            };
            visit(&replay.pieces, stage.blocks.len(), &Linear::one(), None, &mut add);
            for behaviours in &mut blocks {
                behaviours.sort_by_cached_key(|behaviour| Reverse(behaviour.times.clone()));
            }
            blocks
        });
        stages.collect()
    }
}

/// Each phase's start, runs, jammed size and repetitions.
type Key<'a> = Vec<(&'a Linear, Vec<(usize, &'a Linear)>, Option<usize>, &'a Linear)>;

fn key(phases: &[Phase<Linear>]) -> Key<'_> {
    let keys = phases.iter().map(|phase| {
        let runs = phase.runs.iter().map(|run| (run.size, &run.count)).collect();
        (&phase.start, runs, phase.jammed, &phase.repeat)
    });
    keys.collect()
}

/// A block has a constant length, so nothing in it grows with n.
fn in_time(phase: &Phase<Linear>, speed: &Rational) -> Phase<Rational> {
    let run = |run: &Run<Linear>| Run { size: run.size, count: run.count.offset.clone() };
    Phase {
        start: &phase.start.offset / speed,
        runs: phase.runs.iter().map(run).collect(),
        jammed: phase.jammed,
        repeat: phase.repeat.offset.clone(),
    }
}

/// How often each behaviour occurs, by stage and block. None occurs 0 times.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Counts<'a>(BTreeMap<(usize, usize, Key<'a>), Linear>);

impl<'a> Counts<'a> {
    /// The counts as functions of n, or else for one n.
    pub(super) fn of(
        claim: &Counterexample,
        replay: &'a [StageReplay],
        n: Option<&Integer>,
    ) -> Self {
        let mut counts: BTreeMap<_, Linear> = BTreeMap::new();
        for (i, (stage, replay)) in claim.stages.iter().zip(replay).enumerate() {
            let mut add = |block, phases, times: &Linear| {
                let count = counts.entry((i, block, key(phases))).or_default();
                *count = count.plus(times);
            };
            visit(&replay.pieces, stage.blocks.len(), &Linear::one(), n, &mut add);
        }
        counts.retain(|_, count| *count != Linear::zero());
        Self(counts)
    }
}

/// Calls `add` for each block in the pieces with its position in the stage, its phases and how often
/// it is repeated. Every list of pieces covers whole repetitions, so it starts at the first block.
fn visit<'a>(
    pieces: &'a [Piece<Linear>],
    blocks: usize,
    times: &Linear,
    n: Option<&Integer>,
    add: &mut impl FnMut(usize, &'a [Phase<Linear>], &Linear),
) {
    let mut block = 0;
    for piece in pieces {
        match piece {
            Piece::Repeat { times: inner, pieces } => {
                let inner = n.map_or_else(|| inner.clone(), |n| inner.at(n).into());
                visit(pieces, blocks, &times.times(&inner), n, add);
            }
            Piece::Block { phases, .. } => {
                add(block, phases, times);
                block = (block + 1) % blocks;
            }
        }
    }
}
