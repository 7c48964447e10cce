//! A policy's rules in one number type: what they choose, and for how long.

use super::pending::{Choice, Span, Stock, Visit};
use super::record::{Margins, steps_while};
use crate::policy::{Condition, Form, Pick, Rule};
use crate::{Policy, Scalar};

/// A policy's two rules, ready to run.
#[derive(Clone, Debug)]
pub struct Rules<N> {
    /// Opens a phase; it sees a `phase_work` of 0.
    pub first: Chooser<N>,
    /// Goes on with a phase.
    pub next: Chooser<N>,
}

impl<N: Scalar> Rules<N> {
    /// The rules for sizes scaled so that the policy's size 1 is `unit`.
    pub fn new(policy: &Policy, unit: &N) -> Self {
        Self { first: Chooser::new(policy.first(), unit), next: Chooser::new(policy.next(), unit) }
    }
}

/// One rule, ready to run.
#[derive(Clone, Debug)]
pub struct Chooser<N> {
    pick: Pick,
    forms: Vec<Form<N>>,
    divides: bool,
}

/// Why no packet in a span is started.
enum Reason {
    Empty,
    Fails(usize),
    DoesNotDivide,
}

impl<N: Scalar> Chooser<N> {
    fn new(rule: &Rule, unit: &N) -> Self {
        let forms = rule.conditions().iter().filter_map(|condition| match condition {
            Condition::Divides => None,
            Condition::Linear(form) => Some(Form {
                size: N::from_integer(&form.size),
                smaller: N::from_integer(&form.smaller),
                work: N::from_integer(&form.work),
                constant: N::from_integer(&form.constant).times(unit),
                strict: form.strict,
            }),
        });
        Self {
            pick: rule.pick(),
            forms: forms.collect(),
            divides: rule.conditions().contains(&Condition::Divides),
        }
    }

    /// The position of the packet that this rule starts. `pending` lists sizes in increasing
    /// order, each with its count.
    pub fn choose(&self, pending: &[(N, N)], work: &N) -> Option<usize> {
        self.find(pending, work).map(|choice| choice.index)
    }

    /// As [`Chooser::choose`], with a number of packets, from 1 to `limit`, that the rule then
    /// starts in a row. The choice after them may be the same again.
    pub fn run(&self, pending: &[(N, N)], work: &N, limit: &N) -> Option<(usize, N)> {
        let choice = self.find(pending, work)?;
        Some((choice.index, self.run_length(pending, work, &choice, limit.clone())))
    }

    /// A whole size above which this rule starts no whole size, whatever is pending.
    pub fn size_limit(&self, work: &N) -> Option<N> {
        let caps = self.forms.iter().filter(|form| form.smaller <= N::zero());
        let last_size = |form: &Form<N>| {
            let at_zero = form.value(&N::zero(), &N::zero(), work);
            Some(steps_while(&at_zero, &form.size, form.strict)?.minus(&N::one()))
        };
        let divisor = (self.divides && *work > N::zero()).then(|| work.clone());
        caps.filter_map(last_size).chain(divisor).min()
    }

    /// The most that a condition's left-hand side can be in a span.
    #[inline]
    fn best_value(form: &Form<N>, span: &Span<'_, N>, work: &N) -> N {
        let size = if form.size > N::zero() { span.most_size } else { span.least_size };
        if Self::looks_above(form, span) {
            form.value(size, &span.below.plus(span.volume), work)
        } else {
            form.value(size, span.below, work)
        }
    }

    /// Whether `best_value` counts the span's own packets as smaller ones.
    #[inline]
    fn looks_above(form: &Form<N>, span: &Span<'_, N>) -> bool {
        span.range.len() > 1 && form.smaller > N::zero()
    }

    /// Whether some number between the span's least and most size divides the work.
    fn may_divide(span: &Span<'_, N>, work: &N) -> bool {
        work.over_floor(span.least_size).times(span.most_size) >= *work
    }

    #[inline]
    pub(super) fn find<S: Stock<N> + ?Sized>(&self, stock: &S, work: &N) -> Option<Choice<N>> {
        stock.find(self.pick, |span| {
            self.forms.iter().all(|form| form.accepts(&Self::best_value(form, span, work)))
                && (!self.divides || Self::may_divide(span, work))
        })
    }

    /// How a condition's value for a preferred candidate moves with each packet of the run.
    #[inline]
    fn slope(&self, form: &Form<N>, step: &N) -> N {
        match self.pick {
            Pick::Largest => form.work.minus(&form.smaller).times(step),
            Pick::Smallest => form.work.times(step),
        }
    }

