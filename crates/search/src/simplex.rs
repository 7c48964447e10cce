//! The dual simplex method, for the search's small linear programmes.
//!
//! Each of them minimises costs that are not negative, so x = 0 is a start and no first phase is
//! needed. It is written here because the search needs exact fractions, the rows that prove a
//! programme infeasible, and a limit that does not depend on the clock.

use jamsearch_sim::{Integer, Rational};

/// After this many pivots for each row and variable, Bland's rule takes over, which cannot cycle.
const PIVOTS_BEFORE_BLAND: usize = 2;
/// After this many for each, rounding has led the method astray, and it gives up.
const MOST_PIVOTS: usize = 40;
/// Floats this close to 0 count as 0. Rows must be scaled so that their entries are near 1.
const ROUNDING: f64 = 1e-11;
/// A float pivot must be at least this large.
const LEAST_PIVOT: f64 = 1e-9;

/// A float, which only proposes, or an exact fraction.
pub(crate) trait Number: Clone + PartialOrd {
    const ZERO: Self;
    const ONE: Self;
    fn is_negative(&self) -> bool;
    fn is_positive(&self) -> bool;
    /// Whether it is negative enough to divide by.
    fn is_pivot(&self) -> bool;
    fn over(&self, other: &Self) -> Self;
    fn subtract_product(&mut self, a: &Self, b: &Self);
}

impl Number for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    fn is_negative(&self) -> bool {
        *self < -ROUNDING
    }
    fn is_positive(&self) -> bool {
        *self > ROUNDING
    }
    fn is_pivot(&self) -> bool {
        *self < -LEAST_PIVOT
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        *self -= a * b;
    }
}

impl Number for Rational {
    const ZERO: Self = Rational::ZERO;
    const ONE: Self = Rational::ONE;
    fn is_negative(&self) -> bool {
        *self.numerator() < Integer::ZERO
    }
    fn is_positive(&self) -> bool {
        *self.numerator() > Integer::ZERO
    }
    fn is_pivot(&self) -> bool {
        self.is_negative()
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    fn subtract_product(&mut self, a: &Self, b: &Self) {
        if !b.is_zero() {
            *self -= a * b;
        }
    }
}

/// How a linear programme ended.
#[derive(Debug, PartialEq)]
pub(crate) enum Solution<N> {
    /// The best vertex. `tight` has the constraints that fix it: j for xⱼ ≥ 0, and n + i for row i.
    Optimal { x: Vec<N>, tight: Vec<usize> },
    /// Rows with positive weights, whose sum no x ≥ 0 obeys.
    Infeasible(Vec<(usize, N)>),
    /// The limit on pivots was reached.
    Unsolved,
}

/// Row i says that the variable `basic[i]` is the row's last entry, less the other entries times
/// the variables in `tight`, which are at 0. The costs are one more row.
struct Tableau<N> {
    rows: Vec<Vec<N>>,
    costs: Vec<N>,
    basic: Vec<usize>,
    tight: Vec<usize>,
}

/// Minimises `costs·x` over x ≥ 0, for costs of at least 0. Each row has a coefficient for each
/// variable, and then the bound that their sum may not exceed.
pub(crate) fn minimise<N: Number>(costs: &[N], rows: Vec<Vec<N>>) -> Solution<N> {
    let (n, m) = (costs.len(), rows.len());
    let (basic, tight) = ((n..n + m).collect(), (0..n).collect());
    let mut tableau = Tableau { rows, costs: costs.to_vec(), basic, tight };
    for pivots in 0..=MOST_PIVOTS * (n + m) {
        let by_bland = pivots > PIVOTS_BEFORE_BLAND * (n + m);
        let Some(row) = tableau.violated_row(by_bland) else { return tableau.vertex() };
        let Some(column) = tableau.cheapest_column(row, by_bland) else {
            return tableau.proof_of_infeasibility(row);
        };
        tableau.pivot(row, column);
    }
    Solution::Unsolved
}

impl<N: Number> Tableau<N> {
    fn violated_row(&self, by_bland: bool) -> Option<usize> {
        let value = |row: usize| &self.rows[row][self.costs.len()];
        (0..self.rows.len()).filter(|row| value(*row).is_negative()).reduce(|best, row| {
            let better = if by_bland {
                self.basic[row] < self.basic[best]
            } else {
                value(row) < value(best)
            };
            if better { row } else { best }
        })
    }

