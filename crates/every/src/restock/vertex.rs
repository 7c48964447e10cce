//! The exact point at which a leaf's tight rows hold with equality.
//!
//! A row has a coefficient for each price, then for each size, and then for the loss. It says that
//! their weighted sum is 0. What the rows leave open keeps its rounded value.

use jamsearch_sim::number::approximate;
use jamsearch_sim::{Rational, sort};

use super::answer::{Answer, beginning};
use super::leaf::Leaf;

/// A row is tight if its terms cancel to this share of their total. On free sizes that must take in
/// the margin.
const TIGHT_ON_FREE_SIZES: f64 = 2e-7;
const TIGHT_ON_FIXED_SIZES: f64 = 1e-8;

/// A candidate certificate, in fractions.
#[derive(Clone)]
pub(super) struct ExactPoint {
    pub(super) sizes: Vec<Rational>,
    pub(super) prices: Vec<Rational>,
    pub(super) loss: Rational,
}

type Equation = Vec<Rational>;

/// Solves for the prices and the loss.
pub(super) fn on_fixed_sizes(leaf: &Leaf, near: &ExactPoint) -> Option<ExactPoint> {
    let n = near.sizes.len();
    let with_loss = |answer: &Answer| {
        let mut row = gain(answer, n);
        for &(size, count) in &answer.load {
            row[2 * n] -= &near.sizes[size] * Rational::from(count);
        }
        row
    };
    let rows = price_ranges(n).chain(leaf.kept.iter().map(|kept| with_loss(&kept.answer)));
    solve(rows, near, TIGHT_ON_FIXED_SIZES, |column| column < n || column == 2 * n)
}

/// Solves for the prices and all sizes but the first, at the loss of `near`.
pub(super) fn on_free_sizes(
    leaf: &Leaf,
    near: &ExactPoint,
    speed: &Rational,
    separation: &Rational,
) -> Option<ExactPoint> {
    let n = near.sizes.len();
    let mut rows: Vec<Equation> = price_ranges(n).collect();
    rows.extend(
        (n + 1..2 * n).map(|size| equation(n, [(size, Rational::ONE), (size - 1, -separation)])),
    );
    for answer in leaf.kept.iter().map(|kept| &kept.answer) {
        let mut value = gain(answer, n);
        let mut jam = equation(n, []);
        for &(size, count) in &answer.load {
            value[n + size] -= &near.loss * Rational::from(count);
            jam[n + size] -= speed * Rational::from(count);
        }
        for (size, count) in beginning(&answer.plan, answer.done + 1) {
            jam[n + size] += Rational::from(count);
        }
        rows.push(value);
        rows.extend(answer.jams().then_some(jam));
    }
    solve(rows.into_iter(), near, TIGHT_ON_FREE_SIZES, |column| column != n && column != 2 * n)
}

fn equation<const TERMS: usize>(n: usize, terms: [(usize, Rational); TERMS]) -> Equation {
    let mut row = vec![Rational::ZERO; 2 * n + 1];
    for (column, coefficient) in terms {
        row[column] = coefficient;
    }
    row
}

/// Each price is its size.
fn price_ranges(n: usize) -> impl Iterator<Item = Equation> {
    (0..n).map(move |size| equation(n, [(size, Rational::ONE), (n + size, Rational::NEG_ONE)]))
}

/// The price of the load, less that of the packets completed.
fn gain(answer: &Answer, n: usize) -> Equation {
    let mut row = equation(n, []);
    for &(size, count) in &answer.load {
        row[size] += Rational::from(count);
    }
    for (size, count) in beginning(&answer.plan, answer.done) {
        row[size] -= Rational::from(count);
    }
    row
}

/// Gauss–Jordan elimination on the tight rows, the tightest first. A row that adds nothing is skipped,
/// even if it contradicts the others: the check decides.
fn solve(
    rows: impl Iterator<Item = Equation>,
    near: &ExactPoint,
    tight: f64,
    is_unknown: impl Fn(usize) -> bool,
) -> Option<ExactPoint> {
    let mut values: Vec<Rational> =
        near.prices.iter().chain(&near.sizes).chain([&near.loss]).cloned().collect();
    let floats: Vec<f64> = values.iter().map(approximate).collect();
    let term = |row: &Equation, column: usize| approximate(&row[column]) * floats[column];
    let looseness = |row: &Equation| {
        let terms = (0..row.len()).map(|column| term(row, column));
        terms.clone().sum::<f64>().abs() / terms.map(f64::abs).sum::<f64>()
    };
    let mut rows: Vec<_> =
        rows.map(|row| (looseness(&row), row)).filter(|(loose, _)| *loose < tight).collect();
    sort::by(&mut rows, |a, b| a.0.total_cmp(&b.0));

    let mut pivots: Vec<(usize, Equation)> = Vec::new();
    for (_, mut row) in rows {
        for (column, pivot) in &pivots {
            eliminate(&mut row, *column, pivot);
        }
        let unknowns =
            (0..row.len()).filter(|&column| is_unknown(column) && !row[column].is_zero());
        if let Some(column) =
            unknowns.max_by(|&a, &b| term(&row, a).abs().total_cmp(&term(&row, b).abs()))
        {
            for (_, earlier) in &mut pivots {
                eliminate(earlier, column, &row);
            }
            pivots.push((column, row));
        }
    }
    for (column, row) in &pivots {
        let terms = row.iter().zip(&values).map(|(coefficient, value)| coefficient * value);
        let sum = terms.fold(Rational::ZERO, |sum, term| sum + term);
        values[*column] -= sum / &row[*column];
    }
    let loss = values.pop()?;
    let sizes = values.split_off(near.sizes.len());
    sizes.iter().all(|size| *size > Rational::ZERO).then_some(ExactPoint {
        sizes,
        prices: values,
        loss,
    })
}

fn eliminate(row: &mut Equation, column: usize, pivot: &Equation) {
    if !row[column].is_zero() {
        let factor = &row[column] / &pivot[column];
        for (entry, other) in row.iter_mut().zip(pivot) {
            *entry -= &factor * other;
        }
    }
}
