//! The values of n that a proof is for, against the simulator on the instances themselves.

use jamsearch_check::counterexample::{Behaviour, Block, Packets, Release, Stage, StageReplay};
use jamsearch_check::{Certificate, Counterexample, Linear, Ratio};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Policy, Rational, simulate};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn read(text: &str) -> Counterexample {
    match Certificate::read(&Source::new("test", text)).unwrap() {
        Certificate::Counterexample(claim) => claim,
        other => panic!("{other:?}"),
    }
}

fn case(name: &str) -> Counterexample {
    read(&std::fs::read_to_string(format!("../../tests/cases/{name}.json")).unwrap())
}

fn list(rules: &str) -> Policy {
    Policy::read(&Source::new("test", format!("registers = ['x']\nrules = [{rules}]"))).unwrap()
}

fn valid_n(claim: &Counterexample) -> String {
    claim.valid_n(&claim.replay().unwrap()).to_string()
}

fn simulated(claim: &Counterexample, n: &Integer) -> Rational {
    simulate(&claim.instance(n).unwrap(), &claim.policy, &claim.speed).unwrap().completed
}

/// PG, with the start of its phase kept in a register that is set from the total work.
const PG_BY_TOTAL_WORK: &str = "
    {pick = 'note', where = 'work == 0', set = 'x = total_work'},
    {pick = 'largest', where = ['total_work > x', 'size <= total_work - x']},
    {pick = 'note', set = 'x = total_work'},
    {pick = 'largest', where = 'smaller_pending < size'}";

#[test]
fn a_register_that_is_set_from_a_growing_total_is_followed() {
    let pg = case("certificates/valid-pg-above-four-over-s");
    let respelt = Counterexample { policy: list(PG_BY_TOTAL_WORK), ..pg.clone() };
    assert_eq!(respelt.replay_within(10_000).unwrap().algorithm, pg.check().unwrap().algorithm);

    // The backlog grows from block to block, and with it the register.
    let drains = "{pick = 'smallest', where = 'work < x'}, {pick = 'largest', set = 'x = work + all_pending'}";
    let claim = Counterexample { policy: list(drains), ..pg };
    let proof = claim.replay_within(10_000).unwrap();
    let n = claim.valid_n(&proof).first_from(&Integer::from(50));
    assert_eq!(proof.algorithm.at(&n), simulated(&claim, &n));
}

#[test]
fn a_policy_that_looks_at_parity_is_proved_for_even_n_only() {
    let claim = case("faults/parity");
    let proof = claim.check().unwrap();
    assert_eq!(claim.valid_n(&proof).to_string(), "every even n ≥ 2");
    assert_eq!(proof.algorithm.to_string(), "n");
    assert_eq!(simulated(&claim, &1000.into()), 1000.into());
    assert_eq!(simulated(&claim, &1001.into()), 3003.into());
}

#[test]
fn the_least_n_is_where_the_last_change_of_behaviour_happens() {
    assert_eq!(valid_n(&case("certificates/valid-pg-above-four-over-s")), "every n ≥ 2");
    // The blocker opens each block until the packets of size 1 add up to it, in block 10^30.
    let late = read(
        r#"{"format": "jamsearch-counterexample/1", "policy": "pg", "speed": 1, "ratio": 1, "stages": [
        {"repeat": 1, "length": 1, "releases": [{"at": 0, "size": 1e30}]},
        {"repeat": "n", "length": 1, "releases": [{"at": 0, "size": 1}], "adversary": [{"size": 1}]}]}"#,
    );
    assert_eq!(valid_n(&late), format!("every n ≥ {}", "9".repeat(30)));
}

#[test]
fn the_least_n_leaves_the_adversary_enough_packets() {
    let claim = read(
        r#"{"format": "jamsearch-counterexample/1", "policy": "lpt", "speed": 1, "ratio": "inf", "stages": [
        {"repeat": "n", "length": 1, "releases": [{"at": 0, "size": 1, "count": 2}, {"at": 0, "size": 2}], "adversary": [{"size": 1}]},
        {"repeat": 1e9, "length": 1, "adversary": [{"size": 1}]}]}"#,
    );
    assert_eq!(valid_n(&claim), "every n ≥ 1000000000");
}

#[test]
fn a_comparison_that_changes_nothing_does_not_raise_the_least_n() {
    // The first rule fires only once 10^12 is done, and then does what the second would.
    let rules = "{pick = 'smallest', where = 'total_work > 1e12'}, {pick = 'smallest'}";
    let mut claim = read(
        r#"{"format": "jamsearch-counterexample/1", "policy": "spt", "speed": 1, "ratio": 1, "stages": [
        {"repeat": "n", "length": 1, "releases": [{"at": 0, "size": 1}], "adversary": [{"size": 1}]}]}"#,
    );
    claim.policy = list(rules);
    assert_eq!(valid_n(&claim), "every n ≥ 1");
}

