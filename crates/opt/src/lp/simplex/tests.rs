//! An optimum is known by its certificate: feasible values and feasible duals of equal worth.
//! Status and value are also held against good_lp.

use good_lp::{Expression, ProblemVariables, ResolutionError, Solution, SolverModel, variable};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestRunner};

use super::Simplex;

const ROWS: usize = 6;
/// A cost and an entry for each row. Small whole numbers make many ties.
type Dense = (f64, Vec<f64>);

/// The first row has only ones, which bounds the LP.
fn columns() -> impl Strategy<Value = Vec<Dense>> {
    let whole = |range: std::ops::Range<i32>| range.prop_map(f64::from);
    let entries = prop::collection::vec(prop_oneof![Just(0.0), whole(-1..4)], ROWS - 1);
    let entries = entries.prop_map(|others| [vec![1.0], others].concat());
    prop::collection::vec((whole(-1..5), entries), 1..25)
}

fn build(columns: &[Dense], sides: &[f64], basis: &[usize]) -> Simplex {
    let mut simplex = Simplex::new(sides.to_vec());
    for (cost, entries) in columns {
        let entries = entries.iter().copied().enumerate().filter(|(_, entry)| *entry != 0.0);
        simplex.add_column(*cost, &entries.collect::<Vec<_>>());
    }
    simplex
        .start_from(&basis.iter().map(|j| j % (sides.len() + columns.len())).collect::<Vec<_>>());
    simplex
}

fn inner(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_start_leads_to_an_optimum(
        mut columns in columns(),
        sides in prop::collection::vec((0..6).prop_map(f64::from), ROWS),
        basis in prop::collection::vec(0..100usize, 0..9),
    ) {
        let mut simplex = build(&columns, &sides, &basis);
        prop_assert!(simplex.solve(1000, &|| false));
        let values = &simplex.values[ROWS..];
        let duals = simplex.duals();
        prop_assert!(values.iter().chain(duals).all(|x| *x > -1e-7));
        for (row, side) in sides.iter().enumerate() {
            let entries: Vec<f64> = columns.iter().map(|(_, entries)| entries[row]).collect();
            prop_assert!(inner(&entries, values) < side + 1e-7);
        }
        prop_assert!(columns.iter().all(|(cost, entries)| inner(entries, duals) > cost - 1e-7));
        let costs: Vec<f64> = columns.iter().map(|(cost, _)| *cost).collect();
        prop_assert!((inner(&costs, values) - inner(&sides, duals)).abs() < 1e-7);

        // One more row, which allows every other column a total of 1/2.
        let row: Vec<f64> = (0..ROWS + columns.len()).map(|j| f64::from(j >= ROWS && j % 2 == 0)).collect();
        for ((_, entries), entry) in columns.iter_mut().zip(&row[ROWS..]) { entries.push(*entry); }
        let mut afresh = build(&columns, &[sides, vec![0.5]].concat(), &[]);
        prop_assert!(afresh.solve(1000, &|| false));
        let loss = simplex.loss_with_row(&row, 0.5, 1000);
        prop_assert!((simplex.value() - loss - afresh.value()).abs() < 1e-4);
    }
}

#[test]
fn spent_pivots_are_reported() {
    let columns = [(1.0, vec![1.0, 0.0]), (1.0, vec![0.0, 1.0])];
    let solved = |pivots| build(&columns, &[1.0, 1.0], &[]).solve(pivots, &|| false);
    assert_eq!((solved(1), solved(2)), (false, true));
}

fn by_good_lp(columns: &[Dense], sides: &[f64]) -> Result<f64, ResolutionError> {
    let mut variables = ProblemVariables::new();
    let x = variables.add_vector(variable().min(0), columns.len());
    let sum = |coefficient: &dyn Fn(&Dense) -> f64| -> Expression {
        columns.iter().zip(&x).map(|(column, x)| coefficient(column) * *x).sum()
    };
    let objective = sum(&|column| column.0);
    let rows = sides.iter().enumerate().map(|(row, side)| sum(&|column| column.1[row]).leq(*side));
    Ok(variables
        .maximise(&objective)
        .using(good_lp::microlp)
        .with_all(rows)
        .solve()?
        .eval(&objective))
}

#[test]
fn status_and_value_are_those_of_good_lp() {
    // A side of 0 makes vertices degenerate, and one below 0 can leave no solution. Without the first
    // row, the value may have no bound.
    let side = prop_oneof![2 => Just(0), 5 => 0..6, 1 => -2..0].prop_map(f64::from);
    let basis = prop::collection::vec(0..100usize, 0..9);
    let programmes = (columns(), prop::collection::vec(side, ROWS), basis, 0..2usize);
    let mut runner = TestRunner::deterministic();
    let [mut optimal, mut degenerate, mut infeasible, mut unbounded] = [0; 4];
    for _ in 0..1000 {
        let (mut columns, mut sides, basis, dropped) =
            programmes.new_tree(&mut runner).unwrap().current();
        sides.drain(..dropped);
        for (_, entries) in &mut columns {
            entries.drain(..dropped);
        }
        let mut ours = build(&columns, &sides, &basis);
        let is_solved = ours.solve(1000, &|| false);
        let agrees = match by_good_lp(&columns, &sides) {
            Ok(value) => {
                optimal += 1;
                degenerate += i32::from(ours.basic().any(|(_, value)| value.abs() < 1e-9));
                is_solved && (ours.value() - value).abs() < 1e-6
            }
            Err(ResolutionError::Infeasible) => {
                infeasible += 1;
                !is_solved && !ours.is_feasible()
            }
            Err(error) => {
                unbounded += 1;
                error == ResolutionError::Unbounded && !is_solved
            }
        };
        assert!(agrees, "{columns:?} {sides:?} {basis:?}");
    }
    let seen = [optimal, degenerate, infeasible, unbounded];
    assert!(seen.iter().all(|count| *count >= 50), "{seen:?}");
}
