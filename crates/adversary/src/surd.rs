//! Exact numbers a + b·φ, where φ is the golden ratio and φ² = φ + 1.
//!
//! φ is irrational, so each number has one form. Order and rounding are decided in integers.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

use dashu_base::{DivEuclid, SquareRoot};
use jamsearch_sim::{Integer, Rational, Scalar, number};

use crate::int;

/// A number a + b·φ with rational a and b. It prints as `8217/200+50*phi`, or as `a` alone if b is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Surd {
    /// The rational part.
    pub a: Rational,
    /// The coefficient of φ.
    pub b: Rational,
}

impl Surd {
    pub(crate) const PHI: Self = Self { a: Rational::ZERO, b: Rational::ONE };

    /// The powers 1, φ, φ², …
    pub(crate) fn powers_of_phi() -> impl Iterator<Item = Self> {
        std::iter::successors(Some(Self::one()), |power| Some(power * Self::PHI))
    }

    /// Integers p, q and d > 0 for which this is (p + q·√5)/d.
    fn with_root_of_five(&self) -> (Integer, Integer, Integer) {
        let q = self.b.numerator() * self.a.denominator();
        let p = self.a.numerator() * self.b.denominator() * 2 + &q;
        (p, q, Integer::from(self.a.denominator() * self.b.denominator()) * 2)
    }

    /// The largest integer that is not above this number.
    pub fn floor(&self) -> Integer {
        if self.b.is_zero() {
            return self.a.floor();
        }
        let (p, q, d) = self.with_root_of_five();
        // q·√5 is irrational, so it lies strictly between two integers.
        let root = Integer::from((q.sqr() * 5u8).sqrt());
        (if q > Integer::ZERO { p + root } else { p - root - 1 }).div_euclid(d)
    }

    pub(crate) fn ceil(&self) -> Integer {
        -self.negated().floor()
    }

    /// The least integer above this number, which is how a strict inequality fixes a count.
    pub(crate) fn next_integer(&self) -> Integer {
        self.floor() + Integer::ONE
    }

    /// The value rounded to `places` decimals, for people.
    pub fn decimal(&self, places: usize) -> String {
        let scale = Integer::from(10).pow(places);
        let scaled = self * Self::from_integer(&scale) + Self::from(number::ratio(1, 2));
        number::decimal(&number::ratio(scaled.floor(), scale), places)
    }

    fn over(&self, other: &Self) -> Self {
        if other.b.is_zero() {
            return Self { a: &self.a / &other.a, b: &self.b / &other.a };
        }
        let conjugate = Self { a: &other.a + &other.b, b: -&other.b };
        self.times(&conjugate).over(&other.times(&conjugate))
    }
}

impl From<Rational> for Surd {
    fn from(a: Rational) -> Self {
        Self { a, b: Rational::ZERO }
    }
}

impl Ord for Surd {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.a.cmp(&other.a), self.b.cmp(&other.b)) {
            (order, Ordering::Equal) | (Ordering::Equal, order) => order,
            (of_a, of_b) if of_a == of_b => of_a,
            _ => {
                let (p, q, _) = self.minus(other).with_root_of_five();
                (if p.sqr() > q.sqr() * 5u8 { p } else { q }).cmp(&Integer::ZERO)
            }
        }
    }
}

impl PartialOrd for Surd {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Scalar for Surd {
    fn int(value: i32) -> Self {
        int(value).into()
    }

    fn from_integer(value: &Integer) -> Self {
        Rational::from(value.clone()).into()
    }

    fn plus(&self, other: &Self) -> Self {
        Self { a: &self.a + &other.a, b: &self.b + &other.b }
    }

    fn minus(&self, other: &Self) -> Self {
        Self { a: &self.a - &other.a, b: &self.b - &other.b }
    }

    fn times(&self, other: &Self) -> Self {
        // Most factors are rational, and a rule's coefficients are mostly 0 or 1.
        for (factor, rest) in [(self, other), (other, self)] {
            match factor {
                Self { b, .. } if !b.is_zero() => {}
                Self { a, .. } if a.is_zero() => return Self::default(),
                Self { a, .. } if a.is_one() => return rest.clone(),
                Self { a, .. } => return Self { a: &rest.a * a, b: &rest.b * a },
            }
        }
        let square = &self.b * &other.b;
        Self {
            a: &self.a * &other.a + &square,
            b: &self.a * &other.b + &self.b * &other.a + square,
        }
    }

