//! A mix's decisions as linear constraints: quantities that must not fall as the mix grows.
//!
//! The *fillers* are the few smallest sizes. They stay as they are, and their counts may grow. Every
//! other size may grow, and its counts stay.

use std::collections::BTreeMap;

use jamsearch_check::SizeClass;
use jamsearch_sim::engine::Reader;
use jamsearch_sim::number::{ratio, widen};
use jamsearch_sim::policy::list::{HI, LO, List};
use jamsearch_sim::{Integer, Policy, Rational, Scalar, sort};

use super::follower::{Follower, Moment};
use super::quantity::{PLENTY, Quantity, Trace, traced};
use crate::family::mix::{Cycle, CycleBlock, Mix, Packets};
use crate::job::Job;
use crate::rules::{carries_remainder, plenty};
use crate::tuning::MAX_VARIABLES;

/// The quantity that each size of the mix stands for.
pub(super) type Sizes = BTreeMap<Integer, Quantity>;

#[derive(Clone, Default)]
pub(super) struct Pattern {
    pub(super) variables: usize,
    pub(super) rows: Vec<Quantity>,
    /// The rows that must be above 0 for each block's load to end before its jammed packet would.
    /// No decision depends on them, so a mix for a lower speed can fail only these.
    pub(super) margins: Vec<Quantity>,
    /// The totals for each n.
    pub(super) adversary: Quantity,
    pub(super) algorithm: Quantity,
    /// The total that the adversary sends of the traded sizes.
    pub(super) traded: Quantity,
    /// Every variable must grow by a multiple of this, so that counts and remainders stay.
    pub(super) stride: Integer,
    pub(super) leads: Vec<Quantity>,
    unit: Quantity,
    listed: Vec<Quantity>,
    pub(super) cycles: Vec<CycleQuantities>,
    /// The policy, if its gates must be worked out again when the mix has grown.
    gating: Option<Policy>,
}

/// The quantities of one cycle.
#[derive(Clone)]
pub(super) struct CycleQuantities {
    pub(super) sizes: Sizes,
    /// The total size behind each count: what is pending, then each step's releases and its run.
    volumes: Vec<Quantity>,
    /// The stocks that stand at a gate which moves with the size. Each has its place among the
    /// pending packets, and its count less the gate.
    gated: Vec<(usize, Integer)>,
}

/// A reader that is asked only for gates.
fn gates(policy: &Policy, unit: &Integer) -> Reader<Integer> {
    Reader::new(policy.as_list(), unit, |_| None, false)
}

impl Pattern {
    /// The pattern of a mix with this many fillers. The policy's constants shrink against the sizes
    /// unless the unit grows too. `None` if the policy does not follow the mix.
    pub(super) fn of(job: &Job<'_>, mix: &Mix, fillers: usize, unit_grows: bool) -> Option<Self> {
        // The engine's comparisons outside any decision are of no interest.
        traced(|| Self::traced(job, mix, fillers, unit_grows)).0
    }

