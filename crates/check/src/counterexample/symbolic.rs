//! The numbers of a replay: a·n + b, with a log of what the replay assumes about n.
//!
//! Comparing 2n with n + 5 assumes n ≥ 6, and taking the remainder of 3n by 2 assumes that n is even.
//! A replay makes finitely many such assumptions, so it is the true run for every multiple of some
//! number from some least one on.
//!
//! A quotient assumes nothing by itself. The simulator uses one only as an upper limit on a number of
//! repetitions, and ⌊(a·n + b)/d⌋ is taken to be a linear function that is at most (a·n + b)/d for
//! every n. Any whole number within that limit is within the true one. So only the numbers of
//! repetitions that are really made must be whole, and [`Symbolic::into_count`] logs that.

use std::cmp::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

use jamsearch_sim::number::widen;
use jamsearch_sim::{Integer, Rational, Scalar};

use super::ValidN;
use super::adversary::Count;
use crate::Linear;

/// What one replay has assumed about n.
#[derive(Debug)]
pub(super) struct Log {
    /// The n that decides each comparison, or else it is decided for large n. The replay is then the
    /// true run for this n. If this n is a multiple of the logged number, it is also the true run for
    /// the smaller multiples, down to the logged least one.
    decided_at: Option<Integer>,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    multiple_of: Integer,
    least: Integer,
    is_in_block: bool,
}

impl Log {
    pub(super) fn new(decided_at: Option<Integer>) -> Self {
        let state = State { multiple_of: Integer::ONE, least: Integer::ONE, is_in_block: false };
        Self { decided_at, state: Mutex::new(state) }
    }

    pub(super) fn number(&self, value: Linear) -> Symbolic<'_> {
        Symbolic { value, is_quotient: false, log: Some(self) }
    }

    /// Runs a block. Repetitions inside one may be merged in the schedule, so there a quotient must be
    /// whole as soon as it is multiplied by something.
    pub(super) fn in_block<T>(&self, run: impl FnOnce() -> T) -> T {
        self.state().is_in_block = true;
        let result = run();
        self.state().is_in_block = false;
        result
    }

    /// The values of n that meet every assumption so far.
    pub(super) fn valid_n(&self) -> ValidN {
        let State { multiple_of, least, .. } = &*self.state();
        ValidN {
            multiple_of: multiple_of.clone(),
            least: least.over_ceil(multiple_of) * multiple_of,
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn assume_at_least(&self, n: Integer) {
        let mut state = self.state();
        if n > state.least {
            state.least = n;
        }
    }

    /// Assumes that `slope · n` is whole.
    fn assume_whole(&self, slope: &Rational) {
        let mut state = self.state();
        state.multiple_of = widen(std::mem::take(&mut state.multiple_of), slope);
    }

    /// The sign of a number that depends on n.
    fn sign(&self, value: &Linear) -> Ordering {
        let root = -&value.offset / &value.slope;
        let beyond_root = value.slope.cmp(&Rational::ZERO);
        let Some(n) = self.decided_at.as_ref().filter(|n| **n <= root.floor()) else {
            self.assume_at_least(root.floor() + Integer::ONE);
            return beyond_root;
        };
        if root == Rational::from(n.clone()) {
            self.assume_at_least(n.clone());
            return Ordering::Equal;
        }
        beyond_root.reverse()
    }
}

/// A number in a replay. Every operation on one that depends on n is logged.
#[derive(Clone, Debug, Default)]
pub(super) struct Symbolic<'a> {
    value: Linear,
    /// Whether it is a quotient, or a sum with one.
    is_quotient: bool,
    /// Present if the value depends on n.
    log: Option<&'a Log>,
}

impl<'a> Symbolic<'a> {
    /// The log, if this depends on n.
    fn growing(&self) -> Option<&'a Log> {
        if self.value.slope.is_zero() { None } else { self.log }
    }

    /// The value where a constant is needed. If it depends on n, the replay holds for one n only.
    pub(super) fn into_constant(self) -> Rational {
        let Some(log) = self.growing() else { return self.value.offset };
        // Sizes and lengths are constant, so for large n a block holds a constant number of packets,
        // and a stretch of about n blocks fits into a stage a constant number of times.
        let n = log.decided_at.as_ref().expect("a replay for large n stays linear");
        log.assume_at_least(n.clone());
        self.value.at(n)
    }

    /// The value as a number of repetitions, which must be whole.
    pub(super) fn into_count(self) -> Linear {
        if let Some(log) = self.growing() {
            log.assume_whole(&self.value.slope);
        }
        self.value
    }

    pub(super) fn into_linear(self) -> Linear {
        self.value
    }

    fn combined(&self, other: &Self, value: Linear) -> Self {
        Self {
            value,
            is_quotient: self.is_quotient || other.is_quotient,
            log: self.log.or(other.log),
        }
    }

    fn scaled(&self, factor: &Rational) -> Self {
        let Some(log) = self.growing() else { return self.value.offset.times(factor).into() };
        if self.is_quotient && log.state().is_in_block {
            log.assume_whole(&self.value.slope);
        }
        let Linear { slope, offset } = &self.value;
        log.number(Linear { slope: slope.times(factor), offset: offset.times(factor) })
    }
}

