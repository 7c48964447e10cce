//! Numbers of the form a·n + b, for n beyond every bound.
//!
//! Each comparison holds for all large n, and each quotient for all multiples of some number. A
//! replay makes finitely many of both, so its result holds for infinitely many n.
//! [`Counterexample::valid_n`](crate::Counterexample::valid_n) says for which.

use std::fmt;

use jamsearch_sim::{Integer, Rational, Scalar};

/// `slope · n + offset`. The derived order is the order for large n.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear {
    /// The coefficient of n.
    pub slope: Rational,
    /// The constant term.
    pub offset: Rational,
}

impl Linear {
    /// The value for one n.
    pub fn at(&self, n: &Integer) -> Rational {
        &self.slope * n + &self.offset
    }
}

impl From<Rational> for Linear {
    fn from(offset: Rational) -> Self {
        Self { slope: Rational::ZERO, offset }
    }
}

impl Scalar for Linear {
    fn int(value: i32) -> Self {
        Rational::from(value).into()
    }

    fn from_integer(value: &Integer) -> Self {
        Rational::from(value.clone()).into()
    }

    fn plus(&self, other: &Self) -> Self {
        Self { slope: self.slope.plus(&other.slope), offset: self.offset.plus(&other.offset) }
    }

    fn minus(&self, other: &Self) -> Self {
        Self { slope: self.slope.minus(&other.slope), offset: self.offset.minus(&other.offset) }
    }

    /// One factor must be constant.
    fn times(&self, other: &Self) -> Self {
        let (growing, constant) = if other.slope.is_zero() { (self, other) } else { (other, self) };
        assert!(constant.slope.is_zero(), "a product of {self} and {other} is not linear");
        Self {
            slope: &growing.slope * &constant.offset,
            offset: &growing.offset * &constant.offset,
        }
    }

    fn over_floor(&self, other: &Self) -> Self {
        if other.slope.is_zero() {
            return Self {
                slope: &self.slope / &other.offset,
                offset: self.offset.over_floor(&other.offset),
            };
        }
        // The quotient tends to that of the slopes, from below if the rest is negative.
        let whole = Self::from(self.slope.over_floor(&other.slope));
        if whole.times(other) > *self { whole.minus(&Self::one()) } else { whole }
    }
}

impl fmt::Display for Linear {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.slope {
            slope if slope.is_zero() => return self.offset.fmt(f),
            slope if slope.is_one() => f.write_str("n")?,
            slope if slope.is_int() => write!(f, "{slope}n")?,
            slope => write!(f, "({slope})n")?,
        }
        match &self.offset {
            offset if offset.is_zero() => Ok(()),
            offset if *offset > Rational::ZERO => write!(f, "+{offset}"),
            offset => write!(f, "{offset}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotients_agree_with_a_large_multiple() {
        let n = Integer::from(600_000);
        let linear =
            |slope: i32, offset: i32| Linear { slope: slope.into(), offset: offset.into() };
        let all: Vec<Linear> = (-4..5).flat_map(|a| (-4..5).map(move |b| linear(a, b))).collect();
        for divisor in all.iter().filter(|divisor| **divisor > Linear::zero()) {
            for value in &all {
                assert_eq!(
                    value.over_floor(divisor).at(&n),
                    value.at(&n).over_floor(&divisor.at(&n))
                );
            }
        }
    }
}
