//! Leads the policy to complete what one stage leaves over and the next cannot have.
//!
//! The stages are rehearsed on the simulator. Before each, a best-first search looks for a few
//! blocks after which the stage repeats as promised. They run a bounded number of times, so what the
//! policy completes in them has no part in the ratio.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use jamsearch_check::counterexample::{Block, Release, Stage};
use jamsearch_sim::engine::{Arrival, Machine, Phase, Stalled};
use jamsearch_sim::{Integer, Rational};

use super::blocks::{Backlog, Scale};
use super::once;
use crate::family::mix::{Cycle, tally_once};
use crate::job::Job;
use crate::tuning::{
    BLOCKS_PER_STALL, GROWING_BITS, MOST_EXPANDED, MOST_RUNS_AHEAD, REHEARSAL_STEPS,
};

/// The policy, at a fault between two stages. Its clock counts work in the file's units.
pub(super) struct Rehearsal<'a> {
    job: &'a Job<'a>,
    scale: &'a Scale<'a>,
    machine: Machine<Rational>,
    /// A total size beyond every threshold of the policy.
    depth: Rational,
    blocks_left: Cell<usize>,
}

/// The policy after some blocks, with those blocks.
#[derive(Clone)]
struct Attempt {
    machine: Machine<Rational>,
    stages: Vec<Stage>,
}

/// The stage that comes next. Its lists have an entry for each size.
struct Goal<'a> {
    blocks: &'a [Block],
    least: Vec<Rational>,
    plentiful: Vec<bool>,
    completed: Vec<Rational>,
}

impl<'a> Rehearsal<'a> {
    pub(super) fn new(
        job: &'a Job<'a>,
        scale: &'a Scale<'a>,
        depth: &Integer,
        blocks: usize,
    ) -> Option<Self> {
        let sizes: Vec<Rational> = scale.sizes.iter().map(|size| scale.size(size)).collect();
        let policy = job.policy.ready_for(job.speed, &sizes).ok()?;
        let machine = Machine::for_policy(&policy, &Rational::ONE, sizes, REHEARSAL_STEPS);
        Some(Self { job, scale, machine, depth: scale.size(depth), blocks_left: blocks.into() })
    }

    fn is_over(&self) -> bool {
        self.blocks_left.get() == 0 || self.job.must_stop()
    }

    /// Counts a block that the simulator has run, or has failed to.
    fn counted<T>(&self, outcome: Result<T, Stalled>) -> Option<T> {
        let cost = if outcome.is_ok() { 1 } else { BLOCKS_PER_STALL };
        self.blocks_left.set(self.blocks_left.get().saturating_sub(cost));
        outcome.ok()
    }

    /// The stages that prepare a cycle with these blocks. The rehearsal then stands after the cycle.
    pub(super) fn lead_up_to(
        &mut self,
        cycle: &Cycle,
        least: &Backlog,
        blocks: &[Block],
    ) -> Vec<Stage> {
        let sizes = &self.scale.sizes;
        let tallies = tally_once(&cycle.blocks);
        let tally = |size| tallies.get(size).cloned().unwrap_or_default();
        let goal = Goal {
            blocks,
            least: sizes
                .iter()
                .map(|size| least.get(size).cloned().unwrap_or_default().into())
                .collect(),
            plentiful: sizes.iter().map(|size| cycle.plentiful.contains(size)).collect(),
            completed: sizes.iter().map(|size| tally(size).completed.into()).collect(),
        };
        let start = Attempt { machine: self.machine.clone(), stages: Vec::new() };
        let ready = self.search(&start, &goal).unwrap_or_else(|| self.rehearse(start, &goal).0);
        self.machine = ready.machine;
        for (position, size) in sizes.iter().enumerate() {
            let tally = tally(size);
            let is_plentiful = goal.plentiful[position];
            let released: Integer = (blocks.iter().flat_map(|block| &block.releases))
                .filter(|release| release.size == self.machine.sizes()[position])
                .map(|release| &release.count)
                .sum();
            if is_plentiful && released > tally.completed {
                self.machine.release(position, &(Integer::ONE << GROWING_BITS).into());
            }
        }
        ready.stages
    }

