//! The parts of the search on small cases, and its LP solver against good_lp.

use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolverModel, microlp, variable,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::answer::Answer;
use super::planner::{Planner, Verdict};
use super::projection::{Projection, Row};
use crate::floats::PricePoint;

/// Sizes 2 and 3, on which the highest loss at speed 1 is 0.6.
fn point(loss: f64) -> PricePoint {
    PricePoint { sizes: vec![2.0, 3.0], prices: vec![1.2, 3.0], loss }
}

#[test]
fn a_plan_survives_only_above_the_highest_loss() {
    let mut planner = Planner::new(1.0);
    assert!(matches!(planner.judge(&point(0.59), 3.0), Verdict::Holds));
    assert!(
        matches!(planner.judge(&point(0.61), 3.0), Verdict::Survivor(plan) if plan == [(0, 1)])
    );
}

#[test]
fn an_answer_allows_the_price_that_it_gains_over_its_length() {
    let answer = Answer { plan: vec![(0, 2)], done: 1, load: vec![(1, 1)] };
    assert!(answer.jams() && (answer.loss(&point(0.0)) - 0.6).abs() < 1e-15);
}

#[test]
fn a_variable_that_the_objective_leaves_open_moves_no_more_than_it_must() {
    // x ≤ 1, x ≤ y + 1/2 and y ≤ 9. A vertex would have y = 1/2 or y = 9, and z anywhere.
    let rows = [
        Row::new(vec![(0, -1.0)], 1.0),
        Row::new(vec![(0, -1.0), (1, 1.0)], 0.5),
        Row::new(vec![(1, -1.0)], 9.0),
    ];
    let mut projection = Projection::of(vec![100.0, 0.0, 7.0]);
    assert!(projection.solve(&rows, &mut 0));
    for (found, wanted) in projection.point().iter().zip([1.0, 0.5, 7.0]) {
        assert!((found - wanted).abs() < 1e-12, "{:?}", projection.point());
    }
}

/// The variables of a random programme. Each lies within ±`BOX`, and the first is maximised.
const VARIABLES: usize = 4;
const BOX: f64 = 3.0;
/// A start this far out is projected onto an optimal face of such a programme.
const FAR: f64 = 10_000.0;

/// `constant + coefficients · x ≥ 0`.
type Inequality = ([i32; VARIABLES], i32);

/// The optimum, or `None` if the rows cannot be met.
fn by_good_lp(inequalities: &[Inequality]) -> Option<f64> {
    let mut problem = ProblemVariables::new();
    let x = problem.add_vector(variable().min(-BOX).max(BOX), VARIABLES);
    let mut model = problem.maximise(x[0]).using(microlp);
    for (coefficients, constant) in inequalities {
        let sum: Expression = coefficients.iter().zip(&x).map(|(a, x)| f64::from(*a) * *x).sum();
        model.add_constraint(sum.geq(-constant));
    }
    match model.solve() {
        Ok(solution) => Some(solution.value(x[0])),
        Err(ResolutionError::Infeasible) => None,
        Err(other) => panic!("{other}"),
    }
}

proptest! {
    #![proptest_config(Config { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// Rows are added one at a time, as in the search, until none can be met. Most pass through 0,
    /// and some are repeated or reversed, so the programmes are degenerate.
    #[test]
    fn the_projection_has_the_status_and_the_value_of_good_lp(
        drawn in prop::collection::vec((prop::array::uniform4(-2..=2), prop_oneof![Just(0), -3..=3], 0..6), 1..12),
    ) {
        let mut inequalities: Vec<Inequality> = Vec::new();
        for (coefficients, constant, twin) in drawn {
            inequalities.push((coefficients, constant));
            match twin {
                0 => inequalities.push((coefficients.map(|a| 2 * a), 2 * constant)),
                1 => inequalities.push((coefficients.map(|a| -a), -constant)),
                _ => {}
            }
        }
        let mut rows: Vec<Row> = (0..VARIABLES).flat_map(|i| [1.0, -1.0].map(|sign| Row::new(vec![(i, sign)], BOX))).collect();
        let mut projection = Projection::of(vec![FAR, 0.0, 0.0, 0.0]);
        for (i, (coefficients, constant)) in inequalities.iter().enumerate() {
            rows.push(Row::new(coefficients.iter().map(|a| f64::from(*a)).enumerate().collect(), f64::from(*constant)));
            let optimum = by_good_lp(&inequalities[..=i]);
            prop_assert_eq!(projection.solve(&rows, &mut 0), optimum.is_some());
            let Some(optimum) = optimum else { break };
            prop_assert!((projection.point()[0] - optimum).abs() < 1e-7);
        }
    }
}
