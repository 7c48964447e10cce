//! Each method by itself. The search settles small instances first, so `solve` would hide a wrong
//! bound from the others.

use jamsearch_sim::{Faults, Instance, Integer, Release, faults, input::Source};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::coarse::balance::{Balance, Cooling};
use crate::coarse::grid::Grid;
use crate::coarse::guide::{Correction, Guide};
use crate::exact::branch::Tree;
use crate::exact::dive::Dive;
use crate::exact::integer::{self, Answer, RestrictedMaster, Solver};
use crate::exact::lattice;
use crate::exact::search::{Ledger, search};
use crate::greedy::Greedy;
use crate::knapsack::{Fee, Item, loads_gaining, pack, pack_with_fees};
use crate::lp::generation::{Pool, simple_prices};
use crate::lp::limit::{Counted, Limit, Tally};
use crate::model::Model;
use crate::model::packing::{Column, Packing, Partial, Rest, Waiting};
use crate::model::{layout, pairs};
use crate::prices::{Appraisal, Prices};
use crate::verify::{feasible, recheck};
use crate::{OptError, Optimum, checked};

const NEVER: crate::Stop = &|| false;

/// At the larger scale, sizes are too long for a table, and the grid has to round them.
fn instances() -> impl Strategy<Value = Instance> {
    let releases = prop::collection::vec((prop_oneof![Just(0), 0..40], 3..12, 0..99, 1..4), 1..6);
    let faults = prop::collection::vec((5..30, 6..20, 1..4), 1..3);
    (releases, faults, prop_oneof![Just(1i64), Just(10_007)]).prop_map(
        |(releases, faults, scale)| {
            let scaled = |value: i32| (i64::from(value) * scale).into();
            let release = |(time, size, extra, count): (i32, i32, i32, i32)| Release {
                time: scaled(time),
                size: (i64::from(size) * scale + i64::from(extra) % scale).into(),
                count: count.into(),
            };
            let series = |(from, every, count): (i32, i32, i32)| Faults {
                from: scaled(from),
                every: scaled(every),
                count: count.into(),
            };
            Instance {
                releases: releases.into_iter().map(release).collect(),
                faults: faults.into_iter().map(series).collect(),
                horizon: scaled(45),
            }
        },
    )
}

/// By the search with no bounds at all.
fn optimum(model: &Model) -> Integer {
    let start = Partial::empty(Rest::all(model));
    let aims = Integer::ZERO..=i64::MAX.into();
    search(model, &start, &[], aims, usize::MAX, NEVER).bound.unwrap()
}

fn assert_feasible(instance: &Instance, packing: Packing) {
    let (model, places) = Model::new(instance).unwrap();
    let value = &model.unit * &packing.value;
    let schedule = layout::schedule(&model, &places, packing);
    assert_eq!(feasible::total(instance, &faults::blocks(instance).unwrap(), &schedule), Ok(value));
}

/// The gain of every load from (weight, gain, most, room) in order of room, after `used`.
fn by_trying(items: &[(i32, i32, i32, i32)], used: i32) -> Vec<i32> {
    let [(weight, gain, most, room), rest @ ..] = items else {
        return vec![0];
    };
    let counts = (0..=*most).take_while(|count| used + count * weight <= *room);
    let with = |count: i32| {
        by_trying(rest, used + count * weight).into_iter().map(move |more| count * gain + more)
    };
    counts.flat_map(with).collect()
}

/// Every load of every group.
fn all_columns(model: &Model) -> Vec<Column> {
    let all = Rest::all(model);
    let mut waiting = Waiting::new(model);
    let mut columns = Vec::new();
    for (g, group) in model.groups.iter().enumerate() {
        waiting.admit(model, &all, group.inside.start);
        let items = Prices::cut(model, 0).items(model, &all, &waiting, g);
        let loads = loads_gaining(items, &Integer::ONE, || Some(())).unwrap();
        columns.extend(loads.into_iter().map(|(load, _)| (g, load)));
    }
    columns
}

/// Two blocks of 5, with a packet of 2 released in the second. The optimum is 10.
fn small() -> Instance {
    let text = r#"{"releases": [{"time": 0, "size": 3, "count": 2}, {"time": 0, "size": 2}, {"time": 7, "size": 2}], "faults": [5, 10]}"#;
    Instance::read(&Source::new("test", text)).unwrap()
}

