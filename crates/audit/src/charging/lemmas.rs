//! Counts the 1-to-1 charges of each kind, and tests the lemmas on them. It looks at the charges
//! as they are before any packet is rescheduled.

use jamsearch_sim::number::plain;
use jamsearch_sim::stretch::StretchError;
use jamsearch_sim::{Integer, Rational};

use super::charges::{Boundaries, Charges, Span, walk};
use crate::schedules::Schedules;
use crate::scope::Scope;
use crate::step::Step;

/// Packets with a forward charge: `times` spans, each `every` numbers after the one before.
struct Forward {
    span: Span,
    every: Integer,
    times: Integer,
}

impl Forward {
    fn last(&self) -> Integer {
        &self.span.last + &self.every * (&self.times - Integer::ONE)
    }

    /// The first number above `after`, which is below the last.
    fn first_above(&self, after: &Integer) -> Integer {
        let passed = (after - &self.span.last + &self.every).max(Integer::ZERO) / &self.every;
        (&self.span.after + &self.every * passed).max(after.clone()) + Integer::ONE
    }
}

pub(super) fn count(
    schedules: &Schedules,
    boundaries: &[Boundaries],
    scope: &Scope,
    steps: &mut Vec<Step>,
) -> Result<Vec<Charges>, StretchError> {
    let mut all = vec![Charges::default(); boundaries.len()];
    let mut forward: Vec<Vec<Forward>> = boundaries.iter().map(|_| Vec::new()).collect();
    walk(schedules, boundaries, |_, shares, times| {
        for share in shares.iter().filter(|share| share.sent.after < share.sent.last) {
            let charges = &mut all[share.size];
            charges.up += share.up().count() * &times;
            charges.back += share.back().count() * &times;
            charges.forward += share.forward().count() * &times;
            charges.uncharged += share.uncharged().count() * &times;
            if share.forward().count() > Integer::ZERO {
                let span = share.forward();
                let every = share.sent.count();
                forward[share.size].push(Forward { span, every, times: times.clone() });
            }
        }
        Ok(Some(times))
    })?;

    for ((charges, boundaries), sent) in all.iter_mut().zip(boundaries).zip(&schedules.adversary) {
        charges.critical_time = boundaries.critical_time.clone();
        charges.in_a = boundaries.in_a(&sent.total);
    }
    steps.push(targets_are_completed(schedules, boundaries, scope));
    steps.extend(many_are_pending(schedules, boundaries, &all, &forward, scope));
    steps.extend(uncharged_start_late(schedules, boundaries, &all, scope));
    Ok(all)
}

fn targets_are_completed(schedules: &Schedules, boundaries: &[Boundaries], scope: &Scope) -> Step {
    let claim = "the policy completes the charged packets by C′_i";
    let mut step = Step::new("charge-targets", "Section 4.1", claim, scope.pg);
    for (i, Boundaries { critical_time, charged, .. }) in boundaries.iter().enumerate() {
        let completed = schedules.policy[i].completed_by(critical_time);
        step.test(charged, (&Rational::ZERO, critical_time), completed >= *charged, || {
            let size = plain(&schedules.sizes[i]);
            format!("{charged} packets of size {size} are charged to {completed}")
        });
    }
    step
}

/// Lemma 4.2, as printed and corrected.
fn many_are_pending(
    schedules: &Schedules,
    boundaries: &[Boundaries],
    charges: &[Charges],
    forward: &[Vec<Forward>],
    scope: &Scope,
) -> [Step; 2] {
    let claim = "over ℓ_k/ℓ_i are pending before a forward charge";
    let mut printed = Step::misprint("forward-as-printed", "Lemma 4.2 as printed", claim);
    let claim = "over ℓ_k/ℓ_i − 1 are pending before a forward charge";
    let mut corrected = Step::new("forward", "Lemma 4.2", claim, scope.pg);
    for (i, size) in schedules.sizes.iter().enumerate() {
        let most = (schedules.largest() / size).floor();
        for (step, most) in [(&mut corrected, &most - Integer::ONE), (&mut printed, most)] {
            step.cases += &charges[i].forward;
            test_forward(schedules, i, &boundaries[i], &forward[i], &most, step);
        }
    }
    [printed, corrected]
}

/// Lemma 4.3, as printed and corrected. The first uncharged packet of each size decides.
fn uncharged_start_late(
    schedules: &Schedules,
    boundaries: &[Boundaries],
    charges: &[Charges],
    scope: &Scope,
) -> [Step; 2] {
    let claim = "an uncharged packet starts at least 4ℓ_k after C′_i";
    let mut printed = Step::misprint("uncharged-as-printed", "Lemma 4.3 as printed", claim);
    let claim = "an uncharged packet starts over 3ℓ_k after C′_i";
    let mut corrected = Step::new("uncharged", "Lemma 4.3", claim, scope.pg);
    for (i, Boundaries { critical_time, skipped, last_in_a, .. }) in boundaries.iter().enumerate() {
        let first = last_in_a + skipped + Integer::ONE;
        let Some(start) = schedules.adversary[i].start_of(&first) else { continue };
        let wait = (&start - critical_time) / schedules.largest();
        let detail = || {
            let size = plain(&schedules.sizes[i]);
            let wait = plain(&wait);
            format!("an uncharged packet of size {size} starts {wait}ℓ_k after C′_i")
        };
        let cases = &charges[i].uncharged;
        let span = (critical_time, &start);
        printed.test(cases, span, wait >= Rational::from(4), detail);
        corrected.test(cases, span, wait > Rational::from(3), detail);
    }
    [printed, corrected]
}

/// Looks for a time with at most `most` packets pending, from 3ℓ_k before the start of a packet
/// with a forward charge until the start of its target.
fn test_forward(
    schedules: &Schedules,
    size: usize,
    boundaries: &Boundaries,
    forward: &[Forward],
    most: &Integer,
    step: &mut Step,
) {
    if forward.is_empty() {
        return;
    }
    for (from, to) in schedules.at_most_pending(size, most) {
        let started = schedules.policy[size].started_by(&from);
        let next = forward.get(forward.partition_point(|packets| packets.last() <= started));
        let number = next.map(|packets| packets.first_above(&started) + &boundaries.skipped);
        if let Some(start) = number.and_then(|number| schedules.adversary[size].start_of(&number)) {
            let watched = &start - Rational::from(3) * schedules.largest();
            let span = ((&from).max(&watched), (&to).min(&schedules.horizon));
            step.test(&Integer::ZERO, span, watched >= to, || {
                let size = plain(&schedules.sizes[size]);
                let start = plain(&start);
                format!("at most {most} of size {size} are pending, and the adversary's at {start} has a forward charge")
            });
        }
    }
}
