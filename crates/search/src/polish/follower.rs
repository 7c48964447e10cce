//! Follows the policy through a plan, and gathers the pattern that keeps each of its decisions.
//!
//! The *fillers* are the few smallest sizes. They stay as they are, and their counts may grow. Every
//! other size may grow, and its counts stay.

use jamsearch_check::SizeClass;
use jamsearch_sim::Integer;
use jamsearch_sim::engine::Rules;
use jamsearch_sim::policy::Rule;

use super::decisions::{Moment, RepeatedChoice};
use super::pattern::{CycleQuantities, Pattern, Sizes};
use super::quantity::Quantity;
use crate::job::Job;
use crate::plan::{Cycle, Packets, Plan, PlannedBlock, PlannedRun, Roles};
use crate::table::{forms, plenty};

/// A plan with more variables, or a cycle with more decisions, is left as it is: its LP would take
/// longer than the search.
const MAX_VARIABLES: usize = 400;
const MAX_DECISIONS: usize = 200;

/// The pattern of a plan with this many fillers. `None` if the policy does not follow the plan.
pub(super) fn pattern(job: &Job<'_>, plan: &Plan, fillers: usize) -> Option<Pattern> {
    let (roles, (first, next)) = (&plan.roles, job.policy.two_rules()?);
    let mut pattern = Pattern { stride: Integer::ONE, ..Pattern::default() };
    pattern.unit = match forms(job.policy).all(|form| form.constant.is_zero()) {
        true => Quantity::fixed(roles.unit.clone()),
        false => pattern.variable(roles.unit.clone()),
    };
    let mut shared = Sizes::new();
    for (position, size) in plan.sizes().into_iter().enumerate() {
        let quantity = if position < fillers && size < roles.leads[0] {
            pattern.grow_by_multiples_of(&size);
            Quantity::fixed(size.clone())
        } else {
            pattern.variable(size.clone())
        };
        shared.insert(size, quantity);
    }
    pattern.leads = roles.leads.iter().map(|lead| shared[lead].clone()).collect();
    pattern.keep_class(job.class, &shared);

    let rules = Rules::new(job.policy, &roles.unit);
    for (cycle, times) in &plan.stages {
        let mut sizes = shared.clone();
        // A blocker that equals a size of another stage does so by chance.
        for blocker in cycle.blockers().into_iter().filter(|size| !shared[*size].is_fixed()) {
            if *job.class == SizeClass::Any {
                sizes.insert(blocker.clone(), pattern.variable(blocker.clone()));
            }
        }
        let follower = Follower {
            pattern: &mut pattern,
            job,
            roles,
            rules: &rules,
            first,
            next,
            sizes: &sizes,
            cycle,
            plenty: plenty(job.policy, &roles.unit, &largest_total(cycle, &sizes)),
            now: Moment::default(),
            volumes: Vec::new(),
            decisions: 0,
        };
        let volumes = follower.constrain(times)?;
        pattern.cycles.push(CycleQuantities { sizes, volumes });
    }
    (pattern.variables <= MAX_VARIABLES).then_some(pattern)
}

/// At least every size, work and finite backlog in a cycle.
fn largest_total(cycle: &Cycle, sizes: &Sizes) -> Integer {
    let held = cycle.pending.iter().map(|(size, count)| size * count);
    let work = cycle.blocks.iter().map(PlannedBlock::work);
    held.chain(work).chain(sizes.keys().next_back().cloned()).sum()
}

struct Follower<'a> {
    pattern: &'a mut Pattern,
    job: &'a Job<'a>,
    roles: &'a Roles,
    rules: &'a Rules<Integer>,
    first: &'a Rule,
    next: &'a Rule,
    sizes: &'a Sizes,
    cycle: &'a Cycle,
    /// A total size that stands for an endless backlog.
    plenty: Integer,
    now: Moment,
    volumes: Vec<Quantity>,
    decisions: usize,
}

