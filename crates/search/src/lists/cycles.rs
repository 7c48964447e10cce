//! Turns paths in an attack's graph into a plan's cycle.
//!
//! The graph releases each packet at the last moment. Here releases move earlier and together, as
//! far as the policy's choices stay the same, so that equal packets become runs which a reader can
//! follow and polishing can stretch.

use jamsearch_check::upper::parts::{Choices, Decision, Flaw, Path, Pending};
use jamsearch_sim::Integer;

use super::rows::IDLE_LEADS;
use crate::plan::{Cycle, Packets, PlannedBlock, PlannedRun};

/// One packet that the policy starts, with the count of each size that is released just before.
#[derive(Clone)]
struct StartedPacket {
    releases: Vec<u32>,
    size: usize,
}

/// A cycle, a packet at a time. The last packet of each block is jammed.
#[derive(Clone)]
struct Script {
    pending: Vec<u32>,
    blocks: Vec<Vec<StartedPacket>>,
}

/// A list with some full sizes.
#[derive(Clone, Copy)]
pub(super) struct ListWithFull<'a> {
    pub(super) choices: &'a Choices,
    pub(super) full: u64,
    /// The sizes as the plan has them.
    pub(super) sizes: &'a [Integer],
}

impl ListWithFull<'_> {
    /// The cycle in which the adversary exploits a flaw. With `spare`, each size of which the policy
    /// completes several has one packet more pending than it needs, where that changes nothing.
    pub(super) fn cycle(&self, flaw: &Flaw, spare: bool) -> Option<Cycle> {
        match flaw {
            Flaw::Unpaid(cycles) => Some(self.unpaid(cycles.first()?, spare)),
            Flaw::Idles { after, pending } => Some(self.idle(after, pending)),
            Flaw::Loop(_) => None,
        }
    }

    fn is_full(&self, size: usize) -> bool {
        self.full >> size & 1 == 1
    }

    pub(super) fn full_sizes(&self) -> Vec<Integer> {
        (0..self.sizes.len())
            .filter(|size| self.is_full(*size))
            .map(|size| self.sizes[size].clone())
            .collect()
    }

    /// The packets that these counts stand for, apart from the full sizes'.
    fn packets(&self, counts: &[u32]) -> Packets {
        let held =
            counts.iter().enumerate().filter(|(size, count)| **count > 0 && !self.is_full(*size));
        held.map(|(size, count)| (self.sizes[size].clone(), (*count).into())).collect()
    }

    /// The releases that lead to these decisions, from `pending` on.
    fn starts<'d>(
        &self,
        pending: &[u32],
        decisions: impl Iterator<Item = &'d Decision>,
    ) -> Vec<StartedPacket> {
        let mut held = pending.to_vec();
        let start = |Decision { pending, size }: &Decision| {
            let releases = pending.iter().zip(&held).map(|(needed, held)| needed - held).collect();
            held.clone_from(pending);
            held[*size] -= u32::from(!self.is_full(*size));
            StartedPacket { releases, size: *size }
        };
        decisions.map(start).collect()
    }

    fn unpaid(&self, paths: &[Path], spare: bool) -> Cycle {
        let starts =
            |path: &Path| self.starts(&path.pending, path.completed.iter().chain([&path.jammed]));
        let mut script = Script {
            pending: paths[0].pending.clone(),
            blocks: paths.iter().map(starts).collect(),
        };
        for size in (0..self.sizes.len()).filter(|size| !self.is_full(*size)) {
            self.gather_releases(&mut script, size);
            if spare
                && script.blocks.iter().flatten().filter(|start| start.size == size).count() > 1
            {
                self.change(&mut script, |script| script.pending[size] += 1);
            }
        }
        let block = |(starts, path): (&Vec<StartedPacket>, &Path)| {
            let (completed, jammed) = starts.split_at(starts.len() - 1);
            let sent = self.sizes.iter().zip(&path.load).rev().filter(|(_, count)| **count > 0);
            PlannedBlock {
                steps: self.runs(completed),
                jammed: self.runs(jammed).pop(),
                sends: sent.map(|(size, count)| (size.clone(), (*count).into())).collect(),
            }
        };
        let blocks = script.blocks.iter().zip(paths).map(block).collect();
        Cycle { endless: self.full_sizes(), pending: self.packets(&script.pending), blocks }
    }

    /// One block that goes on while the policy idles.
    fn idle(&self, after: &[Decision], pending: &[u32]) -> Cycle {
        let endless = self.full_sizes();
        let pending = after.first().map_or(pending, |first| &first.pending);
        let leads = if after.is_empty() { 1 } else { IDLE_LEADS };
        let block = PlannedBlock {
            steps: self.runs(&self.starts(pending, after.iter())),
            jammed: None,
            sends: endless.last().map(|lead| (lead.clone(), leads.into())).into_iter().collect(),
        };
        Cycle { endless, pending: self.packets(pending), blocks: vec![block] }
    }

    /// Moves each block's releases of a size to its start, or failing that to the start of each run.
    fn gather_releases(&self, script: &mut Script, size: usize) {
        for block in 0..script.blocks.len() {
            let starts = &script.blocks[block];
            let lengths = starts.chunk_by(|a, b| a.size == b.size).map(<[StartedPacket]>::len);
            let runs = lengths.scan(0, |at, length| Some(std::mem::replace(at, *at + length)..*at));
            let ranges: Vec<_> = std::iter::once(0..starts.len()).chain(runs).collect();
            for range in ranges {
                if script.blocks[block][range.clone()][1..]
                    .iter()
                    .any(|start| start.releases[size] > 0)
                {
                    self.change(script, |script| {
                        let starts = &mut script.blocks[block][range];
                        let all = starts
                            .iter_mut()
                            .map(|start| std::mem::take(&mut start.releases[size]))
                            .sum();
                        starts[0].releases[size] = all;
                    });
                }
            }
        }
    }

    /// Makes a change if the policy still follows the script.
    fn change(&self, script: &mut Script, change: impl FnOnce(&mut Script)) {
        let mut changed = script.clone();
        change(&mut changed);
        if self.is_followed(&changed) {
            *script = changed;
        }
    }

    fn is_followed(&self, script: &Script) -> bool {
        let (mut counts, mut state, mut choices) =
            (script.pending.clone(), self.choices.start(), Vec::new());
        for starts in &script.blocks {
            for (position, StartedPacket { releases, size }) in starts.iter().enumerate() {
                counts.iter_mut().zip(releases).for_each(|(count, more)| *count += more);
                let pending = Pending { counts: &counts, or_more: 0, endless: self.full };
                self.choices.list(pending, &state, &mut choices);
                let Some((_, next)) = choices.pop().flatten().filter(|(chosen, _)| chosen == size)
                else {
                    return false;
                };
                if position + 1 < starts.len() {
                    counts[*size] -= u32::from(!self.is_full(*size));
                    state = next;
                }
            }
            state = self.choices.after_fault(&state);
        }
        true
    }

    /// Joins equal packets with no release between them.
    fn runs(&self, starts: &[StartedPacket]) -> Vec<PlannedRun> {
        let goes_on = |a: &StartedPacket, b: &StartedPacket| {
            a.size == b.size && b.releases.iter().all(|count| *count == 0)
        };
        let run = |run: &[StartedPacket]| PlannedRun {
            releases: self.packets(&run[0].releases),
            size: self.sizes[run[0].size].clone(),
            count: run.len().into(),
        };
        starts.chunk_by(goes_on).map(run).collect()
    }
}
