//! Carries a mix from a lower speed to the job's own.
//!
//! Just below a jump in the curve, a pattern needs sizes finer than any short list has. At a speed a
//! little lower, small sizes show it. Growing them restores the room that the true speed takes away.

use jamsearch_sim::Integer;

use super::pattern::Pattern;
use super::ways_of_the_unit;
use crate::family::mix::{Mix, share};
use crate::job::Job;
use crate::lp::cone::best_ray;

/// The mix, grown with every decision kept until each block holds its load. `None` if no growth
/// with this many fillers does that.
pub(crate) fn mend(job: &Job<'_>, mix: &Mix, fillers: usize) -> Option<Mix> {
    let pattern = ways_of_the_unit(job).find_map(|grows| Pattern::of(job, mix, fillers, grows))?;
    let variables = pattern.variables;
    let rows = pattern.binding_rows();
    let mut shift = vec![Integer::ZERO; variables];
    // No ray lowers any margin, so one that has been mended stays so.
    for margin in &pattern.margins {
        let lack = -margin.moved(&shift);
        if lack < Integer::ZERO {
            continue;
        }
        let slopes = margin.dense(variables);
        let steepest = slopes.iter().max().filter(|slope| **slope > Integer::ZERO)?;
        let slopes: Vec<f64> = slopes.iter().map(|slope| share(slope, steepest)).collect();
        let ray = best_ray(job, &rows, &vec![1.0; variables], &slopes)?;
        let gain =
            Some(margin.growth(&ray) * &pattern.stride).filter(|gain| *gain > Integer::ZERO)?;
        let steps: Integer = (lack / gain + 1) * &pattern.stride;
        for (shift, x) in shift.iter_mut().zip(ray) {
            *shift += x * &steps;
        }
    }
    Some(pattern.moved(mix, &shift))
}
