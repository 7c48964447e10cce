//! One rule in one number type: what it chooses, and for how long.
//!
//! A choice lasts while the chosen size meets every condition and each size that the rule would
//! prefer keeps failing one. A whole span of sizes is passed over if even its best value fails.

use super::formula::{Division, Formula, Guard, Sending};
use super::margins::{Gauge, Margins};
use super::memory::{Memory, View};
use super::pending::{Candidates, Choice, Span, Visit};
use super::record::steps_while;
use crate::policy::list::Test;
use crate::policy::{Condition, Pick, Rule};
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
    /// The rules for sizes scaled so that the policy's size 1 is `unit`. Panics as
    /// [`Policy::first`] does.
    pub fn new(policy: &Policy, unit: &N) -> Self {
        Self { first: Chooser::new(policy.first(), unit), next: Chooser::new(policy.next(), unit) }
    }
}

/// One rule, ready to run.
#[derive(Clone, Debug)]
pub struct Chooser<N> {
    pub(super) pick: Pick,
    comparisons: Vec<Formula<N>>,
    divisions: Vec<Division<N>>,
    /// `size divides phase_work`. It needs no guard, since every repetition has whole phases.
    divides_phase: bool,
}

/// Why no packet in a span is started.
enum Reason {
    Empty,
    Comparison(usize),
    Division(usize),
    DoesNotDividePhase,
}

impl<N: Scalar> Chooser<N> {
    fn new(rule: &Rule, unit: &N) -> Self {
        let comparisons = rule.conditions().iter().filter_map(|condition| match condition {
            Condition::Divides => None,
            Condition::Linear(form) => Some(Formula::of_two_rules(form, unit)),
        });
        Self {
            pick: rule.pick(),
            comparisons: comparisons.collect(),
            divisions: Vec::new(),
            divides_phase: rule.conditions().contains(&Condition::Divides),
        }
    }

    pub(super) fn of_list(pick: Pick, tests: &[Test], unit: &N, memory: &Memory<N>) -> Self {
        let formula = |sum, strict| Formula::of_list(sum, strict, unit, memory);
        let mut comparisons = Vec::new();
        let mut divisions = Vec::new();
        for test in tests {
            match test {
                Test::Positive(sum) => comparisons.push(formula(sum, true)),
                Test::NotNegative(sum) => comparisons.push(formula(sum, false)),
                Test::Divides(divisor, dividend) => divisions.push(Division {
                    divisor: formula(divisor, false),
                    dividend: formula(dividend, false),
                }),
            }
        }
        Self { pick, comparisons, divisions, divides_phase: false }
    }

    /// The position of the packet that this rule starts. `pending` lists sizes in increasing
    /// order, each with its count.
    pub fn choose(&self, pending: &[(N, N)], work: &N) -> Option<usize> {
        self.find(pending, &View::of_two_rules(work)).map(|choice| choice.index)
    }

    /// As [`Chooser::choose`], with a number of packets, from 1 to `limit`, that the rule then
    /// starts in a row. The choice after them may be the same again.
    pub fn run(&self, pending: &[(N, N)], work: &N, limit: &N) -> Option<(usize, N)> {
        let view = View::of_two_rules(work);
        let choice = self.find(pending, &view)?;
        let limit = choice.at_most(limit.clone());
        Some((
            choice.index,
            self.lasts(pending, &view, Some(&choice), &Sending::of(&choice), limit),
        ))
    }

    /// A whole size above which this rule starts no whole size, whatever is pending.
    pub fn size_limit(&self, work: &N) -> Option<N> {
        self.cap(&View::of_two_rules(work))
    }

    /// The same for a rule of either form.
    pub(super) fn cap(&self, view: &View<'_, N>) -> Option<N> {
        let zero = &N::zero();
        let nothing =
            Span { range: 0..1, least_size: zero, most_size: zero, below: zero, volume: zero };
        let caps = self.comparisons.iter().filter(|test| test.is_best_alone()).filter_map(|test| {
            let at_zero = test.highest(&nothing, view);
            let never_holds = test.form.size == *zero && !test.form.accepts(&at_zero);
            let steps = steps_while(&at_zero, &test.form.size, test.form.strict);
            if never_holds { Some(N::zero()) } else { Some(steps?.minus(&N::one())) }
        });
        let dividends = self.divisions.iter().filter_map(|test| test.cap(&nothing, view));
        let phase = (self.divides_phase && view.phase_work > zero).then(|| view.phase_work.clone());
        caps.chain(dividends).chain(phase).min()
    }

    /// The fewest packets of a size that pass each condition on their number alone.
    #[inline]
    pub(super) fn gates(&self, size: &N) -> impl Iterator<Item = N> {
        self.comparisons.iter().filter_map(|test| test.gate(size))
    }

    /// Whether some number between the span's least and most size divides the work.
    fn may_divide(span: &Span<'_, N>, work: &N) -> bool {
        work.over_floor(span.least_size).times(span.most_size) >= *work
    }

    /// The first division that is known to fail in a span.
    #[inline]
    fn failed_division(&self, span: &Span<'_, N>, view: &View<'_, N>) -> Option<usize> {
        self.divisions.iter().position(|test| span.range.len() == 1 && !test.holds(span, view))
    }

