//! Turns paths in an attack's graph into a cycle of blocks.
//!
//! The graph releases each packet at the last moment. Here releases move earlier and together, as
//! far as the policy's choices stay the same, so that equal packets become runs which a reader can
//! follow and polishing can stretch.

use jamsearch_check::upper::parts::{Budget, Choices, Decision, Path, State};
use jamsearch_sim::Integer;

use super::restricted::{WayToIdling, told};
use crate::family::mix::{Cycle, CycleBlock, CycleRun, Packets};
use crate::tuning::{IDLE_LEADS, MOST_RUNS};

/// One reading of the rules, with the count of each size that is released just before.
#[derive(Clone)]
struct Reading {
    releases: Vec<u32>,
    /// The size that the policy starts, or `None` if it idles.
    size: Option<usize>,
}

/// A cycle, a reading at a time. In the last of each block, the policy is jammed or idles.
#[derive(Clone)]
struct Script {
    pending: Vec<u32>,
    blocks: Vec<Vec<Reading>>,
}

/// Writes cycles on a list with some full sizes.
pub(super) struct Writer<'a, 'b> {
    pub(super) choices: &'a mut Choices,
    pub(super) full: u64,
    /// The sizes as the cycle has them.
    pub(super) sizes: &'a [Integer],
    /// Once it has ended, releases stay where they are.
    pub(super) budget: &'a mut Budget<'b>,
}

/// The sizes in a mask.
pub(super) fn sizes_in(sizes: &[Integer], mask: u64) -> Vec<Integer> {
    (0..sizes.len()).filter(|i| mask >> i & 1 == 1).map(|i| sizes[i].clone()).collect()
}

impl Writer<'_, '_> {
    /// The cycle of these unpaid blocks. With `spare`, each size of which the policy completes several
    /// has one packet more pending than it needs, where that changes nothing.
    pub(super) fn unpaid(&mut self, paths: &[Path], spare: bool) -> Option<Cycle> {
        let readings = |path: &Path| {
            let mut held = path.pending.clone();
            let decisions = path.completed.iter().map(|decision| (decision, false));
            let decisions = decisions.chain([(&path.jammed, true)]);
            decisions
                .map(|(decision, is_jammed)| self.start(&mut held, decision, is_jammed))
                .collect()
        };
        let blocks = paths.iter().map(readings).collect();
        let mut script = Script { pending: paths[0].pending.clone(), blocks };
        for size in 0..self.sizes.len() {
            if self.is_full(size) {
                continue;
            }
            self.gather_releases(&mut script, size);
            let starts =
                script.blocks.iter().flatten().filter(|reading| reading.size == Some(size));
            if spare && starts.count() > 1 {
                self.change(&mut script, |script| script.pending[size] += 1);
            }
        }
        let mut cycle = self.cycle(&script)?;
        for (block, path) in cycle.blocks.iter_mut().zip(paths) {
            let sent = self.sizes.iter().zip(&path.load).rev().filter(|(_, count)| **count > 0);
            block.sends = sent.map(|(size, count)| (size.clone(), (*count).into())).collect();
        }
        Some(cycle)
    }

    /// Blocks that lead the policy to idle, of which the last then goes on for long. Also says whether
    /// the policy *stalls*: whether it still idles after a fault, and so for ever.
    pub(super) fn idling(&mut self, way: &WayToIdling) -> Option<(Cycle, bool)> {
        // The cycle is sure to repeat if it can start with the packets that it ends with.
        let mut script = self.script_of(way, way.pending.clone());
        if self.follow(&script).is_none() {
            script = self.script_of(way, vec![0; self.sizes.len()]);
        }
        let state = self.follow(&script);
        let stalls = state.is_some_and(|state| self.choice(state, &way.pending) == Some(None));

        let mut cycle = self.cycle(&script)?;
        let leads = if way.decisions.is_empty() { 1 } else { IDLE_LEADS };
        cycle.blocks.last_mut()?.sends = vec![(cycle.plentiful.last()?.clone(), leads.into())];
        Some((cycle, stalls))
    }

    fn script_of(&self, way: &WayToIdling, pending: Vec<u32>) -> Script {
        let mut held = pending.clone();
        let mut blocks = Vec::new();
        let mut block = Vec::new();
        for (decision, is_jammed) in &way.decisions {
            block.push(self.start(&mut held, decision, *is_jammed));
            if *is_jammed {
                blocks.push(std::mem::take(&mut block));
            }
        }
        block.push(Reading { releases: self.top_up(&mut held, &way.pending), size: None });
        blocks.push(block);
        Script { pending, blocks }
    }

    fn is_full(&self, size: usize) -> bool {
        self.full >> size & 1 == 1
    }

    /// Raises `held` to what is `needed`, and returns the releases for that.
    fn top_up(&self, held: &mut [u32], needed: &[u32]) -> Vec<u32> {
        let release = |(size, held): (usize, &mut u32)| {
            let lacking = if self.is_full(size) { 0 } else { needed[size].saturating_sub(*held) };
            *held += lacking;
            lacking
        };
        held.iter_mut().enumerate().map(release).collect()
    }

