//! An optimum is known by its certificate: feasible values and feasible duals of equal worth.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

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
