//! One side of a condition in one number type, and guards that keep the condition's answer.
//!
//! A formula is linear, so it moves by the same amount with each packet of a run and with each
//! repetition of a stretch. A guard therefore holds throughout if it holds at both ends.

use std::ops::Range;

use super::margins::{Gauge, Margins, Reach, Terms};
use super::memory::{Memory, Slot, View};
use super::pending::{Choice, Span};
use super::record::{nearest_to_zero, steps_while};
use crate::policy::Form;
use crate::policy::list::{Quantity, Sum};
use crate::{Integer, Scalar};

/// The size of the packets that are being sent, and its position.
pub(super) struct Sending<N> {
    pub(super) index: usize,
    pub(super) size: N,
}

impl<N: Scalar> Sending<N> {
    pub(super) fn of(choice: &Choice<N>) -> Self {
        Self { index: choice.index, size: choice.size.clone() }
    }

    pub(super) fn nothing() -> Self {
        Self { index: 0, size: N::zero() }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Formula<N> {
    pub(super) form: Form<N>,
    /// Kept apart, so that two-rule policies do not pay for it.
    list_terms: Option<Box<ListTerms<N>>>,
}

/// The coefficients of the quantities that only a list of rules has.
#[derive(Clone, Debug)]
struct ListTerms<N> {
    own: N,
    above: N,
    kept: Vec<(usize, Slot, N)>,
}

impl<N: Scalar> Formula<N> {
    pub(super) fn of_two_rules(form: &Form<Integer>, unit: &N) -> Self {
        let form = Form {
            size: N::from_integer(&form.size),
            smaller: N::from_integer(&form.smaller),
            work: N::from_integer(&form.work),
            constant: N::from_integer(&form.constant).times(unit),
            strict: form.strict,
        };
        Self { form, list_terms: None }
    }

    pub(super) fn of_list(sum: &Sum, strict: bool, unit: &N, memory: &Memory<N>) -> Self {
        let constant = N::from_integer(&sum.constant).times(unit);
        let mut form =
            Form { size: N::zero(), smaller: N::zero(), work: N::zero(), constant, strict };
        let mut terms = ListTerms { own: N::zero(), above: N::zero(), kept: Vec::new() };
        for (quantity, coefficient) in &sum.terms {
            let coefficient = N::from_integer(coefficient);
            match quantity {
                Quantity::Size => form.size = coefficient,
                Quantity::SmallerPending => form.smaller = coefficient,
                Quantity::OwnPending => terms.own = coefficient,
                Quantity::Above => terms.above = coefficient,
                _ => {
                    let (position, slot) = memory.find(quantity);
                    terms.kept.push((position, slot, coefficient));
                }
            }
        }
        Self { form, list_terms: Some(Box::new(terms)) }
    }

    /// Whether no packet, the candidate or another, can raise the value by being pending.
    pub(super) fn is_best_alone(&self) -> bool {
        let lowers = |terms: &ListTerms<N>| {
            let mut pending = terms.kept.iter().filter(|(_, slot, _)| slot.counts_packets());
            terms.own <= N::zero()
                && terms.above == N::zero()
                && pending.all(|(_, _, weight)| *weight <= N::zero())
        };
        self.form.smaller <= N::zero() && self.list_terms.as_deref().is_none_or(lowers)
    }

    /// The fewest packets of a size that meet the comparison, if it is on their number alone.
    #[inline]
    pub(super) fn gate(&self, size: &N) -> Option<N> {
        let terms = self.list_terms.as_ref().filter(|t| t.own > N::zero() && t.kept.is_empty())?;
        let at_none = self.form.size.times(size).plus(&self.form.constant);
        steps_while(&at_none.negated(), &terms.own.times(size).negated(), !self.form.strict)
    }

    /// Whether the value for a packet can fall while packets like it are sent.
    #[inline]
    pub(super) fn may_fall(&self) -> bool {
        self.form.work < N::zero() || self.list_terms.is_some()
    }

    /// The most that the value can be in a span, which for a single size is the value.
    #[inline]
    pub(super) fn highest(&self, span: &Span<'_, N>, view: &View<'_, N>) -> N {
        let form = &self.form;
        let size = if form.size > N::zero() { span.most_size } else { span.least_size };
        let value = if self.looks_above(span) {
            form.value(size, &span.below.plus(span.volume), view.phase_work)
        } else {
            form.value(size, span.below, view.phase_work)
        };
        match &self.list_terms {
            Some(terms) => value.plus(&terms.highest(span, view)),
            None => value,
        }
    }

    /// Whether `highest` counts the span's own packets as smaller ones.
    #[inline]
    fn looks_above(&self, span: &Span<'_, N>) -> bool {
        span.range.len() > 1 && self.form.smaller > N::zero()
    }

    /// The sizes that `highest` counts as smaller.
    #[inline]
    fn smaller(&self, span: &Span<'_, N>) -> Range<usize> {
        0..if self.looks_above(span) { span.range.end } else { span.range.start }
    }

    /// How `highest` depends on the state.
    pub(super) fn in_state(&self, span: &Span<'_, N>) -> Terms<N> {
        let mut terms = match &self.list_terms {
            Some(terms) => terms.in_state(span, N::clone),
            None => Terms { pending: Vec::new(), kept: Vec::new() },
        };
        terms.pending.push(((0, self.smaller(span).end), self.form.smaller.clone()));
        terms
    }

    /// How `highest` moves with each packet that is sent.
    #[inline]
    fn slope(&self, span: &Span<'_, N>, sending: &Sending<N>) -> N {
        let mut rate = self.form.work.clone();
        if self.smaller(span).contains(&sending.index) {
            rate = rate.minus(&self.form.smaller);
        }
        if let Some(terms) = &self.list_terms {
            rate = rate.plus(&terms.rate(span, sending.index));
        }
        rate.times(&sending.size)
    }

    /// Keeps a value that meets the comparison meeting it.
    #[inline]
    pub(super) fn stays_true(&self, value: N) -> Guard<'_, N> {
        Guard { formula: self, negated: false, strict: self.form.strict, value, modulus: None }
    }

    /// Keeps a value that fails the comparison failing it.
    #[inline]
    pub(super) fn stays_false(&self, value: N) -> Guard<'_, N> {
        Guard { negated: true, strict: !self.form.strict, ..self.stays_true(value.negated()) }
    }