    #[inline]
    pub(super) fn find<S: Candidates<N> + ?Sized>(
        &self,
        pending: &S,
        view: &View<'_, N>,
    ) -> Option<Choice<N>> {
        pending.find(self.pick, |span| {
            N::all_hold(&self.comparisons, |test| test.form.accepts(&test.highest(span, view)))
                && (!self.divides_phase || Self::may_divide(span, view.phase_work))
                && self.failed_division(span, view).is_none()
        })
    }

    /// For how many packets, up to `limit`, one reason keeps a span out.
    #[inline]
    fn excluded_for(
        &self,
        span: &Span<'_, N>,
        view: &View<'_, N>,
        sending: &Sending<N>,
        limit: &N,
    ) -> Option<(N, Reason)> {
        if *span.volume == N::zero() {
            return Some((limit.clone(), Reason::Empty));
        }
        let mut best: Option<(N, Reason)> = None;
        let mut offer = |steps: N, reason| {
            if best.as_ref().is_none_or(|(most, _)| steps > *most) {
                best = Some((steps, reason));
            }
        };
        for (i, test) in self.comparisons.iter().enumerate() {
            let value = test.highest(span, view);
            if !test.form.accepts(&value) {
                let steps = test.stays_false(value).lasts(span, sending, limit.clone());
                offer(steps, Reason::Comparison(i));
            }
        }
        if let Some(i) = self.failed_division(span, view) {
            let guards = self.divisions[i].guards(span, view);
            let lasts = |limit, guard: &Guard<'_, N>| guard.lasts(span, sending, limit);
            offer(guards.iter().fold(limit.clone(), lasts), Reason::Division(i));
        }
        if self.divides_phase && !Self::may_divide(span, view.phase_work) {
            let steps = if span.range.len() == 1 && *limit > N::one() {
                span.least_size.first_multiple(view.phase_work, &sending.size)
            } else {
                Some(N::one())
            };
            let steps = steps.filter(|steps| steps < limit).unwrap_or_else(|| limit.clone());
            offer(steps, Reason::DoesNotDividePhase);
        }
        best
    }

    /// Offers the spans that the rule prefers to its choice, or all spans if it has none.
    #[inline]
    fn scan_preferred<S: Candidates<N> + ?Sized>(
        &self,
        pending: &S,
        choice: Option<&Choice<N>>,
        mut visit: impl FnMut(&Span<'_, N>) -> Visit,
    ) {
        pending.scan(self.pick, &mut |span| match choice {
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

    /// For how many packets, from 1 to `limit`, the rule makes this choice, or finds nothing.
    #[inline]
    pub(super) fn lasts<S: Candidates<N> + ?Sized>(
        &self,
        pending: &S,
        view: &View<'_, N>,
        choice: Option<&Choice<N>>,
        sending: &Sending<N>,
        mut limit: N,
    ) -> N {
        if limit == N::one() {
            return limit;
        }
        if let Some(span) = &choice.map(Choice::span) {
            for test in self.comparisons.iter().filter(|test| test.may_fall()) {
                limit = test.stays_true(test.highest(span, view)).lasts(span, sending, limit);
            }
            for division in &self.divisions {
                for guard in division.guards(span, view) {
                    limit = guard.lasts(span, sending, limit);
                }
            }
        }
        self.scan_preferred(pending, choice, |span| {
            match self.excluded_for(span, view, sending, &limit) {
                Some((steps, _)) if steps == limit || span.range.len() == 1 => limit = steps,
                _ => return Visit::Split,
            }
            if limit == N::one() { Visit::Stop } else { Visit::Skip }
        });
        limit
    }

    /// Notes what must stay true for the rule to make this choice, or to find nothing, while
    /// `count` packets are sent.
    pub(super) fn note_margins<S: Candidates<N> + ?Sized>(
        &self,
        pending: &S,
        view: &View<'_, N>,
        choice: Option<&Choice<N>>,
        (sending, count): (&Sending<N>, &N),
        margins: &mut Margins<N>,
    ) {
        if let Some(span) = &choice.map(Choice::span) {
            for test in &self.comparisons {
                test.stays_true(test.highest(span, view)).note(span, sending, count, margins);
            }
            for guard in self.divisions.iter().flat_map(|division| division.guards(span, view)) {
                guard.note(span, sending, count, margins);
            }
        }
        self.scan_preferred(pending, choice, |span| {
            let excluded = self.excluded_for(span, view, sending, count);
            match excluded.filter(|(steps, _)| steps == count) {
                None => return Visit::Split,
                Some((_, Reason::DoesNotDividePhase)) => {}
                Some((_, Reason::Empty)) => {
                    margins.note(Gauge::new(span.range.clone(), N::int(-1), false, None), N::zero())
                }
                Some((_, Reason::Comparison(i))) => {
                    let test = &self.comparisons[i];
                    test.stays_false(test.highest(span, view)).note(span, sending, count, margins);
                }
                Some((_, Reason::Division(i))) => {
                    for guard in self.divisions[i].guards(span, view) {
                        guard.note(span, sending, count, margins);
                    }
                }
            }
            Visit::Skip
        });
    }
}
