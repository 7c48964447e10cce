//! The optimum against an independent model's totals, and against exhaustive search.

use jamsearch_opt::{Optimum, Schedule, solve};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Faults, Instance, Integer, Rational, Release, Sent};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Every fault up to the horizon, and the horizon, in order.
fn fault_times(instance: &Instance) -> Vec<Rational> {
    let mut times = vec![instance.horizon.clone()];
    for Faults { from, every, count } in &instance.faults {
        times.extend((0..i32::try_from(count).unwrap()).map(|i| from + every * Integer::from(i)));
    }
    times.retain(|time| *time <= instance.horizon);
    times.sort();
    times
}

fn packets(instance: &Instance) -> Vec<&Release> {
    let copies = |r| std::iter::repeat_n(r, usize::try_from(&(r as &Release).count).unwrap());
    instance.releases.iter().flat_map(copies).collect()
}

/// The earliest time by which each set of packets can be completed, in any order.
fn exhaustive(instance: &Instance) -> Rational {
    let faults = fault_times(instance);
    let packets = packets(instance);
    let mut ends: Vec<Option<Rational>> = vec![Some(Rational::ZERO)];
    let mut best = Rational::ZERO;
    for set in 1..1usize << packets.len() {
        let members = (0..packets.len()).filter(|i| set >> i & 1 == 1);
        let with_last = |i: usize| {
            let mut start = ends[set ^ 1 << i].clone()?.max(packets[i].time.clone());
            for fault in &faults {
                if &start + &packets[i].size <= *fault {
                    return Some(start + &packets[i].size);
                }
                start = start.max(fault.clone());
            }
            None
        };
        let end = members.clone().filter_map(with_last).min();
        if end.is_some() {
            best = best.max(members.fold(Rational::ZERO, |sum, i| sum + &packets[i].size));
        }
        ends.push(end);
    }
    best
}

/// Replays the schedule a packet at a time.
fn assert_feasible(instance: &Instance, optimum: &Optimum) {
    let faults = fault_times(instance);
    let mut unsent = packets(instance);
    let mut now = Rational::ZERO;
    let mut total = Rational::ZERO;
    for run in optimum.schedule.runs(10_000).unwrap() {
        assert!(run.start >= now);
        now = run.start;
        for _ in 0..i32::try_from(run.count).unwrap() {
            let packet = unsent.iter().position(|p| p.size == run.size && p.time <= now);
            unsent.swap_remove(packet.expect("the packet is pending"));
            let end = &now + &run.size;
            assert!(end <= instance.horizon && !faults.iter().any(|f| now < *f && *f < end));
            (now, total) = (end, total + &run.size);
        }
    }
    assert_eq!(total, optimum.lower);
    assert_sent_matches_runs(&optimum.schedule);
}

fn assert_sent_matches_runs(schedule: &Schedule) {
    let sent = schedule.sent(10_000).unwrap();
    let mut unfolded = Vec::new();
    for Sent { start, size, count, times, every } in &sent {
        let starts = (0..i32::try_from(times).unwrap()).map(|i| start + every * Integer::from(i));
        unfolded.extend(starts.map(|start| (start, size.clone(), count.clone())));
    }
    unfolded.sort();
    let runs = schedule.runs(10_000).unwrap().into_iter();
    assert_eq!(unfolded, runs.map(|run| (run.start, run.size, run.count)).collect::<Vec<_>>());
    assert!(sent.is_empty() || schedule.sent(sent.len() - 1).is_none());
}

#[test]
fn optima_match_the_independent_model() {
    for line in include_str!("../../../../tests/cases/instances.jsonl").lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let instance = Instance::read(&Source::new("case", case["instance"].to_string())).unwrap();
        let optimum = solve(&instance, &|| false).unwrap();
        assert!(optimum.is_optimal());
        assert_eq!(optimum.lower.to_string(), case["optimum"], "{}", case["name"]);
        assert_feasible(&instance, &optimum);
    }
}

/// Lets the solver go on the first `calls` times that it asks.
fn stop_after(calls: i32) -> impl Fn() -> bool {
    let asked = std::cell::Cell::new(0);
    move || {
        asked.set(asked.get() + 1);
        asked.get() > calls
    }
}

/// Releases fall on thirds and faults on halves, so most releases are inside a block.
fn instances(lots: usize, most_count: i32, horizon: i32) -> impl Strategy<Value = Instance> {
    let release = (0..2 * horizon, 1..14, 1..3, 1..=most_count, any::<bool>()).prop_map(
        |(time, size, parts, count, early)| Release {
            time: ratio(if early { time / 8 } else { time }, 3),
            size: ratio(size, parts),
            count: count.into(),
        },
    );
    let faults =
        (0..2 * horizon, 5..24, prop_oneof![Just(1), 1..40]).prop_map(|(from, every, count)| {
            Faults { from: ratio(from, 2), every: ratio(every, 2), count: count.into() }
        });
    (prop::collection::vec(release, 0..=lots), prop::collection::vec(faults, 0..4), 1..horizon)
        .prop_map(|(releases, faults, end)| Instance { releases, faults, horizon: end.into() })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_optimum_is_that_of_exhaustive_search(
        instance in prop_oneof![instances(9, 1, 30), instances(5, 2, 40), instances(3, 3, 40)]
    ) {
        let optimum = solve(&instance, &|| false).unwrap();
        prop_assert_eq!(&optimum.lower, &exhaustive(&instance));
        prop_assert!(optimum.is_optimal());
        assert_feasible(&instance, &optimum);
    }

    #[test]
    fn a_stop_at_any_moment_leaves_a_true_interval(instance in instances(8, 1, 30), calls in 0..30) {
        let optimum = solve(&instance, &stop_after(calls)).unwrap();
        prop_assert!(exhaustive(&instance) <= optimum.upper);
        assert_feasible(&instance, &optimum);
    }

    #[test]
    fn folded_schedules_unfold_to_feasible_ones(
        mut instance in instances(3, 150, 500), first in 2..7, second in 2..7
    ) {
        let series = |every: i32| Faults { from: 0.into(), every: (3 * every).into(), count: 100.into() };
        instance.faults = vec![series(first), series(second)];
        let optimum = solve(&instance, &stop_after(100)).unwrap();
        assert_feasible(&instance, &optimum);
    }
}