    fn traced(job: &Job<'_>, mix: &Mix, fillers: usize, unit_grows: bool) -> Option<Self> {
        let policy = mix.policy(job)?;
        let (list, is_linear) = policy.with_free_ends();
        let mut pattern = Self { stride: Integer::ONE, ..Self::default() };
        let shared = pattern.add_sizes(job, mix, fillers, unit_grows);
        let mut reader = pattern.reader(mix, &list, &shared);
        if let (false, [lo, .., hi]) = (is_linear, &pattern.listed[..]) {
            pattern.keep_equal(hi.scaled(lo.value.clone()).with(-&hi.value, lo));
        }
        for (cycle, times) in &mix.stages {
            let mut sizes = shared.clone();
            // A blocker that equals a size of another stage does so by chance.
            for blocker in cycle.blockers().into_iter().filter(|size| !shared[*size].is_fixed()) {
                let is_named = mix.listed.contains(blocker)
                    || list
                        .uses(&jamsearch_sim::policy::list::Quantity::Pending(mix.real(blocker)));
                if *job.class == SizeClass::Any && !is_named {
                    sizes.insert(blocker.clone(), pattern.variable(blocker.clone()));
                }
            }
            if let [lo, .., hi] = &pattern.listed[..] {
                let inside = sizes.values().flat_map(|size| [size.minus(lo), hi.minus(size)]);
                pattern.rows.extend(Vec::from_iter(inside));
            }
            let plenty = plenty(&policy, &mix.roles.unit, &largest_total(cycle, &sizes));
            reader.earlier_work = if carries_remainder(&policy) {
                Quantity::default()
            } else {
                Quantity::variable(plenty.clone(), PLENTY)
            };
            let gated = gated_stocks(&gates(&policy, &mix.roles.unit), cycle, &sizes);
            let mut follower = Follower {
                now: Moment { state: reader.at_fault(), pending: BTreeMap::new() },
                pattern: &mut pattern,
                job,
                roles: &mix.roles,
                reader: &mut reader,
                sizes: &sizes,
                cycle,
                plenty,
                volumes: Vec::new(),
                decisions: 0,
            };
            follower.release(&cycle.pending);
            for (place, excess) in &gated {
                let (size, count) = &cycle.pending[*place];
                let at_gate = follower.pattern.variable(size * (count - excess));
                follower
                    .now
                    .pending
                    .insert(size.clone(), at_gate.with(excess.clone(), &sizes[size]));
                follower.pattern.gating = Some(policy.clone());
            }
            follower.follow(times)?;
            let volumes = follower.volumes;
            if carries_remainder(&policy) {
                pattern.keep_multiples(&reader.earlier_work, &sizes);
            }
            pattern.cycles.push(CycleQuantities { sizes, volumes, gated });
        }
        (pattern.variables <= MAX_VARIABLES).then_some(pattern)
    }

    /// Makes the variables of the unit and of the sizes, and keeps the sizes in the class.
    fn add_sizes(&mut self, job: &Job<'_>, mix: &Mix, fillers: usize, unit_grows: bool) -> Sizes {
        let unit = mix.roles.unit.clone();
        self.unit = if unit_grows { self.variable(unit) } else { Quantity::fixed(unit) };
        let mut sizes = Sizes::new();
        for (position, size) in mix.sizes().into_iter().enumerate() {
            let quantity = if position < fillers && size < mix.roles.leads[0] {
                self.grow_by_multiples_of(&size);
                Quantity::fixed(size.clone())
            } else {
                self.variable(size.clone())
            };
            sizes.insert(size, quantity);
        }
        self.leads = mix.roles.leads.iter().map(|lead| sizes[lead].clone()).collect();
        self.listed = mix.listed.iter().map(|size| sizes[size].clone()).collect();
        for (smaller, larger) in sizes.values().zip(sizes.values().skip(1)) {
            let alpha = job.class.separation();
            if *job.class == SizeClass::Divisible && !smaller.is_fixed() {
                self.keep_equal(larger.clone().with(-&larger.value / &smaller.value, smaller));
            } else if matches!(job.class, SizeClass::Separated(_)) || !mix.listed.is_empty() {
                let larger = larger.scaled(alpha.denominator().clone());
                self.rows.push(larger.with(-alpha.numerator(), smaller));
            }
        }
        sizes
    }

    /// The rules on quantities. A size that they name by a number keeps its ratio to the unit.
    fn reader(&mut self, mix: &Mix, list: &List, sizes: &Sizes) -> Reader<Quantity> {
        let size_of = |size: &Rational| {
            sizes.iter().find(|(whole, _)| mix.real(whole) == *size).map(|(_, size)| size.clone())
        };
        let mut reader = Reader::new(list, &self.unit, size_of, false);
        if let (Some(lo), Some(hi)) = (self.listed.first(), self.listed.last()) {
            reader.set(&LO, lo.clone());
            reader.set(&HI, hi.clone());
        }
        for (whole, size) in sizes.iter().filter(|(whole, _)| !mix.listed.contains(whole)) {
            if list.uses(&jamsearch_sim::policy::list::Quantity::Pending(mix.real(whole))) {
                self.keep_equal(size.scaled(self.unit.value.clone()).with(-whole, &self.unit));
            }
        }
        reader
    }

    pub(super) fn variable(&mut self, value: Integer) -> Quantity {
        self.variables += 1;
        Quantity::variable(value, self.variables - 1)
    }

    pub(super) fn keep_equal(&mut self, difference: Quantity) {
        self.rows.extend([difference.negated(), difference]);
    }

