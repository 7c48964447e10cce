//! A rational function of the speed, through exact points.
//!
//! What is fitted is the ratio's excess over 1, as a quotient of two polynomials with whole
//! coefficients. Lower degrees are tried first, so the two have no common factor.

use std::fmt;

use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::{Integer, Rational};

use crate::tuning::{MAX_COEFFICIENT, MAX_DEGREES, SPARE_POINTS};

/// The most points that finding a formula looks at.
pub(super) const MAX_SAMPLES: usize = MAX_DEGREES + 1 + SPARE_POINTS;

/// Coefficients, from the constant term up.
type Polynomial = Vec<Integer>;

/// `1 + above / below`, where `below` is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Formula {
    above: Polynomial,
    below: Polynomial,
}

impl Formula {
    /// The simplest formula through the first few of these speeds and ratios.
    pub(super) fn through(points: &[(&Rational, &Rational)]) -> Option<Self> {
        let mut degrees =
            (0..=MAX_DEGREES).flat_map(|sum| (0..=sum).map(move |top| (top, sum - top)));
        degrees.find_map(|(top, bottom)| {
            let needed = top + bottom + 1;
            let points = points.get(..needed + SPARE_POINTS)?;
            let formula = Self::interpolate(&points[..needed], top, bottom)?;
            let fits =
                points.iter().all(|(speed, ratio)| formula.at(speed).as_ref() == Some(ratio));
            (fits && formula.is_simple()).then_some(formula)
        })
    }

    /// Solves `above(s) = (ratio − 1) · below(s)` at each point, with 1 as the last coefficient.
    fn interpolate(points: &[(&Rational, &Rational)], top: usize, bottom: usize) -> Option<Self> {
        let equation = |(speed, ratio): &(&Rational, &Rational)| {
            let powers =
                || std::iter::successors(Some(Rational::ONE), |power| Some(power * *speed));
            let below = powers().take(bottom + 1).map(|power| power * (Rational::ONE - *ratio));
            powers().take(top + 1).chain(below).collect()
        };
        let mut above = smallest_integers(&solve(points.iter().map(equation).collect())?);
        let mut below = above.split_off(top + 1);
        if value(&below, points[0].0) < Rational::ZERO {
            for factor in above.iter_mut().chain(&mut below) {
                *factor = -&*factor;
            }
        }
        Some(Self { above, below })
    }

    fn is_simple(&self) -> bool {
        let range = Integer::from(-MAX_COEFFICIENT)..=Integer::from(MAX_COEFFICIENT);
        self.above.iter().chain(&self.below).all(|factor| range.contains(factor))
    }

    /// The ratio at a speed, unless that is at or past a pole.
    pub(crate) fn at(&self, speed: &Rational) -> Option<Rational> {
        let below = Some(value(&self.below, speed)).filter(|below| *below > Rational::ZERO)?;
        Some(Rational::ONE + value(&self.above, speed) / below)
    }
}

fn value(polynomial: &[Integer], speed: &Rational) -> Rational {
    polynomial.iter().rev().fold(Rational::ZERO, |sum, factor| sum * speed + factor)
}

/// The one solution, with 1 as its last entry, of equations that each have 0 on the right.
fn solve(mut rows: Vec<Vec<Rational>>) -> Option<Vec<Rational>> {
    let unknowns = rows.len();
    for column in 0..unknowns {
        let pivot = (column..unknowns).find(|row| !rows[*row][column].is_zero())?;
        rows.swap(column, pivot);
        let pivot: Vec<Rational> = rows[column].iter().map(|x| x / &rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            for (x, taken) in row.iter_mut().zip(&pivot) {
                *x -= &factor * taken;
            }
        }
        rows[column] = pivot;
    }
    Some(rows.iter().map(|row| -&row[unknowns]).chain([Rational::ONE]).collect())
}

/// As `1 + 4/s^2` or as `s/(s - 1)`, whichever is shorter.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut whole = self.above.clone();
        whole.resize(self.above.len().max(self.below.len()), Integer::ZERO);
        for (sum, factor) in whole.iter_mut().zip(&self.below) {
            *sum += factor;
        }
        let one_quotient = quotient(&whole, &self.below);
        let excess = format!("1 + {}", quotient(&self.above, &self.below));
        f.write_str(if excess.len() < one_quotient.len() { &excess } else { &one_quotient })
    }
}

fn quotient(above: &[Integer], below: &[Integer]) -> String {
    let bracketed = |text: String, needs: &[char]| {
        if text.contains(needs) { format!("({text})") } else { text }
    };
    match sum(below) {
        below if below == "1" => sum(above),
        below => format!("{}/{}", bracketed(sum(above), &[' ']), bracketed(below, &[' ', '*'])),
    }
}

/// Positive terms come first, so that no sign opens the sum.
fn sum(polynomial: &[Integer]) -> String {
    let term = |factor: &Integer, degree| match (degree, factor.is_one()) {
        (0, _) => factor.to_string(),
        (1, true) => "s".into(),
        (1, false) => format!("{factor}*s"),
        (_, true) => format!("s^{degree}"),
        (_, false) => format!("{factor}*s^{degree}"),
    };
    let terms = |sign: Integer| {
        let factors = polynomial.iter().map(|factor| factor * &sign).enumerate().rev();
        let positive = factors.filter(|(_, factor)| *factor > Integer::ZERO);
        positive.map(|(degree, factor)| term(&factor, degree)).collect::<Vec<_>>()
    };
    let added = Some(terms(Integer::ONE).join(" + ")).filter(|added| !added.is_empty());
    [vec![added.unwrap_or("0".into())], terms(Integer::NEG_ONE)].concat().join(" - ")
}
