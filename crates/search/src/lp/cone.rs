//! Exact vertices of small homogeneous linear programmes.
//!
//! The floating-point solver only proposes a point. The vertex is solved in exact fractions from the
//! constraints that are tightest there, and checked against every constraint.

use dashu_base::Abs;
use good_lp::ResolutionError;
use jamsearch_sim::number::smallest_integers;
use jamsearch_sim::{Integer, Rational, sort};

use crate::family::mix::share;
use crate::job::Job;
use crate::lp::simplex::{Solution, minimise};
use crate::tuning::MOST_EXACT_ENTRIES;

/// A term this small beside the largest variable is rounding.
const ROUNDING: f64 = 1e-6;

/// The x ≥ 0 with `row·x ≥ 0` for every row that makes `cost·x / scale·x` least, in the smallest
/// integers, for costs of at least 0. `None` if there is none, or none was found.
pub(crate) fn best_ray(
    job: &Job<'_>,
    rows: &[Vec<Integer>],
    cost: &[f64],
    scale: &[f64],
) -> Option<Vec<Integer>> {
    let rows: Vec<&Vec<Integer>> =
        rows.iter().filter(|row| row.iter().any(|c| *c < Integer::ZERO)).collect();
    let is_valid = |ray: &Vec<Integer>| {
        let value = |row: &Vec<Integer>| row.iter().zip(ray).map(|(c, x)| c * x).sum::<Integer>();
        ray.iter().all(|x| *x >= Integer::ZERO)
            && rows.iter().all(|row| value(row) >= Integer::ZERO)
    };
    let least_scale: Vec<f64> = scale.iter().map(|c| -c).chain([-1.0]).collect();
    let floats: Vec<_> =
        rows.iter().map(|row| as_floats(row)).chain([least_scale.clone()]).collect();
    let proposed = match job.propose(cost, &floats) {
        Ok(x) => ray_near(&x, &floats, &rows),
        Err(ResolutionError::Infeasible) => return None,
        Err(_) => None,
    };
    proposed.filter(is_valid).or_else(|| in_fractions(job, &rows, cost, &least_scale))
}

/// The row for `−row·x ≤ 0`, with entries of at most 1.
fn as_floats(row: &[Integer]) -> Vec<f64> {
    let largest = row.iter().fold(Integer::ONE, |most, c| most.max(c.abs()));
    row.iter().map(|c| -share(c, &largest)).chain([0.0]).collect()
}

/// The ray through the constraints with the least slack at a point, as a share of their terms.
fn ray_near(x: &[f64], floats: &[Vec<f64>], rows: &[&Vec<Integer>]) -> Option<Vec<Integer>> {
    let n = x.len();
    let largest = x.iter().fold(f64::MIN_POSITIVE, |most, x| most.max(*x));
    let slack = |row: &Vec<f64>| {
        let terms = row.iter().zip(x).map(|(c, x)| c * x);
        terms.clone().sum::<f64>().abs() / terms.map(f64::abs).sum::<f64>().max(ROUNDING * largest)
    };
    let slacks: Vec<f64> =
        x.iter().map(|x| x.abs() / largest).chain(floats.iter().map(slack)).collect();
    // Constraint j is xⱼ ≥ 0, and n + i is row i.
    let mut tight: Vec<usize> = (0..n + rows.len()).collect();
    sort::by(&mut tight, |a, b| slacks[*a].total_cmp(&slacks[*b]));
    let exact = |&constraint: &usize| match constraint.checked_sub(n) {
        Some(row) => Some(rows.get(row)?.iter().cloned().map(Rational::from).collect()),
        None => Some((0..n).map(|j| Rational::from(u8::from(j == constraint))).collect()),
    };
    Some(smallest_integers(&null_vector(tight.iter().filter_map(exact), n)?))
}

fn in_fractions(
    job: &Job<'_>,
    rows: &[&Vec<Integer>],
    cost: &[f64],
    least_scale: &[f64],
) -> Option<Vec<Integer>> {
    if rows.len() * cost.len() > MOST_EXACT_ENTRIES || job.must_stop() {
        return None;
    }
    let exact = |floats: &[f64]| -> Option<Vec<Rational>> {
        floats.iter().map(|float| Rational::try_from(*float).ok()).collect()
    };
    let negated =
        |row: &&Vec<Integer>| row.iter().map(|c| (-c).into()).chain([Rational::ZERO]).collect();
    let cost = exact(cost)?;
    let rows = rows.iter().map(negated).chain([exact(least_scale)?]).collect();
    match job.counters.in_lp(|| minimise(&cost, rows)) {
        Solution::Optimal { x } => Some(smallest_integers(&x)),
        _ => None,
    }
}

/// A vector at right angles to the first n − 1 independent rows, with a positive entry.
fn null_vector(mut rows: impl Iterator<Item = Vec<Rational>>, n: usize) -> Option<Vec<Rational>> {
    let eliminate = |row: &mut Vec<Rational>, pivot: usize, by: &[Rational]| {
        let factor = row[pivot].clone();
        if factor.is_zero() {
            return;
        }
        for (entry, c) in row.iter_mut().zip(by).filter(|(_, c)| !c.is_zero()) {
            *entry -= &factor * c;
        }
    };
    // Reduced row echelon form: each row is 1 at its pivot, where all others are 0.
    let mut basis: Vec<(usize, Vec<Rational>)> = Vec::new();
    while basis.len() + 1 < n {
        let mut row = rows.next()?;
        for (pivot, by) in &basis {
            eliminate(&mut row, *pivot, by);
        }
        if let Some(pivot) = row.iter().position(|c| !c.is_zero()) {
            let row: Vec<Rational> = row.iter().map(|c| c / &row[pivot]).collect();
            for (_, other) in &mut basis {
                eliminate(other, pivot, &row);
            }
            basis.push((pivot, row));
        }
    }
    let free = (0..n).find(|j| basis.iter().all(|(pivot, _)| pivot != j))?;
    let mut vector = vec![Rational::ZERO; n];
    vector[free] = Rational::ONE;
    for (pivot, row) in basis {
        vector[pivot] = -&row[free];
    }
    Some(vector)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vertex_is_exact_beyond_a_float() {
        let pg = jamsearch_sim::Policy::built_in("pg").unwrap();
        let job = &Job::for_tests(&pg, "any", "2");
        let big = Integer::from(10).pow(30);
        let rows = [vec![&big + 1, -&big * 3]];
        assert_eq!(best_ray(job, &rows, &[1.0, 0.0], &[0.0, 1.0]), Some(vec![&big * 3, &big + 1]));
        assert_eq!(best_ray(job, &[vec![0.into(), (-1).into()]], &[1.0, 0.0], &[0.0, 1.0]), None);
    }
}
