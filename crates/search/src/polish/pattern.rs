//! A plan's decisions as linear constraints: quantities that must not fall as the plan grows.

use std::collections::BTreeMap;

use jamsearch_check::SizeClass;
use jamsearch_sim::Integer;
use jamsearch_sim::engine::Rules;
use jamsearch_sim::policy::{Condition, Form, Pick, Rule};

use super::quantity::Quantity;
use crate::job::Job;
use crate::plan::{Block, Plan, Step, tally_once};
use crate::table::{forms, plenty};

/// Plans with more variables, or blocks with more decisions, are left as they are.
const MAX_VARIABLES: usize = 400;
const MAX_DECISIONS: usize = 200;
/// This many equal phases of filler are a run whose length may grow.
const RUN_OF_PHASES: u8 = 4;

#[derive(Default)]
pub(super) struct Pattern {
    pub(super) variables: usize,
    pub(super) rows: Vec<Quantity>,
    /// The totals for each n.
    pub(super) adversary: Quantity,
    pub(super) algorithm: Quantity,
    /// Every variable must grow by a multiple of this, so that counts stay whole.
    pub(super) stride: Integer,
    pub(super) leads: Vec<Quantity>,
    unit: Quantity,
    /// For each stage its sizes, and for each of its blocks the total size of each step.
    stages: Vec<(Sizes, Vec<Vec<Quantity>>)>,
}

type Sizes = BTreeMap<Integer, Quantity>;

impl Pattern {
    pub(super) fn of(job: &Job<'_>, plan: &Plan) -> Option<Self> {
        let roles = &plan.roles;
        let mut pattern = Self { stride: roles.filler.clone(), ..Self::default() };
        pattern.unit = match forms(job.policy).all(|form| form.constant.is_zero()) {
            true => Quantity::fixed(roles.unit.clone()),
            false => pattern.variable(roles.unit.clone()),
        };
        let mut shared = Sizes::new();
        for size in plan.sizes() {
            let fixed = size == roles.filler && !roles.leads.contains(&size);
            shared.insert(
                size.clone(),
                if fixed { Quantity::fixed(size) } else { pattern.variable(size) },
            );
        }
        pattern.leads = roles.leads.iter().map(|lead| shared[lead].clone()).collect();
        pattern.keep_class(job.class, &shared);

        let rules = Rules::new(job.policy, &roles.unit);
        let largest = plan.blocks().map(|(block, _)| block.work()).chain(plan.sizes()).max()?;
        let plenty = plenty(job.policy, &roles.unit, &largest);
        for (cycle, times) in &plan.stages {
            let mut sizes = shared.clone();
            if *job.class == SizeClass::Any {
                // A blocker that equals a size of another stage does so by chance.
                let used = tally_once(cycle);
                for blocker in
                    cycle[0].context.blockers.iter().filter(|size| !used.contains_key(size))
                {
                    sizes.insert(blocker.clone(), pattern.variable(blocker.clone()));
                }
            }
            let mut volumes = Vec::new();
            for block in cycle {
                let topped_up =
                    roles.leads.iter().chain(block.context.filler.then_some(&roles.filler));
                let mut walk = Walk {
                    pattern: &mut pattern,
                    job,
                    rules: &rules,
                    sizes: &sizes,
                    topped_up: topped_up.map(|size| (size.clone(), &plenty / size + 1)).collect(),
                    singles: block.context.blockers.clone(),
                    work: Quantity::default(),
                    decisions: 0,
                };
                volumes.push(walk.block(block, plan, times)?);
            }
            pattern.stages.push((sizes, volumes));
        }
        (pattern.variables <= MAX_VARIABLES).then_some(pattern)
    }

    fn variable(&mut self, value: Integer) -> Quantity {
        self.variables += 1;
        Quantity::variable(value, self.variables - 1)
    }

    fn keep_equal(&mut self, difference: Quantity) {
        self.rows.push(Quantity::default().plus(-1, &difference));
        self.rows.push(difference);
    }

    fn keep_class(&mut self, class: &SizeClass, sizes: &Sizes) {
        for (smaller, larger) in sizes.values().zip(sizes.values().skip(1)) {
            match class {
                SizeClass::Separated(alpha) => {
                    self.rows.push(
                        Quantity::default()
                            .plus(alpha.denominator().clone(), larger)
                            .plus(-alpha.numerator(), smaller),
                    );
                }
                SizeClass::Divisible if !smaller.is_fixed() => {
                    self.keep_equal(larger.clone().plus(-&larger.value / &smaller.value, smaller))
                }
                _ => {}
            }
        }
    }

