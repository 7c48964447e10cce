//! Lists of rules: the stepping simulator against one that sends a packet at a time, on rules that
//! the test holds as numbers and the simulator reads as text.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use jamsearch_sim::engine::{Machine, Piece};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Faults, Instance, Integer, Policy, Rational, Release, schedule, simulate};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const REGISTERS: [&str; 2] = ["x", "y"];
/// The first four need a candidate.
const NAMES: [&str; 17] = [
    "size",
    "smaller_pending",
    "pending(size)",
    "above(size)",
    "pending(lo)",
    "pending(3 / 2)",
    "all_pending",
    "work",
    "work",
    "total_work",
    "x",
    "x",
    "y",
    "lo",
    "hi",
    "speed",
    "7",
];

/// Names, each with a number of halves.
#[derive(Clone, Debug)]
struct Sum(Vec<(i32, &'static str)>);

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("0")?;
        self.0.iter().try_for_each(|(halves, name)| write!(f, " + {halves} * {name} / 2"))
    }
}

#[derive(Clone, Debug)]
struct Rule {
    pick: &'static str,
    conditions: Vec<(Sum, &'static str, Sum)>,
    sets: Vec<(&'static str, Sum)>,
}

fn policy(rules: &[Rule]) -> Policy {
    let mut text = format!("registers = {REGISTERS:?}\nrules = [\n");
    for Rule { pick, conditions, sets } in rules {
        let conditions: Vec<_> =
            conditions.iter().map(|(a, is, b)| format!("{a} {is} {b}")).collect();
        let sets: Vec<_> = sets.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        text += &format!("{{ pick = {pick:?}, where = {conditions:?}, set = {sets:?} }},\n");
    }
    Policy::read(&Source::new("random", text + "]")).unwrap()
}

#[derive(Default)]
struct State {
    /// The total pending of each listed size.
    pending: BTreeMap<Rational, Rational>,
    named: BTreeMap<&'static str, Rational>,
}

impl State {
    fn value(&self, sum: &Sum, size: &Rational) -> Rational {
        let total = |wanted: &dyn Fn(&Rational) -> bool| {
            self.pending
                .iter()
                .filter(|(size, _)| wanted(size))
                .fold(Rational::ZERO, |a, b| a + b.1)
        };
        let lo = self.pending.keys().min().unwrap();
        let hi = self.pending.keys().max().unwrap();
        let named = |name| match name {
            "size" => size.clone(),
            "smaller_pending" => total(&|other| other < size),
            "pending(size)" => total(&|other| other == size),
            "above(size)" => self.pending.keys().find(|other| *other > size).unwrap_or(hi).clone(),
            "pending(lo)" => total(&|other| other == lo),
            "pending(3 / 2)" => total(&|other| *other == ratio(3, 2)),
            "all_pending" => total(&|_| true),
            "lo" => lo.clone(),
            "hi" => hi.clone(),
            "7" => 7.into(),
            _ => self.named.get(name).cloned().unwrap_or_default(),
        };
        sum.0
            .iter()
            .fold(Rational::ZERO, |sum, (halves, name)| sum + ratio(*halves, 2) * named(name))
    }

    fn meets(&self, rule: &Rule, size: &Rational) -> bool {
        rule.conditions.iter().all(|(a, relation, b)| {
            let a = self.value(a, size);
            let b = self.value(b, size);
            match *relation {
                "<" => a < b,
                "<=" => a <= b,
                "==" => a == b,
                ">" => a > b,
                _ => b.is_zero() || !a.is_zero() && (b / a).is_int(),
            }
        })
    }

    fn read(&mut self, rules: &[Rule]) -> Option<Rational> {
        for rule in rules {
            let mut sizes: Vec<_> =
                self.pending.iter().filter(|p| !p.1.is_zero()).map(|p| p.0.clone()).collect();
            match rule.pick {
                "largest" => sizes.reverse(),
                "smallest" => {}
                _ => sizes = vec![Rational::ZERO],
            }
            let Some(size) = sizes.into_iter().find(|size| self.meets(rule, size)) else {
                continue;
            };
            for (register, value) in &rule.sets {
                self.named.insert(register, self.value(value, &size));
            }
            if rule.pick != "note" {
                return (rule.pick != "wait").then_some(size);
            }
        }
        None
    }
}

/// Start, size, whether it follows a fault or idling, and whether it is jammed.
type Packet = (Rational, Rational, bool, bool);

fn packet_by_packet(instance: &Instance, rules: &[Rule], speed: &Rational) -> Vec<Packet> {
    let mut faults = BTreeSet::from([instance.horizon.clone()]);
    for series in &instance.faults {
        let count = i64::try_from(&series.count).unwrap();
        faults.extend((0..count).map(|i| &series.from + &series.every * Rational::from(i)));
    }
    let mut waiting = instance.releases.clone();
    let mut state = State::default();
    state.pending.extend(waiting.iter().map(|release| (release.size.clone(), Rational::ZERO)));
    state.named.insert("speed", speed.clone());
    waiting.retain(|release| !release.count.is_zero());
    let mut now = Rational::ZERO;
    let mut opens = true;
    let mut sent = Vec::new();
    while now < instance.horizon {
        for release in waiting.extract_if(.., |release| release.time <= now) {
            *state.pending.get_mut(&release.size).unwrap() += &release.size * release.count;
        }
        if faults.contains(&now) {
            state.named.retain(|name, _| ["speed", "total_work"].contains(name));
            opens = true;
        }
        let fault = faults.range(now.clone()..).find(|fault| **fault > now).unwrap();
        let Some(size) = state.read(rules) else {
            now = waiting.iter().map(|release| &release.time).fold(fault, Ord::min).clone();
            opens = true;
            continue;
        };
        let end = &now + &size / speed;
        sent.push((now, size.clone(), std::mem::take(&mut opens), end > *fault));
        if end <= *fault {
            *state.pending.get_mut(&size).unwrap() -= &size;
            *state.named.entry("work").or_default() += &size;
            *state.named.entry("total_work").or_default() += &size;
        }
        now = end.min(fault.clone());
    }
    sent
}

fn sum(names: &'static [&'static str]) -> impl Strategy<Value = Sum> {
    let term =
        (select(vec![2, 2, 2, 2, 1, 4, -2, 10]), select(names)).prop_map(|(halves, name)| {
            (if REGISTERS.contains(&name) { 2 * i32::signum(halves) } else { halves }, name)
        });
    prop_oneof![4 => prop::collection::vec(term.clone(), 1), 3 => prop::collection::vec(term, 0..3)]
        .prop_map(Sum)
}

fn rule() -> impl Strategy<Value = Rule> {
    select(vec!["largest", "largest", "smallest", "smallest", "note", "note", "wait"])
        .prop_flat_map(|pick| {
            let names = if pick.ends_with("est") { &NAMES[..] } else { &NAMES[4..] };
            let relation = select(vec!["<", "<=", ">", "==", "divides", "divides"]);
            let least = usize::from(pick == "wait");
            let conditions = prop::collection::vec((sum(names), relation, sum(names)), least..3);
            let sets = prop::collection::vec((select(&REGISTERS[..]), sum(names)), 0..3);
            (conditions, sets).prop_map(move |(conditions, sets)| Rule { pick, conditions, sets })
        })
}

/// Rules that take turns between the two ends, which random ones seldom do.
fn alternating() -> impl Strategy<Value = Vec<Rule>> {
    sum(&NAMES).prop_map(|mut burst| {
        let name = |name| Sum(vec![(2, name)]);
        burst.0.extend([(2, "work"), (2, "size")]);
        vec![
            Rule {
                pick: "smallest",
                conditions: vec![(name("work"), "<", name("x"))],
                sets: vec![],
            },
            Rule { pick: "largest", conditions: vec![], sets: vec![("x", burst)] },
        ]
    })
}

fn rules() -> impl Strategy<Value = Vec<Rule>> {
    let last = select(vec!["largest", "smallest"])
        .prop_map(|pick| vec![Rule { pick, conditions: vec![], sets: vec![] }]);
    let ending = prop_oneof![1 => Just(Vec::new()), 2 => last, 4 => alternating()];
    (prop::collection::vec(rule(), 0..4), ending)
        .prop_map(|(rules, ending)| [rules, ending].concat())
}

fn case() -> impl Strategy<Value = (Instance, Vec<Rule>, Rational)> {
    let release =
        (prop_oneof![3 => Just(0), 1 => 0..300], 1..9, prop_oneof![1 => 0..4i32, 3 => 0..150i32])
            .prop_map(|(time, size, count)| Release {
                time: ratio(time, 2),
                size: ratio(size, 2),
                count: count.into(),
            });
    let faults =
        (0..300, 1..16, prop_oneof![Just(1i32), 0..120i32]).prop_map(|(from, every, count)| {
            Faults { from: ratio(from, 2), every: ratio(every, 2), count: count.into() }
        });
    let instance =
        (prop::collection::vec(release, 1..7), prop::collection::vec(faults, 0..3), 0..300i32)
            .prop_map(|(releases, faults, horizon)| Instance {
                releases,
                faults,
                horizon: horizon.into(),
            });
    (instance, rules(), (2..7).prop_map(|speed| ratio(speed, 2)))
}

fn config(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn stepping_agrees_with_packet_by_packet((instance, rules, speed) in case()) {
        let policy = policy(&rules);
        let expected = packet_by_packet(&instance, &rules, &speed);
        let mut found: Vec<Packet> = Vec::new();
        for run in schedule(&instance, &policy, &speed).unwrap().transmissions(1_000_000).unwrap() {
            for i in 0..i64::try_from(&run.count).unwrap() {
                let start = &run.start + &run.size * Rational::from(i) / &speed;
                found.push((start, run.size.clone(), run.opens_phase && i == 0, run.jammed));
            }
        }
        prop_assert_eq!(&found, &expected);
        let completed = expected.iter().filter(|packet| !packet.3);
        let total = completed.fold(Rational::ZERO, |sum, packet| sum + &packet.1);
        prop_assert_eq!(simulate(&instance, &policy, &speed).unwrap().completed, total);
    }

    /// A game looks ahead, runs a shorter block with a release, and repeats both.
    #[test]
    fn a_repeated_block_has_the_same_plan_each_time(
        rules in rules(),
        counts in prop::array::uniform3(0..200i32),
        (length, seen, released) in (1..60i32, 1..90i32, 0..3usize),
    ) {
        let sizes = [1, 2, 6].map(Rational::from);
        let policy = policy(&rules).ready_for(&Rational::ONE, &sizes).unwrap();
        let mut fast = Machine::for_policy(&policy, &Rational::ONE, sizes.to_vec(), u64::MAX);
        for (size, count) in counts.iter().enumerate() { fast.release(size, &(*count).into()); }
        let mut slow = fast.clone();
        let round = |machine: &mut Machine<Rational>| {
            machine.release(released, &2.into());
            let mut plan = Vec::new();
            for phase in machine.look_ahead(&seen.into()).unwrap() {
                let times = |count: &Rational| usize::try_from(count.floor()).unwrap();
                let runs = phase.runs.iter().flat_map(|run| vec![run.size; times(&run.count)]);
                plan.extend(runs.collect::<Vec<_>>().repeat(times(&phase.repeat)));
                plan.extend(phase.jammed);
            }
            machine.block(&length.into(), &[]).unwrap();
            plan
        };
        for _ in 0..3 {
            let (plan, mut record) = fast.record(round);
            let more = fast.replay(&mut record, &8.into());
            for _ in 0..=usize::try_from(more.floor()).unwrap() {
                prop_assert_eq!(&round(&mut slow), &plan);
            }
            prop_assert_eq!(fast.completed(), slow.completed());
        }
    }
}

#[test]
fn the_generator_reaches_runs_and_cycles_of_decisions_and_of_blocks() {
    let mut runner = TestRunner::new(config(0));
    let mut runs = 0;
    let mut decisions = 0;
    let mut blocks = 0;
    for _ in 0..300 {
        let (instance, rules, speed) = case().new_tree(&mut runner).unwrap().current();
        let schedule = schedule(&instance, &policy(&rules), &speed).unwrap();
        let sent = schedule.transmissions(1_000_000).unwrap();
        runs += sent.iter().filter(|run| run.count > Integer::from(20)).count();
        for piece in schedule.pieces {
            match piece {
                Piece::Block { phases, .. } => {
                    decisions += phases.iter().filter(|p| p.repeat > Rational::ONE).count()
                }
                Piece::Repeat { .. } => blocks += 1,
            }
        }
    }
    assert!(runs > 20 && decisions > 10 && blocks > 20, "{runs} {decisions} {blocks}");
}
