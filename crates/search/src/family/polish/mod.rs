//! Moves all of a mix's sizes at once, keeping every decision and repetition as it is.
//!
//! Each decision is linear in the sizes and in the lengths of the filler runs. The directions in
//! which those can grow without end, with the fillers' sizes fixed, form a cone. The best ray of
//! that cone has the pattern's supremum, and the mix plus any multiple of it is a valid mix.

mod follower;
mod mend;
mod pattern;
mod quantity;

use std::ops::RangeInclusive;

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_sim::{Integer, Rational};

pub(crate) use self::mend::mend;
use self::pattern::Pattern;
use self::quantity::Quantity;
use crate::family::mix::{CycleBlock, Mix, quotient, share, tally};
use crate::job::Job;
use crate::lp::cone::best_ray;

/// The weight on the traded sizes that picks, of two equally good rays, the one that leaves
/// refinement more room.
const TOLL_ON_TRADE: f64 = 1e-5;

/// A mix, and the way to its pattern's supremum.
#[derive(Clone)]
pub(crate) struct Polished {
    pub(crate) mix: Mix,
    /// The ratio that the mix tends to as it grows.
    pub(crate) limit: Ratio,
    growth: Option<Growth>,
}

#[derive(Clone)]
struct Growth {
    pattern: Pattern,
    ray: Vec<Integer>,
    /// How many of the smallest sizes stay as they are.
    fillers: usize,
    /// The stage and the block in it that take one more lead with each step along the ray.
    loaded: Option<(usize, usize)>,
}

/// The best way for a mix to grow, with each of these numbers of fillers tried.
pub(crate) fn polish(job: &Job<'_>, mix: Mix, fillers: RangeInclusive<usize>) -> Polished {
    let ratio = mix.ratio(job.speed);
    if ratio == Ratio::Infinite || matches!(job.class, SizeClass::List(_)) {
        return Polished::as_it_is(job, mix);
    }
    let best = |unit_grows| {
        let growths =
            fillers.clone().rev().filter_map(|count| best_growth(job, &mix, count, unit_grows));
        growths.max_by(|a, b| a.0.cmp(&b.0)).filter(|(limit, _)| *limit > ratio)
    };
    match ways_of_the_unit(job).find_map(best) {
        Some((limit, growth)) => Polished { mix, limit, growth: Some(growth) },
        None => Polished { mix, limit: ratio, growth: None },
    }
}

/// Whether the unit may grow, in the order to try. If it does, constant sizes keep up with the
/// others, but a register that counts packets stops a run of filler from growing.
fn ways_of_the_unit(job: &Job<'_>) -> impl Iterator<Item = bool> {
    (!job.constants.is_empty()).then_some(true).into_iter().chain([false])
}

fn best_growth(
    job: &Job<'_>,
    mix: &Mix,
    fillers: usize,
    unit_grows: bool,
) -> Option<(Ratio, Growth)> {
    let pattern = Pattern::of(job, mix, fillers, unit_grows)?;
    if let Some((place, ray)) = unbounded_blocker(job, mix, &pattern) {
        return Some((Ratio::Infinite, Growth { pattern, ray, fillers, loaded: Some(place) }));
    }
    let n = pattern.variables;
    let largest = pattern.adversary.dense(n).into_iter().max().filter(|c| !c.is_zero())?;
    let floats =
        |total: &Quantity| total.dense(n).iter().map(|c| share(c, &largest)).collect::<Vec<f64>>();
    let [adversary, algorithm, traded] =
        [&pattern.adversary, &pattern.algorithm, &pattern.traded].map(floats);
    let rows = pattern.binding_rows();
    let solve = |toll: f64| {
        let cost: Vec<f64> =
            algorithm.iter().zip(&traded).map(|(work, traded)| work + toll * traded).collect();
        let ray: Vec<Integer> = best_ray(job, &rows, &cost, &adversary)?
            .into_iter()
            .map(|x| x * &pattern.stride)
            .collect();
        let sent = Some(pattern.adversary.growth(&ray)).filter(|sent| !sent.is_zero())?;
        Some((quotient(sent, pattern.algorithm.growth(&ray)), ray))
    };
    let tolls = [0.0].into_iter().chain((!pattern.traded.is_fixed()).then_some(TOLL_ON_TRADE));
    let (limit, ray) = tolls.filter_map(solve).max_by(|a, b| a.0.cmp(&b.0))?;
    Some((limit, Growth { pattern, ray, fillers, loaded: None }))
}

/// A block whose jammed packet the policy would start however large it were, and the ray along
/// which that makes room for one more lead.
fn unbounded_blocker(
    job: &Job<'_>,
    mix: &Mix,
    pattern: &Pattern,
) -> Option<((usize, usize), Vec<Integer>)> {
    let lead = &mix.roles.leads[0];
    let room = job.room_for(lead) * &pattern.stride;
    for (stage, (cycle, quantities)) in mix.cycles().zip(&pattern.cycles).enumerate() {
        if !mix.roles.may_lead(lead, mix.cycles().skip(stage)) {
            continue;
        }
        for blocker in
            cycle.blockers().into_iter().filter(|size| !quantities.sizes[*size].is_fixed())
        {
            let ray = quantities.sizes[blocker].dense(pattern.variables);
            let ray: Vec<Integer> = ray.into_iter().map(|c| c * &room).collect();
            let is_free = pattern.algorithm.growth(&ray).is_zero()
                && pattern.rows.iter().all(|row| row.growth(&ray) >= Integer::ZERO);
            let jams = |block: &CycleBlock| {
                block.jammed.as_ref().is_some_and(|step| step.size == *blocker)
            };
            if is_free && let Some(block) = cycle.blocks.iter().position(jams) {
                return Some(((stage, block), ray));
            }
        }
    }
    None
}

