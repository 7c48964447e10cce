//! The simplest counterexample that comes near the best. It is replayed like any other.

use jamsearch_check::{Counterexample, Ratio};
use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::{Integer, Rational};

use crate::family::polish::Polished;
use crate::family::stages;
use crate::job::Job;
use crate::tuning::MOST_DOUBLINGS;

/// Of the best counterexample and those that the patterns give within `distance` of its ratio, the
/// simplest, with its pattern's limit.
pub(crate) fn near<'a>(
    job: &Job<'_>,
    best: &(Counterexample, Ratio),
    patterns: impl Iterator<Item = &'a Polished>,
    distance: &Rational,
) -> (Counterexample, Ratio) {
    let target = match &best.0.ratio {
        Ratio::Finite(ratio) => Ratio::Finite(ratio - distance),
        Ratio::Infinite => Ratio::Infinite,
    };
    let candidate = |pattern: &Polished| {
        let claim =
            stages::counterexample(job, &pattern.grown(&fewest_steps(job, pattern, &target)?), 0)?;
        let limit = pattern.limit.clone().max(claim.ratio.clone());
        (claim.ratio >= target).then_some((claim, limit))
    };
    let simplest = patterns.filter_map(candidate).min_by_key(|(claim, _)| complexity(claim));
    simplest
        .filter(|(claim, _)| complexity(claim) < complexity(&best.0))
        .unwrap_or_else(|| best.clone())
}

fn complexity(claim: &Counterexample) -> (usize, usize, Option<Integer>) {
    let sizes = claim.sizes();
    (sizes.len(), claim.stages.len(), smallest_integers(&sizes).pop())
}

/// How far along its ray a pattern first reaches a ratio. The ratio only rises on the way.
fn fewest_steps(job: &Job<'_>, pattern: &Polished, target: &Ratio) -> Option<Integer> {
    let reaches = |steps: &Integer| pattern.grown(steps).ratio(job.speed) >= *target;
    if reaches(&Integer::ZERO) {
        return Some(Integer::ZERO);
    }
    if pattern.limit <= *target {
        return None;
    }
    let mut enough = (0..MOST_DOUBLINGS).map(|power| Integer::ONE << power).find(reaches)?;
    let mut short: Integer = &enough / 2;
    while &short + 1 < enough {
        let middle = (&short + &enough) / 2;
        if reaches(&middle) { enough = middle } else { short = middle }
    }
    Some(enough)
}
