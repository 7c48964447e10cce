//! The stepping simulator against one that sends a packet at a time.

use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::policy::{Condition, Pick, Rule};
use jamsearch_sim::{
    Faults, Instance, Integer, Policy, Rational, Release, engine::Piece, schedule, simulate,
};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::collections::{BTreeMap, BTreeSet};

/// Start, size, whether it opens a phase, and whether it is jammed.
type Packet = (Rational, Rational, bool, bool);

fn choose(rule: &Rule, pending: &BTreeMap<Rational, Integer>, work: &Rational) -> Option<Rational> {
    let mut candidates =
        pending.iter().filter(|(_, count)| !count.is_zero()).map(|(size, _)| size).filter(|size| {
            let smaller =
                pending.range(..(*size).clone()).fold(Rational::ZERO, |sum, (s, n)| sum + s * n);
            rule.conditions().iter().all(|condition| match condition {
                Condition::Divides => (work / *size).is_int(),
                Condition::Linear(f) => {
                    let value =
                        *size * &f.size + &smaller * &f.smaller + work * &f.work + &f.constant;
                    value > Rational::ZERO || value.is_zero() && !f.strict
                }
            })
        });
    match rule.pick() {
        Pick::Largest => candidates.next_back().cloned(),
        Pick::Smallest => candidates.next().cloned(),
    }
}

fn packet_by_packet(instance: &Instance, policy: &Policy, speed: &Rational) -> Vec<Packet> {
    let mut faults = BTreeSet::from([instance.horizon.clone()]);
    for series in &instance.faults {
        faults.extend(
            (0..i64::try_from(&series.count).unwrap())
                .map(|i| &series.from + &series.every * Rational::from(i)),
        );
    }
    let mut waiting = instance.releases.clone();
    let mut pending = BTreeMap::new();
    let mut now = Rational::ZERO;
    let mut work = Rational::ZERO;
    let mut sent = Vec::new();
    while now < instance.horizon {
        for release in waiting.extract_if(.., |release| release.time <= now) {
            *pending.entry(release.size).or_insert(Integer::ZERO) += release.count;
        }
        let continued = if work.is_zero() || faults.contains(&now) {
            None
        } else {
            choose(policy.next(), &pending, &work)
        };
        if continued.is_none() {
            work = Rational::ZERO;
        }
        let Some(size) = continued.or_else(|| choose(policy.first(), &pending, &work)) else {
            now = waiting
                .iter()
                .map(|release| &release.time)
                .min()
                .unwrap_or(&instance.horizon)
                .clone();
            continue;
        };
        let fault = faults.range(now.clone()..).find(|fault| **fault > now).unwrap();
        let end = &now + &size / speed;
        sent.push((now, size.clone(), work.is_zero(), end > *fault));
        if end <= *fault {
            *pending.get_mut(&size).unwrap() -= Integer::ONE;
            work += size;
        }
        now = end.min(fault.clone());
    }
    sent
}

fn rule() -> impl Strategy<Value = String> {
    let relation = prop::sample::select(vec!["<", "<=", ">", ">="]);
    let linear = (-2..=3, -2..=2, -3..=3, prop::sample::select(vec![0, 0, 0, 3, -5, 40]), relation)
        .prop_map(|(a, b, c, d, r)| {
            format!("\"{a}*size + {b}*smaller_pending/2 {r} {c}*phase_work + {d}\"")
        });
    let usual = [
        "smaller_pending < size",
        "size <= phase_work",
        "size divides phase_work",
        "size <= 3/4 * phase_work",
    ];
    let condition =
        prop_oneof![linear, prop::sample::select(usual.to_vec()).prop_map(|c| format!("{c:?}"))];
    (
        prop::sample::select(vec!["largest", "largest", "smallest"]),
        prop::collection::vec(condition, 0..3),
    )
        .prop_map(|(pick, conditions)| {
            format!("pick = {pick:?}\nwhere = [{}]\n", conditions.join(", "))
        })
}

fn case() -> impl Strategy<Value = (Instance, Policy, Rational)> {
    let policy = prop_oneof![
        3 => (rule(), rule()).prop_map(|(first, next)| Policy::read(&Source::new("random", format!("[first]\n{first}[next]\n{next}"))).unwrap()),
        1 => prop::sample::select(jamsearch_sim::policy::BUILT_IN.to_vec()).prop_map(|name| Policy::built_in(name).unwrap()),
    ];
    let release = (prop_oneof![Just(0), 0..200], 1..14, prop_oneof![0..4i32, 0..150i32]).prop_map(
        |(time, size, count)| Release {
            time: ratio(time, 2),
            size: ratio(size, 2),
            count: Integer::from(count),
        },
    );
    let faults =
        (0..120, 1..16, prop_oneof![Just(1i32), 0..120i32]).prop_map(|(from, every, count)| {
            Faults { from: ratio(from, 2), every: ratio(every, 2), count: Integer::from(count) }
        });
    let instance =
        (prop::collection::vec(release, 0..9), prop::collection::vec(faults, 0..4), 0..300i32)
            .prop_map(|(releases, faults, horizon)| Instance {
                releases,
                faults,
                horizon: Rational::from(horizon),
            });
    (instance, policy, (2..9).prop_map(|speed| ratio(speed, 2)))
}

fn config() -> Config {
    Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn stepping_agrees_with_packet_by_packet((instance, policy, speed) in case()) {
        let expected = packet_by_packet(&instance, &policy, &speed);
        let mut found: Vec<Packet> = Vec::new();
        for run in schedule(&instance, &policy, &speed).unwrap().transmissions(1_000_000).unwrap() {
            for i in 0..i64::try_from(&run.count).unwrap() {
                let start = &run.start + &run.size * Rational::from(i) / &speed;
                found.push((start, run.size.clone(), run.opens_phase && i == 0, run.jammed));
            }
        }
        prop_assert_eq!(&found, &expected);
        let total = expected.iter().filter(|packet| !packet.3).fold(Rational::ZERO, |sum, packet| sum + &packet.1);
        prop_assert_eq!(simulate(&instance, &policy, &speed).unwrap().completed, total);
    }
}

#[test]
fn the_generator_reaches_folded_phases_and_blocks() {
    let mut runner = TestRunner::new(config());
    let mut folded_phases = 0;
    let mut folded_blocks = 0;
    let mut cycles = 0;
    for _ in 0..500 {
        let (instance, policy, speed) = case().new_tree(&mut runner).unwrap().current();
        for piece in schedule(&instance, &policy, &speed).unwrap().pieces {
            match piece {
                Piece::Block { phases, .. } => {
                    folded_phases += phases.iter().filter(|p| p.repeat > Rational::ONE).count()
                }
                Piece::Repeat { pieces, .. } if pieces.len() > 1 => cycles += 1,
                Piece::Repeat { .. } => folded_blocks += 1,
            }
        }
    }
    assert!(
        folded_phases > 20 && folded_blocks > 20 && cycles > 20,
        "{folded_phases} {folded_blocks} {cycles}"
    );
}
