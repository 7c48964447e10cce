//! The linear programme of a node, as a matrix game: the weights that fail given tests worst.
//!
//! The optimum is often exactly r, and its dual solution goes into the certificate. So this is an
//! exact simplex method, with integer pivoting (Edmonds). No back end of good_lp has exact fractions.

use dashu_base::Gcd;
use jamsearch_check::debt::{Error, Steps};
use jamsearch_sim::{Integer, Rational, number};

/// The test `losses` − r·`work`, whose entries are the losses of the rows at r = 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Test {
    pub(super) losses: Vec<Integer>,
    pub(super) work: Integer,
}

impl Test {
    /// Whether some weights fail it.
    pub(super) fn can_fail(&self, r: &Rational) -> bool {
        let worst = self.losses.iter().max();
        worst.is_some_and(|loss| loss * r.denominator() > r.numerator() * &self.work)
    }

    /// Its weighted sum, times the denominator of r. It fails if that is positive.
    pub(super) fn excess(&self, weights: &[Integer], r: &Rational) -> Integer {
        let total: Integer = weights.iter().sum();
        super::dot(weights, &self.losses) * r.denominator() - r.numerator() * total * &self.work
    }

    /// Divides out the common factor, and returns it.
    pub(super) fn reduce(&mut self) -> Integer {
        let factor = common_factor(self.losses.iter().chain([&self.work]));
        for entry in self.losses.iter_mut().chain([&mut self.work]) {
            *entry /= &factor;
        }
        factor
    }
}

/// The greatest common divisor, or 1 if all are 0.
fn common_factor<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Integer {
    let mut factor = Integer::ZERO;
    for value in values.into_iter().filter(|value| !value.is_zero()) {
        factor = (&factor).gcd(value).into();
        if factor.is_one() {
            break;
        }
    }
    factor.max(Integer::ONE)
}

/// The optimum of a game.
pub(super) struct Solution {
    /// The maximum, over weights that total 1, of the least weights·losses/work.
    pub(super) value: Rational,
    /// Weights in the proportions that attain it.
    pub(super) weights: Vec<Integer>,
    /// They combine the tests into one with no positive entry at r = `value`.
    pub(super) multipliers: Vec<Integer>,
}

/// Solves the game of at least one test, each with a work above 0.
///
/// With a shift c that makes each losses + c·work positive, it maximises Σ yᵢ·workᵢ subject to
/// Σ yᵢ(lossesᵢ + c·workᵢ) ≤ 1 in each row. The optimum is 1/(value + c).
pub(super) fn solve(tests: &[&Test], steps: &mut Steps<'_>) -> Result<Solution, Error> {
    let columns = tests.len();
    let rows = tests[0].losses.len();
    let shortfall = |test: &&Test| test.losses.iter().min().map(|least| -least / &test.work);
    let shift: Integer = tests.iter().filter_map(shortfall).fold(Integer::ZERO, Ord::max) + 1;
    let constraint = |row: usize| {
        let entries = tests.iter().map(|test| &test.losses[row] + &shift * &test.work);
        entries.chain([Integer::ONE]).collect()
    };
    let mut tableau = Tableau {
        constraints: (0..rows).map(constraint).collect(),
        objective: tests.iter().map(|test| -&test.work).chain([Integer::ZERO]).collect(),
        denominator: Integer::ONE,
        nonbasic: (0..columns).collect(),
        basic: (columns..columns + rows).collect(),
    };
    for pivots in 0.. {
        steps.spend(3 * (rows + 1) * (columns + 1))?;
        // Bland's rule is slower than Dantzig's, but cannot cycle.
        let Some(column) = tableau.entering(pivots > rows + columns) else { break };
        tableau.pivot(tableau.leaving(column), column);
    }

    let mut weights = vec![Integer::ZERO; rows];
    for (&variable, cost) in tableau.nonbasic.iter().zip(&tableau.objective) {
        if variable >= columns {
            weights[variable - columns] = cost.clone();
        }
    }
    let factor = common_factor(&weights);
    let weights = weights.into_iter().map(|weight| weight / &factor).collect();
    let mut multipliers = vec![Integer::ZERO; columns];
    for (&variable, constraint) in tableau.basic.iter().zip(&tableau.constraints) {
        if variable < columns {
            multipliers[variable] = constraint[columns].clone();
        }
    }
    let optimum = &tableau.objective[columns];
    let value = number::ratio(tableau.denominator - shift * optimum, optimum.clone());
    Ok(Solution { value, weights, multipliers })
}