    /// The variable that mends a row at the least cost. Of equals, the steepest keeps floats sound.
    fn cheapest_column(&self, row: usize, by_bland: bool) -> Option<usize> {
        let entries = &self.rows[row];
        let gains = (0..self.costs.len()).filter(|column| entries[*column].is_pivot());
        // The quotients are not positive, so the greatest is the cheapest.
        let priced = gains.map(|column| (column, self.costs[column].over(&entries[column])));
        let cheapest = priced.reduce(|best, next| {
            let wins_tie = match by_bland {
                true => self.tight[next.0] < self.tight[best.0],
                false => entries[next.0] < entries[best.0],
            };
            if next.1 > best.1 || next.1 == best.1 && wins_tie { next } else { best }
        });
        cheapest.map(|(column, _)| column)
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut solved = std::mem::take(&mut self.rows[row]);
        let pivot = std::mem::replace(&mut solved[column], N::ONE);
        solved.iter_mut().for_each(|entry| *entry = entry.over(&pivot));
        for other in self.rows.iter_mut().chain([&mut self.costs]).filter(|row| !row.is_empty()) {
            let factor = std::mem::replace(&mut other[column], N::ZERO);
            if factor != N::ZERO {
                other
                    .iter_mut()
                    .zip(&solved)
                    .for_each(|(entry, by)| entry.subtract_product(&factor, by));
            }
        }
        // Rounding must not make a cost negative, nor hide a tie.
        self.costs.iter_mut().filter(|cost| !cost.is_positive()).for_each(|cost| *cost = N::ZERO);
        self.rows[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.tight[column]);
    }

    fn vertex(self) -> Solution<N> {
        let n = self.costs.len();
        let mut x = vec![N::ZERO; n];
        for (row, variable) in
            self.rows.iter().zip(self.basic).filter(|(_, variable)| *variable < n)
        {
            x[variable] = row[n].clone();
        }
        Solution::Optimal { x, tight: self.tight }
    }

    /// A row that cannot be mended is a sum of the given rows, with their slacks' coefficients.
    fn proof_of_infeasibility(&self, row: usize) -> Solution<N> {
        let n = self.costs.len();
        let weights = self.tight.iter().copied().zip(self.rows[row].iter().cloned());
        let weights = weights.chain([(self.basic[row], N::ONE)]);
        let of_rows = weights.filter(|(variable, weight)| *variable >= n && *weight > N::ZERO);
        Solution::Infeasible(of_rows.map(|(variable, weight)| (variable - n, weight)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The least cost over every point with halves up to 6 as its two coordinates.
    fn by_listing(costs: &[Rational], rows: &[Vec<Rational>]) -> Option<Rational> {
        let halves = || (0..=12).map(|halves| jamsearch_sim::number::ratio(halves, 2));
        let points = halves().flat_map(|x| halves().map(move |y| (x.clone(), y)));
        let obeys =
            |(x, y): &(Rational, Rational)| rows.iter().all(|r| &r[0] * x + &r[1] * y <= r[2]);
        points.filter(obeys).map(|(x, y)| &costs[0] * x + &costs[1] * y).min()
    }

    #[test]
    fn small_programmes_agree_with_listing_their_vertices() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut infeasible = 0;
        for _ in 0..500 {
            let mut draw = |range| Rational::from(random.i32(range));
            let costs = [draw(0..3), draw(0..3)];
            let rows: Vec<_> =
                (0..4).map(|_| vec![draw(-1..2), draw(-1..2), draw(-3..4)]).collect();
            match minimise(&costs, rows.clone()) {
                Solution::Optimal { x, .. } => {
                    let cost = &costs[0] * &x[0] + &costs[1] * &x[1];
                    assert_eq!(Some(cost), by_listing(&costs, &rows));
                }
                Solution::Infeasible(weights) => {
                    let sum = |j: usize| {
                        weights.iter().fold(Rational::ZERO, |sum, (i, by)| sum + &rows[*i][j] * by)
                    };
                    assert!(!sum(0).is_negative() && !sum(1).is_negative() && sum(2).is_negative());
                    infeasible += 1;
                }
                Solution::Unsolved => panic!("{rows:?}"),
            }
        }
        assert!((100..450).contains(&infeasible), "{infeasible}");
    }
}
