//! Values that are cut off, and the expressions and conditions that are worked out from them.
//!
//! An estimate never leaves out the true value. All is in machine integers: a weight is below 2^60,
//! a value at most 2^58 and a constant below 2^120, so a sum of 130 terms fits an `i128`.

use jamsearch_sim::policy::list::Test;

/// A value, and whether the true one may be above it, or below.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Estimate<N = i64> {
    /// The value.
    pub value: N,
    rises: bool,
    falls: bool,
}

impl<N> Estimate<N> {
    /// Just this value.
    pub fn exactly(value: N) -> Self {
        Self::at_least(value, false)
    }

    /// This value, and with `or_more` any above it.
    pub fn at_least(value: N, or_more: bool) -> Self {
        Self { value, rises: or_more, falls: false }
    }

    pub(super) fn is_exact(&self) -> bool {
        !self.rises && !self.falls
    }
}

impl Estimate {
    const ANYTHING: Self = Self { value: 0, rises: true, falls: true };

    /// The same, moved by some amount.
    pub(super) fn plus(self, amount: i128) -> Estimate<i128> {
        Estimate { value: i128::from(self.value) + amount, rises: self.rises, falls: self.falls }
    }
}

impl Estimate<i128> {
    #[inline]
    fn add(&mut self, weight: i64, other: Estimate) {
        self.value += i128::from(weight) * i128::from(other.value);
        self.rises |= weight > 0 && other.rises || weight < 0 && other.falls;
        self.falls |= weight > 0 && other.falls || weight < 0 && other.rises;
    }

    /// Whether the true value may be at least `least`, and whether it must.
    fn reaches(self, least: i128) -> (bool, bool) {
        (self.value >= least || self.rises, self.value >= least && !self.falls)
    }
}

/// The work, the total work or a register, counted in a unit of its own.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub(super) top: i64,
    /// Past the top, the true value differs from the one that is kept by a multiple of this.
    pub period: Option<i64>,
    /// What it gains for each unit of completed work.
    pub(super) step: i64,
    /// Whether it is the total work, which a fault does not reset.
    pub is_total: bool,
}

impl Variable {
    /// One of finitely many estimates that holds this one. With top 10 and period 4, 7 stays 7, and
    /// 15 becomes "11 or more". A value that `is_lost` becomes "anything".
    pub fn cut(&self, estimate: Estimate<i128>, is_lost: bool) -> Estimate {
        let Estimate { value, rises, falls } = estimate;
        let top = i128::from(self.top);
        let past_top = || (top + (value.abs() - top) % i128::from(self.period.unwrap_or(1))) as i64;
        if is_lost {
            Estimate::ANYTHING
        } else if value >= top && !falls {
            Estimate::at_least(past_top(), true)
        } else if value <= -top && !rises {
            Estimate { value: -past_top(), rises: false, falls: true }
        } else if rises || falls {
            Estimate::ANYTHING
        } else {
            Estimate::exactly(value as i64)
        }
    }
}

/// An expression in whole numbers.
#[derive(Default)]
pub(super) struct Terms {
    pub(super) constant: i128,
    /// The weight of each size's count, where it is not 0.
    pub(super) counts: Vec<(usize, i64)>,
    /// The same for the variables.
    pub(super) variables: Vec<(usize, i64)>,
}

/// All that is known at one point of a reading.
pub(super) struct Known<'a> {
    pub(super) variables: &'a [Variable],
    pub(super) values: &'a [Estimate],
    pub(super) counts: &'a [Estimate],
}

impl Known<'_> {
    #[inline]
    pub(super) fn estimate(&self, terms: &Terms) -> Estimate<i128> {
        let mut sum = Estimate::exactly(terms.constant);
        for &(size, weight) in &terms.counts {
            sum.add(weight, self.counts[size]);
        }
        for &(variable, weight) in &terms.variables {
            sum.add(weight, self.values[variable]);
        }
        sum
    }

    /// Whether every condition may hold, and whether every one must.
    #[inline]
    pub(super) fn holds(&self, tests: &[Test<Terms>]) -> (bool, bool) {
        let mut all_must = true;
        for test in tests {
            let (may, must) = match test {
                Test::Positive(terms) => self.estimate(terms).reaches(1),
                Test::NotNegative(terms) => self.estimate(terms).reaches(0),
                Test::Divides(divisor, dividend) => self.divides(divisor, dividend),
            };
            if !may {
                return (false, false);
            }
            all_must &= must;
        }
        (true, all_must)
    }

    /// It is decided if the divisor is exact, and divides all that is cut off from the dividend.
    fn divides(&self, divisor: &Terms, dividend: &Terms) -> (bool, bool) {
        let divisor = self.estimate(divisor);
        let divides = |value: i128| value.checked_rem(divisor.value).unwrap_or(value) == 0;
        let count_is_harmless =
            |&(size, weight): &(usize, i64)| self.counts[size].is_exact() || divides(weight.into());
        let variable_is_harmless = |&(variable, weight): &(usize, i64)| {
            let value = self.values[variable];
            let divides_period = |period| divides(i128::from(weight) * i128::from(period));
            value.is_exact()
                || value != Estimate::ANYTHING
                    && self.variables[variable].period.is_some_and(divides_period)
        };
        let is_decided = divisor.is_exact()
            && dividend.counts.iter().all(count_is_harmless)
            && dividend.variables.iter().all(variable_is_harmless);
        let holds = divides(self.estimate(dividend).value);
        (holds || !is_decided, holds && is_decided)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const REGISTER: Variable = Variable { top: 10, period: Some(4), step: 0, is_total: false };

    #[test]
    fn a_cut_keeps_the_side_and_the_remainder() {
        let cut = |value| REGISTER.cut(Estimate::exactly(value), false);
        assert_eq!([cut(9), cut(-9)], [9, -9].map(Estimate::exactly));
        assert_eq!([cut(10), cut(15)], [10, 11].map(|value| Estimate::at_least(value, true)));
        assert_eq!(cut(-15), Estimate { value: -11, rises: false, falls: true });
    }

    #[test]
    fn a_value_that_comes_back_from_past_the_top_may_be_anything() {
        let past = Estimate::at_least(11, true);
        assert_eq!(REGISTER.cut(past.plus(-1), false), Estimate::at_least(10, true));
        assert_eq!(REGISTER.cut(past.plus(-2), false), Estimate::ANYTHING);
        assert_eq!(REGISTER.cut(past.plus(-40), false), Estimate::ANYTHING);
    }

    #[test]
    fn divides_is_decided_only_by_a_remainder_that_is_kept() {
        let divides = |divisor, value| {
            let known = Known { variables: &[REGISTER], values: &[value], counts: &[] };
            let register = Terms { variables: vec![(0, 1)], ..Terms::default() };
            known.divides(&Terms { constant: divisor, ..Terms::default() }, &register)
        };
        assert_eq!(divides(2, Estimate::at_least(12, true)), (true, true));
        assert_eq!(divides(2, Estimate::at_least(11, true)), (false, false));
        assert_eq!(divides(3, Estimate::at_least(12, true)), (true, false));
        assert_eq!(divides(2, Estimate::ANYTHING), (true, false));
        assert_eq!(divides(0, Estimate::exactly(0)), (true, true));
        assert_eq!(divides(0, Estimate::exactly(3)), (false, false));
    }
}
