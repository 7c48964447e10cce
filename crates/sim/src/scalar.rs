//! The arithmetic that the policy rules need, so that they are written once for every number type.

use std::fmt::Debug;

use crate::{Integer, Rational};

/// An exact, totally ordered number. Counts use the same type as sizes.
///
/// Machine integers panic on overflow; callers choose them only after bounding their values.
pub trait Scalar: Clone + Ord + Debug + Send + Sync {
    /// A small constant.
    fn int(value: i32) -> Self;
    /// Any integer.
    fn from_integer(value: &Integer) -> Self;
    /// The sum.
    fn plus(&self, other: &Self) -> Self;
    /// The difference.
    fn minus(&self, other: &Self) -> Self;
    /// The product.
    fn times(&self, other: &Self) -> Self;
    /// The quotient by a positive number, rounded down.
    fn over_floor(&self, other: &Self) -> Self;

    /// Zero.
    fn zero() -> Self {
        Self::int(0)
    }

    /// One.
    fn one() -> Self {
        Self::int(1)
    }

    /// The negative.
    fn negated(&self) -> Self {
        Self::zero().minus(self)
    }

    /// The quotient by a positive number, rounded up.
    fn over_ceil(&self, other: &Self) -> Self {
        self.negated().over_floor(other).negated()
    }

    /// What is left after taking out whole multiples of a positive number.
    fn modulo(&self, other: &Self) -> Self {
        self.minus(&self.over_floor(other).times(other))
    }

    /// Whether every test holds. A number that records its comparisons may override this, to keep
    /// only one reason for a no.
    #[doc(hidden)]
    #[inline]
    fn all_hold<T>(tests: &[T], holds: impl Fn(&T) -> bool) -> bool {
        tests.iter().all(holds)
    }

    /// The least j ≥ 0 for which `self` divides `start + j·step`, if there is one.
    ///
    /// This is Euclid's algorithm, so a type with irrational quotients must override it.
    fn first_multiple(&self, start: &Self, step: &Self) -> Option<Self> {
        // Invariant: `factor · step ≡ divisor` modulo `self`, and the same for the next pair.
        let (mut divisor, mut factor) = (self.clone(), Self::zero());
        let (mut rest, mut rest_factor) = (step.modulo(self), Self::one());
        while rest != Self::zero() {
            let quotient = divisor.over_floor(&rest);
            let next = divisor.minus(&quotient.times(&rest));
            let next_factor = factor.minus(&quotient.times(&rest_factor));
            divisor = std::mem::replace(&mut rest, next);
            factor = std::mem::replace(&mut rest_factor, next_factor);
        }
        let missing = start.negated().modulo(self);
        (missing.modulo(&divisor) == Self::zero()).then(|| {
            let period = self.over_floor(&divisor);
            missing.over_floor(&divisor).times(&factor).modulo(&period)
        })
    }
}

macro_rules! machine_integer {
    ($type:ty) => {
        impl Scalar for $type {
            #[inline]
            fn int(value: i32) -> Self {
                value.into()
            }
            fn from_integer(value: &Integer) -> Self {
                value.try_into().expect("the caller bounded its numbers")
            }
            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self.strict_add(*other)
            }
            #[inline]
            fn minus(&self, other: &Self) -> Self {
                self.strict_sub(*other)
            }
            #[inline]
            fn times(&self, other: &Self) -> Self {
                self.strict_mul(*other)
            }
            #[inline]
            fn over_floor(&self, other: &Self) -> Self {
                self.div_euclid(*other)
            }
        }
    };
}
machine_integer!(i64);
machine_integer!(i128);

impl Scalar for Integer {
    fn int(value: i32) -> Self {
        value.into()
    }
    fn from_integer(value: &Integer) -> Self {
        value.clone()
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over_floor(&self, other: &Self) -> Self {
        dashu_base::DivEuclid::div_euclid(self, other)
    }
}

/// Most operands are whole, and then there is no common factor to look for.
macro_rules! of_fractions {
    ($a:ident $operator:tt $b:ident) => {
        if $a.is_int() && $b.is_int() {
            ($a.numerator() $operator $b.numerator()).into()
        } else {
            $a $operator $b
        }
    };
}

impl Scalar for Rational {
    fn int(value: i32) -> Self {
        value.into()
    }
    fn from_integer(value: &Integer) -> Self {
        value.clone().into()
    }
    fn plus(&self, other: &Self) -> Self {
        of_fractions!(self + other)
    }
    fn minus(&self, other: &Self) -> Self {
        of_fractions!(self - other)
    }
    fn times(&self, other: &Self) -> Self {
        of_fractions!(self * other)
    }
    fn over_floor(&self, other: &Self) -> Self {
        (self / other).floor().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn first_multiple_agrees_with_counting() {
        for size in 1..20i64 {
            for start in 0..25 {
                for step in 1..25 {
                    let counted = (0..size).find(|j| (start + j * step) % size == 0);
                    assert_eq!(size.first_multiple(&start, &step), counted);
                }
            }
        }
    }
}