    /// For how many packets of size `step`, up to `limit`, one reason keeps a span out.
    #[inline]
    fn excluded_for(
        &self,
        span: &Span<'_, N>,
        work: &N,
        step: &N,
        limit: &N,
    ) -> Option<(N, Reason)> {
        if *span.volume == N::zero() {
            return Some((limit.clone(), Reason::Empty));
        }
        let mut best: Option<(N, Reason)> = None;
        let mut offer = |steps: Option<N>, reason| {
            let steps = steps.filter(|steps| steps < limit).unwrap_or_else(|| limit.clone());
            if best.as_ref().is_none_or(|(most, _)| steps > *most) {
                best = Some((steps, reason));
            }
        };
        for (i, form) in self.forms.iter().enumerate() {
            let value = Self::best_value(form, span, work);
            if !form.accepts(&value) {
                let slope = self.slope(form, step).negated();
                offer(steps_while(&value.negated(), &slope, !form.strict), Reason::Fails(i));
            }
        }
        if self.divides && !Self::may_divide(span, work) {
            let alone = span.range.len() == 1 && *limit > N::one();
            let steps =
                if alone { span.least_size.first_multiple(work, step) } else { Some(N::one()) };
            offer(steps, Reason::DoesNotDivide);
        }
        best
    }

    /// Offers the spans that the rule prefers to its choice, or all spans if it has none.
    #[inline]
    fn scan_preferred<S: Stock<N> + ?Sized>(
        &self,
        stock: &S,
        choice: Option<&Choice<N>>,
        mut visit: impl FnMut(&Span<'_, N>) -> Visit,
    ) {
        stock.scan(self.pick, &mut |span| match choice {
            Some(choice) if span.range.contains(&choice.index) => {
                if span.range.len() > 1 {
                    Visit::Split
                } else {
                    Visit::Stop
                }
            }
            _ => visit(span),
        });
    }

    /// A number of packets, from 1 to `limit`, for which the choice stays the same.
    #[inline]
    pub(super) fn run_length<S: Stock<N> + ?Sized>(
        &self,
        stock: &S,
        work: &N,
        choice: &Choice<N>,
        mut limit: N,
    ) -> N {
        if limit == N::one() || choice.volume == choice.size {
            return N::one();
        }
        limit = limit.min(choice.volume.over_floor(&choice.size));
        for form in self.forms.iter().filter(|form| form.work < N::zero()) {
            let value = form.value(&choice.size, &choice.below, work);
            if let Some(steps) = steps_while(&value, &form.work.times(&choice.size), form.strict) {
                limit = limit.min(steps);
            }
        }
        self.scan_preferred(stock, Some(choice), |span| {
            match self.excluded_for(span, work, &choice.size, &limit) {
                Some((steps, _)) if steps == limit || span.range.len() == 1 => limit = steps,
                _ => return Visit::Split,
            }
            if limit == N::one() { Visit::Stop } else { Visit::Skip }
        });
        limit
    }

    /// Notes what must stay true for the rule to make this choice `count` times in a row, or for
    /// it to find nothing.
    pub(super) fn note_margins<S: Stock<N>>(
        &self,
        stock: &S,
        work: &N,
        choice: Option<&Choice<N>>,
        count: &N,
        margins: &mut Margins<N>,
    ) {
        let step = choice.map_or_else(N::zero, |choice| choice.size.clone());
        let later = count.minus(&N::one());
        let lowest = |value: N, slope: N| value.plus(&slope.min(N::zero()).times(&later));
        if let Some(Choice { index, size, below, volume }) = choice {
            margins.note(*index..index + 1, N::one(), false, volume.minus(&size.times(count)));
            for form in &self.forms {
                let value = lowest(form.value(size, below, work), form.work.times(size));
                margins.note(0..*index, form.smaller.clone(), form.strict, value);
            }
        }
        self.scan_preferred(stock, choice, |span| {
            let excluded = self.excluded_for(span, work, &step, count);
            match excluded.filter(|(steps, _)| steps == count) {
                None => return Visit::Split,
                Some((_, Reason::DoesNotDivide)) => {}
                Some((_, Reason::Empty)) => {
                    margins.note(span.range.clone(), N::int(-1), false, N::zero())
                }
                Some((_, Reason::Fails(i))) => {
                    let form = &self.forms[i];
                    let end = if Self::looks_above(form, span) {
                        span.range.end
                    } else {
                        span.range.start
                    };
                    let value = Self::best_value(form, span, work).negated();
                    let value = lowest(value, self.slope(form, &step).negated());
                    margins.note(0..end, form.smaller.negated(), !form.strict, value);
                }
            }
            Visit::Skip
        });
    }
}
