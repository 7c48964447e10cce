//! Counts the 1-to-1 charges of each kind, and tests the lemmas on them.

use jamsearch_sim::number::plain;
use jamsearch_sim::{Integer, Rational};

use super::charges::{Charges, Marks, Span, walk};
use crate::schedules::Schedules;
use crate::{AuditError, Scope, Step};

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
    marks: &[Marks],
    scope: &Scope,
    steps: &mut Vec<Step>,
) -> Result<Vec<Charges>, AuditError> {
    let mut all = vec![Charges::default(); marks.len()];
    let mut forward: Vec<Vec<Forward>> = marks.iter().map(|_| Vec::new()).collect();
    walk(schedules, marks, |_, shares, times| {
        for share in shares.iter().filter(|share| share.sent.after < share.sent.last) {
            let charges = &mut all[share.size];
            charges.up += share.up().count() * &times;
            charges.back += share.back().count() * &times;
            charges.forward += share.forward().count() * &times;
            charges.uncharged += share.uncharged().count() * &times;
            if share.forward().count() > Integer::ZERO {
                let (span, every) = (share.forward(), share.sent.count());
                forward[share.size].push(Forward { span, every, times: times.clone() });
            }
        }
        Ok(Some(times))
    })?;

    let claim = "the policy completes the charged packets by C′_i";
    let mut targets = Step::new("charge-targets", "Section 4.1", claim, scope.pg);
    let claim = "over ℓ_k/ℓ_i are pending before a forward charge";
    let mut printed = Step::misprint("forward-as-printed", "Lemma 4.2 as printed", claim);
    let claim = "over ℓ_k/ℓ_i − 1 are pending before a forward charge";
    let mut corrected = Step::new("forward", "Lemma 4.2", claim, scope.pg);
    let claim = "an uncharged packet starts at least 4ℓ_k after C′_i";
    let mut late_printed = Step::misprint("uncharged-as-printed", "Lemma 4.3 as printed", claim);
    let claim = "an uncharged packet starts over 3ℓ_k after C′_i";
    let mut late = Step::new("uncharged", "Lemma 4.3", claim, scope.pg);
    for (i, (charges, marks)) in all.iter_mut().zip(marks).enumerate() {
        let (size, time, sent) =
            (&schedules.sizes[i], &marks.critical_time, &schedules.adversary[i]);
        charges.critical_time = time.clone();
        let after = &sent.total - (&marks.last_in_a).max(&marks.skipped);
        let second_part = (&marks.last_in_a).min(&marks.skipped).clone();
        charges.in_a = (&sent.total).min(&marks.skipped) + after.clamp(Integer::ZERO, second_part);

        let completed = schedules.policy[i].completed_by(time);
        targets.test(&marks.charged, (&Rational::ZERO, time), completed >= marks.charged, || {
            format!("{} packets of size {} are charged to {completed}", marks.charged, plain(size))
        });
        let most = (schedules.largest() / size).floor();
        for (step, most) in [(&mut corrected, &most - Integer::ONE), (&mut printed, most)] {
            step.cases += &charges.forward;
            test_forward(schedules, i, marks, &forward[i], &most, step);
        }
        if let Some(start) = sent.start_of(&(&marks.last_in_a + &marks.skipped + Integer::ONE)) {
            let wait = (&start - time) / schedules.largest();
            let detail = || {
                format!(
                    "an uncharged packet of size {} starts {}ℓ_k after C′_i",
                    plain(size),
                    plain(&wait)
                )
            };
            late_printed.test(
                &charges.uncharged,
                (time, &start),
                wait >= Rational::from(4),
                detail,
            );
            late.test(&charges.uncharged, (time, &start), wait > Rational::from(3), detail);
        }
    }
    steps.extend([targets, printed, corrected, late_printed, late]);
    Ok(all)
}

/// Looks for a time with at most `most` packets pending, from 3ℓ_k before the start of a packet
/// with a forward charge until the start of its target.
fn test_forward(
    schedules: &Schedules,
    size: usize,
    marks: &Marks,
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
        let number = next.map(|packets| packets.first_above(&started) + &marks.skipped);
        if let Some(start) = number.and_then(|number| schedules.adversary[size].start_of(&number)) {
            let watched = &start - Rational::from(3) * schedules.largest();
            let span = ((&from).max(&watched), (&to).min(&schedules.horizon));
            step.test(&Integer::ZERO, span, watched >= to, || {
                let (size, start) = (plain(&schedules.sizes[size]), plain(&start));
                format!("at most {most} of size {size} are pending, and the adversary's at {start} has a forward charge")
            });
        }
    }
}
