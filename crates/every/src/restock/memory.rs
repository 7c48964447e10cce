//! Plans that have survived before. They tend to again, and trying them is cheaper than trying all.
//!
//! A plan is remembered by its sizes and not by their positions, so it outlives any change to the list.

use std::collections::VecDeque;

use super::planner::Planner;
use crate::floats::{PricePoint, Runs};
use crate::stop::Stop;
use crate::tuning::node::{LONG_RUN, PLANS};

#[derive(Default)]
pub(super) struct PastSurvivors {
    /// The latest first.
    plans: VecDeque<Vec<(f64, u32)>>,
    /// The same plans on the sizes of the present search.
    placed: VecDeque<Runs>,
}

impl PastSurvivors {
    /// Puts each packet on the nearest of `sizes`. Returns the number of steps.
    pub(super) fn place(&mut self, sizes: &[f64]) -> usize {
        let borders: Vec<f64> = sizes.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
        for (plan, placed) in self.plans.iter().zip(&mut self.placed) {
            for (&(size, _), run) in plan.iter().zip(placed) {
                run.0 = borders.partition_point(|border| *border < size);
            }
        }
        self.plans.iter().map(|plan| 8 * plan.len()).sum()
    }

    pub(super) fn add(&mut self, plan: &Runs, sizes: &[f64]) {
        self.plans.push_front(plan.iter().map(|&(size, count)| (sizes[size], count)).collect());
        self.placed.push_front(plan.clone());
        self.plans.truncate(PLANS);
        self.placed.truncate(PLANS);
    }

    /// Takes out the latest plan that survives the planner's loads.
    pub(super) fn take_survivor(
        &mut self,
        planner: &mut Planner,
        point: &PricePoint,
        stop: &Stop,
    ) -> Option<Runs> {
        let is_short = |plan: &Runs| plan.iter().all(|&(_, count)| count < LONG_RUN);
        let (position, survivor) = self
            .placed
            .iter()
            .enumerate()
            .take_while(|(_, plan)| is_short(plan) || !stop.is_due())
            .find_map(|(position, plan)| Some((position, planner.follow(point, plan)?)))?;
        self.plans.remove(position);
        self.placed.remove(position);
        Some(survivor)
    }
}
