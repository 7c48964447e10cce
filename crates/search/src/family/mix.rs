//! The adversary's mix: repeatable cycles of blocks, before it is written out as stages.
//!
//! Sizes are whole numbers here, and time is measured in the policy's work, so that a block does
//! not depend on the speed. A mix only promises a ratio. The replay of its stages proves one.

use std::collections::{BTreeMap, BTreeSet};

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::policy::list::{Quantity, above};
use jamsearch_sim::{Integer, Policy, Rational};

use crate::job::Job;

/// Sizes, each with a count.
pub(crate) type Packets = Vec<(Integer, Integer)>;

/// Packets of one size that the policy starts in a row. A last run of none holds the releases after
/// which the policy idles.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CycleRun {
    /// What is released just as the policy chooses the first of them.
    pub(crate) releases: Packets,
    pub(crate) size: Integer,
    pub(crate) count: Integer,
}

/// What happens between two faults.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CycleBlock {
    /// What the policy completes.
    pub(crate) steps: Vec<CycleRun>,
    /// The packet that it starts next, or none if it idles.
    pub(crate) jammed: Option<CycleRun>,
    /// What the adversary sends.
    pub(crate) sends: Packets,
}

impl CycleBlock {
    /// The total size that the policy completes.
    pub(crate) fn work(&self) -> Integer {
        self.steps.iter().map(|step| &step.size * &step.count).sum()
    }

    /// The total size that the adversary sends.
    pub(crate) fn load(&self) -> Integer {
        self.sends.iter().map(|(size, count)| size * count).sum()
    }
}

/// Blocks that together leave the policy's backlog as they found it. Most often there is one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cycle {
    /// The sizes that never run low, in increasing order. Their releases are left out of the steps:
    /// if a block completes ten packets of a plentiful size, ten are released at its start.
    pub(crate) plentiful: Vec<Integer>,
    /// The other packets that are pending when it starts.
    pub(crate) pending: Packets,
    pub(crate) blocks: Vec<CycleBlock>,
}

/// How many packets of one size each side gets through.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    pub(crate) completed: Integer,
    pub(crate) sent: Integer,
}

/// The tally of each size over blocks that are each repeated some number of times.
pub(crate) fn tally<'a>(
    blocks: impl IntoIterator<Item = (&'a CycleBlock, &'a Integer)>,
) -> BTreeMap<&'a Integer, Tally> {
    let mut tallies: BTreeMap<_, Tally> = BTreeMap::new();
    for (block, times) in blocks {
        for step in &block.steps {
            tallies.entry(&step.size).or_default().completed += &step.count * times;
        }
        for (size, count) in &block.sends {
            tallies.entry(size).or_default().sent += count * times;
        }
    }
    tallies
}

/// The tally of each size in one round of some blocks.
pub(crate) fn tally_once(blocks: &[CycleBlock]) -> BTreeMap<&Integer, Tally> {
    static ONCE: Integer = Integer::ONE;
    tally(blocks.iter().map(|block| (block, &ONCE)))
}

impl Cycle {
    /// The sizes that are pending throughout, and that neither side completes.
    pub(crate) fn blockers(&self) -> Vec<&Integer> {
        let used = tally_once(&self.blocks);
        self.pending.iter().map(|(size, _)| size).filter(|size| !used.contains_key(size)).collect()
    }
}

/// The sizes with a fixed part to play.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Roles {
    /// What stands for size 1 in the policy's conditions.
    pub(crate) unit: Integer,
    /// The sizes in which the adversary may end ahead, in increasing order. There is at least one.
    pub(crate) leads: Vec<Integer>,
}

impl Roles {
    /// Whether the adversary can send this size in a block too short for any lead. The policy has
    /// a bounded backlog of all else, so that costs nothing, and such packets are all sent at the end.
    pub(crate) fn is_free(&self, size: &Integer, speed: &Rational) -> bool {
        size * speed.numerator() < &self.leads[0] * speed.denominator()
    }

    /// Whether the adversary sends this size only as far as the policy was fed it, and at a price.
    pub(crate) fn is_traded(&self, size: &Integer, speed: &Rational) -> bool {
        !self.leads.contains(size) && !self.is_free(size, speed)
    }

    /// Whether the adversary may get ahead in this size, given the cycles from now to the end. The
    /// policy's backlog of it then grows with n, which each of them must expect.
    pub(crate) fn may_lead<'a>(
        &self,
        size: &Integer,
        mut to_come: impl Iterator<Item = &'a Cycle>,
    ) -> bool {
        self.leads.contains(size) && to_come.all(|cycle| cycle.plentiful.contains(size))
    }
}