    /// Keeps the value the same, or its remainder if there is a modulus.
    pub(super) fn stays_fixed(&self, modulus: Option<&N>) -> [Guard<'_, N>; 2] {
        [false, true].map(|negated| Guard {
            formula: self,
            negated,
            strict: false,
            value: N::zero(),
            modulus: modulus.cloned(),
        })
    }
}

impl<N: Scalar> ListTerms<N> {
    /// The sizes whose packets `highest` counts as the candidate's own.
    fn own_sizes(&self, span: &Span<'_, N>) -> Range<usize> {
        if span.range.len() == 1 || self.own > N::zero() { span.range.clone() } else { 0..0 }
    }

    fn highest(&self, span: &Span<'_, N>, view: &View<'_, N>) -> N {
        let mut sum = N::zero();
        if !self.own_sizes(span).is_empty() {
            sum = self.own.times(span.volume);
        }
        if self.above != N::zero() {
            let size = if self.above > N::zero() { span.range.end - 1 } else { span.range.start };
            sum = sum.plus(&self.above.times(&view.above[size]));
        }
        self.kept.iter().fold(sum, |sum, (i, _, weight)| sum.plus(&weight.times(&view.values[*i])))
    }

    /// How `highest` depends on the state.
    fn in_state(&self, span: &Span<'_, N>, signed: impl Fn(&N) -> N) -> Terms<N> {
        let own = self.own_sizes(span);
        let pending = (self.own != N::zero()).then(|| ((own.start, own.end), signed(&self.own)));
        let kept = self.kept.iter().map(|(i, _, weight)| (*i, signed(weight)));
        Terms { pending: pending.into_iter().collect(), kept: kept.collect() }
    }

    fn rate(&self, span: &Span<'_, N>, sent: usize) -> N {
        let own = if self.own_sizes(span).contains(&sent) { self.own.negated() } else { N::zero() };
        let kept = self.kept.iter().map(|(_, slot, weight)| weight.times(&N::int(slot.rate(sent))));
        kept.fold(own, |sum, rate| sum.plus(&rate))
    }
}