impl Follower<'_> {
    /// Constrains the cycle, and adds it to the totals. Returns the volumes of its [`CycleQuantities`].
    fn constrain(mut self, times: &Integer) -> Option<Vec<Quantity>> {
        self.release(&self.cycle.pending);
        let at_start = self.now.pending.clone();
        for block in &self.cycle.blocks {
            self.now.work = Quantity::default();
            self.block(block, times)?;
        }
        for (size, before) in at_start {
            let after = self.now.pending.remove(&size)?;
            self.pattern.keep_equal(after.plus(-1, &before));
        }
        self.now.pending.is_empty().then_some(self.volumes)
    }

    fn release(&mut self, packets: &Packets) {
        for (size, count) in packets {
            let volume = match &self.sizes[size] {
                size if size.is_fixed() => self.pattern.variable(&size.value * count),
                size => Quantity::default().plus(count.clone(), size),
            };
            self.now.pending.entry(size.clone()).or_default().add(&Integer::ONE, &volume);
            self.volumes.push(volume);
        }
    }

    fn block(&mut self, block: &PlannedBlock, times: &Integer) -> Option<()> {
        let (speed, sizes) = (self.job.speed, self.sizes);
        // `longer` work must not fall behind the work that the policy does while `load` is sent.
        let outlasts = |longer: &Quantity, load: &Quantity| {
            let longer = Quantity::default().plus(speed.denominator().clone(), longer);
            longer.plus(-speed.numerator(), load)
        };
        // A filler is free once the lead has grown, even if it is not yet.
        let is_free = |size: &Integer| sizes[size].is_fixed() || self.roles.is_free(size, speed);
        let mut room = Quantity::default();
        for step in &block.steps {
            self.release(&step.releases);
            let volume = self.step(step)?;
            room.add(&Integer::ONE, &volume);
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
            if self.roles.is_traded(size, speed) {
                self.pattern.traded.add(&(count * times), &sizes[size]);
            }
        }
        match &block.jammed {
            Some(step) => {
                self.release(&step.releases);
                self.start(&step.size, &Integer::ONE, false)?;
                self.volumes.push(sizes[&step.size].clone());
                let margin = outlasts(&room.plus(1, &sizes[&step.size]), &load);
                self.pattern.rows.push(margin.clone());
                self.pattern.margins.push(margin);
            }
            None => self.open_phase(None),
        }
        Some(())
    }

    /// Constrains a step, and returns its total size.
    fn step(&mut self, step: &PlannedRun) -> Option<Quantity> {
        let is_filler = self.sizes[&step.size].is_fixed();
        let mut volume = Quantity::default();
        let mut left = step.count.clone();
        // How many packets were left when the last phase within this step opened.
        let mut opened_at: Option<Integer> = None;
        while left > Integer::ZERO {
            let (mut part, opens) = self.start(&step.size, &left, is_filler)?;
            self.now.work.add(&Integer::ONE, &part);
            if opens
                && is_filler
                && let Some(before) = opened_at.replace(left.clone())
                && let Some(skipped) = self.equal_phases(&step.size, before - &left, &left)
            {
                part.add(&Integer::ONE, &skipped);
                opened_at = None;
            }
            self.take(&step.size, &part);
            left -= &part.value / &step.size;
            volume.add(&Integer::ONE, &part);
        }
        Some(volume)
    }

    /// Equal phases of `period` packets, if they are tiny or many, are a run whose length may grow.
    /// Returns the total size of all but the last of those that are `left`.
    fn equal_phases(
        &mut self,
        size: &Integer,
        period: Integer,
        left: &Integer,
    ) -> Option<Quantity> {
        let is_run = *left > period && (period <= Integer::from(2) || *left > &period * 4);
        is_run.then(|| {
            self.pattern.grow_by_multiples_of(&(&period * size));
            self.pattern.variable(((left - 1) / &period - 1) * &period * size)
        })
    }

    /// Completes some pending packets. A size that runs out must do so in the grown plan too.
    fn take(&mut self, size: &Integer, volume: &Quantity) {
        if let Some(pending) = self.now.pending.remove(size) {
            let left = pending.plus(-1, volume);
            if left.value.is_zero() {
                self.pattern.keep_equal(left);
            } else {
                self.pattern.rows.push(left.clone());
                self.now.pending.insert(size.clone(), left);
            }
        }
    }

    /// The sizes that are pending, each with its count.
    fn counts(&self) -> Packets {
        let finite =
            self.now.pending.iter().map(|(size, volume)| (size.clone(), &volume.value / size));
        let endless = self.cycle.endless.iter().map(|size| (size.clone(), &self.plenty / size + 1));
        let mut counts: Packets = finite.chain(endless).collect();
        counts.sort();
        counts
    }

    fn open_phase(&mut self, chosen: Option<&Integer>) {
        if !self.now.work.value.is_zero() {
            self.decide(self.next, None, None);
        }
        self.now.work = Quantity::default();
        self.decide(self.first, chosen, None);
    }

    /// Constrains the start of one packet, or of a run of up to `limit` of filler. Returns their
    /// total size, and whether a phase opens.
    fn start(
        &mut self,
        size: &Integer,
        limit: &Integer,
        is_filler: bool,
    ) -> Option<(Quantity, bool)> {
        self.decisions += 1;
        let (counts, work) = (self.counts(), &self.now.work.value);
        let run = (!work.is_zero()).then(|| self.rules.next.run(&counts, work, limit)).flatten();
        let opener = || self.rules.first.choose(&counts, &Integer::ZERO);
        let chosen = run.as_ref().map(|(position, _)| *position).or_else(opener)?;
        if counts[chosen].0 != *size || self.decisions > MAX_DECISIONS {
            return None;
        }
        let one = &self.sizes[size];
        match run {
            Some((_, count)) if is_filler => {
                let volume = self.pattern.variable(size * count);
                let (all_but_one, mut last) = (volume.clone().plus(-1, one), self.now.clone());
                last.work.add(&Integer::ONE, &all_but_one);
                if let Some(pending) = last.pending.get_mut(size) {
                    pending.add(&Integer::NEG_ONE, &all_but_one);
                }
                self.decide(self.next, Some(size), Some(&last));
                Some((volume, false))
            }
            Some(_) => {
                self.decide(self.next, Some(size), None);
                Some((one.clone(), false))
            }
            None => {
                self.open_phase(Some(size));
                Some((one.clone(), true))
            }
        }
    }

    /// Keeps a rule's choice the same now, and up to the `last` moment of a run if there is one.
    fn decide(&mut self, rule: &Rule, chosen: Option<&Integer>, last: Option<&Moment>) {
        let ends = [&self.now, last.unwrap_or(&self.now)];
        let choice =
            RepeatedChoice { rule, chosen, ends, sizes: self.sizes, endless: &self.cycle.endless };
        choice.constrain(self.pattern);
    }
}
