//! Both sides of the check on policies that are lists of rules, against the simulator.

use std::collections::BTreeSet;

use jamsearch_check::counterexample::{Block, Packets, Release, Stage};
use jamsearch_check::upper::Cutoffs;
use jamsearch_check::upper::parts::{Budget, Choices, Pending};
use jamsearch_check::{Certificate, Counterexample, Linear, Ratio};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Faults, Instance, Integer, Policy, Rational, schedule, simulate};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngSeed};

/// Conditions and settings. Those from the sixth on need a candidate.
const CONDITIONS: [&str; 16] = [
    "work < x",
    "y == 1",
    "all_pending < 2 * hi",
    "hi divides total_work",
    "pending(lo) >= hi - work / 2",
    "size == y",
    "size <= work - x",
    "size < hi",
    "size divides total_work",
    "size divides work - x",
    "y divides work + size",
    "2 * hi divides total_work - size",
    "smaller_pending < size",
    "smaller_pending > pending(size)",
    "pending(size) >= speed * hi",
    "x + y > above(size)",
];
const SETS: [&str; 9] = [
    "x = work",
    "x = work + hi / 2",
    "y = 1 - y",
    "y = y + lo",
    "x = pending(hi)",
    "y = size",
    "x = work + above(size)",
    "x = size - y",
    "y = x",
];
const WITHOUT_CANDIDATE: usize = 5;

fn policy() -> impl Strategy<Value = Policy> {
    let picks = vec!["largest", "largest", "smallest", "smallest", "note", "note", "wait"];
    let rule = select(picks).prop_flat_map(|pick| {
        let usable = |all: &[&'static str]| match pick.ends_with("est") {
            true => all.to_vec(),
            false => all[..WITHOUT_CANDIDATE].to_vec(),
        };
        (subsequence(usable(&CONDITIONS), 1..3), subsequence(usable(&SETS), 0..3)).prop_map(
            move |(conditions, sets)| {
                format!("{{pick = {pick:?}, where = {conditions:?}, set = {sets:?}}}")
            },
        )
    });
    (prop::collection::vec(rule, 1..5), select(vec!["largest", "smallest"])).prop_map(
        |(rules, last)| {
            let rules = rules.join(", ");
            let text = format!("registers = ['x', 'y']\nrules = [{rules}, {{pick = {last:?}}}]");
            Policy::read(&Source::new("random", text)).unwrap()
        },
    )
}

fn sizes() -> impl Strategy<Value = Vec<Rational>> {
    (subsequence(vec![1, 2, 3, 4, 6], 2..4), select(vec![(1, 1), (1, 2), (2, 1)])).prop_map(
        |(sizes, (times, over))| sizes.into_iter().map(|x| ratio(x * times, over)).collect(),
    )
}

/// Stages in which the adversary sends one packet of each block's first release.
fn counterexample() -> impl Strategy<Value = Counterexample> {
    let block = (prop::collection::vec((0..3usize, 0..4i32, 1..4i32), 1..3), 0..12i32);
    let stage = (select(vec![(0, 1), (1, 0), (2, 1)]), block);
    (policy(), sizes(), prop::collection::vec(stage, 1..4), 2..5i32).prop_map(
        |(policy, sizes, stages, speed)| {
            let stage = |((slope, offset), (releases, spare)): ((i32, i32), (Vec<_>, i32))| {
                let release = |(size, at, count): (usize, i32, i32)| Release {
                    at: ratio(at, 2),
                    size: sizes[size % sizes.len()].clone(),
                    count: count.into(),
                };
                let releases: Vec<Release> = releases.into_iter().map(release).collect();
                let size = releases[0].size.clone();
                let length = &size + ratio(3 + spare, 2);
                let blocks = vec![Block {
                    length,
                    releases,
                    adversary: vec![Packets { size, count: Integer::ONE }],
                }];
                Stage { repeat: Linear { slope: slope.into(), offset: offset.into() }, blocks }
            };
            let (stages, speed) = (stages.into_iter().map(stage).collect(), ratio(speed, 2));
            let policy = policy.ready_for(&speed, &sizes).unwrap();
            Counterexample { policy, speed, ratio: Ratio::Finite(Rational::ONE), stages }
        },
    )
}

fn instance(sizes: &[Rational]) -> impl Strategy<Value = Instance> + use<> {
    let release = (0..60i32, select(sizes.to_vec()), 1..8i32).prop_map(|(time, size, count)| {
        jamsearch_sim::Release { time: ratio(time, 2), size, count: count.into() }
    });
    let faults =
        prop::collection::vec((0..120i32).prop_map(|time| Faults::at(ratio(time, 2))), 0..5);
    (prop::collection::vec(release, 1..9), faults).prop_map(|(releases, faults)| Instance {
        releases,
        faults,
        horizon: 60.into(),
    })
}

/// The counts of packets that are pending at a time.
fn pending(instance: &Instance, sizes: &[Rational], sent: &[u32], now: &Rational) -> Vec<u32> {
    let count = |(size, sent): (&Rational, &u32)| {
        let released = instance.releases.iter().filter(|r| r.size == *size && r.time <= *now);
        released.map(|r| u32::try_from(&r.count).unwrap()).sum::<u32>() - sent
    };
    sizes.iter().zip(sent).map(count).collect()
}

fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_replay_for_all_n_agrees_with_a_simulation(claim in counterexample()) {
        let text = claim.to_json().to_string();
        let read = Certificate::read(&Source::new("file", text)).unwrap();
        prop_assert!(matches!(read, Certificate::Counterexample(read) if read == claim));

        let proof = claim.replay_within(100_000);
        prop_assume!(proof.is_ok());
        // The proof holds for the large multiples of some number, which divides this one.
        let n = Integer::from(720_720i64).pow(3) * 17 * 19 * 23;
        let stages = claim.replay_at(&n).unwrap();
        let total = stages.iter().fold(Rational::ZERO, |sum, stage| sum + &stage.algorithm.offset);
        prop_assert_eq!(proof.unwrap().algorithm.at(&n), total);

        // The instance carries the listed sizes by itself.
        let untold = Policy::from_node(
            jamsearch_sim::input::Document::json(&Source::new("file", claim.policy.to_json().to_string())).unwrap().root(),
        ).unwrap();
        let n = Integer::from(40);
        let stages = claim.replay_at(&n).unwrap();
        let total = stages.iter().fold(Rational::ZERO, |sum, stage| sum + &stage.algorithm.offset);
        prop_assert_eq!(simulate(&claim.instance(&n).unwrap(), &untold, &claim.speed).unwrap().completed, total);
    }

    #[test]
    fn what_the_policy_does_is_among_the_graphs_choices(
        (sizes, instance) in sizes().prop_flat_map(|sizes| (Just(sizes.clone()), instance(&sizes))),
        policy in policy(),
        (cap, top) in (1..6u32, 1..9i32),
    ) {
        let speed = Rational::from(2);
        let policy = policy.ready_for(&speed, &sizes).unwrap();
        let mut cutoffs = Cutoffs::default();
        (cutoffs.caps, cutoffs.top) = (Some(vec![cap; sizes.len()]), Some(top.into()));
        let choices = Choices::new(&policy, &speed, &sizes, &cutoffs).unwrap();
        let all: BTreeSet<_> = choices.states(&mut Budget::new(u64::MAX, &|| false)).unwrap().into_iter().collect();

        let (mut states, mut end) = (BTreeSet::from([choices.start()]), Rational::ZERO);
        let (mut sent, mut found) = (vec![0; sizes.len()], Vec::new());
        for run in schedule(&instance, &policy, &speed).unwrap().transmissions(10_000).unwrap() {
            let size = sizes.binary_search(&run.size).unwrap();
            if run.start > end {
                states = all.clone();
            }
            for i in 0..u32::try_from(&run.count).unwrap() {
                let now = &run.start + &run.size * Rational::from(i) / &speed;
                if instance.faults.iter().any(|fault| fault.from == now) {
                    states = states.iter().map(|state| choices.after_fault(state)).collect();
                }
                let counts: Vec<u32> = pending(&instance, &sizes, &sent, &now).iter().map(|n| cap.min(*n)).collect();
                let or_more = counts.iter().rev().fold(0, |mask, count| 2 * mask + u64::from(*count == cap));
                let mut later = BTreeSet::new();
                for state in &states {
                    choices.list(Pending { counts: &counts, or_more, endless: 0 }, state, &mut found);
                    later.extend(found.iter().flatten().filter(|pick| pick.0 == size).map(|pick| pick.1));
                }
                prop_assert!(!later.is_empty() && later.is_subset(&all), "at time {now}");
                if !run.jammed {
                    (states, sent[size]) = (later, sent[size] + 1);
                }
            }
            end = run.end;
        }
    }
}

fn read(sizes: &str, version: u32) -> Result<Counterexample, String> {
    let text = format!(
        r#"{{"format": "jamsearch-counterexample/{version}", "policy": "greedy", "speed": 1, "ratio": 1, {sizes}
            "stages": [{{"repeat": 1, "length": 2, "releases": [{{"at": 0, "size": 2}}]}}]}}"#
    );
    match Certificate::read(&Source::new("file", text)).map_err(|error| error.to_string())? {
        Certificate::Counterexample(claim) => Ok(claim),
        _ => Err("another kind".into()),
    }
}

#[test]
fn the_listed_sizes_change_what_the_policy_does() {
    let completed =
        |claim: Counterexample| claim.replay_at(&Integer::ONE).unwrap()[0].algorithm.to_string();
    assert_eq!(completed(read("", 1).unwrap()), "2");
    assert_eq!(completed(read(r#""sizes": [2, 4],"#, 3).unwrap()), "0");
}

#[test]
fn a_list_of_sizes_must_hold_those_of_the_stages() {
    assert!(read(r#""sizes": [1, 4],"#, 3).unwrap_err().contains("`sizes` lacks 2"));
    assert!(read(r#""sizes": [4, 2],"#, 3).unwrap_err().contains("must be increasing"));
    assert!(read(r#""sizes": [2, 4],"#, 2).unwrap_err().contains("unknown key `sizes`"));
}
