//! Writes a mix out as a counterexample. The exact replay of that decides its ratio.
//!
//! A mix says nothing of how one stage's backlog gives way to the next. What is left over does no
//! harm against many policies, so the plainest set-up is tried first.

mod blocks;
mod leftovers;

use std::collections::BTreeMap;

use jamsearch_check::counterexample::{Block, Counterexample, Stage};
use jamsearch_check::{Linear, Ratio};
use jamsearch_sim::{Integer, Rational};

use self::blocks::{Backlog, Scale};
use self::leftovers::Rehearsal;
use crate::family::mix::{Cycle, Mix, Tally, tally, tally_once};
use crate::job::Job;
use crate::rules::plenty;
use crate::tuning::{DEEP_BACKLOG, REHEARSAL_BLOCKS, STEPS_PER_BLOCK, STEPS_PER_RELEASE};

#[derive(Clone, Copy, PartialEq)]
enum SetUp {
    /// One block releases the backlog of every stage.
    AtTheStart,
    /// Before each stage, the policy is led to complete what would be in its way. The
    /// rehearsal of that may try this many blocks.
    BeforeEach(usize),
}

/// The best counterexample that a mix gives, if its ratio is above 1. Its claim is what the replay
/// found. It tries less hard after more `broken_promises`.
pub(crate) fn counterexample(
    job: &Job<'_>,
    mix: &Mix,
    broken_promises: usize,
) -> Option<Counterexample> {
    let (most, fewest) = REHEARSAL_BLOCKS;
    let blocks = (most >> broken_promises.min(16)).max(fewest);
    let promised = mix.ratio(job.speed);
    let largest = mix.blocks().map(|(block, _)| block.work()).chain(mix.sizes()).max()?;
    let policy = mix.policy(job)?;
    let job = &Job { policy: &policy, ..*job };
    let mut depths = vec![largest.clone(), plenty(&policy, &mix.roles.unit, &largest)];
    if policy.as_list().feedback() > Integer::ZERO {
        depths.push(largest * DEEP_BACKLOG);
    }
    let mut best: Option<Counterexample> = None;
    for set_up in [SetUp::AtTheStart, SetUp::BeforeEach(blocks)] {
        for depth in &depths {
            if set_up != SetUp::AtTheStart && job.must_stop() {
                break;
            }
            let writer = Writer { job, mix, scale: Scale::of(job, mix), depth };
            let Some(claim) = replayed(job, writer.write(set_up)) else { continue };
            if claim.ratio >= promised {
                return Some(claim);
            }
            if claim.ratio > *best.as_ref().map_or(&Ratio::ONE, |best| &best.ratio) {
                best = Some(claim);
            }
        }
    }
    best
}

/// The stages with the ratio that they really have, if they keep to the class.
fn replayed(job: &Job<'_>, stages: Vec<Stage>) -> Option<Counterexample> {
    let steps = |block: &Block| STEPS_PER_BLOCK + STEPS_PER_RELEASE * block.releases.len() as u64;
    let steps = stages.iter().flat_map(|stage| &stage.blocks).map(steps).sum();
    let policy = job.policy.clone();
    let speed = job.speed.clone();
    let claim = Counterexample { policy, speed, ratio: Ratio::ONE, stages };
    let proof = claim.replay_within(steps).ok().filter(|proof| job.class.contains(&proof.sizes))?;
    Some(Counterexample { ratio: proof.ratio, ..claim })
}

struct Writer<'a> {
    job: &'a Job<'a>,
    mix: &'a Mix,
    scale: Scale<'a>,
    /// The total size kept pending of each plentiful size.
    depth: &'a Integer,
}

fn once(blocks: Vec<Block>) -> Stage {
    Stage { repeat: Rational::ONE.into(), blocks }
}

fn for_each_n(times: Integer, blocks: Vec<Block>) -> Stage {
    Stage { repeat: Linear { slope: times.into(), offset: Rational::ZERO }, blocks }
}

impl Writer<'_> {
    fn write(&self, set_up: SetUp) -> Vec<Stage> {
        let mut stages = Vec::new();
        let mut rehearsal = match set_up {
            SetUp::BeforeEach(blocks) => Rehearsal::new(self.job, &self.scale, self.depth, blocks),
            SetUp::AtTheStart => None,
        };
        if rehearsal.is_none() {
            stages.extend(
                self.scale.releasing(&self.backlog_of_all()).map(|block| once(vec![block])),
            );
        }
        for (position, (cycle, times)) in self.mix.stages.iter().enumerate() {
            let may_lead =
                |size: &Integer| self.mix.roles.may_lead(size, self.mix.cycles().skip(position));
            let blocks = self.scale.blocks(cycle, &may_lead);
            if let Some(rehearsal) = &mut rehearsal {
                stages.extend(rehearsal.lead_up_to(cycle, &self.backlog(cycle), &blocks));
            }
            let feeds_itself = |(size, tally): (&Integer, Tally)| {
                !may_lead(size) && !tally.completed.is_zero() && !tally.sent.is_zero()
            };
            if tally_once(&cycle.blocks).into_iter().any(feeds_itself) {
                // One round in which the adversary sends nothing puts it a round ahead.
                let idle = |block: &Block| Block { adversary: Vec::new(), ..block.clone() };
                stages.push(once(blocks.iter().map(idle).collect()));
            }
            stages.push(for_each_n(times.clone(), blocks));
        }
        for (size, Tally { completed, sent }) in tally(self.mix.blocks()).into_iter().rev() {
            // A size that has become free as the mix grew may have been sent already.
            if self.mix.roles.is_free(size, self.job.speed) && completed > sent {
                stages.push(for_each_n(completed - sent, vec![self.scale.sending_one(size)]));
            }
        }
        stages
    }

    /// What must be pending when a cycle starts.
    fn backlog(&self, cycle: &Cycle) -> Backlog {
        let plentiful =
            cycle.plentiful.iter().map(|size| (size.clone(), (self.depth - 1) / size + 1));
        let mut backlog = Backlog::new();
        for (size, count) in plentiful.chain(cycle.pending.iter().cloned()) {
            *backlog.entry(size).or_default() += count;
        }
        backlog
    }

    /// The most of each size that any cycle needs.
    fn backlog_of_all(&self) -> Backlog {
        let mut most: Backlog = BTreeMap::new();
        for (size, count) in self.mix.cycles().flat_map(|cycle| self.backlog(cycle)) {
            let known = most.entry(size).or_default();
            *known = count.max(std::mem::take(known));
        }
        most
    }
}

#[cfg(test)]
mod tests;
