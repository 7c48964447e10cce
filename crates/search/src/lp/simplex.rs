//! The dual simplex method, in exact fractions, for the search's small linear programmes.
//!
//! Each of them minimises costs that are not negative, so x = 0 is a start and no first phase is
//! needed. It is written here because no back end of good_lp has exact fractions, or gives the
//! Farkas certificate of a programme that is infeasible.

use jamsearch_sim::Rational;

use crate::tuning::{MOST_PIVOTS, PIVOTS_BEFORE_BLAND};

/// How a linear programme ended.
#[derive(Debug, PartialEq)]
pub(crate) enum Solution {
    /// The best vertex.
    Optimal { x: Vec<Rational> },
    /// A Farkas certificate: rows with positive weights, whose sum no x ≥ 0 obeys.
    Infeasible(Vec<(usize, Rational)>),
    /// The limit on pivots was reached.
    Unsolved,
}

/// Row i says that the variable `basic[i]` is the row's last entry, less the other entries times
/// the variables in `tight`, which are at 0. The costs are one more row.
struct Tableau {
    rows: Vec<Vec<Rational>>,
    costs: Vec<Rational>,
    basic: Vec<usize>,
    tight: Vec<usize>,
}

/// Minimises `costs·x` over x ≥ 0, for costs of at least 0. Each row has a coefficient for each
/// variable, and then the bound that their sum may not exceed.
pub(crate) fn minimise(costs: &[Rational], rows: Vec<Vec<Rational>>) -> Solution {
    let (n, m) = (costs.len(), rows.len());
    let basic = (n..n + m).collect();
    let tight = (0..n).collect();
    let mut tableau = Tableau { rows, costs: costs.to_vec(), basic, tight };
    for pivots in 0..=MOST_PIVOTS * (n + m) {
        let by_bland = pivots > PIVOTS_BEFORE_BLAND * (n + m);
        let Some(row) = tableau.violated_row(by_bland) else { return tableau.vertex() };
        let Some(column) = tableau.cheapest_column(row, by_bland) else {
            return tableau.farkas_certificate(row);
        };
        tableau.pivot(row, column);
    }
    Solution::Unsolved
}

impl Tableau {
    fn violated_row(&self, by_bland: bool) -> Option<usize> {
        let value = |row: usize| &self.rows[row][self.costs.len()];
        (0..self.rows.len()).filter(|row| *value(*row) < Rational::ZERO).reduce(|best, row| {
            let better = if by_bland {
                self.basic[row] < self.basic[best]
            } else {
                value(row) < value(best)
            };
            if better { row } else { best }
        })
    }

    /// The variable that mends a row at the least cost. Of equals, the steepest mends it soonest.
    fn cheapest_column(&self, row: usize, by_bland: bool) -> Option<usize> {
        let entries = &self.rows[row];
        let gains = (0..self.costs.len()).filter(|column| entries[*column] < Rational::ZERO);
        // The quotients are not positive, so the greatest is the cheapest.
        let priced = gains.map(|column| (column, &self.costs[column] / &entries[column]));
        let cheapest = priced.reduce(|best, next| {
            let wins_tie = if by_bland {
                self.tight[next.0] < self.tight[best.0]
            } else {
                entries[next.0] < entries[best.0]
            };
            if next.1 > best.1 || next.1 == best.1 && wins_tie { next } else { best }
        });
        cheapest.map(|(column, _)| column)
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut solved = std::mem::take(&mut self.rows[row]);
        let pivot = std::mem::replace(&mut solved[column], Rational::ONE);
        for entry in &mut solved {
            *entry /= &pivot;
        }
        for other in self.rows.iter_mut().chain([&mut self.costs]).filter(|row| !row.is_empty()) {
            let factor = std::mem::replace(&mut other[column], Rational::ZERO);
            for (entry, by) in other.iter_mut().zip(&solved) {
                if !factor.is_zero() && !by.is_zero() {
                    *entry -= &factor * by;
                }
            }
        }
        self.rows[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.tight[column]);
    }

    fn vertex(self) -> Solution {
        let n = self.costs.len();
        let mut x = vec![Rational::ZERO; n];
        for (row, variable) in
            self.rows.iter().zip(self.basic).filter(|(_, variable)| *variable < n)
        {
            x[variable] = row[n].clone();
        }
        Solution::Optimal { x }
    }

    /// A row that cannot be mended is a sum of the given rows, with their slacks' coefficients.
    fn farkas_certificate(&self, row: usize) -> Solution {
        let n = self.costs.len();
        let weights = self.tight.iter().copied().zip(self.rows[row].iter().cloned());
        let weights = weights.chain([(self.basic[row], Rational::ONE)]);
        let of_rows =
            weights.filter(|(variable, weight)| *variable >= n && *weight > Rational::ZERO);
        Solution::Infeasible(of_rows.map(|(variable, weight)| (variable - n, weight)).collect())
    }
}

#[cfg(test)]
mod tests {
    use jamsearch_sim::number::approximate;

    use super::*;
    use crate::lp::with_good_lp;

    #[test]
    fn random_programmes_agree_with_good_lp() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut infeasible = 0;
        let mut degenerate = 0;
        for _ in 0..1500 {
            let (n, m) = (random.usize(1..7), random.usize(1..9));
            let mut draw = |count, range: std::ops::Range<i32>| -> Vec<Rational> {
                (0..count).map(|_| random.i32(range.clone()).into()).collect()
            };
            let costs = draw(n, 0..4);
            let rows: Vec<_> = (0..m).map(|_| [draw(n, -2..3), draw(1, -2..2)].concat()).collect();
            let floats = |row: &Vec<Rational>| Vec::from_iter(row.iter().map(approximate));
            let theirs = with_good_lp(&floats(&costs), &Vec::from_iter(rows.iter().map(floats)));
            let dot = |a: &[Rational], x: &[Rational]| {
                a.iter().zip(x).fold(Rational::ZERO, |sum, (a, x)| sum + a * x)
            };
            match (minimise(&costs, rows.clone()), theirs) {
                (Solution::Optimal { x }, Ok(theirs)) => {
                    let cost: f64 = floats(&costs).iter().zip(theirs).map(|(c, x)| c * x).sum();
                    assert!((approximate(&dot(&costs, &x)) - cost).abs() < 1e-6, "{rows:?}");
                    assert!(rows.iter().all(|row| dot(row, &x) <= row[n]));
                    assert!(x.iter().all(|x| *x >= Rational::ZERO));
                    let tight = rows.iter().filter(|row| dot(row, &x) == row[n]).count();
                    degenerate += usize::from(tight > x.iter().filter(|x| !x.is_zero()).count());
                }
                (Solution::Infeasible(weights), Err(good_lp::ResolutionError::Infeasible)) => {
                    let sum = |j: usize| {
                        weights.iter().fold(Rational::ZERO, |sum, (i, by)| sum + &rows[*i][j] * by)
                    };
                    assert!((0..n).all(|j| sum(j) >= Rational::ZERO) && sum(n) < Rational::ZERO);
                    infeasible += 1;
                }
                (ours, theirs) => panic!("{rows:?}: {ours:?}, but {theirs:?}"),
            }
        }
        assert!(infeasible > 200 && degenerate > 200, "{infeasible}, {degenerate}");
    }
}