fn policy() -> impl Strategy<Value = Policy> {
    let built_in = ["pg", "pg-div", "lpt", "laf", "batch", "sl-preamble"];
    let lists = [
        PG_BY_TOTAL_WORK,
        "{pick = 'largest', where = '3 divides total_work'}, {pick = 'smallest'}",
        "{pick = 'largest', where = 'size divides total_work'}, {pick = 'smallest'}",
        "{pick = 'largest', where = 'size divides all_pending'}, {pick = 'smallest'}",
        "{pick = 'smallest', where = 'total_work < 40'}, {pick = 'largest'}",
        "{pick = 'smallest', where = '2 * pending(size) > total_work'}, {pick = 'largest'}",
        "{pick = 'smallest', where = 'work < x'}, {pick = 'largest', set = 'x = work + all_pending - 30'}",
        "{pick = 'largest', where = 'pending(size) > x', set = 'x = smaller_pending'}, {pick = 'smallest'}",
    ];
    let built_in = built_in.map(|name| Policy::built_in(name).unwrap());
    select([&built_in[..], &lists.map(list)].concat())
}

/// The adversary sends one packet of a block's first size, which need not be released there.
fn block() -> impl Strategy<Value = Block> {
    let release = (0..3i32, select(vec![1, 2, 3, 7]), select(vec![0, 1, 1, 1, 2, 3, 25]));
    (prop::collection::vec(release, 1..3), 0..8i32).prop_map(|(releases, spare)| {
        let release = |(at, size, count): (i32, i32, i32)| Release {
            at: ratio(at, 2),
            size: size.into(),
            count: count.into(),
        };
        let releases: Vec<Release> = releases.into_iter().map(release).collect();
        let size = releases[0].size.clone();
        let length = &size + ratio(2 + spare, 2);
        Block { length, releases, adversary: vec![Packets { size, count: Integer::ONE }] }
    })
}

fn counterexample() -> impl Strategy<Value = Counterexample> {
    let repeat = select(vec![(0, 1), (0, 9), (1, 0), (1, 0), (2, 1), (3, 0)]);
    let stage = (repeat, prop::collection::vec(block(), 1..3)).prop_map(|((a, b), blocks)| Stage {
        repeat: Linear { slope: a.into(), offset: b.into() },
        blocks,
    });
    (policy(), prop::collection::vec(stage, 1..4), 2..5i32).prop_map(|(policy, stages, halves)| {
        let mut claim =
            Counterexample { policy, speed: ratio(halves, 2), ratio: Ratio::ONE, stages };
        claim.policy = claim.policy.ready_for(&claim.speed, &claim.sizes()).unwrap();
        claim
    })
}

/// For each block of each stage, the behaviours that occur at this n with their counts, in one order.
fn behaviours_at(claim: &Counterexample, replay: &[StageReplay], n: &Integer) -> Vec<Vec<String>> {
    let of_block = |all: Vec<Behaviour>| {
        let occurring = all.iter().filter(|one| !one.times.at(n).is_zero());
        let mut texts: Vec<_> =
            occurring.map(|one| format!("{} {:?}", one.times.at(n), one.phases)).collect();
        texts.sort();
        texts
    };
    claim.behaviours(replay).into_iter().flatten().map(of_block).collect()
}

#[test]
fn a_proof_is_exact_from_its_least_n_on_and_not_before() {
    let cases = std::env::var("PROPTEST_CASES").map_or(300, |cases| cases.parse().unwrap());
    let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(1), ..Config::default() });
    let (mut periodic, mut late, mut could_be_lower) = (0, 0, 0);
    for _ in 0..cases {
        let claim = counterexample().new_tree(&mut runner).unwrap().current();
        let Ok(proof) = claim.replay_within(30_000) else { continue };
        let valid = claim.valid_n(&proof);
        let is_exact = |n: &Integer| {
            claim.replay_at(n).is_ok_and(|replay| {
                behaviours_at(&claim, &replay, n) == behaviours_at(&claim, &proof.stages, n)
            })
        };
        for more in [0, 1, 2, 5] {
            let n = &valid.least + &valid.multiple_of * more;
            assert!(valid.contains(&n) && is_exact(&n), "{n} in {}", claim.to_json());
            if n < Integer::from(500) {
                assert_eq!(proof.algorithm.at(&n), simulated(&claim, &n), "{}", claim.to_json());
                claim.adversary_schedule(&n).unwrap();
            }
        }
        periodic += usize::from(!valid.multiple_of.is_one());
        let below = &valid.least - &valid.multiple_of;
        if !below.is_zero() {
            late += 1;
            could_be_lower += usize::from(is_exact(&below));
        }
    }
    assert!(periodic > cases / 20 && late > cases / 10, "{periodic} {late}");
    // Where two rules send the same packet, each n may need a replay of its own, and the tries run out.
    assert!(could_be_lower <= late / 20, "{could_be_lower} of {late}");
}
