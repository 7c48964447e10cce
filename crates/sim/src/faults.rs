//! Turns an instance's faults into its blocks, in order, with repetition kept folded. The blocks
//! cover the time from 0 to the horizon exactly, and faults at the same time count once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Instance, Integer, Rational, Scalar};

/// The most steps spent on merging series of faults that overlap.
const MAX_MERGE_STEPS: usize = 4_000_000;
/// Series that do not overlap take fewer steps each than this, so no number of them is refused.
const STEPS_PER_SERIES: usize = 8;
/// A common period is folded if this many fit: one to reach a fault, and two to make a repetition.
const LEAST_PERIODS: i32 = 3;

/// Series of faults overlap in a pattern that is too long to write out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("overlapping series of faults take more than {MAX_MERGE_STEPS} steps to merge")]
pub struct Tangled;

/// Consecutive blocks. Every length and count is above 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Blocks<N> {
    /// Blocks of one length.
    Equal {
        /// The time between two faults.
        length: N,
        /// How many blocks.
        count: N,
    },
    /// A pattern of blocks, several times over.
    Cycle {
        /// The pattern.
        pattern: Vec<Blocks<N>>,
        /// Its total length.
        length: N,
        /// How many times.
        count: N,
    },
}

/// Faults at `next`, `next + every`, …, `last`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Series<N> {
    next: N,
    every: N,
    last: N,
}

/// The instance's blocks, from time 0 to the horizon.
///
/// # Errors
///
/// If series of faults overlap with no short common period, so that merging them passes its step
/// limit.
pub fn blocks(instance: &Instance) -> Result<Vec<Blocks<Rational>>, Tangled> {
    scaled_blocks(instance, Rational::clone)
}

/// As [`blocks`], with each time mapped by a scaling.
pub(crate) fn scaled_blocks<N: Scalar>(
    instance: &Instance,
    scale: impl Fn(&Rational) -> N,
) -> Result<Vec<Blocks<N>>, Tangled> {
    let horizon = scale(&instance.horizon);
    let single = |time: N| Series { last: time.clone(), next: time, every: N::one() };
    let mut waiting = Vec::with_capacity(instance.faults.len() + 1);
    waiting.push(single(horizon.clone()));
    for faults in instance.faults.iter().filter(|faults| faults.count > Integer::ZERO) {
        let next = scale(&faults.from);
        if next >= horizon {
            continue;
        }
        if faults.count.is_one() {
            waiting.push(single(next));
            continue;
        }
        let every = scale(&faults.every);
        let later = N::from_integer(&faults.count)
            .minus(&N::one())
            .min(horizon.minus(&next).over_floor(&every));
        waiting.push(Series { last: next.plus(&every.times(&later)), next, every });
    }
    waiting.sort_unstable();
    let mut merger = Merger {
        running: BinaryHeap::new(),
        now: N::zero(),
        steps_left: MAX_MERGE_STEPS + STEPS_PER_SERIES * waiting.len(),
    };
    let mut blocks = Vec::with_capacity(waiting.len());
    for series in waiting {
        merger.advance(&series.next, &mut blocks)?;
        merger.step_to(&series.next, &mut blocks);
        merger.resume(series);
    }
    blocks.shrink_to_fit();
    Ok(blocks)
}

/// Merges series of faults, which it is given in order of their first fault.
struct Merger<N> {
    /// The series that have begun, each with its first fault after `now`.
    running: BinaryHeap<Reverse<Series<N>>>,
    /// The last fault so far.
    now: N,
    steps_left: usize,
}

fn push_equal<N: Scalar>(blocks: &mut Vec<Blocks<N>>, length: N, count: N) {
    match blocks.last_mut() {
        _ if length == N::zero() || count == N::zero() => {}
        Some(Blocks::Equal { length: last, count: total }) if *last == length => {
            *total = total.plus(&count)
        }
        _ => blocks.push(Blocks::Equal { length, count }),
    }
}

impl<N: Scalar> Merger<N> {
    fn step_to(&mut self, fault: &N, blocks: &mut Vec<Blocks<N>>) {
        push_equal(blocks, fault.minus(&self.now), N::one());
        self.now = fault.clone();
    }

    /// Puts a series back, if it has faults after `now`.
    fn resume(&mut self, mut series: Series<N>) {
        if series.last > self.now {
            let passed = self.now.minus(&series.next).over_floor(&series.every).plus(&N::one());
            series.next = series.next.plus(&series.every.times(&passed));
            self.running.push(Reverse(series));
        }
    }

    fn spend(&mut self, steps: usize) -> Result<(), Tangled> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Tangled)?;
        Ok(())
    }

    /// Takes every fault of the running series up to `end`, folding their common period.
    fn advance(&mut self, end: &N, blocks: &mut Vec<Blocks<N>>) -> Result<(), Tangled> {
        while self.running.peek().is_some_and(|Reverse(series)| series.next <= *end) {
            self.spend(self.running.len())?;
            // Until the first series ends, the faults are periodic.
            let stop =
                self.running.iter().map(|Reverse(series)| &series.last).fold(end, Ord::min).clone();
            if self.running.len() > 1
                && let Some(period) =
                    self.period(&stop.minus(&self.now).over_floor(&N::int(LEAST_PERIODS)))
            {
                // The first period reaches a fault of these series, which every later one ends on.
                self.merge(&self.now.plus(&period), blocks)?;
                let start = self.now.clone();
                let mut pattern = Vec::new();
                let count = stop.minus(&start).over_floor(&period);
                self.merge(&start.plus(&period), &mut pattern)?;
                self.now = start.plus(&period.times(&count));
                for Reverse(series) in std::mem::take(&mut self.running).into_iter() {
                    self.resume(series);
                }
                blocks.push(Blocks::Cycle { pattern, length: period, count });
            }
            self.merge(&stop, blocks)?;
        }
        Ok(())
    }

    /// The common period of the running series, if it is at most `most`.
    fn period(&self, most: &N) -> Option<N> {
        let mut steps = self.running.iter().map(|Reverse(series)| &series.every);
        let first = steps.next().filter(|first| *first <= most)?.clone();
        steps.try_fold(first, |period, every| {
            let factor = every.first_multiple(&period, &period)?.plus(&N::one());
            Some(period.times(&factor)).filter(|period| period <= most)
        })
    }

    /// Takes every fault up to `end`, each series at once until another interrupts it.
    fn merge(&mut self, end: &N, blocks: &mut Vec<Blocks<N>>) -> Result<(), Tangled> {
        while self.running.peek().is_some_and(|Reverse(series)| series.next <= *end)
            && let Some(Reverse(series)) = self.running.pop()
        {
            self.spend(1)?;
            let rival = self.running.peek().map_or(end, |Reverse(other)| end.min(&other.next));
            let later = rival.min(&series.last).minus(&series.next).over_floor(&series.every);
            self.step_to(&series.next, blocks);
            self.now = series.next.plus(&series.every.times(&later));
            push_equal(blocks, series.every.clone(), later);
            self.resume(series);
        }
        Ok(())
    }
}