#[test]
fn a_bound_below_the_schedule_is_an_error() {
    let optimum = crate::solve(&small(), NEVER).unwrap();
    let error = checked(&small(), Optimum { upper: 9.into(), ..optimum }).unwrap_err();
    assert_eq!(error, OptError::Unsound("its schedule completes 10, above its bound of 9".into()));
}

#[test]
fn each_defect_of_a_bound_is_caught() {
    let (model, _) = Model::new(&small()).unwrap();
    let [at_most_three, _] = Limit::split(Tally::everything(&model), 3.into());
    let rest = Rest { limits: vec![at_most_three], ..Rest::all(&model) };
    let with = |defect: fn(&mut Appraisal)| {
        let prices = Prices::new(&model, Integer::ONE, [0, 1, 0, 2].map(Integer::from).to_vec());
        let mut appraisal = prices.appraise(&model, &rest, 100, NEVER).unwrap();
        defect(&mut appraisal);
        recheck::bound(&model, &rest, &appraisal, NEVER).map_err(|why| why.0)
    };
    assert_eq!(with(|_| {}), Ok(Some(8.into())));
    let knapsack_too_low = |appraisal: &mut Appraisal| {
        appraisal.best_loads[1].bound -= 1;
        appraisal.total -= 1;
    };
    assert!(with(knapsack_too_low).unwrap_err().contains("8 units, not 7"));
    assert!(with(|a| a.prices.of_limit[0] = Integer::NEG_ONE).unwrap_err().contains("below 0"));
    assert!(with(|a| a.prices.of_lot[2] = Integer::ONE).unwrap_err().contains("rises"));
}

