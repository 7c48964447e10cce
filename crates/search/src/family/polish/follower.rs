//! Follows the policy through one cycle of a mix on the engine, and gathers the rows that keep
//! each of its decisions.

use std::collections::BTreeMap;

use jamsearch_sim::engine::{MAX_PERIOD, Reader, State};
use jamsearch_sim::{Integer, Scalar, sort};

use super::pattern::{Pattern, Sizes};
use super::quantity::{PLENTY, Quantity, REPEATS, Trace, traced};
use crate::family::mix::{Cycle, CycleBlock, CycleRun, Packets, Roles};
use crate::job::Job;
use crate::tuning::MAX_DECISIONS;

/// The policy between two decisions.
#[derive(Clone)]
pub(super) struct Moment {
    pub(super) state: State<Quantity>,
    /// The volume of each size that is pending, and not in plenty.
    pub(super) pending: BTreeMap<Integer, Quantity>,
}

/// A period of decisions that each start one filler, traced from an unknown repetition.
struct Period {
    packets: usize,
    /// How often it comes in the mix, after its first time.
    repeats: Integer,
    end: Moment,
    trace: Trace,
}

pub(super) struct Follower<'a> {
    pub(super) pattern: &'a mut Pattern,
    pub(super) job: &'a Job<'a>,
    pub(super) roles: &'a Roles,
    pub(super) reader: &'a mut Reader<Quantity>,
    pub(super) sizes: &'a Sizes,
    pub(super) cycle: &'a Cycle,
    /// A total size that stands for a backlog in plenty.
    pub(super) plenty: Integer,
    pub(super) now: Moment,
    /// As in [`CycleQuantities`](super::pattern::CycleQuantities).
    pub(super) volumes: Vec<Quantity>,
    pub(super) decisions: usize,
}