/// A value that must stay above 0, or at least 0. It moves as a formula does, or its negative.
pub(super) struct Guard<'a, N> {
    formula: &'a Formula<N>,
    negated: bool,
    strict: bool,
    value: N,
    /// Moving by a multiple of this does not count.
    modulus: Option<N>,
}

impl<N: Scalar> Guard<'_, N> {
    #[inline]
    fn signed(&self, value: &N) -> N {
        if self.negated { value.negated() } else { value.clone() }
    }

    #[inline]
    fn slope(&self, span: &Span<'_, N>, sending: &Sending<N>) -> N {
        nearest_to_zero(self.signed(&self.formula.slope(span, sending)), self.modulus.as_ref())
    }

    /// For how many packets in a row it holds, up to `limit`.
    #[inline]
    pub(super) fn lasts(&self, span: &Span<'_, N>, sending: &Sending<N>, limit: N) -> N {
        match steps_while(&self.value, &self.slope(span, sending), self.strict) {
            Some(steps) => steps.min(limit),
            None => limit,
        }
    }

    /// Notes its lowest value during `count` packets.
    pub(super) fn note(
        &self,
        span: &Span<'_, N>,
        sending: &Sending<N>,
        count: &N,
        margins: &mut Margins<N>,
    ) {
        let fall = self.slope(span, sending).min(N::zero()).times(&count.minus(&N::one()));
        let reach = self.formula.list_terms.as_ref().map(|terms| {
            let terms = terms.in_state(span, |weight| self.signed(weight));
            Box::new(Reach { terms, modulus: self.modulus.clone() })
        });
        let weight = self.signed(&self.formula.form.smaller);
        let gauge = Gauge::new(self.formula.smaller(span), weight, self.strict, reach);
        margins.note(gauge, self.value.plus(&fall));
    }
}

/// The condition that one formula divides another. It is tested on single sizes only.
#[derive(Clone, Debug)]
pub(super) struct Division<N> {
    pub(super) divisor: Formula<N>,
    pub(super) dividend: Formula<N>,
}

impl<N: Scalar> Division<N> {
    /// The divisor without its sign, and the remainder. A divisor of 0 leaves the whole dividend.
    fn divide(&self, span: &Span<'_, N>, view: &View<'_, N>) -> (Option<N>, N) {
        let divisor = self.divisor.highest(span, view);
        let dividend = self.dividend.highest(span, view);
        if divisor == N::zero() {
            return (None, dividend);
        }
        let modulus = divisor.negated().max(divisor);
        let remainder = dividend.modulo(&modulus);
        (Some(modulus), remainder)
    }

    pub(super) fn holds(&self, span: &Span<'_, N>, view: &View<'_, N>) -> bool {
        self.divide(span, view).1 == N::zero()
    }

    /// If this is `c * size divides x` for some x > 0 that ignores the candidate, x / c.
    pub(super) fn cap(&self, nothing: &Span<'_, N>, view: &View<'_, N>) -> Option<N> {
        let Self { divisor, dividend } = self;
        let is_plain = divisor.is_best_alone()
            && dividend.is_best_alone()
            && divisor.form.size > N::zero()
            && divisor.highest(nothing, view) == N::zero()
            && dividend.form.size == N::zero();
        let value = if is_plain { dividend.highest(nothing, view) } else { N::zero() };
        (value > N::zero()).then(|| value.over_floor(&divisor.form.size))
    }

    /// Keeps the answer: the divisor stays the same, and the remainder stays 0 or never gets there.
    pub(super) fn guards(&self, span: &Span<'_, N>, view: &View<'_, N>) -> Vec<Guard<'_, N>> {
        let (modulus, remainder) = self.divide(span, view);
        let mut guards = Vec::from(self.divisor.stays_fixed(None));
        let apart = |negated, value| Guard {
            formula: &self.dividend,
            negated,
            strict: true,
            value,
            modulus: modulus.clone(),
        };
        match &modulus {
            _ if remainder == N::zero() => {
                guards.extend(self.dividend.stays_fixed(modulus.as_ref()))
            }
            Some(modulus) => {
                guards.extend([apart(true, modulus.minus(&remainder)), apart(false, remainder)])
            }
            None => guards.push(apart(remainder < N::zero(), remainder.negated().max(remainder))),
        }
        guards
    }
}
