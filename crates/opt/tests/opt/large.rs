//! Instances that only the LP, folding or the coarse view can handle.

use std::cell::Cell;

use jamsearch_opt::{Optimum, solve};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::{parse, ratio};
use jamsearch_sim::{Faults, Instance, Release};

fn read(text: &str) -> Instance {
    Instance::read(&Source::new("test", text)).unwrap()
}

/// Solves on a stack of 256 KiB. It stops once it has been asked very often, so that a weaker solver
/// fails and does not hang.
fn solved(instance: &Instance) -> Optimum {
    let run = || {
        let asked = Cell::new(0);
        let is_spent = || {
            asked.set(asked.get() + 1);
            asked.get() > 500_000
        };
        solve(instance, &is_spent).unwrap()
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    std::thread::scope(|scope| thread.spawn_scoped(scope, run).unwrap().join().unwrap())
}

fn assert_optimum(instance: &Instance, expected: &str) {
    let optimum = solved(instance);
    assert_eq!(
        (optimum.lower, optimum.upper),
        (parse(expected).unwrap(), parse(expected).unwrap())
    );
}

/// A fixed stream of numbers below a bound.
fn draws() -> impl FnMut(u64) -> u64 {
    let mut state = 1u64;
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) % bound
    }
}

#[test]
fn the_number_of_equal_blocks_does_not_matter() {
    // Half of the blocks can hold 7 + 2. The fullest load, 2 × 5, wastes the 2s.
    for zeros in [6, 30, 350] {
        let text = format!(
            r#"{{"releases": [{{"time": 0, "size": 7, "count": "9e{zeros}"}}, {{"time": 0, "size": 2, "count": "1e{zeros}"}}],
                "faults": [{{"from": 10, "every": 10, "count": "2e{zeros}"}}]}}"#
        );
        assert_optimum(&read(&text), &format!("16e{zeros}"));
    }
}

#[test]
fn overlapping_series_of_faults_stay_folded() {
    let text = r#"{"releases": [{"time": 0, "size": 2, "count": 1e31}, {"time": 3e29, "size": 1, "count": 1e31}],
        "faults": [{"from": 0, "every": 2, "count": 1e30}, {"from": 0, "every": 3, "count": 1e30}], "horizon": 6e29}"#;
    assert_optimum(&read(text), "5e29");
    assert_eq!(solved(&read(text)).schedule.sent(1000), None);
}

#[test]
fn a_long_block_is_filled_exactly() {
    let text = r#"{"releases": [{"time": 0, "size": 6, "count": 1e30}, {"time": 0, "size": 10, "count": 1e30},
        {"time": 0, "size": 15, "count": 1e28}], "horizon": 1000000000000000000000000000001}"#;
    assert_optimum(&read(text), "1000000000000000000000000000001");
}

/// HiGHS or CP-SAT proved all but the last of these too.
#[test]
fn gaps_that_the_lp_leaves_are_closed() {
    for (text, optimum) in [
        (include_str!("../../../../tests/cases/optimum/uniform-500.json"), "25313"),
        (include_str!("../../../../tests/cases/optimum/half-a-pair.json"), "24387"),
        (include_str!("../../../../tests/cases/optimum/narrow-120.json"), "20634"),
        (include_str!("../../../../tests/cases/optimum/mixed-50.json"), "6806"),
        (include_str!("../../../../tests/cases/optimum/one-a-block-200.json"), "105719"),
    ] {
        assert_optimum(&read(text), optimum);
    }
}

/// HiGHS proved these too. Counting packets cannot lower the bound on the first and the last, where
/// the LP sends half of a block of two equal packets. The other needs a packing that dives miss.
#[test]
fn equal_blocks_that_share_their_packets_are_proved() {
    for (text, optimum) in [
        (include_str!("../../../../tests/cases/optimum/uniform-500-seed-183.json"), "24910"),
        (include_str!("../../../../tests/cases/optimum/uniform-500-seed-271.json"), "24445"),
        (include_str!("../../../../tests/cases/optimum/uniform-500-seed-304.json"), "24900"),
    ] {
        assert_optimum(&read(text), optimum);
    }
}

/// The search goes as deep as it may on this one.
#[test]
fn a_deep_search_fits_a_small_stack() {
    assert_optimum(
        &read(include_str!("../../../../tests/cases/optimum/deep-search.json")),
        "52160",
    );
}

#[test]
fn the_lattice_closes_what_branching_cannot() {
    assert_optimum(
        &read(
            r#"{"releases": [{"time": 0, "size": 9, "count": 1259479},
        {"time": 0, "size": 19, "count": 317936},
        {"time": 0, "size": 18, "count": 405164},
        {"time": 0, "size": 10, "count": 519308},
        {"time": 0, "size": 15, "count": 466965}],
        "faults": [{"from": 30, "every": 30, "count": 1000000}]}"#,
        ),
        "28537690",
    );
}

#[test]
fn hidden_triples_are_found() {
    let mut draw = draws();
    let mut releases = Vec::new();
    for _ in 0..20 {
        let first = 380 + draw(110);
        let second = 250 + draw((1000 - first) / 2 - 250);
        let release = |size| Release { time: 0.into(), size: ratio(size, 10), count: 1.into() };
        releases.extend([first, second, 1000 - first - second].map(release));
    }
    let faults = vec![Faults { from: 100.into(), every: 100.into(), count: 20.into() }];
    assert_optimum(&Instance { releases, faults, horizon: 2000.into() }, "2000");
}

#[test]
fn thousands_of_different_blocks_get_a_narrow_interval() {
    let mut draw = draws();
    let mut instance = Instance::default();
    for _ in 0..2000 {
        instance.horizon += ratio(1000 + draw(9000), 100);
        instance.faults.push(Faults::at(instance.horizon.clone()));
        let size = [7, 11, 18, 29, 47][draw(5) as usize].into();
        instance.releases.push(Release { time: draw(110_000).into(), size, count: 3.into() });
    }
    let optimum = solved(&instance);
    assert!(
        optimum.upper <= &optimum.lower * ratio(101, 100),
        "{} {}",
        optimum.lower,
        optimum.upper
    );
    assert_eq!(solved(&instance), optimum);
}
