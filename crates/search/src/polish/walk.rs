//! Follows the policy through one block, and constrains each of its decisions to stay the same.

use std::collections::BTreeMap;

use jamsearch_sim::Integer;
use jamsearch_sim::engine::Rules;
use jamsearch_sim::policy::{Condition, Form, Pick, Rule};

use super::pattern::{Pattern, Sizes, Stage};
use super::quantity::Quantity;
use crate::job::Job;
use crate::plan::{Block, Filler, Roles, Step};
use crate::table::plenty;

/// A block with more decisions is left as it is.
const MAX_DECISIONS: usize = 200;

/// What a condition can see change within a run.
#[derive(Clone, Default)]
struct Moment {
    work: Quantity,
    /// The total size left of a limited stock of filler.
    stock: Option<Quantity>,
}

pub(super) struct Walk<'a> {
    pattern: &'a mut Pattern,
    job: &'a Job<'a>,
    roles: &'a Roles,
    rules: Rules<Integer>,
    sizes: &'a Sizes,
    block: &'a Block,
    /// The sizes that never run low, each with a count that stands for that.
    plentiful: BTreeMap<Integer, Integer>,
    singles: Vec<Integer>,
    now: Moment,
    decisions: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        pattern: &'a mut Pattern,
        job: &'a Job<'a>,
        roles: &'a Roles,
        stage: &'a Stage,
        block: &'a Block,
    ) -> Self {
        let stock = stage.stock.iter().map(|stock| &stock.value);
        let largest =
            stage.sizes.keys().chain(stock).fold(block.work(), |most, size| most.max(size.clone()));
        let plenty = plenty(job.policy, &roles.unit, &largest);
        let plentiful = roles
            .leads
            .iter()
            .chain((block.context.filler == Filler::Plenty).then_some(&roles.filler));
        Self {
            pattern,
            job,
            roles,
            rules: Rules::new(job.policy, &roles.unit),
            sizes: &stage.sizes,
            block,
            plentiful: plentiful.map(|size| (size.clone(), &plenty / size + 1)).collect(),
            singles: block.context.blockers.clone(),
            now: Moment { work: Quantity::default(), stock: stage.stock.clone() },
            decisions: 0,
        }
    }

    /// Constrains the block, and adds it to the totals. Returns the total size of each step.
    pub(super) fn constrain(mut self, times: &Integer) -> Option<Vec<Quantity>> {
        let (speed, block) = (self.job.speed, self.block);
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
            if self.roles.is_free(&step.size, speed) {
                self.pattern.adversary.add(times, &volume);
                self.pattern.rows.push(outlasts(&self.pattern.leads[0], &self.sizes[&step.size]));
            }
            volumes.push(volume);
        }
        let load = block.sends.iter().fold(Quantity::default(), |load, (size, count)| {
            load.plus(count.clone(), &self.sizes[size])
        });
        self.pattern.adversary.add(times, &load);
        for (size, count) in
            block.sends.iter().filter(|(size, _)| self.roles.is_traded(size, speed))
        {
            self.pattern.traded.add(&(count * times), &self.sizes[size]);
        }
        match &block.jammed {
            Some(step) => {
                self.singles.extend(step.released.then(|| step.size.clone()));
                self.start(&step.size, &Integer::ONE, false)?;
                self.pattern.rows.push(outlasts(&room.plus(1, &self.sizes[&step.size]), &load));
            }
            None => self.open_phase(None),
        }
        Some(volumes)
    }

    fn step(&mut self, step: &Step) -> Option<Quantity> {
        let is_filler = self.block.context.filler(self.roles) == Some(&step.size);
        let mut volume = Quantity::default();
        let mut left = step.count.clone();
        self.singles.extend(step.released.then(|| step.size.clone()));
        // How many packets were left when the last phase within this step opened.
        let mut opened_at: Option<Integer> = None;
        while left > Integer::ZERO {
            let (mut part, opens) = self.start(&step.size, &left, is_filler)?;
            if opens
                && is_filler
                && let Some(before) = opened_at.replace(left.clone())
            {
                // Equal phases that are tiny or many are a run, whose length may grow.
                let period = before - &left;
                if left > period && (period <= Integer::from(2) || left > &period * 4) {
                    let skipped =
                        self.pattern.variable(((&left - 1) / &period - 1) * &period * &step.size);
                    self.pattern.stride *= period;
                    self.now
                        .stock
                        .iter_mut()
                        .for_each(|stock| stock.add(&Integer::NEG_ONE, &skipped));
                    part.add(&Integer::ONE, &skipped);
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
        let mut pending = self.plentiful.clone();
        let stock = self.now.stock.iter().filter(|stock| !stock.value.is_zero());
        pending.extend(
            stock.map(|stock| (self.roles.filler.clone(), &stock.value / &self.roles.filler)),
        );
        self.singles.iter().for_each(|size| *pending.entry(size.clone()).or_default() += 1);
        pending.into_iter().collect()
    }

    fn open_phase(&mut self, chosen: Option<&Integer>) {
        if !self.now.work.value.is_zero() {
            self.decide(self.job.policy.next(), None, self.now.clone());
        }
        self.now.work = Quantity::default();
        self.decide(self.job.policy.first(), chosen, self.now.clone());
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
        let (pending, work) = (self.pending(), &self.now.work.value);
        let run = (!work.is_zero()).then(|| self.rules.next.run(&pending, work, limit)).flatten();
        let chosen = run
            .as_ref()
            .map(|(i, _)| *i)
            .or_else(|| self.rules.first.choose(&pending, &Integer::ZERO))?;
        if pending[chosen].0 != *size || self.decisions > MAX_DECISIONS {
            return None;
        }
        let after = |now: &Moment, volume: &Quantity| Moment {
            work: now.work.clone().plus(1, volume),
            stock: now.stock.clone().map(|stock| stock.plus(-i8::from(is_filler), volume)),
        };
        let one = &self.sizes[size];
        let volume = match &run {
            Some((_, count)) if is_filler => self.pattern.variable(size * count),
            _ => one.clone(),
        };
        match run {
            Some(_) => self.decide(
                self.job.policy.next(),
                Some(size),
                after(&self.now, &volume.clone().plus(-1, one)),
            ),
            None => self.open_phase(Some(size)),
        }
        self.now = after(&self.now, &volume);
        Some((volume, run.is_none()))
    }

    /// Keeps a rule's choice the same from now to the `last` moment of a run.
    fn decide(&mut self, rule: &Rule, chosen: Option<&Integer>, last: Moment) {
        match last.stock.clone() {
            Some(stock) if stock.value.is_zero() => self.pattern.keep_equal(stock),
            stock => self.pattern.rows.extend(stock),
        }
        let pending: Vec<&Quantity> =
            self.pending().iter().map(|(size, _)| &self.sizes[size]).collect();
        self.pattern.rows.extend(pending.windows(2).map(|pair| pair[1].clone().plus(-1, pair[0])));
        let moments = [self.now.clone(), last];
        for candidate in pending {
            let preferred = chosen.is_none_or(|chosen| match rule.pick() {
                Pick::Largest => candidate.value > *chosen,
                Pick::Smallest => candidate.value < *chosen,
            });
            if chosen == Some(&candidate.value) {
                self.admit(rule, candidate, &moments);
            } else if preferred {
                self.exclude(rule, candidate, &moments);
            }
        }
    }

    /// A condition's left-hand side, or `None` if packets that never run low decide it.
    fn side(&self, form: &Form<Integer>, size: &Quantity, moment: &Moment) -> Option<Quantity> {
        if !form.smaller.is_zero() && self.plentiful.keys().any(|other| *other < size.value) {
            return None;
        }
        let side = Quantity::default()
            .plus(form.size.clone(), size)
            .plus(form.work.clone(), &moment.work)
            .plus(form.constant.clone(), &self.pattern.unit);
        let singles = self
            .singles
            .iter()
            .filter(|other| **other < size.value)
            .map(|other| &self.sizes[other]);
        let stock = moment.stock.iter().filter(|_| self.roles.filler < size.value);
        Some(
            singles
                .chain(stock)
                .fold(side, |side, smaller| side.plus(form.smaller.clone(), smaller)),
        )
    }

    fn admit(&mut self, rule: &Rule, size: &Quantity, moments: &[Moment; 2]) {
        let work = &moments[0].work;
        for condition in rule.conditions() {
            match condition {
                Condition::Linear(form) => {
                    let sides = moments.each_ref().map(|moment| self.side(form, size, moment));
                    self.pattern.rows.extend(sides.into_iter().flatten());
                }
                // The stride keeps a multiple of the filler one.
                Condition::Divides if size.is_fixed() => {}
                Condition::Divides => {
                    self.pattern.keep_equal(work.clone().plus(-&work.value / &size.value, size))
                }
            }
        }
    }

    /// Keeps one reason why a size is not started. A reason that is not linear is left to the replay.
    fn exclude(&mut self, rule: &Rule, size: &Quantity, moments: &[Moment; 2]) {
        let mut reasons = Vec::new();
        for condition in rule.conditions() {
            let Condition::Linear(form) = condition else { continue };
            match moments.each_ref().map(|moment| self.side(form, size, moment)) {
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
        let [first, last] = moments.each_ref().map(|moment| &moment.work);
        let multiples = &first.value / &size.value;
        if !size.is_fixed() && multiples == &last.value / &size.value {
            self.pattern.rows.push(first.clone().plus(-&multiples, size));
            self.pattern.rows.push(Quantity::default().plus(multiples + 1, size).plus(-1, last));
        }
    }
}