    fn search(&self, start: &Attempt, goal: &Goal<'_>) -> Option<Attempt> {
        let mut attempts = vec![start.clone()];
        let mut queue = BinaryHeap::from([Reverse((Rational::ZERO, 0))]);
        let mut seen = BTreeSet::new();
        seen.insert(pending(&start.machine));
        for _ in 0..MOST_EXPANDED {
            if self.is_over() {
                return None;
            }
            let Reverse((_, number)) = queue.pop()?;
            let attempt = attempts[number].clone();
            if let (ready, true) = self.rehearse(attempt.clone(), goal) {
                return Some(ready);
            }
            for next in self.onwards(&attempt, goal) {
                if seen.insert(pending(&next.machine)) {
                    let excess = excess(&next.machine, goal).into_iter().zip(next.machine.sizes());
                    let volume =
                        excess.fold(Rational::ZERO, |sum, (count, size)| sum + count * size);
                    queue.push(Reverse((volume, attempts.len())));
                    attempts.push(next);
                }
            }
        }
        None
    }

    /// Releases what the stage lacks and runs it. Says whether it then repeats as promised.
    fn rehearse(&self, mut attempt: Attempt, goal: &Goal<'_>) -> (Attempt, bool) {
        let lacking = goal
            .least
            .iter()
            .zip(pending(&attempt.machine))
            .map(|(least, held)| (least - held).floor());
        let lacking = self.scale.sizes.iter().cloned().zip(lacking);
        if let Some(block) =
            self.scale.releasing(&lacking.filter(|(_, count)| *count > Integer::ZERO).collect())
        {
            self.run(&mut attempt.machine, &block, &Rational::ONE);
            attempt.stages.push(once(vec![block]));
        }
        let mut round = || {
            let before = attempt.machine.completed().to_vec();
            let ran = goal
                .blocks
                .iter()
                .all(|block| self.run(&mut attempt.machine, block, &Rational::ONE));
            let completed =
                attempt.machine.completed().iter().zip(before).map(|(now, before)| now - before);
            ran && completed.eq(goal.completed.iter().cloned())
        };
        // The first round may still use up a leftover.
        let as_promised = matches!([round(), round(), round()], [_, true, true]);
        (attempt, as_promised)
    }

    /// Runs a block some number of times. Says whether the simulator's steps were enough.
    fn run(&self, machine: &mut Machine<Rational>, block: &Block, times: &Rational) -> bool {
        let arrival = |release: &Release| Arrival {
            at: &release.at * self.scale.speed,
            size: machine.sizes().partition_point(|size| *size < release.size),
            count: release.count.clone().into(),
        };
        let arrivals: Vec<_> = block.releases.iter().map(arrival).collect();
        let length = &block.length * self.scale.speed;
        self.counted(machine.repeat(times, |machine| machine.block(&length, &arrivals))).is_some()
    }

    /// The attempts with one more block, which releases one size or none and ends at a completion.
    fn onwards(&self, attempt: &Attempt, goal: &Goal<'_>) -> Vec<Attempt> {
        let sizes = attempt.machine.sizes();
        let mut options = vec![None];
        for size in 0..sizes.len() {
            let counts =
                [Integer::ONE].into_iter().chain(self.fewest_to_open_with(&attempt.machine, size));
            options.extend(counts.map(|count| Some((size, count))));
        }
        options.dedup();
        let mut onwards = Vec::new();
        for option in options {
            let mut released = attempt.machine.clone();
            if let Some((size, count)) = &option {
                released.release(*size, &count.clone().into());
            }
            let release = |(size, count): &(usize, Integer)| Release {
                at: Rational::ZERO,
                size: sizes[*size].clone(),
                count: count.clone(),
            };
            for work in self.endings(&released, goal) {
                if self.is_over() {
                    return onwards;
                }
                let releases = option.iter().map(release).collect();
                let block =
                    Block { length: work / self.scale.speed, releases, adversary: Vec::new() };
                onwards.extend(self.repeated(attempt, block, goal));
            }
        }
        onwards
    }