impl Polished {
    /// A mix that stays on its sizes.
    pub(crate) fn as_it_is(job: &Job<'_>, mix: Mix) -> Self {
        Self { limit: mix.ratio(job.speed), mix, growth: None }
    }

    /// How many of the mix's smallest sizes stay as they are while it grows.
    pub(crate) fn fillers(&self) -> usize {
        self.growth.as_ref().map_or(0, |growth| growth.fillers)
    }

    /// The filler of which the policy completes most.
    pub(crate) fn main_filler(&self) -> Option<Integer> {
        let sizes = self.mix.sizes();
        let tallies = tally(self.mix.blocks());
        let volume = |size: &&Integer| tallies.get(*size).map(|tally| &tally.completed * *size);
        sizes[..self.fillers()].iter().max_by_key(volume).cloned()
    }

    /// The mix moved `steps` times along its ray.
    pub(crate) fn grown(&self, steps: &Integer) -> Mix {
        let (Some(Growth { pattern, ray, loaded, .. }), false) = (&self.growth, steps.is_zero())
        else {
            return self.mix.clone();
        };
        let mut mix = pattern.moved(&self.mix, &ray.iter().map(|x| x * steps).collect::<Vec<_>>());
        if let Some((stage, block)) = loaded {
            let lead = &mix.roles.leads[0];
            let sends = &mut mix.stages[*stage].0.blocks[*block].sends;
            match sends.iter_mut().find(|(size, _)| size == lead) {
                Some((_, count)) => *count += steps,
                None => sends.push((lead.clone(), steps.clone())),
            }
        }
        mix
    }

    /// The first mix on a scale of powers of ten whose ratio is within `gap` of the limit, or
    /// above 1 / `gap` if the limit is infinite. It takes at least 10^`least_power` steps.
    pub(crate) fn within(&self, speed: &Rational, gap: &Rational, least_power: usize) -> Mix {
        /// The gap shrinks tenfold with each, so this many are never needed.
        const MAX_POWERS: usize = 400;
        let target = Ratio::Finite(match &self.limit {
            Ratio::Finite(limit) => limit - gap,
            Ratio::Infinite => Rational::ONE / gap,
        });
        // Counting the mix's own lead towards the steps makes the grown lead a round number.
        let growth =
            self.growth.as_ref().map(|Growth { pattern, ray, .. }| pattern.leads[0].growth(ray));
        let head_start = growth
            .filter(|growth| !growth.is_zero())
            .map_or(Integer::ZERO, |growth| &self.mix.roles.leads[0] / growth);
        let mut mixes = (least_power..MAX_POWERS).map(|power| {
            self.grown(&(Integer::from(10).pow(power) - &head_start).max(Integer::ZERO))
        });
        mixes.find(|mix| mix.ratio(speed) >= target).unwrap_or_else(|| self.mix.clone())
    }
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::Policy;
    use jamsearch_sim::input::Source;

    use super::*;
    use crate::family::mix::{Cycle, CycleRun, Roles};

    /// At speed 2, the policy is fed 10 fillers and then jams on a blocker of 11, while the adversary
    /// sends a lead of 10. The limit, if the policy follows that.
    fn limit(rules: &str) -> Ratio {
        let policy = Policy::read(&Source::new("test", rules)).unwrap();
        let job = Job::for_tests(&policy, "any", "2");
        let run = |size: i32, count: i32| CycleRun {
            releases: Vec::new(),
            size: size.into(),
            count: count.into(),
        };
        let sends = vec![(10.into(), Integer::ONE)];
        let blocks = vec![CycleBlock { steps: vec![run(1, 10)], jammed: Some(run(11, 1)), sends }];
        let pending = vec![(11.into(), Integer::ONE)];
        let cycle = Cycle { plentiful: vec![1.into(), 10.into()], pending, blocks };
        let roles = Roles { unit: Integer::ONE, leads: vec![10.into()] };
        polish(&job, Mix::new(&job, &roles, vec![(cycle, Integer::ONE)]), 1..=1).limit
    }

    #[test]
    fn sizes_move_as_far_as_the_decisions_allow() {
        // The blocker grows to 3/2 of the work w, so w + 3w/2 is twice the lead: (w + 5w/4) / w.
        let first = "{ pick = 'largest', where = ['work >= 10', 'size <= 3/2 * work'] }";
        let opens = |rules: &str| limit(&format!("registers = 'k'\nrules = [{first}, {rules}]"));
        assert_eq!(opens("{ pick = 'smallest' }"), "9/4".parse().unwrap());
        // A run whose decisions alternate grows too.
        let turns = "{ pick = 'smallest', where = 'k <= 0', set = 'k = size' }, { pick = 'smallest', set = 'k = 0' }";
        assert_eq!(opens(turns), "9/4".parse().unwrap());
        // A policy that leaves the blocks keeps the ratio that they promise, 20/10.
        assert_eq!(opens("{ pick = 'largest' }"), "2".parse().unwrap());
    }
}
