//! A plan's decisions as linear constraints: quantities that must not fall as the plan grows.

use std::collections::BTreeMap;

use jamsearch_check::SizeClass;
use jamsearch_sim::number::{ratio, widen};
use jamsearch_sim::{Integer, Rational};

use super::quantity::Quantity;
use crate::plan::{Packets, Plan};

/// The quantity that each size of the plan stands for.
pub(super) type Sizes = BTreeMap<Integer, Quantity>;

#[derive(Default)]
pub(super) struct Pattern {
    pub(super) variables: usize,
    pub(super) rows: Vec<Quantity>,
    /// The rows that must be above 0 for each block's load to end before its jammed packet would.
    /// No decision depends on them, so a plan for a lower speed can fail only these.
    pub(super) margins: Vec<Quantity>,
    /// The totals for each n.
    pub(super) adversary: Quantity,
    pub(super) algorithm: Quantity,
    /// The total that the adversary sends of the traded sizes.
    pub(super) traded: Quantity,
    /// Every variable must grow by a multiple of this, so that counts stay whole.
    pub(super) stride: Integer,
    pub(super) leads: Vec<Quantity>,
    pub(super) unit: Quantity,
    pub(super) cycles: Vec<CycleQuantities>,
}

/// The quantities of one cycle.
pub(super) struct CycleQuantities {
    pub(super) sizes: Sizes,
    /// The total size behind each count: what is pending, then each step's releases and its run.
    pub(super) volumes: Vec<Quantity>,
}

impl Pattern {
    pub(super) fn variable(&mut self, value: Integer) -> Quantity {
        self.variables += 1;
        Quantity::variable(value, self.variables - 1)
    }

    pub(super) fn keep_equal(&mut self, difference: Quantity) {
        self.rows.push(Quantity::default().plus(-1, &difference));
        self.rows.push(difference);
    }

    /// The coefficients of the rows that some growth would lower, each once.
    pub(super) fn binding_rows(&self) -> Vec<Vec<Integer>> {
        let binding = self.rows.iter().filter(|row| row.can_fall());
        let mut rows: Vec<Vec<Integer>> = binding.map(|row| row.dense(self.variables)).collect();
        rows.sort();
        rows.dedup();
        rows
    }

    /// Makes every variable grow by a multiple of this.
    pub(super) fn grow_by_multiples_of(&mut self, length: &Integer) {
        let part: Rational = ratio(1, length.clone());
        self.stride = widen(std::mem::take(&mut self.stride), &part);
    }

    pub(super) fn keep_class(&mut self, class: &SizeClass, sizes: &Sizes) {
        for (smaller, larger) in sizes.values().zip(sizes.values().skip(1)) {
            match class {
                SizeClass::Separated(alpha) => {
                    let larger = Quantity::default().plus(alpha.denominator().clone(), larger);
                    self.rows.push(larger.plus(-alpha.numerator(), smaller));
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
        for ((cycle, _), CycleQuantities { sizes, volumes }) in
            plan.stages.iter_mut().zip(&self.cycles)
        {
            let grow = |size: &mut Integer| *size = sizes[size].moved(shift);
            let mut volumes = volumes.iter();
            let mut recount = |size: &mut Integer, count: &mut Integer| {
                grow(size);
                if let Some(volume) = volumes.next() {
                    *count = volume.moved(shift) / &*size;
                }
            };
            let each =
                |packets: &mut Packets, recount: &mut dyn FnMut(&mut Integer, &mut Integer)| {
                    packets.iter_mut().for_each(|(size, count)| recount(size, count));
                };
            cycle.endless.iter_mut().for_each(grow);
            each(&mut cycle.pending, &mut recount);
            for block in &mut cycle.blocks {
                for step in block.steps.iter_mut().chain(&mut block.jammed) {
                    each(&mut step.releases, &mut recount);
                    recount(&mut step.size, &mut step.count);
                }
                block.sends.iter_mut().for_each(|(size, _)| grow(size));
            }
        }
        plan
    }
}
