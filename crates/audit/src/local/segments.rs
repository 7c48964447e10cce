//! The i-segments, and the inequalities on them. A packet counts in the segment in which it is
//! completed.

use jamsearch_check::Ratio;
use jamsearch_sim::number::plain;
use jamsearch_sim::stretch::Run;
use jamsearch_sim::{Integer, Rational};

use crate::schedules::Schedules;
use crate::scope::Scope;
use crate::step::Step;

/// An i-segment (from, to]: the part of a block between C_i and C_(i−1).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// The position of ℓ_i among the sizes, which is i − 1.
    pub size: usize,
    /// Its start.
    pub from: Rational,
    /// Its end.
    pub to: Rational,
    /// How many equal segments in a row this stands for.
    pub times: Integer,
    /// Whether it starts at a fault after C_i. Otherwise it is the initial one.
    pub proper: bool,
    /// The total size that the policy completes in it.
    pub algorithm: Rational,
    /// The same, of packets of size at least ℓ_i.
    pub algorithm_large: Rational,
    /// What the adversary completes in it, of packets of size at least ℓ_i.
    pub adversary_large: Rational,
}

impl Segment {
    /// The least R of at least 1 that the Master Theorem needs for this segment.
    pub fn ratio(&self) -> Ratio {
        match &self.adversary_large - &self.algorithm_large {
            behind if !self.proper || behind <= Rational::ZERO => Ratio::ONE,
            _ if self.algorithm.is_zero() => Ratio::Infinite,
            behind => Ratio::Finite(Rational::ONE + behind / &self.algorithm),
        }
    }
}

pub(super) fn cut(schedules: &Schedules, critical_times: &[Rational]) -> Vec<Segment> {
    let mut segments = Vec::new();
    for (size, start) in critical_times.iter().enumerate().rev() {
        let end = size.checked_sub(1).map_or(&schedules.horizon, |before| &critical_times[before]);
        let first = schedules.stretches.partition_point(|block| block.end <= *start);
        for block in schedules.stretches[first..].iter().take_while(|b| start.max(&b.start) < end) {
            let span = (start.max(&block.start), end.min(&block.end));
            let large =
                |runs: &[Run]| schedules.work(runs.iter().filter(|run| run.size >= size), span);
            segments.push(Segment {
                size,
                from: span.0.clone(),
                to: span.1.clone(),
                times: block.times.clone(),
                proper: block.start > *start,
                algorithm: schedules.work(&block.policy, span),
                algorithm_large: large(&block.policy),
                adversary_large: large(&block.adversary),
            });
        }
    }
    segments
}

/// Tests the initial segments, or the proper ones that are at least ℓ_i long. `failure` is given
/// the work s(v − u) that the policy has time for.
fn on_segments(
    schedules: &Schedules,
    segments: &[Segment],
    proper: bool,
    mut step: Step,
    failure: impl Fn(&Segment, Rational) -> Option<String>,
) -> Step {
    for segment in segments.iter().filter(|segment| segment.proper == proper) {
        let length = &segment.to - &segment.from;
        let size = &schedules.sizes[segment.size];
        if !proper || length >= *size {
            let failure = failure(segment, length * &schedules.speed);
            step.test(&segment.times, (&segment.from, &segment.to), failure.is_none(), || {
                format!("for ℓ_i = {}, {}", plain(size), failure.unwrap_or_default())
            });
        }
    }
    step
}

/// The failure, unless the sizes from ℓ_i total more than a bound.
fn large_above(segment: &Segment, bound: Rational) -> Option<String> {
    let large = &segment.algorithm_large;
    (*large <= bound)
        .then(|| format!("sizes from ℓ_i total {}, not above {}", plain(large), plain(&bound)))
}

/// The failure, unless the policy completes over half of what it has time for.
fn above_half(segment: &Segment, room: &Rational) -> Option<String> {
    let done = &segment.algorithm;
    (done + done <= *room)
        .then(|| format!("the policy completes {} and has time for {}", plain(done), plain(room)))
}

/// Tests that on the sizes from ℓ_i, each initial segment loses less than `lost` times ℓ_k.
fn initial(schedules: &Schedules, segments: &[Segment], step: Step, lost: u8) -> Step {
    let lost = schedules.largest() * Rational::from(lost);
    on_segments(schedules, segments, false, step, |segment, room| {
        large_above(segment, room - &lost)
    })
}

/// Both inequalities of the Master Theorem. Lemma 3.3(i) is the second of them.
pub(super) fn master(schedules: &Schedules, scope: &Scope, segments: &[Segment]) -> [Step; 2] {
    let claim = match scope.ratio {
        Some(_) => "a proper segment needs at most the paper's R",
        None => "a proper segment needs only a finite R",
    };
    let proper = Step::new("master-proper", "Theorem 3.2(1)", claim, scope.ratio.is_some());
    let proper = on_segments(schedules, segments, true, proper, |segment, _| {
        let needed = segment.ratio();
        let allowed = scope
            .ratio
            .clone()
            .map_or(needed != Ratio::Infinite, |most| needed <= Ratio::Finite(most));
        (!allowed).then(|| format!("the segment needs R = {needed}"))
    });
    let claim = "an initial segment loses under 4ℓ_k";
    let step = Step::new("master-initial", "Theorem 3.2(2)", claim, scope.pg || scope.div);
    [proper, initial(schedules, segments, step, 4)]
}

pub(super) fn for_pg(schedules: &Schedules, scope: &Scope, segments: &[Segment]) -> [Step; 1] {
    let claim = "a proper segment loses under half, plus ℓ_i + ℓ_i−1";
    let step = Step::new("proper-segment", "Lemma 3.3(ii)", claim, scope.pg);
    [on_segments(schedules, segments, true, step, |segment, room| {
        above_half(segment, &room).or_else(|| {
            large_above(segment, room / Rational::from(2) - schedules.with_previous(segment.size))
        })
    })]
}

pub(super) fn for_div(schedules: &Schedules, scope: &Scope, segments: &[Segment]) -> [Step; 2] {
    let claim = "an initial segment loses under 3ℓ_k";
    let first = Step::new("div-initial-segment", "Lemma 3.8(i)", claim, scope.div);
    let claim = "a proper segment loses under half, plus ℓ_i; ℓ_i divides its total";
    let proper = Step::new("div-proper-segment", "Lemma 3.8(ii)", claim, scope.div);
    let proper = on_segments(schedules, segments, true, proper, |segment, room| {
        let size = &schedules.sizes[segment.size];
        let uneven = (!(&segment.algorithm / size).is_int()).then(|| {
            format!("the policy completes {}, which is no multiple", plain(&segment.algorithm))
        });
        above_half(segment, &room)
            .or_else(|| large_above(segment, room / Rational::from(2) - size))
            .or(uneven)
    });
    [initial(schedules, segments, first, 3), proper]
}