    /// Keeps what a trace needs, with each row changed first.
    pub(super) fn keep(&mut self, trace: Trace, change: impl Fn(&Quantity) -> Quantity) {
        self.rows.extend(trace.rows.iter().map(|(row, _)| change(row)).filter(Quantity::can_fall));
        for (_, modulus) in trace.remainders {
            self.grow_by_multiples_of(&modulus);
        }
    }

    /// Keeps a total a multiple of each size that divides it now.
    fn keep_multiples(&mut self, total: &Quantity, sizes: &Sizes) {
        for (whole, size) in sizes {
            if !size.is_fixed() && (&total.value % whole).is_zero() {
                self.keep_equal(total.clone().with(-&total.value / whole, size));
            }
        }
    }

    fn grow_by_multiples_of(&mut self, length: &Integer) {
        self.stride = widen(std::mem::take(&mut self.stride), &ratio(1, length.clone()));
    }

    /// The coefficients of the rows that some growth would lower, each once.
    pub(super) fn binding_rows(&self) -> Vec<Vec<Integer>> {
        let binding = self.rows.iter().filter(|row| row.can_fall());
        let mut rows: Vec<Vec<Integer>> = binding.map(|row| row.dense(self.variables)).collect();
        sort::increasing(&mut rows);
        rows.dedup();
        rows
    }

    /// The mix after its variables have grown by `shift`.
    pub(super) fn moved(&self, mix: &Mix, shift: &[Integer]) -> Mix {
        let mut mix = mix.clone();
        mix.roles.unit = self.unit.moved(shift);
        mix.roles.leads = self.leads.iter().map(|lead| lead.moved(shift)).collect();
        mix.listed = self.listed.iter().map(|size| size.moved(shift)).collect();
        let listed: Vec<Rational> = mix.listed.iter().map(|size| mix.real(size)).collect();
        let policy = self.gating.as_ref().and_then(|policy| policy.with_sizes(&listed).ok());
        let gates = policy.map(|policy| gates(&policy, &mix.roles.unit));
        for ((cycle, _), quantities) in mix.stages.iter_mut().zip(&self.cycles) {
            quantities.grow(cycle, shift);
            for (gates, (place, excess)) in gates.iter().cycle().zip(&quantities.gated) {
                let (size, count) = &mut cycle.pending[*place];
                *count = gates.gate(size) + excess;
            }
            cycle.pending.retain(|(_, count)| *count > Integer::ZERO);
        }
        mix
    }
}

impl CycleQuantities {
    fn grow(&self, cycle: &mut Cycle, shift: &[Integer]) {
        let mut volumes = self.volumes.iter();
        let mut recount = |size: &mut Integer, count: &mut Integer| {
            *size = self.sizes[size].moved(shift);
            if let Some(volume) = volumes.next() {
                *count = volume.moved(shift) / &*size;
            }
        };
        let recount_all = |packets: &mut Packets, recount: &mut dyn FnMut(&mut _, &mut _)| {
            for (size, count) in packets {
                recount(size, count);
            }
        };
        recount_all(&mut cycle.pending, &mut recount);
        for block in &mut cycle.blocks {
            for step in block.steps.iter_mut().chain(&mut block.jammed) {
                recount_all(&mut step.releases, &mut recount);
                recount(&mut step.size, &mut step.count);
            }
        }
        let sent = cycle.blocks.iter_mut().flat_map(|block| &mut block.sends);
        for size in sent.map(|(size, _)| size).chain(&mut cycle.plentiful) {
            *size = self.sizes[size].moved(shift);
        }
    }
}

/// The stocks that just reach a threshold such as `pending(size) >= 4 * hi`, or just miss it. What
/// must stay is their volume, so their count changes with their size.
fn gated_stocks(gates: &Reader<Integer>, cycle: &Cycle, sizes: &Sizes) -> Vec<(usize, Integer)> {
    let gated = cycle.pending.iter().enumerate().filter_map(|(place, (size, count))| {
        let gate = gates.gate(size);
        let moves = !sizes[size].is_fixed() && gate != gates.gate(&(size << 20));
        (moves && count + 1 >= gate).then(|| (place, count - gate))
    });
    gated.collect()
}

/// At least every size, work and finite backlog in a cycle.
fn largest_total(cycle: &Cycle, sizes: &Sizes) -> Integer {
    let held = cycle.pending.iter().map(|(size, count)| size * count);
    let work = cycle.blocks.iter().map(CycleBlock::work);
    held.chain(work).chain(sizes.keys().next_back().cloned()).sum()
}
