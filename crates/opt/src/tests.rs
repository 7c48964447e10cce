//! Each method by itself. The search settles small instances first, so `solve` would hide a wrong
//! bound from the others.

use jamsearch_sim::{Faults, Instance, Integer, Release, faults};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::balance::Balance;
use crate::branch::Tree;
use crate::dive::Dive;
use crate::grid::Grid;
use crate::guide::{Caution, Guide};
use crate::knapsack::{Item, pack};
use crate::model::Model;
use crate::plan::{Plan, Rest};
use crate::relax::Pool;
use crate::search::search;
use crate::sweep::Sweep;
use crate::{feasible, lattice, layout};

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
    let mut best = Plan::default();
    assert!(search(
        model,
        (Plan::default(), &Rest::all(model)),
        &[],
        &mut best,
        &i64::MAX.into(),
        usize::MAX,
        NEVER
    ));
    best.value
}

fn assert_feasible(instance: &Instance, plan: Plan) {
    let (model, places) = Model::new(instance).unwrap();
    let value = &model.unit * &plan.value;
    let schedule = layout::schedule(&model, &places, plan);
    assert_eq!(feasible::total(instance, &faults::blocks(instance).unwrap(), &schedule), Ok(value));
}

/// The most gain from (weight, gain, most, room) in order of room, after `used`.
fn by_trying(items: &[(i32, i32, i32, i32)], used: i32) -> i32 {
    let [(weight, gain, most, room), rest @ ..] = items else {
        return 0;
    };
    let counts = (0..=*most).take_while(|count| used + count * weight <= *room);
    counts.map(|count| count * gain + by_trying(rest, used + count * weight)).max().unwrap()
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
        let (exact, hurried, best) = (pack(items(), 1 << 20), pack(items(), 0), by_trying(&drawn, 0).into());
        prop_assert_eq!((&exact.gain, &exact.bound), (&best, &best));
        let gained: Integer = exact.load.iter().map(|(lot, count)| count * drawn[*lot].1).sum();
        prop_assert_eq!(&gained, &best);
        prop_assert!(hurried.gain <= best && best <= hurried.bound);
    }

    #[test]
    fn the_lp_and_its_branches_keep_the_optimum(instance in instances()) {
        let (model, _) = Model::new(&instance).unwrap();
        let (all, optimum, mut best) = (Rest::all(&model), optimum(&model), Plan::default());
        let mut pool = Pool::new(&model, &best, NEVER);
        let root = pool.relax(&all, &Integer::NEG_ONE, &i64::MAX.into()).unwrap();
        for below in [1, 2, 7] {
            let remainder = lattice::remainder(&model, &root.proof, &(&optimum - below), 50_000, NEVER);
            prop_assert!(remainder.is_none_or(|remainder| remainder.bound >= optimum));
        }
        let root = root.bound;
        prop_assert!(root >= optimum);
        let mut tree = Tree::new(root.clone());
        tree.grow(&model, &mut pool, &mut best, 200_000, NEVER);
        prop_assert!(tree.bound().max(best.value.clone()) >= optimum);
        let (model, pool, aim) = (&model, &mut pool, Integer::ZERO);
        Dive { model, pool, best: &mut best, aim, upper: root, work_limit: 0, stop: NEVER }.run(&all, 0);
        assert_feasible(&instance, best);
    }

    #[test]
    fn the_coarse_view_keeps_the_optimum(
        instance in instances(), count in 1..5usize, noise in prop::collection::vec(0.0..1.5, 7)
    ) {
        let (model, _) = Model::new(&instance).unwrap();
        let Some(grid) = Grid::new(&model) else { return Ok(()) };
        let (windows, mut balance, optimum) = (grid.windows(&model, count), Balance::new(&grid), optimum(&model));
        balance.cool(&grid, &windows, (0.2, 0.004), 30, NEVER);
        prop_assert!(grid.bound(&model, &windows, &balance.gains) >= optimum);
        balance.gains.iter_mut().flatten().zip(noise.iter().cycle()).for_each(|(gain, by)| *gain *= by);
        prop_assert!(grid.bound(&model, &windows, &balance.gains) >= optimum);

        let (guide, sweep) = (Guide::new(&model, &grid, &windows, &balance), Sweep::new(&model, NEVER));
        let gain = |group, lot, stock: &_| guide.gain(Caution { fee: 0.1, feedback: 0.1 }, group, lot, stock);
        let plan = sweep.fill_by(&Rest::all(&model), Plan::default(), &gain);
        let repacked = sweep.repack(plan.clone());
        prop_assert!(repacked.value >= plan.value);
        assert_feasible(&instance, repacked);
    }
}