    /// The plan after its variables have grown by `shift`.
    pub(super) fn moved(&self, plan: &Plan, shift: &[Integer]) -> Plan {
        let mut plan = plan.clone();
        plan.roles.unit = self.unit.moved(shift);
        plan.roles.leads = self.leads.iter().map(|lead| lead.moved(shift)).collect();
        for ((cycle, _), (sizes, volumes)) in plan.stages.iter_mut().zip(&self.stages) {
            let grow = |size: &mut Integer| *size = sizes[size].moved(shift);
            for (block, volumes) in cycle.iter_mut().zip(volumes) {
                for (step, volume) in block.steps.iter_mut().zip(volumes) {
                    grow(&mut step.size);
                    step.count = volume.moved(shift) / &step.size;
                }
                block.context.blockers.iter_mut().for_each(grow);
                block.jammed.iter_mut().for_each(|step| grow(&mut step.size));
                block.sends.iter_mut().for_each(|(size, _)| grow(size));
            }
        }
        plan
    }
}

/// Follows the policy through one block.
struct Walk<'a> {
    pattern: &'a mut Pattern,
    job: &'a Job<'a>,
    rules: &'a Rules<Integer>,
    sizes: &'a Sizes,
    /// The sizes that never run low, with a count that stands for that, and the other packets.
    topped_up: BTreeMap<Integer, Integer>,
    singles: Vec<Integer>,
    work: Quantity,
    decisions: usize,
}