impl Follower<'_> {
    /// Constrains the blocks from the current backlog on, and adds them to the totals. `None` if the
    /// policy does not follow them, or they do not restore the backlog.
    pub(super) fn follow(&mut self, times: &Integer) -> Option<()> {
        let at_start = self.now.pending.clone();
        for block in &self.cycle.blocks {
            self.now.state = self.reader.at_fault();
            self.block(block, times)?;
            self.reader.earlier_work.add(&Integer::ONE, &self.now.state.work);
        }
        for (size, before) in at_start {
            let after = self.now.pending.remove(&size)?;
            self.pattern.keep_equal(after.minus(&before));
        }
        self.now.pending.is_empty().then_some(())
    }

    pub(super) fn release(&mut self, packets: &Packets) {
        for (size, count) in packets {
            let volume = match &self.sizes[size] {
                filler if filler.is_fixed() => self.pattern.variable(size * count),
                size => size.scaled(count.clone()),
            };
            self.now.pending.entry(size.clone()).or_default().add(&Integer::ONE, &volume);
            self.volumes.push(volume);
        }
    }

    fn block(&mut self, block: &CycleBlock, times: &Integer) -> Option<()> {
        let Self { job: Job { speed, .. }, sizes, roles, .. } = *self;
        // q·longer − p·load, at speed p/q.
        let outlasts = |longer: &Quantity, load: &Quantity| {
            longer.scaled(speed.denominator().clone()).with(-speed.numerator(), load)
        };
        // A filler is free once the lead has grown, even if it is not yet.
        let is_free = |size: &Integer| sizes[size].is_fixed() || roles.is_free(size, speed);
        for step in &block.steps {
            self.release(&step.releases);
            let volume = self.step(step)?;
            self.pattern.algorithm.add(times, &volume);
            if is_free(&step.size) {
                self.pattern.adversary.add(times, &volume);
                for lead in &self.pattern.leads {
                    self.pattern.rows.push(outlasts(lead, &sizes[&step.size]));
                }
            }
            self.volumes.push(volume);
        }
        let mut load = Quantity::default();
        for (size, count) in &block.sends {
            load.add(count, &sizes[size]);
            if !is_free(size) {
                self.pattern.adversary.add(&(count * times), &sizes[size]);
            }
            if roles.is_traded(size, speed) {
                self.pattern.traded.add(&(count * times), &sizes[size]);
            }
        }
        if let Some(step) = &block.jammed {
            self.release(&step.releases);
            self.volumes.push(sizes[&step.size].clone());
            let margin = outlasts(&self.now.state.work.plus(&sizes[&step.size]), &load);
            self.pattern.rows.push(margin.clone());
            self.pattern.margins.push(margin);
        }
        let (last, trace) = traced(|| self.read(&self.now.clone()));
        self.pattern.keep(trace, Quantity::clone);
        (last.as_ref() == block.jammed.as_ref().map(|step| &step.size)).then_some(())
    }

    /// Constrains a step, and returns its total size.
    fn step(&mut self, CycleRun { size, count, .. }: &CycleRun) -> Option<Quantity> {
        let before = self.now.state.work.clone();
        let mut left = count.clone();
        while left > Integer::ZERO {
            self.decisions += 1;
            if self.decisions > MAX_DECISIONS || self.job.must_stop() {
                return None;
            }
            let (next, trace) = traced(|| self.after(self.now.clone(), size, 1));
            if let Some(period) = self.longest_run(size, next.as_ref()?, &left) {
                left -= (&period.repeats + 1) * period.packets;
                self.repeat(period);
            } else {
                left -= 1;
                self.pattern.keep(trace, Quantity::clone);
                self.now = next?;
            }
            // A size that runs out must do so in the grown mix too.
            match self.now.pending.get(size).cloned() {
                Some(volume) if volume.value.is_zero() => {
                    self.now.pending.remove(size);
                    self.pattern.keep_equal(volume);
                }
                volume => self.pattern.rows.extend(volume),
            }
        }
        Some(self.now.state.work.minus(&before))
    }

    /// The period that covers most of the `left` packets, if they are filler. `next` is the moment
    /// after the first of them.
    fn longest_run(&mut self, size: &Integer, next: &Moment, left: &Integer) -> Option<Period> {
        let covered = |period: &Period| (&period.repeats + 1) * period.packets;
        let mut best: Option<Period> = None;
        let mut next = next.clone();
        for packets in (1..=MAX_PERIOD).take_while(|packets| *left >= Integer::from(*packets)) {
            let changes = next.state.values().zip(self.now.state.values());
            let changes: Vec<Quantity> = changes.map(|(to, from)| to.minus(from)).collect();
            if !changes[0].is_fixed() {
                break;
            }
            let found = self.period(size, packets, &next, &changes, left);
            if let Some(period) =
                found.filter(|p| best.as_ref().is_none_or(|b| covered(p) > covered(b)))
            {
                let is_steady = changes[1..].iter().all(|change| change.value.is_zero());
                if is_steady || covered(&period) + packets >= *left {
                    return Some(period);
                }
                best = Some(period);
            }
            let Some(later) = self.after(next, size, 1) else { break };
            next = later;
        }
        best
    }

    /// Runs the `packets` decisions that lead to `next` again, from an unknown repetition. They are
    /// a period if they then make the same fixed `changes` to the state.
    fn period(
        &mut self,
        size: &Integer,
        packets: usize,
        next: &Moment,
        changes: &[Quantity],
        left: &Integer,
    ) -> Option<Period> {
        if !changes.iter().all(Quantity::is_fixed) {
            return None;
        }
        let unknown = Quantity::variable(Integer::ZERO, REPEATS);
        let mut from =
            Moment { state: self.now.state.towards(&next.state, &unknown), ..self.now.clone() };
        if let Some(volume) = from.pending.get_mut(size) {
            volume.add(&-(size * packets), &unknown);
        }
        let (end, trace) = traced(|| self.after(from.clone(), size, packets));
        let end = end?;
        let is_even =
            end.state.values().zip(from.state.values()).all(|(a, b)| a.minus(b).is_fixed())
                && trace.remainders.iter().all(|(of, by)| (of.slope() % by).is_zero());
        let falling = trace.rows.iter().filter(|(row, _)| row.slope() < Integer::ZERO);
        let most =
            falling.map(|(row, strict)| (&row.value - u8::from(*strict)) / -row.slope()).min();
        let can_repeat = packets == 1 || most.as_ref().is_none_or(|most| !most.is_zero());
        let repeats = most.into_iter().fold(left / packets - 1, Integer::min);
        (is_even && can_repeat).then_some(Period { packets, repeats, end, trace })
    }

    /// Makes a period's repetitions a variable. Its rows are linear in them, so it is enough that
    /// they hold the first time and the last.
    fn repeat(&mut self, Period { repeats, end, trace, .. }: Period) {
        let repeats = self.pattern.variable(repeats);
        let first = trace.rows.iter().map(|(row, _)| row.after(&Quantity::default()));
        self.pattern.rows.extend(first.filter(Quantity::can_fall));
        self.pattern.keep(trace, |row| row.after(&repeats));
        self.now = end;
        let Moment { state: State { work, registers }, pending } = &mut self.now;
        for value in [work].into_iter().chain(registers).chain(pending.values_mut()) {
            *value = value.after(&repeats);
        }
    }

    /// The size that the policy starts.
    fn read(&mut self, moment: &Moment) -> Option<Integer> {
        let in_plenty = self.cycle.plentiful.iter().enumerate().map(|(i, size)| {
            (size, Quantity::variable((&self.plenty / size + 1) * size, PLENTY + 1 + i))
        });
        let finite = moment.pending.iter().map(|(size, volume)| (size, volume.clone()));
        let mut held: Vec<_> = finite
            .chain(in_plenty)
            .map(|(size, volume)| (self.sizes[size].clone(), volume))
            .collect();
        sort::by(&mut held, |a, b| a.0.value.cmp(&b.0.value));
        // Comparing the sizes keeps them in this order.
        if !held.is_sorted_by(|a, b| a.0 < b.0) {
            return None;
        }
        let position = self.reader.choose(&held, &moment.state)?;
        Some(held.swap_remove(position).0.value)
    }

    /// The moment after some packets of one size, if the policy starts them.
    fn after(&mut self, mut moment: Moment, size: &Integer, count: usize) -> Option<Moment> {
        for _ in 0..count {
            if self.read(&moment)? != *size {
                return None;
            }
            self.reader.complete(&mut moment.state, &self.sizes[size]);
            if let Some(volume) = moment.pending.get_mut(size) {
                volume.add(&Integer::NEG_ONE, &self.sizes[size]);
            }
        }
        Some(moment)
    }
}