/// A family of instances.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mix {
    pub(crate) roles: Roles,
    /// Each cycle with its repetitions for each n, feeders before those that they feed.
    pub(crate) stages: Vec<(Cycle, Integer)>,
    /// The listed sizes that the policy can see, in increasing order: `lo`, `hi` and each
    /// `above(size)`. It is empty if the policy uses none, or if the class fixes them.
    pub(crate) listed: Vec<Integer>,
}

impl Mix {
    /// The mix of these stages, against the job's policy with the sizes that it has been told.
    pub(crate) fn new(job: &Job<'_>, roles: &Roles, stages: Vec<(Cycle, Integer)>) -> Self {
        let mut mix = Self { roles: roles.clone(), stages, listed: Vec::new() };
        if let (Some(told), false) = (job.policy.sizes(), matches!(job.class, SizeClass::List(_))) {
            let mut seen = BTreeSet::new();
            seen.extend([&told[0], &told[told.len() - 1]]);
            if job.policy.as_list().uses(&Quantity::Above) {
                seen.extend(mix.sizes().iter().filter_map(|size| above(told, &mix.real(size))));
            }
            mix.listed = seen.into_iter().map(|size| (size * &roles.unit).floor()).collect();
        }
        mix
    }

    /// A size in the policy's own unit.
    pub(crate) fn real(&self, size: &Integer) -> Rational {
        Rational::from(size.clone()) / &self.roles.unit
    }

    /// The job's policy, told the mix's sizes if it uses them.
    pub(crate) fn policy(&self, job: &Job<'_>) -> Option<Policy> {
        if self.listed.is_empty() {
            return Some(job.policy.clone());
        }
        job.policy.with_sizes(&Vec::from_iter(self.sizes().iter().map(|size| self.real(size)))).ok()
    }

    pub(crate) fn cycles(&self) -> impl Iterator<Item = &Cycle> + Clone {
        self.stages.iter().map(|(cycle, _)| cycle)
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = (&CycleBlock, &Integer)> {
        let stages = self.stages.iter();
        stages.flat_map(|(cycle, times)| cycle.blocks.iter().map(move |block| (block, times)))
    }

    /// The ratio that the mix promises.
    pub(crate) fn ratio(&self, speed: &Rational) -> Ratio {
        let (mut adversary, mut algorithm) = (Integer::ZERO, Integer::ZERO);
        for (size, Tally { completed, sent }) in tally(self.blocks()) {
            adversary += size * if self.roles.is_free(size, speed) { &completed } else { &sent };
            algorithm += size * completed;
        }
        quotient(adversary, algorithm)
    }

    /// Whether in each block the policy completes at most a run of filler and one packet more.
    pub(crate) fn is_plain(&self) -> bool {
        self.blocks().all(|(block, _)| {
            block.steps.len() <= 2 && block.steps.iter().skip(1).all(|step| step.count.is_one())
        })
    }

    /// Every size in the instance, in increasing order.
    pub(crate) fn sizes(&self) -> Vec<Integer> {
        let mut sizes: BTreeSet<&Integer> = self.roles.leads.iter().chain(&self.listed).collect();
        for cycle in self.cycles() {
            sizes.extend(cycle.plentiful.iter().chain(cycle.pending.iter().map(|(size, _)| size)));
        }
        for (block, _) in self.blocks() {
            for step in block.steps.iter().chain(&block.jammed) {
                sizes.extend(step.releases.iter().map(|(size, _)| size).chain([&step.size]));
            }
        }
        sizes.into_iter().cloned().collect()
    }
}

/// The adversary's total over the policy's.
pub(crate) fn quotient(adversary: Integer, algorithm: Integer) -> Ratio {
    if algorithm.is_zero() {
        Ratio::Infinite
    } else {
        Ratio::Finite(jamsearch_sim::number::ratio(adversary, algorithm))
    }
}

/// `size` over `scale` as a float, for proposals.
pub(crate) fn share(size: &Integer, scale: &Integer) -> f64 {
    let (size_float, scale_float) = (size.to_f64().value(), scale.to_f64().value());
    if size_float.is_finite() && scale_float.is_finite() {
        return size_float / scale_float;
    }
    jamsearch_sim::number::approximate(&jamsearch_sim::number::ratio(size.clone(), scale.clone()))
}
