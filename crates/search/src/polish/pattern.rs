//! A plan's decisions as linear constraints: quantities that must not fall as the plan grows.

use std::collections::BTreeMap;

use jamsearch_check::SizeClass;
use jamsearch_sim::Integer;

use super::quantity::Quantity;
use super::walk::Walk;
use crate::job::Job;
use crate::plan::{Filler, Plan, tally_once};
use crate::table::forms;

/// A plan with more variables is left as it is.
const MAX_VARIABLES: usize = 400;

#[derive(Default)]
pub(super) struct Pattern {
    pub(super) variables: usize,
    pub(super) rows: Vec<Quantity>,
    /// The totals for each n.
    pub(super) adversary: Quantity,
    pub(super) algorithm: Quantity,
    /// The total that the adversary sends of the traded sizes.
    pub(super) traded: Quantity,
    /// Every variable must grow by a multiple of this, so that counts stay whole.
    pub(super) stride: Integer,
    pub(super) leads: Vec<Quantity>,
    pub(super) unit: Quantity,
    pub(super) stages: Vec<Stage>,
}

pub(super) type Sizes = BTreeMap<Integer, Quantity>;

pub(super) struct Stage {
    pub(super) sizes: Sizes,
    /// The total size of its stock of filler, if that is limited.
    pub(super) stock: Option<Quantity>,
    /// For each block, the total size of each step.
    volumes: Vec<Vec<Quantity>>,
}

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

        for (cycle, times) in &plan.stages {
            let stock = match &cycle[0].context.filler {
                Filler::Stock(count) => Some(pattern.variable(count * &roles.filler)),
                _ => None,
            };
            let mut stage = Stage { sizes: shared.clone(), stock, volumes: Vec::new() };
            if *job.class == SizeClass::Any {
                // A blocker that equals a size of another stage does so by chance.
                let used = tally_once(cycle);
                for blocker in
                    cycle[0].context.blockers.iter().filter(|size| !used.contains_key(size))
                {
                    stage.sizes.insert(blocker.clone(), pattern.variable(blocker.clone()));
                }
            }
            let walk = |block| Walk::new(&mut pattern, job, roles, &stage, block).constrain(times);
            stage.volumes = cycle.iter().map(walk).collect::<Option<_>>()?;
            pattern.stages.push(stage);
        }
        (pattern.variables <= MAX_VARIABLES).then_some(pattern)
    }

    pub(super) fn variable(&mut self, value: Integer) -> Quantity {
        self.variables += 1;
        Quantity::variable(value, self.variables - 1)
    }

    pub(super) fn keep_equal(&mut self, difference: Quantity) {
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
        for ((cycle, _), Stage { sizes, stock, volumes }) in
            plan.stages.iter_mut().zip(&self.stages)
        {
            let grow = |size: &mut Integer| *size = sizes[size].moved(shift);
            for (block, volumes) in cycle.iter_mut().zip(volumes) {
                for (step, volume) in block.steps.iter_mut().zip(volumes) {
                    grow(&mut step.size);
                    step.count = volume.moved(shift) / &step.size;
                }
                if let Some(stock) = stock {
                    block.context.filler = Filler::Stock(stock.moved(shift) / &plan.roles.filler);
                }
                block.context.blockers.iter_mut().for_each(grow);
                block.jammed.iter_mut().for_each(|step| grow(&mut step.size));
                block.sends.iter_mut().for_each(|(size, _)| grow(size));
            }
        }
        plan
    }
}