impl Walk<'_> {
    /// Constrains a block, and returns the total size of each step.
    fn block(&mut self, block: &Block, plan: &Plan, times: &Integer) -> Option<Vec<Quantity>> {
        let speed = self.job.speed;
        // `longer` work must not fall behind the work that the policy does while `load` is sent.
        let outlasts = |longer: &Quantity, load: &Quantity| {
            Quantity::default()
                .plus(speed.denominator().clone(), longer)
                .plus(-speed.numerator(), load)
        };
        let mut room = Quantity::default();
        let mut volumes = Vec::new();
        for step in &block.steps {
            let volume = self.step(step)?;
            room.add(&Integer::ONE, &volume);
            self.pattern.algorithm.add(times, &volume);
            if plan.roles.is_free(&step.size, speed) {
                self.pattern.adversary.add(times, &volume);
                self.pattern.rows.push(outlasts(&self.pattern.leads[0], &self.sizes[&step.size]));
            }
            volumes.push(volume);
        }
        let load = block.sends.iter().fold(Quantity::default(), |load, (size, count)| {
            load.plus(count.clone(), &self.sizes[size])
        });
        self.pattern.adversary.add(times, &load);
        match &block.jammed {
            Some(step) => {
                self.singles.extend(step.released.then(|| step.size.clone()));
                self.start(&step.size, &Integer::ONE)?;
                self.pattern.rows.push(outlasts(&room.plus(1, &self.sizes[&step.size]), &load));
            }
            None => {
                self.end_phase();
                self.decide(self.job.policy.first(), None, &Quantity::default());
            }
        }
        Some(volumes)
    }

    fn step(&mut self, step: &Step) -> Option<Quantity> {
        let mut volume = Quantity::default();
        let mut left = step.count.clone();
        self.singles.extend(step.released.then(|| step.size.clone()));
        // How many packets were left when the last phase within this step opened.
        let mut opened_at: Option<Integer> = None;
        while left > Integer::ZERO {
            let (part, opens) = self.start(&step.size, &left)?;
            if opens
                && let Some(before) = opened_at.replace(left.clone())
                && self.sizes[&step.size].is_fixed()
            {
                let period = before - &left;
                if left > &period * RUN_OF_PHASES {
                    let skipped = (&left - 1) / &period * &period;
                    self.pattern.stride *= period;
                    volume.add(&Integer::ONE, &self.pattern.variable(&skipped * &step.size));
                    left -= skipped;
                    opened_at = None;
                }
            }
            left -= &part.value / &step.size;
            volume.add(&Integer::ONE, &part);
            if let Some(single) = self.singles.iter().position(|size| *size == step.size) {
                self.singles.remove(single);
            }
        }
        Some(volume)
    }

    fn pending(&self) -> Vec<(Integer, Integer)> {
        let mut pending = self.topped_up.clone();
        self.singles.iter().for_each(|size| *pending.entry(size.clone()).or_default() += 1);
        pending.into_iter().collect()
    }

    fn end_phase(&mut self) {
        if !self.work.value.is_zero() {
            self.decide(self.job.policy.next(), None, &self.work.clone());
        }
        self.work = Quantity::default();
    }

    /// Constrains the start of one packet, or of a run of up to `limit` of filler. Returns their
    /// total size, and whether a phase opens.
    fn start(&mut self, size: &Integer, limit: &Integer) -> Option<(Quantity, bool)> {
        self.decisions += 1;
        let pending = self.pending();
        let one = self.sizes[size].clone();
        let run = (!self.work.value.is_zero())
            .then(|| self.rules.next.run(&pending, &self.work.value, limit))
            .flatten();
        let chosen = run
            .as_ref()
            .map(|(i, _)| *i)
            .or_else(|| self.rules.first.choose(&pending, &Integer::ZERO))?;
        if pending[chosen].0 != *size || self.decisions > MAX_DECISIONS {
            return None;
        }
        let volume = match &run {
            None => {
                self.end_phase();
                self.decide(self.job.policy.first(), Some(size), &Quantity::default());
                one
            }
            Some((_, count)) => {
                let is_run = one.is_fixed() && self.topped_up.contains_key(size);
                let volume = if is_run { self.pattern.variable(size * count) } else { one.clone() };
                let last = self.work.clone().plus(1, &volume).plus(-1, &one);
                self.decide(self.job.policy.next(), Some(size), &last);
                volume
            }
        };
        self.work.add(&Integer::ONE, &volume);
        Some((volume, run.is_none()))
    }

    /// Keeps a rule's choice the same for all work from the current to `last`.
    fn decide(&mut self, rule: &Rule, chosen: Option<&Integer>, last: &Quantity) {
        let pending: Vec<&Quantity> =
            self.pending().iter().map(|(size, _)| &self.sizes[size]).collect();
        self.pattern.rows.extend(pending.windows(2).map(|pair| pair[1].clone().plus(-1, pair[0])));
        let works = [self.work.clone(), last.clone()];
        for candidate in pending {
            let preferred = chosen.is_none_or(|chosen| match rule.pick() {
                Pick::Largest => candidate.value > *chosen,
                Pick::Smallest => candidate.value < *chosen,
            });
            if chosen == Some(&candidate.value) {
                self.admit(rule, candidate, &works);
            } else if preferred {
                self.exclude(rule, candidate, &works);
            }
        }
    }

    /// A condition's left-hand side, or `None` if packets that never run low decide it.
    fn side(&self, form: &Form<Integer>, size: &Quantity, work: &Quantity) -> Option<Quantity> {
        if !form.smaller.is_zero() && self.topped_up.keys().any(|other| *other < size.value) {
            return None;
        }
        let side = Quantity::default()
            .plus(form.size.clone(), size)
            .plus(form.work.clone(), work)
            .plus(form.constant.clone(), &self.pattern.unit);
        let smaller = self.singles.iter().filter(|other| **other < size.value);
        Some(smaller.fold(side, |side, other| side.plus(form.smaller.clone(), &self.sizes[other])))
    }

    fn admit(&mut self, rule: &Rule, size: &Quantity, works: &[Quantity; 2]) {
        for condition in rule.conditions() {
            match condition {
                Condition::Linear(form) => {
                    let sides = works.each_ref().map(|work| self.side(form, size, work));
                    self.pattern.rows.extend(sides.into_iter().flatten());
                }
                // The stride keeps a multiple of the filler one.
                Condition::Divides if size.is_fixed() => {}
                Condition::Divides => self
                    .pattern
                    .keep_equal(works[0].clone().plus(-&works[0].value / &size.value, size)),
            }
        }
    }

    /// Keeps one reason why a size is not started. A reason that is not linear is left to the replay.
    fn exclude(&mut self, rule: &Rule, size: &Quantity, works: &[Quantity; 2]) {
        let mut reasons = Vec::new();
        for condition in rule.conditions() {
            let Condition::Linear(form) = condition else { continue };
            match works.each_ref().map(|work| self.side(form, size, work)) {
                [Some(first), Some(last)]
                    if !form.accepts(&first.value) && !form.accepts(&last.value) =>
                {
                    reasons.push([first, last])
                }
                [None, _] if form.smaller < Integer::ZERO => return,
                _ => {}
            }
        }
        if let Some(sides) = reasons
            .into_iter()
            .min_by_key(|[first, last]| first.value.clone().max(last.value.clone()))
        {
            self.pattern.rows.extend(sides.iter().map(|side| Quantity::default().plus(-1, side)));
            return;
        }
        let [first, last] = works;
        let multiples = &first.value / &size.value;
        if !size.is_fixed() && multiples == &last.value / &size.value {
            self.pattern.rows.push(first.clone().plus(-&multiples, size));
            self.pattern.rows.push(Quantity::default().plus(multiples + 1, size).plus(-1, last));
        }
    }
}