/// Each entry stands over `denominator`, and each line ends with its right-hand side.
struct Tableau {
    constraints: Vec<Vec<Integer>>,
    objective: Vec<Integer>,
    denominator: Integer,
    /// The variable of each column and of each constraint: first the tests, then the slacks.
    nonbasic: Vec<usize>,
    basic: Vec<usize>,
}

impl Tableau {
    fn entering(&self, by_bland: bool) -> Option<usize> {
        let improving = (0..self.nonbasic.len()).filter(|&i| self.objective[i] < Integer::ZERO);
        if by_bland {
            improving.min_by_key(|&i| self.nonbasic[i])
        } else {
            improving.min_by_key(|&i| &self.objective[i])
        }
    }

    fn leaving(&self, column: usize) -> usize {
        let lines = &self.constraints;
        let last = self.nonbasic.len();
        let binding = (0..lines.len()).filter(|&i| lines[i][column] > Integer::ZERO);
        let first = binding.min_by(|&a, &b| {
            let order =
                (&lines[a][last] * &lines[b][column]).cmp(&(&lines[b][last] * &lines[a][column]));
            order.then(self.basic[a].cmp(&self.basic[b]))
        });
        first.expect("all coefficients are positive, so the programme is bounded")
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut pivot_line = std::mem::take(&mut self.constraints[row]);
        let pivot = &pivot_line[column];
        for line in self.constraints.iter_mut().chain([&mut self.objective]) {
            let Some(factor) = line.get(column).cloned() else { continue };
            for (entry, other) in line.iter_mut().zip(&pivot_line) {
                *entry = (&*entry * pivot - &factor * other) / &self.denominator;
            }
            line[column] = -factor;
        }
        std::mem::swap(&mut pivot_line[column], &mut self.denominator);
        self.constraints[row] = pivot_line;
        std::mem::swap(&mut self.nonbasic[column], &mut self.basic[row]);
    }
}

#[cfg(test)]
mod tests {
    use good_lp::{Expression, Solution as _, SolverModel, variable, variables};

    use super::*;
    use crate::list::dot;

    /// The largest v for which weights that total 1 have weights·losses ≥ v·work in each test.
    fn value_by_good_lp(tests: &[Test]) -> f64 {
        let mut variables = variables!();
        let value = variables.add(variable());
        let weights = variables.add_vector(variable().min(0), tests[0].losses.len());
        let total: Expression = weights.iter().sum();
        let mut programme = variables.maximise(value).using(good_lp::microlp).with(total.eq(1));
        for test in tests {
            let terms = test.losses.iter().zip(&weights);
            let sum: Expression = terms.map(|(loss, weight)| loss.to_f64().value() * *weight).sum();
            programme.add_constraint(sum.geq(test.work.to_f64().value() * value));
        }
        programme.solve().unwrap().value(value)
    }

    /// The weights show that the value is reached, and the multipliers that it is not passed. Small
    /// entries make many of the games degenerate.
    #[test]
    fn both_players_attain_the_value() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let rows = random.usize(1..6);
            let tests: Vec<Test> = (0..random.usize(1..7))
                .map(|_| Test {
                    losses: (0..rows).map(|_| random.i32(-4..5).into()).collect(),
                    work: random.i32(1..4).into(),
                })
                .collect();
            let mut steps = Steps::new(u64::MAX, &|| false);
            let Solution { value, weights, multipliers } =
                solve(&tests.iter().collect::<Vec<_>>(), &mut steps).unwrap();
            assert!((number::approximate(&value) - value_by_good_lp(&tests)).abs() < 1e-7);
            assert!(weights.iter().chain(&multipliers).all(|x| *x >= Integer::ZERO));
            let total: Integer = weights.iter().sum();
            let each =
                |test: &Test| number::ratio(dot(&weights, &test.losses), &total * &test.work);
            assert_eq!(tests.iter().map(each).min().unwrap(), value);
            let combined = |entry: &dyn Fn(&Test) -> Integer| {
                dot(&multipliers, &tests.iter().map(entry).collect::<Vec<_>>())
            };
            let worst = (0..rows).map(|row| combined(&|test| test.losses[row].clone())).max();
            assert_eq!(number::ratio(worst.unwrap(), combined(&|test| test.work.clone())), value);
        }
    }
}
