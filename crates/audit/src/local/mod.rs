//! The local analysis: critical times, segments and the Master Theorem.
//!
//! The **critical time** C_i is the supremum of the i-good times up to C_(i−1). So they fall as the
//! sizes rise, and the segments cover the time from the last of them to the horizon without overlap.

mod phases;
mod segments;

use jamsearch_check::Ratio;
use jamsearch_sim::number::plain;
use jamsearch_sim::{Integer, Rational};

pub use segments::Segment;

use crate::schedules::Schedules;
use crate::scope::Scope;
use crate::step::Step;

/// What the local analysis finds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Local {
    /// C_1 ≥ … ≥ C_k. C_0 is the horizon.
    pub critical_times: Vec<Rational>,
    /// The i-segments, in order of time.
    pub segments: Vec<Segment>,
    /// The least R of at least 1 that every proper segment allows.
    pub ratio: Ratio,
    /// The position of the first segment that forces it, if it is above 1.
    pub forced_by: Option<usize>,
    /// The R that the paper proves for this policy, speed and sizes by the local analysis.
    pub proved_ratio: Option<Rational>,
}

pub(crate) fn analyse(schedules: &Schedules, scope: &Scope, steps: &mut Vec<Step>) -> Local {
    let mut limit = schedules.horizon.clone();
    let next_time = |size| {
        limit = schedules.last_good(size, &limit);
        limit.clone()
    };
    let critical_times: Vec<Rational> = (0..schedules.sizes.len()).map(next_time).collect();
    let segments = segments::cut(schedules, &critical_times);
    let mut ratio = Ratio::ONE;
    let mut forced_by = None;
    for (i, needed) in segments.iter().map(Segment::ratio).enumerate() {
        if needed > ratio {
            (ratio, forced_by) = (needed, Some(i));
        }
    }

    steps.extend(phases::for_both(schedules, scope));
    if scope.try_pg {
        steps.extend(phases::for_pg(schedules, scope));
    }
    steps.push(before_critical_times(schedules, scope, &critical_times));
    steps.extend(segments::master(schedules, scope, &segments));
    if scope.try_pg {
        steps.extend(segments::for_pg(schedules, scope, &segments));
    }
    if scope.try_div {
        steps.extend(phases::for_div(schedules, scope));
        steps.extend(segments::for_div(schedules, scope, &segments));
    }
    if let Ratio::Finite(ratio) = &ratio {
        steps.push(conclusion(schedules, scope, ratio));
    }
    Local { critical_times, segments, ratio, forced_by, proved_ratio: scope.ratio.clone() }
}

fn before_critical_times(schedules: &Schedules, scope: &Scope, times: &[Rational]) -> Step {
    let claim = "by C_i the policy is at most ℓ_k behind on size ℓ_i";
    let mut step = Step::new("before-critical", "Lemma 3.1", claim, scope.pg || scope.div);
    for (i, (size, time)) in schedules.sizes.iter().zip(times).enumerate() {
        let behind = size
            * (schedules.adversary[i].completed_by(time) - schedules.policy[i].completed_by(time));
        step.test(&Integer::ONE, (&Rational::ZERO, time), behind <= schedules.largest(), || {
            format!("the policy is {} behind on size {}", plain(&behind), plain(size))
        });
    }
    step
}

fn conclusion(schedules: &Schedules, scope: &Scope, ratio: &Rational) -> Step {
    let claim = "adversary ≤ least R × policy + 6kℓ_k";
    let mut step = Step::new("master-total", "Theorem 3.2", claim, scope.pg || scope.div);
    let bound = ratio * schedules.total(&schedules.policy)
        + schedules.largest() * Rational::from(6 * schedules.sizes.len());
    let sent = schedules.total(&schedules.adversary);
    step.test(&Integer::ONE, (&Rational::ZERO, &schedules.horizon), sent <= bound, || {
        format!("the adversary completes {}, above {}", plain(&sent), plain(&bound))
    });
    step
}
