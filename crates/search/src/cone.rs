//! Exact vertices of small homogeneous linear programmes.
//!
//! The floating-point solver only says which constraints are tight. The vertex is then solved from
//! those in exact fractions, and checked against every constraint.

use good_lp::{Expression, ProblemVariables, Solution, SolverModel, Variable, microlp, variable};
use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::{Integer, Rational};

use crate::plan::share;

/// The sum of variables with these coefficients.
pub(crate) fn weighted(coefficients: &[f64], variables: &[Variable]) -> Expression {
    coefficients.iter().zip(variables).filter(|(c, _)| **c != 0.0).map(|(c, v)| *c * *v).sum()
}

/// The solver misjudges rows whose coefficients are far from 1.
fn scaled(row: &[Integer]) -> Vec<f64> {
    let largest = row.iter().fold(Integer::ONE, |most, c| most.max(c.clone().max(-c)));
    row.iter().map(|c| share(c, &largest)).collect()
}

/// The x ≥ 0 with `row·x ≥ 0` for every row that makes `gain·x / scale·x` largest, in the smallest
/// integers. `None` if there is none, or if the solver's answer does not stand an exact check.
pub(crate) fn best_ray(rows: &[Vec<Integer>], gain: &[f64], scale: &[f64]) -> Option<Vec<Integer>> {
    let n = gain.len();
    let mut problem = ProblemVariables::new();
    let variables = problem.add_vector(variable().min(0.0), n);
    let mut model = problem.maximise(weighted(gain, &variables)).using(microlp);
    model.add_constraint(weighted(scale, &variables).eq(1.0));
    let rows: Vec<&Vec<Integer>> =
        rows.iter().filter(|row| row.iter().any(|c| *c < Integer::ZERO)).collect();
    let floats: Vec<Vec<f64>> = rows.iter().map(|row| scaled(row)).collect();
    for row in &floats {
        model.add_constraint(weighted(row, &variables).geq(0.0));
    }
    let solution = model.solve().ok()?;
    let x: Vec<f64> = variables.iter().map(|v| solution.value(*v)).collect();

    let slack = |row: &Vec<f64>| row.iter().zip(&x).map(|(c, x)| c * x).sum::<f64>();
    let mut by_slack: Vec<(f64, usize)> =
        x.iter().copied().chain(floats.iter().map(slack)).map(f64::abs).zip(0..).collect();
    by_slack.sort_by(|a, b| a.0.total_cmp(&b.0));
    let exact = |&(_, i): &(f64, usize)| match i.checked_sub(n) {
        Some(row) => rows[row].iter().cloned().map(Rational::from).collect(),
        None => (0..n).map(|j| Rational::from(u8::from(i == j))).collect(),
    };
    let ray = smallest_integers(&null_vector(by_slack.iter().map(exact), n)?);
    let holds = |row: &&Vec<Integer>| {
        row.iter().zip(&ray).map(|(c, x)| c * x).sum::<Integer>() >= Integer::ZERO
    };
    (ray.iter().all(|x| *x >= Integer::ZERO) && rows.iter().all(holds)).then_some(ray)
}

/// A vector at right angles to the first n − 1 independent rows, with a positive entry.
fn null_vector(mut rows: impl Iterator<Item = Vec<Rational>>, n: usize) -> Option<Vec<Rational>> {
    let eliminate = |row: &mut Vec<Rational>, pivot: usize, by: &[Rational]| {
        let factor = row[pivot].clone();
        if !factor.is_zero() {
            row.iter_mut()
                .zip(by)
                .filter(|(_, c)| !c.is_zero())
                .for_each(|(entry, c)| *entry -= &factor * c);
        }
    };
    // Reduced row echelon form: each row is 1 at its pivot, where all others are 0.
    let mut basis: Vec<(usize, Vec<Rational>)> = Vec::new();
    while basis.len() + 1 < n {
        let mut row = rows.next()?;
        basis.iter().for_each(|(pivot, by)| eliminate(&mut row, *pivot, by));
        if let Some(pivot) = row.iter().position(|c| !c.is_zero()) {
            let leading = row[pivot].clone();
            row.iter_mut().for_each(|c| *c /= &leading);
            basis.iter_mut().for_each(|(_, other)| eliminate(other, pivot, &row));
            basis.push((pivot, row));
        }
    }
    let free = (0..n).find(|j| basis.iter().all(|(pivot, _)| pivot != j))?;
    let mut vector = vec![Rational::ZERO; n];
    vector[free] = Rational::ONE;
    basis.into_iter().for_each(|(pivot, row)| vector[pivot] = -&row[free]);
    Some(vector)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vertex_is_exact_beyond_a_float() {
        let big = Integer::from(10).pow(30);
        let rows = [vec![&big + 1, -&big * 3]];
        assert_eq!(best_ray(&rows, &[0.0, 1.0], &[1.0, 0.0]), Some(vec![&big * 3, &big + 1]));
        assert_eq!(best_ray(&[], &[0.0, 1.0], &[1.0, 0.0]), None);
    }
}