#[test]
fn a_solver_that_fails_or_lies_only_weakens_the_packing() {
    fn all(value: f64) -> Option<Answer> {
        Some(Answer { values: vec![value; 99], pivots: usize::MAX })
    }
    let (model, _) = Model::new(&small()).unwrap();
    let value = |solver: Solver, aim: i32| {
        let master =
            RestrictedMaster { model: &model, columns: all_columns(&model), aim: aim.into() };
        let (packing, _) = master.propose(solver, 100, NEVER);
        assert_feasible(&small(), packing.clone());
        i32::try_from(packing.value).unwrap()
    };
    assert_eq!(value(integer::branch_and_bound, 10), 10);
    // microlp's own error: nothing completes 11.
    assert_eq!(value(integer::branch_and_bound, 11), 0);
    assert_eq!(value(|_, _, _| None, 10), 0);
    assert_eq!(value(|_, _, _| panic!("a solver's bug"), 10), 0);
    let lies: [Solver; 6] = [
        |_, _, _| all(1.0),
        |_, _, _| all(0.5),
        |_, _, _| all(-3.0),
        |_, _, _| all(f64::NAN),
        |_, _, _| all(f64::INFINITY),
        |_, _, _| Some(Answer { values: vec![7.0], pivots: 0 }),
    ];
    for lie in lies {
        assert!((1..=10).contains(&value(lie, 10)));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_knapsack_is_solved_or_bounded(
        mut drawn in prop::collection::vec((1..9i32, -2..14i32, 1..25i32, prop_oneof![3 => Just(61), 1 => 9..61i32]), 0..5),
        scale in prop_oneof![Just(1i64), Just(1 << 40)],
    ) {
        drawn.sort_by_key(|item| item.3);
        let scaled = |value: i32| Integer::from(value) * scale;
        let long: Vec<_> = drawn.iter().map(|item| (scaled(item.0), scaled(item.3))).collect();
        let item = |(lot, (weight, room)): (usize, _)| Item { lot, weight, gain: drawn[lot].1.into(), most: drawn[lot].2.into(), room };
        let items = || long.iter().map(|(weight, room)| (weight, room)).enumerate().map(item).collect();
        let gains = by_trying(&drawn, 0);
        let exact = pack(items(), 1 << 20);
        let hurried = pack(items(), 0);
        let best = (*gains.iter().max().unwrap()).into();
        prop_assert_eq!((&exact.gain, &exact.bound), (&best, &best));
        let gained: Integer = exact.load.iter().map(|(lot, count)| count * drawn[*lot].1).sum();
        prop_assert_eq!(&gained, &best);
        prop_assert!(hurried.gain <= best && best <= hurried.bound);
        let listed = loads_gaining(items(), &(&best - 9), || Some(())).unwrap();
        prop_assert_eq!(listed.len(), gains.iter().filter(|gain| best <= (*gain + 9).into()).count());
    }

    #[test]
    fn a_knapsack_with_fees_is_solved(
        drawn in prop::collection::vec((1..9i32, -4..9i32, 1..4i32), 3),
        fees in prop::collection::vec((0..4usize, 1..4i32, -12..12i32), 0..5),
    ) {
        let room = Integer::from(17);
        let weights: Vec<Integer> = drawn.iter().map(|item| item.0.into()).collect();
        let item = |lot: usize| Item { lot, weight: &weights[lot], gain: drawn[lot].1.into(), most: drawn[lot].2.into(), room: &room };
        // `None` if these counts cannot be sent. Lot 3 has no packets.
        let gain = |counts: [i32; 4]| {
            let items = || drawn.iter().zip(counts);
            let fits = items().all(|(item, n)| n <= item.2) && items().map(|(item, n)| item.0 * n).sum::<i32>() <= 17;
            let due = fees.iter().filter(|fee| counts[fee.0] >= fee.1).map(|fee| fee.2);
            fits.then(|| Integer::from(items().map(|(item, n)| item.1 * n).sum::<i32>() - due.sum::<i32>()))
        };
        let best = (0..64).filter_map(|code| gain([code % 4, code / 4 % 4, code / 16, 0])).max();
        let fees: Vec<Fee> = fees.iter().map(|fee| Fee { lot: fee.0, least: fee.1.into(), amount: fee.2.into() }).collect();
        let found = pack_with_fees((0..3).map(item).collect(), &fees, 1 << 20);
        let mut counts = [0; 4];
        for (lot, count) in &found.load {
            counts[*lot] += i32::try_from(count).unwrap();
        }
        prop_assert_eq!([gain(counts), Some(found.gain), Some(found.bound)], [best.clone(), best.clone(), best]);
    }

    #[test]
    fn a_split_on_blocks_keeps_the_optimum_at_any_prices(
        counts in prop::collection::vec(1..6i32, 4), blocks in 1..5i32,
        splits in prop::collection::vec((0..4usize, 1..4u8, 0..3i32), 2),
        prices in prop::collection::vec(0..5i32, 6),
    ) {
        let release = |(size, count): (i32, i32)| Release { time: 0.into(), size: size.into(), count: count.into() };
        let faults = vec![Faults { from: 13.into(), every: 13.into(), count: blocks.into() }];
        let releases = [3, 4, 6, 7].into_iter().zip(counts).map(release).collect();
        let (model, _) = Model::new(&Instance { releases, faults, horizon: (13 * blocks).into() }).unwrap();
        let sides = |(size, least, count): (usize, u8, i32)| Limit::split(Tally { groups: (0, 0), sizes: (size, size), counted: Counted::BlocksWith(least) }, count.into());
        let prices = Prices::new(&model, Integer::ONE, prices.into_iter().map(Integer::from).collect());
        let mut bounds = Vec::new();
        for limits in sides(splits[0]).into_iter().flat_map(|first| sides(splits[1]).map(|second| vec![first.clone(), second])) {
            let rest = Rest { limits, ..Rest::all(&model) };
            let mut appraisal = prices.clone().appraise(&model, &rest, 1000, NEVER).unwrap();
            bounds.push(recheck::bound(&model, &rest, &appraisal, NEVER).unwrap().unwrap());
            // The second computation agrees exactly, so it refuses one unit less.
            appraisal.total -= 1;
            prop_assert!(recheck::bound(&model, &rest, &appraisal, NEVER).is_err());
        }
        prop_assert!(bounds.into_iter().max().unwrap() >= optimum(&model));
    }

    #[test]
    fn the_lp_and_its_branches_keep_the_optimum(instance in instances()) {
        let (model, _) = Model::new(&instance).unwrap();
        let start = Partial::empty(Rest::all(&model));
        let optimum = optimum(&model);
        let mut best = Packing::default();
        let mut pool = Pool::new(&model, &best, NEVER);
        let root = pool.relax(&start.rest, &Integer::NEG_ONE, None).unwrap();
        let upper = recheck::bound(&model, &start.rest, &root.appraisal, NEVER).unwrap().unwrap();
        prop_assert!(upper >= optimum);

        let simple = pool.appraise(simple_prices(&model, &root.solution.unwrap().lp), &start.rest).unwrap();
        let ledgers = [Ledger::new(&start.rest, &root.appraisal)];
        for aim in [&optimum + 1, optimum.clone(), &optimum - 6] {
            let remainder = lattice::remainder(&model, &simple, &aim, 50_000, NEVER);
            prop_assert!(remainder.is_none_or(|remainder| remainder.bound >= optimum));
            let found = search(&model, &start, &ledgers, aim..=i64::MAX.into(), usize::MAX, NEVER);
            prop_assert_eq!(found.bound.as_ref(), Some(&optimum));
        }

        let columns = integer::useful(&model, all_columns(&model).into_iter(), &root.appraisal, &optimum);
        let master = RestrictedMaster { model: &model, columns, aim: optimum.clone() };
        let (proposed, _) = master.propose(integer::branch_and_bound, u64::MAX, NEVER);
        prop_assert_eq!(&proposed.value, &optimum);
        assert_feasible(&instance, proposed);

        let mut tree = Tree::new(upper.clone(), &pool);
        tree.grow(&mut pool, &mut best, 100_000_000).unwrap();
        prop_assert_eq!((tree.bound(), &best.value), (&optimum, &optimum));
        let mut dived = Packing::default();
        Dive { pool: &mut pool, best: &mut dived, aim: Integer::ZERO, upper, work_limit: 0 }.run(&start, 0);
        assert_feasible(&instance, best);
        assert_feasible(&instance, dived);
    }

    #[test]
    fn taking_out_pairs_keeps_the_optimum(
        drawn in prop::collection::vec((0..2, 2..12, 1..4), 1..7), length in 8..14i32, blocks in 1..6i32
    ) {
        // Nothing fits before time 1, so two lots of one size can meet in the only group.
        let release = |(time, size, count): (i32, i32, i32)| Release { time: time.into(), size: size.into(), count: count.into() };
        let faults = vec![Faults { from: 1.into(), every: length.into(), count: blocks.into() }];
        let instance = Instance { releases: drawn.into_iter().map(release).collect(), faults, horizon: (1 + length * blocks).into() };
        let (mut model, _) = Model::new(&instance).unwrap();
        let whole = optimum(&model);
        let taken = pairs::take_out(&mut model);
        prop_assert_eq!(&taken.value + optimum(&model), whole.clone());
        prop_assert_eq!(crate::solve(&instance, NEVER).unwrap().upper, &model.unit * whole);
    }

    #[test]
    fn the_coarse_view_keeps_the_optimum(
        instance in instances(), count in 1..5usize, noise in prop::collection::vec(0.0..1.5, 7)
    ) {
        let (model, _) = Model::new(&instance).unwrap();
        let Some(grid) = Grid::new(&model) else { return Ok(()) };
        let windows = grid.windows(&model, count);
        let mut balance = Balance::new(&grid);
        let optimum = optimum(&model);
        balance.cool(&grid, &windows, &Cooling { hot: 0.2, cold: 0.004, steps: 30 }, NEVER);
        prop_assert!(grid.bound(&model, &windows, &balance.gains) >= optimum);
        for (gain, by) in balance.gains.iter_mut().flatten().zip(noise.iter().cycle()) { *gain *= by; }
        prop_assert!(grid.bound(&model, &windows, &balance.gains) >= optimum);

        let guide = Guide::new(&model, &grid, &windows, &balance);
        let greedy = Greedy::new(&model, NEVER);
        let gain = |group, lot, waiting: &_| guide.gain(Correction { fee: 0.1, feedback: 0.1 }, group, lot, waiting);
        let packing = greedy.fill_by(&Rest::all(&model), Packing::default(), &gain);
        let repacked = greedy.repack(packing.clone());
        prop_assert!(repacked.value >= packing.value);
        assert_feasible(&instance, repacked);
    }
}
