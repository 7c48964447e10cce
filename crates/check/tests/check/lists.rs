//! Both sides of the check against the simulator, on random policies: mostly lists of rules.

use std::collections::{BTreeMap, BTreeSet};

use jamsearch_check::counterexample::{Block, Packets, Release, Stage};
use jamsearch_check::upper::parts::{Budget, Choices, Estimate, Graph, Rules, State, Variable};
use jamsearch_check::upper::{Cutoffs, RegisterCutoff};
use jamsearch_check::{Certificate, Counterexample, Linear, Ratio};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::policy::built_in_names;
use jamsearch_sim::{Faults, Instance, Integer, Policy, Rational, schedule, simulate};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngSeed};

/// Conditions and settings. Those from the sixth on need a candidate.
const CONDITIONS: [&str; 22] = [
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
    "size divides y",
    "2 * size divides pending(size)",
    "size divides all_pending",
    "pending(size) >= size",
    "size <= work - x + lo",
    "size + y > 0",
];
const SETS: [&str; 13] = [
    "x = work",
    "x = work + hi / 2",
    "y = 1 - y",
    "y = y + lo",
    "x = pending(hi)",
    "y = size",
    "x = work + above(size)",
    "x = size - y",
    "y = x",
    "y = y + size",
    "y = 2 * y - size",
    "x = work / 2 + size",
    "y = total_work - size",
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

fn any_policy() -> impl Strategy<Value = Policy> {
    let built_in = select(built_in_names()).prop_map(|name| Policy::built_in(name).unwrap());
    prop_oneof![3 => policy(), 1 => built_in]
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

const HORIZON: i32 = 30;
/// At this speed, packets of the test's sizes often end exactly at a fault or a release.
const SPEED: i32 = 2;

/// Small releases, and some that make a size full for a while.
fn instance(sizes: &[Rational]) -> impl Strategy<Value = Instance> + use<> {
    let time = || (0..2 * HORIZON).prop_map(|halves| ratio(halves, 2));
    let release = (time(), select(sizes.to_vec()), prop_oneof![1..4i32, 1..30i32])
        .prop_map(|(time, size, count)| jamsearch_sim::Release { time, size, count: count.into() });
    let faults = prop::collection::vec(time().prop_map(Faults::at), 0..9);
    (prop::collection::vec(release, 1..9), faults).prop_map(|(releases, faults)| Instance {
        releases,
        faults,
        horizon: HORIZON.into(),
    })
}

/// Low cutoffs, with which registers are often cut. Each register may have its own.
fn cutoffs() -> impl Strategy<Value = (u32, i32, Option<Vec<RegisterCutoff>>)> {
    let own = (1..12i32, prop::option::of(1..13i32))
        .prop_map(|(top, period)| RegisterCutoff::new(ratio(top, 2), period.map(Rational::from)));
    (1..4u32, 1..7i32, prop::option::of(prop::collection::vec(own, 2)))
}

/// One reading of the rules in a real run.
struct Reading {
    /// Whether a fault has come since the last one.
    follows_fault: bool,
    pending: Vec<u32>,
    /// The size that is started, and whether it is completed. `None` if the policy idles.
    start: Option<(usize, bool)>,
}

/// Every reading in the simulator's run before the horizon.
fn readings(instance: &Instance, policy: &Policy, sizes: &[Rational]) -> Vec<Reading> {
    let speed = Rational::from(SPEED);
    let mut packets = BTreeMap::new();
    for run in schedule(instance, policy, &speed).unwrap().transmissions(10_000).unwrap() {
        let size = sizes.binary_search(&run.size).unwrap();
        let duration = &run.size / &speed;
        for i in 0..u32::try_from(&run.count).unwrap() {
            let start = &run.start + &duration * Rational::from(i);
            let end = if run.jammed { run.end.clone() } else { &start + &duration };
            packets.insert(start, (size, !run.jammed, end));
        }
    }
    let faults: BTreeSet<&Rational> = instance.faults.iter().map(|fault| &fault.from).collect();
    let mut times: BTreeSet<&Rational> = packets.values().map(|(.., end)| end).collect();
    times.extend(instance.releases.iter().map(|release| &release.time));
    let zero = Rational::ZERO;
    times.extend(faults.iter().copied().chain([&zero]));

    let mut readings = Vec::new();
    let mut completed = vec![0; sizes.len()];
    let mut busy_until = &zero;
    for now in times.into_iter().filter(|time| **time < instance.horizon) {
        if now < busy_until {
            continue;
        }
        let count = |(size, completed): (&Rational, &u32)| {
            let released = instance.releases.iter().filter(|r| r.size == *size && r.time <= *now);
            released.map(|r| u32::try_from(&r.count).unwrap()).sum::<u32>() - completed
        };
        let pending = sizes.iter().zip(&completed).map(count).collect();
        let mut start = None;
        if let Some((size, is_completed, end)) = packets.get(now) {
            completed[*size] += u32::from(*is_completed);
            busy_until = end;
            start = Some((*size, *is_completed));
        }
        readings.push(Reading { follows_fault: faults.contains(now), pending, start });
    }
    readings
}

/// The listed states that the run may be in at each reading. It panics if there is none.
fn states_at(readings: &[Reading], choices: &mut Choices) -> Vec<BTreeSet<State>> {
    let budget = &mut Budget::new(u64::MAX, &|| false);
    let mut states = BTreeSet::from([choices.start()]);
    let mut at_each = Vec::new();
    for reading in readings {
        if reading.follows_fault {
            states = states.iter().map(|state| choices.after_fault(*state)).collect();
        }
        at_each.push(states.clone());
        let cut = |(count, cap): (&u32, &u32)| {
            Estimate::at_least((*count).min(*cap).into(), count >= cap)
        };
        let counts: Vec<Estimate> = reading.pending.iter().zip(choices.caps()).map(cut).collect();
        let mut later = BTreeSet::new();
        for state in &states {
            let outcome = |size, next| {
                if size == reading.start.map(|(size, _)| size) {
                    later.insert(next);
                }
            };
            choices.read(*state, &counts, budget, outcome).unwrap();
        }
        assert!(!later.is_empty(), "the policy's choice is not among those that are followed");
        if !matches!(reading.start, Some((_, false))) {
            states = later;
        }
    }
    at_each
}

/// Walks a round of the run through a graph, from these nodes, as the proof does. It panics if the
/// policy starts a packet that has no edge.
fn walk(graph: &Graph, mut nodes: BTreeSet<u32>, round: &[Reading]) {
    for (position, reading) in round.iter().enumerate() {
        let is_held = |counts: &[u32]| counts.iter().zip(&reading.pending).all(|(a, b)| a <= b);
        let Some((size, is_completed)) = reading.start else {
            assert!(graph.idles().any(|(node, counts)| nodes.contains(&node) && is_held(&counts)));
            return;
        };
        let edges = nodes.iter().flat_map(|node| graph.edges_from(*node)).filter(|edge| {
            let decision = graph.decision(*edge);
            decision.size == size && is_held(&decision.pending)
        });
        let edges = edges.map(|edge| graph.edge(edge));
        nodes = edges.map(|edge| if is_completed { edge.completed } else { edge.jammed }).collect();
        assert!(!nodes.is_empty(), "no edge at reading {position}");

        if is_completed && round.get(position + 1).is_some_and(|next| next.follows_fault) {
            // A fault exactly at a completion jams an edge that releases nothing. A node without
            // such an edge idles, so its graph passes no prices.
            let mut jammed = BTreeSet::new();
            for node in nodes {
                let releases_nothing =
                    |edge: &usize| graph.decision(*edge).pending == graph.pending(node);
                let Some(edge) = graph.edges_from(node).find(releases_nothing) else {
                    assert!(graph.idles().any(|(idle, _)| idle == node));
                    return;
                };
                jammed.insert(graph.edge(edge).jammed);
            }
            nodes = jammed;
        }
    }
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
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn every_round_of_a_real_run_is_a_walk_in_the_graph(
        (sizes, instance) in sizes().prop_flat_map(|sizes| (Just(sizes.clone()), instance(&sizes))),
        policy in any_policy(),
        (cap, top, registers) in cutoffs(),
        remembers in any::<bool>(),
    ) {
        let budget = &mut Budget::new(u64::MAX, &|| false);
        let policy = policy.ready_for(&SPEED.into(), &sizes).unwrap();
        let rules = Rules::new(&policy, &SPEED.into(), &sizes, budget).unwrap();
        let mut cutoffs = Cutoffs::default();
        cutoffs.caps = Some(vec![cap; sizes.len()]);
        cutoffs.top = Some(top.into());
        cutoffs.registers = registers.filter(|own| own.len() == rules.registers());
        let mut choices = Choices::new(&rules, &cutoffs, Variable::cut).unwrap();
        let listed = choices.states(budget).unwrap();

        let readings = readings(&instance, &policy, &sizes);
        let states = states_at(&readings, &mut choices);
        let is_full = |reading: &Reading, size: usize| reading.pending[size] >= cap;
        let mut graphs = BTreeMap::new();
        // A round may start at any reading, and lasts while the sizes that were full stay so.
        for (first, states) in states.iter().enumerate().step_by(3) {
            let full = || (0..sizes.len()).filter(|size| is_full(&readings[first], *size));
            let stays_full = |reading: &&Reading| full().all(|size| is_full(reading, size));
            let length = readings[first..].iter().take_while(stays_full).count();
            let mask: u64 = full().map(|size| 1 << size).sum();
            let graph = graphs.entry(mask).or_insert_with(|| {
                Graph::of_proof(&mut choices, &listed, mask, remembers, budget).unwrap()
            });
            let root = |state| graph.roots()[listed.iter().position(|x| x == state).unwrap()];
            walk(graph, states.iter().map(root).collect(), &readings[first..first + length]);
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
