//! Linear programmes in floating point, which good_lp solves with microlp.
//!
//! On nearly dependent rows microlp can fail, or return a point far from the optimum. Its answers
//! only propose prices and vertices, so that can weaken a result but not make it false.
//! `cone` makes a proposed vertex exact, and `simplex` solves in fractions throughout.

pub(crate) mod cone;
pub(crate) mod simplex;

use std::panic::{AssertUnwindSafe, catch_unwind};

use good_lp::{Expression, ProblemVariables, ResolutionError, Solution, SolverModel, variable};

use crate::job::Job;

/// The objective is multiplied by this, so that small tolls stay above the solver's tolerance.
const COST_SCALE: f64 = 1e4;

/// Minimises `costs·x` over x ≥ 0. Each row has a coefficient for each variable, and then the bound
/// that their sum may not exceed.
pub type Solver = fn(&[f64], &[Vec<f64>]) -> Result<Vec<f64>, ResolutionError>;

/// The [`Solver`] of every search.
pub(crate) fn with_good_lp(costs: &[f64], rows: &[Vec<f64>]) -> Result<Vec<f64>, ResolutionError> {
    let mut variables = ProblemVariables::new();
    let x = variables.add_vector(variable().min(0), costs.len());
    let times_x = |coefficients: &[f64]| {
        let mut sum = Expression::default();
        for (x, coefficient) in x.iter().zip(coefficients).filter(|(_, c)| **c != 0.0) {
            sum.add_mul(*coefficient, x);
        }
        sum
    };
    let model = variables.minimise(times_x(costs) * COST_SCALE).using(good_lp::microlp);
    let solution = model.with_all(rows.iter().map(|row| times_x(row).leq(row[x.len()]))).solve()?;
    Ok(x.iter().map(|x| solution.value(*x)).collect())
}

impl Job<'_> {
    /// The solver's answer. A panic, or a point that is not finite, counts as a failure.
    pub(crate) fn propose(
        &self,
        costs: &[f64],
        rows: &[Vec<f64>],
    ) -> Result<Vec<f64>, ResolutionError> {
        let failure = || ResolutionError::Other("the solver failed");
        if !rows.iter().flatten().chain(costs).all(|entry| entry.is_finite()) {
            return Err(failure());
        }
        let solve = AssertUnwindSafe(|| self.counters.in_lp(|| (self.solver)(costs, rows)));
        let x = catch_unwind(solve).map_err(|_| failure())??;
        if x.len() == costs.len() && x.iter().all(|x| x.is_finite()) {
            Ok(x)
        } else {
            Err(failure())
        }
    }
}
