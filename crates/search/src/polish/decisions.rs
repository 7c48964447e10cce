//! Constrains one rule's choice to stay the same throughout a run of packets.
//!
//! Every condition is linear, so it is enough that it holds, or fails, at both ends of the run.

use std::collections::BTreeMap;

use jamsearch_sim::policy::{Condition, Form, Pick, Rule};
use jamsearch_sim::{Integer, Scalar};

use super::pattern::{Pattern, Sizes};
use super::quantity::Quantity;

/// What a condition can see change.
#[derive(Clone, Default)]
pub(super) struct Moment {
    /// The work in the phase.
    pub(super) work: Quantity,
    /// The total size pending of each size that is not endless, if there is any.
    pub(super) pending: BTreeMap<Integer, Quantity>,
}

/// A run of equal choices, or the one moment at which a rule finds nothing.
pub(super) struct RepeatedChoice<'a> {
    pub(super) rule: &'a Rule,
    pub(super) chosen: Option<&'a Integer>,
    /// The moments of the run's first choice and of its last.
    pub(super) ends: [&'a Moment; 2],
    pub(super) sizes: &'a Sizes,
    pub(super) endless: &'a [Integer],
}

impl RepeatedChoice<'_> {
    pub(super) fn constrain(&self, pattern: &mut Pattern) {
        let mut pending: Vec<&Integer> = self.ends[0].pending.keys().chain(self.endless).collect();
        pending.sort();
        let pending: Vec<&Quantity> = pending.into_iter().map(|size| &self.sizes[size]).collect();
        pattern.rows.extend(pending.windows(2).map(|pair| pair[1].clone().plus(-1, pair[0])));
        for candidate in pending {
            let preferred = self.chosen.is_none_or(|chosen| match self.rule.pick() {
                Pick::Largest => candidate.value > *chosen,
                Pick::Smallest => candidate.value < *chosen,
            });
            if self.chosen == Some(&candidate.value) {
                self.admit(candidate, pattern);
            } else if preferred {
                self.exclude(candidate, pattern);
            }
        }
    }

    /// A condition's left-hand side at both ends, or `None` if endless packets decide it.
    fn sides(
        &self,
        form: &Form<Integer>,
        size: &Quantity,
        unit: &Quantity,
    ) -> Option<[Quantity; 2]> {
        if !form.smaller.is_zero() && self.endless.iter().any(|other| *other < size.value) {
            return None;
        }
        Some(self.ends.map(|moment| {
            let side = Quantity::default()
                .plus(form.size.clone(), size)
                .plus(form.work.clone(), &moment.work)
                .plus(form.constant.clone(), unit);
            let smaller = moment.pending.range(..&size.value);
            smaller.fold(side, |side, (_, volume)| side.plus(form.smaller.clone(), volume))
        }))
    }

    fn admit(&self, size: &Quantity, pattern: &mut Pattern) {
        let work = &self.ends[0].work;
        for condition in self.rule.conditions() {
            match condition {
                Condition::Linear(form) => {
                    pattern
                        .rows
                        .extend(self.sides(form, size, &pattern.unit).into_iter().flatten());
                }
                // The stride keeps every remainder by a filler's size.
                Condition::Divides if size.is_fixed() => {}
                Condition::Divides => {
                    pattern.keep_equal(work.clone().plus(-&work.value / &size.value, size))
                }
            }
        }
    }

    /// Keeps the firmest reason why a size is not started.
    fn exclude(&self, size: &Quantity, pattern: &mut Pattern) {
        let mut reasons = Vec::new();
        for condition in self.rule.conditions() {
            let Condition::Linear(form) = condition else { continue };
            match self.sides(form, size, &pattern.unit) {
                Some(sides) if sides.iter().all(|side| !form.accepts(&side.value)) => {
                    reasons.push(sides)
                }
                None if form.smaller < Integer::ZERO => return,
                _ => {}
            }
        }
        let nearest_to_holding =
            |[first, last]: &[Quantity; 2]| (&first.value).max(&last.value).clone();
        if let Some(sides) = reasons.into_iter().min_by_key(nearest_to_holding) {
            pattern.rows.extend(sides.iter().map(|side| Quantity::default().plus(-1, side)));
        } else {
            self.keep_from_dividing(size, pattern);
        }
    }

    /// Keeps a size from dividing the work at any moment of the run.
    fn keep_from_dividing(&self, size: &Quantity, pattern: &mut Pattern) {
        let [first, last] = self.ends.map(|moment| &moment.work);
        if !size.is_fixed() {
            // The run stays between the same multiples of the size, and steps over those on its way
            // as before, since the stride keeps their remainders.
            let (below, above) = (&first.value / &size.value, &last.value / &size.value + 1);
            pattern.rows.push(first.clone().plus(-below, size));
            pattern.rows.push(Quantity::default().plus(above, size).plus(-1, last));
        } else if self
            .chosen
            .is_some_and(|step| size.value.first_multiple(&first.value, step).is_some())
        {
            // A longer run would soon reach a multiple of this filler.
            pattern.keep_equal(last.clone().plus(-1, first));
        }
    }
}