impl From<Rational> for Symbolic<'_> {
    fn from(value: Rational) -> Self {
        Self { value: value.into(), is_quotient: false, log: None }
    }
}

impl Ord for Symbolic<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.log.or(other.log) {
            Some(log) if self.value.slope != other.value.slope => {
                log.sign(&self.value.minus(&other.value))
            }
            _ => self.value.offset.cmp(&other.value.offset),
        }
    }
}

impl PartialOrd for Symbolic<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Symbolic<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Symbolic<'_> {}

impl Scalar for Symbolic<'_> {
    fn int(value: i32) -> Self {
        Rational::from(value).into()
    }

    fn from_integer(value: &Integer) -> Self {
        Rational::from(value.clone()).into()
    }

    fn plus(&self, other: &Self) -> Self {
        match self.log.or(other.log) {
            Some(_) => self.combined(other, self.value.plus(&other.value)),
            None => self.value.offset.plus(&other.value.offset).into(),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        match self.log.or(other.log) {
            Some(_) => self.combined(other, self.value.minus(&other.value)),
            None => self.value.offset.minus(&other.value.offset).into(),
        }
    }

    fn times(&self, other: &Self) -> Self {
        match (self.growing(), other.growing()) {
            (_, None) => self.scaled(&other.value.offset),
            (None, Some(_)) => other.scaled(&self.value.offset),
            (Some(_), Some(_)) => self.scaled(&other.clone().into_constant()),
        }
    }

    fn over_floor(&self, other: &Self) -> Self {
        if let Some(log) = other.growing() {
            let whole = Self::from(match &log.decided_at {
                Some(n) => self.value.at(n).over_floor(&other.value.at(n)),
                None => self.value.over_floor(&other.value).offset,
            });
            // The two comparisons put into the log for which n this is the quotient.
            let rest = self.minus(&other.times(&whole));
            assert!(Self::zero() <= rest && rest < *other, "a divisor is positive");
            return whole;
        }
        let divisor = &other.value.offset;
        let Some(log) = self.growing() else { return self.value.offset.over_floor(divisor).into() };
        // The line of the right slope that is exact at the deciding n, or else at 0.
        let n = log.decided_at.clone().unwrap_or_default();
        let slope = &self.value.slope / divisor;
        let offset = self.value.at(&n).over_floor(divisor) - &slope * n;
        Self { is_quotient: true, ..log.number(Linear { slope, offset }) }
    }

    fn modulo(&self, other: &Self) -> Self {
        let quotient = self.over_floor(other);
        if let Some(log) = quotient.growing() {
            log.assume_whole(&quotient.value.slope);
        }
        self.minus(&quotient.times(other))
    }
}

impl Count for Symbolic<'_> {
    fn up_to(&self, most: &Integer) -> Integer {
        self.clamp(&Self::zero(), &Self::from_integer(most)).clone().into_constant().floor()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(log: &Log, slope: i32, offset: i32) -> Symbolic<'_> {
        log.number(Linear { slope: slope.into(), offset: offset.into() })
    }

    fn logged(log: &Log) -> String {
        log.valid_n().to_string()
    }

    #[test]
    fn comparisons_and_remainders_are_logged() {
        let log = Log::new(None);
        assert!(number(&log, 2, 0) > number(&log, 1, 5));
        assert_eq!(logged(&log), "every n ≥ 6");
        assert!(number(&log, 3, 1).modulo(&Symbolic::int(12)) == Symbolic::one());
        assert_eq!(logged(&log), "every n ≥ 8 that is a multiple of 4");
    }

    #[test]
    fn a_quotient_must_be_whole_only_if_it_is_used() {
        let log = Log::new(None);
        let half = number(&log, 1, 0).over_floor(&Symbolic::int(2));
        half.times(&Symbolic::int(3));
        assert_eq!(logged(&log), "every n ≥ 1");
        log.in_block(|| half.times(&Symbolic::int(3)));
        assert_eq!(logged(&log), "every even n ≥ 2");
        number(&log, 1, 0).over_floor(&Symbolic::int(3)).into_count();
        assert_eq!(logged(&log), "every n ≥ 6 that is a multiple of 6");
    }

    #[test]
    fn a_growing_divisor_logs_from_where_the_quotient_stays() {
        let log = Log::new(None);
        assert!(number(&log, 2, 30).over_floor(&number(&log, 1, 0)) == Symbolic::int(2));
        assert_eq!(logged(&log), "every n ≥ 31");
    }

    #[test]
    fn one_n_can_decide_the_comparisons() {
        let log = Log::new(Some(50.into()));
        assert!(number(&log, 1, 0) < Symbolic::int(90) && number(&log, 1, 0) > Symbolic::int(9));
        assert_eq!(logged(&log), "every n ≥ 10");
        assert!(number(&log, 1, 0) == Symbolic::int(50));
        assert_eq!(logged(&log), "every n ≥ 50");
    }
}
