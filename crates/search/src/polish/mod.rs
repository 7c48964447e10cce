//! Moves all of a plan's sizes at once, keeping every decision and the mix as they are.
//!
//! Each decision is linear in the sizes and in the lengths of the filler runs. The directions in
//! which those can grow without end, with the filler's size fixed, form a cone. The best ray of
//! that cone has the pattern's supremum, and the plan plus any multiple of it is a valid plan.

mod pattern;
mod quantity;
mod walk;

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::{Integer, Rational};

use self::pattern::Pattern;
use self::quantity::Quantity;
use crate::cone::best_ray;
use crate::job::Job;
use crate::plan::{Plan, quotient, share};

/// A plan, and the way to its pattern's supremum.
pub(crate) struct Polished {
    pub(crate) plan: Plan,
    /// The ratio that the plan tends to as it grows.
    pub(crate) limit: Ratio,
    growth: Option<Growth>,
}

struct Growth {
    pattern: Pattern,
    ray: Vec<Integer>,
    /// The stage whose first block takes one more lead with each step along the ray.
    loaded: Option<usize>,
}

pub(crate) fn polish(job: &Job<'_>, plan: Plan) -> Polished {
    let ratio = plan.ratio(job.speed);
    let fixed = ratio == Ratio::Infinite || matches!(job.class, SizeClass::List(_));
    match (!fixed).then(|| best_growth(job, &plan)).flatten() {
        Some((limit, growth)) if limit > ratio => Polished { plan, limit, growth: Some(growth) },
        _ => Polished { plan, limit: ratio, growth: None },
    }
}

fn best_growth(job: &Job<'_>, plan: &Plan) -> Option<(Ratio, Growth)> {
    let pattern = Pattern::of(job, plan)?;
    if let Some((stage, ray)) = endless_blocker(job, plan, &pattern) {
        return Some((Ratio::Infinite, Growth { pattern, ray, loaded: Some(stage) }));
    }
    let n = pattern.variables;
    let largest = pattern.adversary.dense(n).into_iter().max()?;
    let floats =
        |total: &Quantity| total.dense(n).iter().map(|c| share(c, &largest)).collect::<Vec<f64>>();
    let [adversary, algorithm, traded] =
        [&pattern.adversary, &pattern.algorithm, &pattern.traded].map(floats);
    let mut rows: Vec<Vec<Integer>> = pattern.rows.iter().map(|row| row.dense(n)).collect();
    rows.sort();
    rows.dedup();
    let solve = |toll: f64| {
        let gain: Vec<f64> =
            algorithm.iter().zip(&traded).map(|(work, traded)| -work - toll * traded).collect();
        let ray: Vec<Integer> =
            best_ray(&rows, &gain, &adversary)?.into_iter().map(|x| x * &pattern.stride).collect();
        let sent = Some(pattern.adversary.growth(&ray)).filter(|sent| !sent.is_zero())?;
        Some((quotient(sent, pattern.algorithm.growth(&ray)), ray))
    };
    // Of two equally good rays, the one with the smaller traded sizes leaves refinement more room.
    let rays = job.counters.in_lp(|| [0.0, 1e-5].map(solve));
    let (limit, ray) = rays.into_iter().flatten().max_by(|a, b| a.0.cmp(&b.0))?;
    Some((limit, Growth { pattern, ray, loaded: None }))
}

/// A stage whose jammed packet the policy would start however large it were, and the ray along
/// which that makes room for one more lead.
fn endless_blocker(job: &Job<'_>, plan: &Plan, pattern: &Pattern) -> Option<(usize, Vec<Integer>)> {
    let room = job.room_for(&plan.roles.leads[0]) * &pattern.stride;
    plan.stages.iter().zip(&pattern.stages).enumerate().find_map(|(i, ((cycle, _), stage))| {
        let jammed = cycle[0]
            .jammed
            .as_ref()
            .filter(|step| cycle[0].context.blockers.contains(&step.size))?;
        let size = Some(&stage.sizes[&jammed.size]).filter(|size| !size.is_fixed())?;
        let ray: Vec<Integer> =
            size.dense(pattern.variables).into_iter().map(|c| c * &room).collect();
        let free = pattern.algorithm.growth(&ray).is_zero()
            && pattern.rows.iter().all(|row| row.growth(&ray) >= Integer::ZERO);
        free.then_some((i, ray))
    })
}

impl Polished {
    /// The plan moved `steps` times along its ray.
    pub(crate) fn grown(&self, steps: &Integer) -> Plan {
        let Some(Growth { pattern, ray, loaded }) =
            self.growth.as_ref().filter(|_| !steps.is_zero())
        else {
            return self.plan.clone();
        };
        let mut plan =
            pattern.moved(&self.plan, &ray.iter().map(|x| x * steps).collect::<Vec<_>>());
        if let Some(stage) = loaded {
            let (lead, sends) = (&plan.roles.leads[0], &mut plan.stages[*stage].0[0].sends);
            match sends.iter_mut().find(|(size, _)| size == lead) {
                Some((_, count)) => *count += steps,
                None => sends.push((lead.clone(), steps.clone())),
            }
        }
        plan
    }

    /// The first plan on a scale of powers of ten whose ratio is within `gap` of the limit, or
    /// above 1 / `gap` if the limit is infinite.
    pub(crate) fn within(&self, speed: &Rational, gap: &Rational) -> Plan {
        /// The gap shrinks tenfold with each, so this many are never needed.
        const MAX_POWERS: usize = 400;
        let target = Ratio::Finite(match &self.limit {
            Ratio::Finite(limit) => limit - gap,
            Ratio::Infinite => Rational::ONE / gap,
        });
        // Counting the plan's own lead towards the steps makes the grown lead a round number.
        let growth =
            self.growth.as_ref().map(|Growth { pattern, ray, .. }| pattern.leads[0].growth(ray));
        let head_start = growth
            .filter(|growth| !growth.is_zero())
            .map_or(Integer::ZERO, |growth| &self.plan.roles.leads[0] / growth);
        let mut plans = (0..MAX_POWERS).map(|power| {
            self.grown(&(Integer::from(10).pow(power) - &head_start).max(Integer::ZERO))
        });
        plans.find(|plan| plan.ratio(speed) >= target).unwrap_or_else(|| self.plan.clone())
    }
}
