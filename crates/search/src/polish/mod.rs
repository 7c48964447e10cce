//! Moves all of a plan's sizes at once, keeping every decision and the mix as they are.
//!
//! Each decision is linear in the sizes and in the lengths of the filler runs. The directions in
//! which those can grow without end, with the filler's size fixed, form a cone. The best ray of
//! that cone has the pattern's supremum, and the plan plus any multiple of it is a valid plan.

mod pattern;
mod quantity;

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::{Integer, Rational};

use self::pattern::Pattern;
use crate::cone::best_ray;
use crate::job::Job;
use crate::plan::{Plan, quotient, share};

/// A plan, and the way to its pattern's supremum.
pub(crate) struct Polished {
    pub(crate) plan: Plan,
    /// The ratio that the plan tends to as it grows.
    pub(crate) limit: Ratio,
    growth: Option<(Pattern, Vec<Integer>)>,
}

pub(crate) fn polish(job: &Job<'_>, plan: Plan) -> Polished {
    let ratio = plan.ratio(job.speed);
    let fixed = ratio == Ratio::Infinite || matches!(job.class, SizeClass::List(_));
    let growth = (!fixed).then(|| best_growth(job, &plan)).flatten();
    match growth {
        Some((limit, pattern, ray)) if limit > ratio => {
            Polished { plan, limit, growth: Some((pattern, ray)) }
        }
        _ => Polished { plan, limit: ratio, growth: None },
    }
}

fn best_growth(job: &Job<'_>, plan: &Plan) -> Option<(Ratio, Pattern, Vec<Integer>)> {
    let pattern = Pattern::of(job, plan)?;
    let n = pattern.variables;
    let (adversary, algorithm) = (pattern.adversary.dense(n), pattern.algorithm.dense(n));
    let largest = adversary.iter().max()?;
    let floats = |row: &[Integer], sign: f64| {
        row.iter().map(|c| sign * share(c, largest)).collect::<Vec<f64>>()
    };
    let mut rows: Vec<Vec<Integer>> = pattern.rows.iter().map(|row| row.dense(n)).collect();
    rows.sort();
    rows.dedup();
    let ray = job
        .counters
        .in_lp(|| best_ray(&rows, &floats(&algorithm, -1.0), &floats(&adversary, 1.0)))?;
    let ray: Vec<Integer> = ray.into_iter().map(|x| x * &pattern.stride).collect();
    let limit = quotient(pattern.adversary.growth(&ray), pattern.algorithm.growth(&ray));
    (!pattern.adversary.growth(&ray).is_zero()).then_some((limit, pattern, ray))
}

impl Polished {
    /// The plan moved `steps` times along its ray.
    pub(crate) fn grown(&self, steps: &Integer) -> Plan {
        match &self.growth {
            Some((pattern, ray)) => {
                pattern.moved(&self.plan, &ray.iter().map(|x| x * steps).collect::<Vec<_>>())
            }
            None => self.plan.clone(),
        }
    }

    /// The first plan on a scale of powers of ten whose ratio is within `gap` of the limit, or
    /// above 1 / `gap` if the limit is infinite.
    pub(crate) fn within(&self, speed: &Rational, gap: &Rational) -> Plan {
        let Some((pattern, ray)) = &self.growth else {
            return self.plan.clone();
        };
        let target = Ratio::Finite(match &self.limit {
            Ratio::Finite(limit) => limit - gap,
            Ratio::Infinite => Rational::ONE / gap,
        });
        // Counting the plan's own lead towards the steps makes the grown lead a round number.
        let head_start = Some(pattern.leads[0].growth(ray)).filter(|growth| !growth.is_zero());
        let head_start =
            head_start.map_or(Integer::ZERO, |growth| &self.plan.roles.leads[0] / growth);
        let mut scale = Integer::ONE;
        loop {
            let plan = self.grown(&(&scale - &head_start).max(Integer::ZERO));
            if plan.ratio(speed) >= target || scale > Integer::from(10).pow(60) * (&head_start + 1)
            {
                return plan;
            }
            scale *= 10;
        }
    }
}
