//! Turns a mix's whole sizes and work into a file's sizes and times.

use std::collections::BTreeMap;

use jamsearch_check::counterexample::{Block, Packets, Release};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational, sort};

use crate::family::mix::{Cycle, CycleBlock, Mix, Tally, tally_once};
use crate::job::Job;

/// A count for each of some sizes.
pub(super) type Backlog = BTreeMap<Integer, Integer>;

pub(super) struct Scale<'a> {
    pub(super) speed: &'a Rational,
    unit: &'a Integer,
    /// The mix's sizes, in increasing order.
    pub(super) sizes: Vec<Integer>,
}

impl<'a> Scale<'a> {
    pub(super) fn of(job: &Job<'a>, mix: &'a Mix) -> Self {
        Self { speed: job.speed, unit: &mix.roles.unit, sizes: mix.sizes() }
    }

    pub(super) fn size(&self, size: &Integer) -> Rational {
        ratio(size.clone(), self.unit.clone())
    }

    /// The time in which the policy does this work.
    fn time(&self, work: &Integer) -> Rational {
        self.size(work) / self.speed
    }

    fn release(&self, work: &Integer, size: &Integer, count: &Integer) -> Release {
        Release { at: self.time(work), size: self.size(size), count: count.clone() }
    }

    /// A block that releases these packets, if there are any, and is too short for each size.
    pub(super) fn releasing(&self, packets: &Backlog) -> Option<Block> {
        let release = |(size, count)| self.release(&Integer::ZERO, size, count);
        (!packets.is_empty()).then(|| Block {
            length: self.size(&self.sizes[0]) / (self.speed.floor() + 1),
            releases: packets.iter().map(release).collect(),
            adversary: Vec::new(),
        })
    }

    /// A block that the adversary fills with one packet.
    pub(super) fn sending_one(&self, size: &Integer) -> Block {
        let adversary = vec![Packets { size: self.size(size), count: Integer::ONE }];
        Block { length: self.size(size), releases: Vec::new(), adversary }
    }

    /// A cycle's blocks. Each tops up the plentiful sizes, and those that `may_lead` for both sides.
    pub(super) fn blocks(&self, cycle: &Cycle, may_lead: &dyn Fn(&Integer) -> bool) -> Vec<Block> {
        let topped_up = |block: &CycleBlock| {
            let mut releases = Vec::new();
            for (size, Tally { completed, sent }) in tally_once(std::slice::from_ref(block)) {
                let count = if may_lead(size) { completed.max(sent) } else { completed };
                if !count.is_zero() && cycle.plentiful.contains(size) {
                    releases.push(self.release(&Integer::ZERO, size, &count));
                }
            }
            self.block(block, releases)
        };
        cycle.blocks.iter().map(topped_up).collect()
    }

    fn block(&self, block: &CycleBlock, mut releases: Vec<Release>) -> Block {
        let mut work = Integer::ZERO;
        for step in block.steps.iter().chain(&block.jammed) {
            releases
                .extend(step.releases.iter().map(|(size, count)| self.release(&work, size, count)));
            work += &step.size * &step.count;
        }
        sort::by(&mut releases, |a, b| (&a.at, &a.size).cmp(&(&b.at, &b.size)));
        // The block holds the adversary's load, and ends after the jammed packet has started.
        let load = self.size(&block.load());
        let started = self.time(&block.work());
        let room = self.time(&work);
        let length = if load > started {
            load
        } else {
            Rational::simplest_in(started.clone(), room.max(started + self.time(&Integer::ONE)))
        };
        let packets = |(size, count): &(Integer, Integer)| Packets {
            size: self.size(size),
            count: count.clone(),
        };
        Block { length, releases, adversary: block.sends.iter().map(packets).collect() }
    }
}