    /// The reading that leads to a decision. `held` then has what is pending after its packet.
    fn start(&self, held: &mut [u32], decision: &Decision, is_jammed: bool) -> Reading {
        let releases = self.top_up(held, &decision.pending);
        held[decision.size] -= u32::from(!is_jammed && !self.is_full(decision.size));
        Reading { releases, size: Some(decision.size) }
    }

    /// Moves each block's releases of a size to its start, or failing that to the start of each run.
    fn gather_releases(&mut self, script: &mut Script, size: usize) {
        for block in 0..script.blocks.len() {
            let readings = &script.blocks[block];
            let lengths = readings.chunk_by(|a, b| a.size == b.size).map(<[Reading]>::len);
            let runs = lengths.scan(0, |at, length| Some(std::mem::replace(at, *at + length)..*at));
            let ranges: Vec<_> = std::iter::once(0..readings.len()).chain(runs).collect();
            for range in ranges {
                let later = &script.blocks[block][range.clone()][1..];
                if later.iter().all(|reading| reading.releases[size] == 0) {
                    continue;
                }
                self.change(script, |script| {
                    let readings = &mut script.blocks[block][range];
                    let take = |reading: &mut Reading| std::mem::take(&mut reading.releases[size]);
                    readings[0].releases[size] = readings.iter_mut().map(take).sum();
                });
            }
        }
    }

    /// Makes a change if the policy still follows the script.
    fn change(&mut self, script: &mut Script, change: impl FnOnce(&mut Script)) {
        let readings = script.blocks.iter().map(Vec::len).sum();
        if self.budget.spend(readings).and_then(|()| self.budget.ask()).is_err() {
            return;
        }
        let mut changed = script.clone();
        change(&mut changed);
        if self.follow(&changed).is_some() {
            *script = changed;
        }
    }

    /// The state after the script's last fault, if the policy follows it from time 0.
    fn follow(&mut self, script: &Script) -> Option<State> {
        let mut counts = script.pending.clone();
        let mut state = self.choices.start();
        for readings in &script.blocks {
            for (position, Reading { releases, size }) in readings.iter().enumerate() {
                for (count, more) in counts.iter_mut().zip(releases) {
                    *count += more;
                }
                let choice = self.choice(state, &counts)?;
                if choice.map(|(chosen, _)| chosen) != *size {
                    return None;
                }
                if let Some((size, next)) = choice
                    && position + 1 < readings.len()
                {
                    counts[size] -= u32::from(!self.is_full(size));
                    state = next;
                }
            }
            state = self.choices.after_fault(state);
        }
        Some(state)
    }

    /// The policy's one choice, unless the budget has ended.
    fn choice(&mut self, state: State, counts: &[u32]) -> Option<Option<(usize, State)>> {
        let told = |(size, count): (usize, &u32)| told(self.full, size, *count, false);
        let counts: Vec<_> = counts.iter().enumerate().map(told).collect();
        let mut found = Vec::new();
        self.choices.list(state, &counts, &mut found, self.budget).ok()?;
        found.pop()
    }

    /// The script's cycle, in which the adversary sends nothing yet. `None` if it has too many runs.
    fn cycle(&self, script: &Script) -> Option<Cycle> {
        let block = |readings: &Vec<Reading>| {
            let (completed, last) = readings.split_at(readings.len() - 1);
            let mut steps = self.runs(completed);
            let mut jammed = self.runs(last).pop();
            // A run of no packets has the releases after which the policy idles.
            let idling = jammed.take_if(|run| run.count.is_zero());
            steps.extend(idling.filter(|run| !run.releases.is_empty()));
            CycleBlock { steps, jammed, sends: Vec::new() }
        };
        let blocks: Vec<CycleBlock> = script.blocks.iter().map(block).collect();
        if blocks.iter().map(|block| block.steps.len()).sum::<usize>() > MOST_RUNS {
            return None;
        }
        let pending = self.packets(&script.pending);
        Some(Cycle { plentiful: sizes_in(self.sizes, self.full), pending, blocks })
    }

    /// Joins equal packets with no release between them.
    fn runs(&self, readings: &[Reading]) -> Vec<CycleRun> {
        let goes_on = |a: &Reading, b: &Reading| {
            a.size == b.size && b.releases.iter().all(|count| *count == 0)
        };
        let run = |run: &[Reading]| {
            let Reading { releases, size } = &run[0];
            let count = if size.is_some() { run.len() } else { 0 };
            let size = size.unwrap_or(self.full.trailing_zeros() as usize);
            let size = self.sizes[size].clone();
            CycleRun { releases: self.packets(releases), size, count: count.into() }
        };
        readings.chunk_by(goes_on).map(run).collect()
    }

    /// The packets that these counts stand for, apart from the full sizes'.
    fn packets(&self, counts: &[u32]) -> Packets {
        let held =
            counts.iter().enumerate().filter(|(size, count)| **count > 0 && !self.is_full(*size));
        held.map(|(size, count)| (self.sizes[size].clone(), (*count).into())).collect()
    }
}