    /// The attempt after a block, and after as many of it as could still each lower the excess.
    fn repeated(&self, attempt: &Attempt, block: Block, goal: &Goal<'_>) -> Vec<Attempt> {
        let after = |times: Rational| {
            let mut next = attempt.clone();
            let ran = self.run(&mut next.machine, &block, &times);
            next.stages.push(Stage { repeat: times.into(), blocks: vec![block.clone()] });
            ran.then_some(next)
        };
        let Some(one) = after(Rational::ONE) else { return Vec::new() };
        let changes = excess(&attempt.machine, goal).into_iter().zip(excess(&one.machine, goal));
        let lowered = changes.filter(|(before, now)| now < before);
        let times = lowered.map(|(before, now)| (&before / (&before - now)).floor()).min();
        let many =
            times.filter(|times| *times > Integer::ONE).and_then(|times| after(times.into()));
        many.into_iter().chain([one]).collect()
    }

    /// The fewest packets of a size whose release makes the policy start that size, if many do.
    fn fewest_to_open_with(&self, machine: &Machine<Rational>, size: usize) -> Option<Integer> {
        let smallest = &machine.sizes()[0];
        let opens = |count: &Integer| {
            let mut machine = machine.clone();
            machine.release(size, &count.clone().into());
            let phases = self
                .counted(machine.look_ahead(&(smallest / Integer::from(2))))
                .unwrap_or_default();
            phases.first().is_some_and(|phase| phase.jammed == Some(size))
        };
        let mut too_few = Integer::ZERO;
        let mut enough = (&self.depth / &machine.sizes()[size]).ceil() * 4;
        if !opens(&enough) {
            return None;
        }
        while &too_few + 1 < enough {
            let middle = (&too_few + &enough) / 2;
            if opens(&middle) { enough = middle } else { too_few = middle }
        }
        Some(enough)
    }

    /// The work after each of the policy's next runs, and where a run has removed just the excess.
    fn endings(&self, machine: &Machine<Rational>, goal: &Goal<'_>) -> BTreeSet<Rational> {
        let sizes = machine.sizes().to_vec();
        let mut excess = excess(machine, goal);
        // With `divides`, a size may have its turn only at a common multiple.
        let largest = &self.scale.sizes[sizes.len() - 1];
        let lengths =
            [&self.depth * largest, self.depth.clone()].map(|length| length * Integer::from(4));
        let look_ahead = |length: &Rational| self.counted(machine.clone().look_ahead(length));
        let phases: Vec<Phase<Rational>> = lengths.iter().find_map(look_ahead).unwrap_or_default();

        let mut endings = BTreeSet::new();
        for phase in phases.iter().take(MOST_RUNS_AHEAD) {
            let mut work = phase.start.clone();
            for run in phase.runs.iter().take(MOST_RUNS_AHEAD) {
                let size = &sizes[run.size];
                let left = &mut excess[run.size];
                let all = &run.count * &phase.repeat;
                if *left > Rational::ZERO {
                    endings.insert(&work + size * (&all).min(left));
                    *left -= all;
                }
                work += size * &run.count;
                endings.insert(work.clone());
            }
        }
        endings.into_iter().take(2 * MOST_RUNS_AHEAD).collect()
    }
}

fn pending(machine: &Machine<Rational>) -> Vec<Rational> {
    (0..machine.sizes().len()).map(|size| machine.pending(size)).collect()
}

/// How many more packets of each size are pending than the stage expects.
fn excess(machine: &Machine<Rational>, goal: &Goal<'_>) -> Vec<Rational> {
    let over = |(size, held): (usize, Rational)| {
        if goal.plentiful[size] {
            Rational::ZERO
        } else {
            (held - &goal.least[size]).max(Rational::ZERO)
        }
    };
    pending(machine).into_iter().enumerate().map(over).collect()
}