    fn over_floor(&self, other: &Self) -> Self {
        Self::from_integer(&self.over(other).floor())
    }

    /// In units of `self` the sum must be an integer, so its multiple of φ must vanish.
    fn first_multiple(&self, start: &Self, step: &Self) -> Option<Self> {
        let start = start.over(self);
        let step = step.over(self);
        let steps = if step.b.is_zero() {
            if !start.b.is_zero() {
                return None;
            }
            Rational::ONE.first_multiple(&start.a, &step.a)
        } else {
            let fits = |j: &Rational| j.is_int() && (&start.a + j * &step.a).is_int();
            Some(-&start.b / &step.b).filter(|j| *j >= Rational::ZERO && fits(j))
        };
        steps.map(Self::from)
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $body:ident) => {
        impl<T: std::borrow::Borrow<Surd>> $name<T> for &Surd {
            type Output = Surd;
            fn $method(self, other: T) -> Surd {
                self.$body(other.borrow())
            }
        }
        impl<T: std::borrow::Borrow<Surd>> $name<T> for Surd {
            type Output = Surd;
            fn $method(self, other: T) -> Surd {
                self.$body(other.borrow())
            }
        }
    };
}
operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);

impl fmt::Display for Surd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.b.cmp(&Rational::ZERO) {
            Ordering::Equal => write!(f, "{}", self.a),
            Ordering::Greater => write!(f, "{}+{}*phi", self.a, self.b),
            Ordering::Less => write!(f, "{}{}*phi", self.a, self.b),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grid() -> Vec<Surd> {
        let parts = || (-4..7).map(|n| number::ratio(n, 2));
        parts().flat_map(|a| parts().map(move |b| Surd { a: a.clone(), b })).collect()
    }

    #[test]
    fn order_and_quotients_agree_with_floats_on_small_numbers() {
        let float = |x: &Surd| {
            number::approximate(&x.a) + number::approximate(&x.b) * 1.618_033_988_749_895
        };
        for x in &grid() {
            assert_eq!(x.floor(), Integer::from(float(x).floor() as i64), "{x}");
            for y in grid().iter().filter(|y| **y != Surd::zero()) {
                assert_eq!(Some(x.cmp(y)), float(x).partial_cmp(&float(y)), "{x}, {y}");
                assert_eq!(x / y * y, *x);
            }
        }
    }

    #[test]
    fn powers_round_to_lucas_numbers_where_floats_cannot_tell() {
        let mut lucas = Integer::from(3);
        let mut next = Integer::from(4);
        for (n, power) in Surd::powers_of_phi().enumerate().take(300).skip(2) {
            assert_eq!(if n % 2 == 0 { power.ceil() } else { power.floor() }, lucas);
            assert_eq!(power < Surd::from_integer(&lucas), n % 2 == 0);
            (lucas, next) = (next.clone(), lucas + next);
        }
    }

    #[test]
    fn first_multiple_agrees_with_counting() {
        let positive: Vec<Surd> = grid().into_iter().filter(|x| *x > Surd::zero()).collect();
        let mut found = 0;
        for size in positive.iter().step_by(11) {
            for start in positive.iter().step_by(5) {
                for step in positive.iter().step_by(7) {
                    let divides = |j: &Surd| (start + step * j).modulo(size) == Surd::zero();
                    let solved = size.first_multiple(start, step);
                    assert!(solved.as_ref().is_none_or(divides));
                    let counted = (0..20).map(Surd::int).find(divides);
                    assert_eq!(solved.filter(|j| *j < Surd::int(20)), counted);
                    found += usize::from(counted.is_some());
                }
            }
        }
        assert!(found > 50, "{found}");
    }

    #[test]
    fn prints_exactly_and_for_people() {
        let x = Surd { a: number::ratio(8217, 200), b: int(50) };
        assert_eq!((x.to_string(), x.decimal(3)), ("8217/200+50*phi".into(), "121.987".into()));
        assert_eq!(x.negated().to_string(), "-8217/200-50*phi");
    }
}
