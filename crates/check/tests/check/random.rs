//! Random certificates: the check against trying every plan, and the closed forms against floats.

use std::path::Path;

use jamsearch_check::SizeClass;
use jamsearch_check::certificate::Kind;
use jamsearch_check::random::{self, Block, Error, MAX_STATES, Priced, Random};
use jamsearch_sim::Rational;
use jamsearch_sim::input::{Document, InputError, Source};
use jamsearch_sim::number::{approximate, parse, ratio};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn read(source: &Source) -> Result<Random, InputError> {
    let document = Document::json(source)?;
    Random::read(document.root(), document.root().peek("format")?.unwrap())
}

fn case(name: &str) -> Random {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/random");
    read(&Source::open(&cases.join(format!("{name}.json"))).unwrap()).unwrap()
}

/// The certificate on two sizes, with one piece of its text replaced.
fn edited(old: &str, new: &str) -> Result<Random, InputError> {
    let text = case("valid-two-sizes").to_json().to_string();
    assert!(text.contains(old), "{text}");
    read(&Source::new("edited", text.replacen(old, new, 1)))
}

#[test]
fn the_cases_have_their_verdicts_and_are_read_back() {
    for name in [
        "valid-two-sizes",
        "valid-divisible",
        "valid-speed-2",
        "invalid-price-above-size",
        "invalid-ratio-too-high",
    ] {
        let claim = case(name);
        assert_eq!(claim.verdict(true).unwrap().holds(), name.starts_with("valid"), "{name}");
        assert_eq!(read(&Source::new(name, claim.to_json().to_string())).unwrap(), claim);
    }
}

#[test]
fn the_explanation_has_each_probability_and_the_sum() {
    let verdict = case("valid-two-sizes").verdict(true).unwrap();
    assert!(verdict.sentence.ends_with("against an oblivious adversary"));
    for part in [
        "  x1    2/3  ",
        "  x2    1/3  ",
        "E|L| = 4/3",
        "E[p(L)] = 1.",
        "M = 2/3",
        "= 0.25 of",
        "ρ) = 4/3.",
    ] {
        assert!(verdict.explanation.contains(part), "{part} in {}", verdict.explanation);
    }
}

#[test]
fn each_defect_is_named() {
    for (old, new, reason) in [
        (r#""4/3""#, r#""1""#, "must be above 1"),
        (r#""speed":"1""#, r#""speed":"1.5""#, "leaves a ratio of only"),
        (r#""1/2""#, r#""-1/2""#, "not between 0 and its size"),
        (r#""size":"2""#, r#""size":"1.0""#, "listed twice"),
        (r#"{"2":"1"}"#, r#"{"3":"1"}"#, "block 2 has the size 3"),
        (r#"{"2":"1"}"#, "{}", "block 2 is empty"),
    ] {
        let found = edited(old, new).unwrap().check().unwrap_err().to_string();
        assert!(found.contains(reason), "{found}");
    }
    for (old, new, cause) in [
        (r#""weight":"2""#, r#""weight":"0""#, "a weight"),
        (r#"{"2":"1"}"#, r#"{"2":"0"}"#, "a count"),
        (r#"{"2":"1"}"#, r#"{"2":"1.5"}"#, "whole"),
        (r#"{"2":"1"}"#, r#"{"2":"1","4/2":"1"}"#, "already has the size 2"),
    ] {
        let found = edited(old, new).unwrap_err().to_string();
        assert!(found.contains(cause), "{found}");
    }
}

#[test]
fn fields_that_no_file_can_hold_are_rejected_too() {
    let changes: [fn(&mut Random); 5] = [
        |claim| claim.speed = ratio(1, 2),
        |claim| claim.blocks.clear(),
        |claim| claim.sizes.clear(),
        |claim| claim.blocks[0].weight = Rational::ZERO,
        |claim| claim.blocks[0].load[0].1 = 0.into(),
    ];
    for change in changes {
        let mut claim = case("valid-two-sizes");
        change(&mut claim);
        assert!(matches!(claim.evaluate(), Err(Error::Rejected(_))), "{claim:?}");
    }
}

#[test]
fn too_many_states_give_no_verdict() {
    let claim = edited(r#"{"2":"1"}"#, r#"{"2":"1e30"}"#).unwrap();
    assert_eq!(claim.check(), Err(Error::TooLarge { limit: MAX_STATES }));
}

/// The value of a plan, by running it against each load.
fn value(claim: &Random, plan: &[&Priced]) -> Rational {
    let mut sum = Rational::ZERO;
    for block in &claim.blocks {
        let mut left = block.length() * &claim.speed;
        for packet in plan {
            left -= &packet.size;
            if left >= Rational::ZERO {
                sum += &packet.price * &block.weight;
            }
        }
    }
    sum / claim.total_weight()
}

/// The highest value of a plan that goes on from `plan` within `room`.
fn highest<'a>(claim: &'a Random, plan: &mut Vec<&'a Priced>, room: &Rational) -> Rational {
    let mut best = value(claim, plan);
    for packet in claim.sizes.iter().filter(|packet| packet.size <= *room) {
        plan.push(packet);
        best = best.max(highest(claim, plan, &(room - &packet.size)));
        plan.pop();
    }
    best
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_best_value_is_that_of_trying_every_plan(
        sizes in prop::collection::btree_map(3..9, 0..=6, 1..4),
        blocks in prop::collection::vec((1..9, 1..4, prop::collection::btree_set(0..3usize, 1..3)), 1..5),
        quarters in 4..7,
    ) {
        let priced = |(&size, &sixths): (&i32, &i32)| Priced { size: ratio(size, 2), price: ratio(size * sixths, 12) };
        let sizes: Vec<Priced> = sizes.iter().rev().map(priced).collect();
        let blocks = blocks.iter().map(|(weight, parts, load)| Block {
            weight: ratio(*weight, *parts),
            load: load.iter().map(|i| (sizes[i % sizes.len()].size.clone(), 1.into())).collect(),
        });
        let claim = Random { speed: ratio(quarters, 4), ratio: ratio(2, 1), blocks: blocks.collect(), sizes };
        let room = claim.blocks.iter().map(Block::length).max().unwrap() * &claim.speed;
        let proof = claim.evaluate().unwrap();
        prop_assert_eq!(&proof.best_value, &highest(&claim, &mut Vec::new(), &room));
        let packets = |(size, count): &(Rational, usize)| vec![claim.sizes.iter().find(|one| one.size == *size).unwrap(); *count];
        let plan: Vec<&Priced> = proof.best_plan.runs().iter().flat_map(packets).collect();
        prop_assert_eq!(value(&claim, &plan), proof.best_value);
    }
}

fn at(class: &str, speed: &str) -> (SizeClass, Rational) {
    (class.parse().unwrap(), parse(speed).unwrap())
}

fn sides(class: &str, speed: &str) -> [f64; 2] {
    let (class, speed) = at(class, speed);
    let known = random::known(&class, &speed);
    [known.lower.ratio, known.upper.unwrap().ratio].map(|side| approximate(&side))
}

fn is_just_below(low: f64, high: f64) -> bool {
    low < high && high < low + 1.1e-9
}

#[test]
fn two_sizes_at_speed_one_have_an_exact_ratio() {
    let formula = |class, speed| {
        let (class, speed) = at(class, speed);
        random::exact_formula(&class, &speed)
    };
    assert_eq!(formula("1,2", "1").unwrap(), "4/3");
    assert_eq!(formula("9,16", "1").unwrap(), "49/33");
    assert_eq!(formula("2,3", "1").unwrap(), "1 + c/(1 + 2√c) with c = 1.5");
    assert_eq!(
        [formula("2,3", "1.1"), formula("2,3,4", "1"), formula("any", "1")],
        [None, None, None]
    );
    let exact = 1.0 + 1.5 / (1.0 + 2.0 * 1.5f64.sqrt());
    let [lower, upper] = sides("2,3", "1");
    assert!(is_just_below(lower, exact) && is_just_below(exact, upper));
    // Quotients just below 3 have c just below 3/2.
    assert_eq!([sides("separated:2.9", "1")[0], sides("2,3,4", "1")[0]], [lower; 2]);
    assert_eq!(sides("divisible", "1")[0], 4.0 / 3.0);
}

#[test]
fn irrational_bounds_are_rounded_to_their_safe_sides() {
    let [lower, _] = sides("any", "1");
    let side = |ratio: f64| (1.0 - 1.0 / ratio) * (1.0 - 1.0 / ratio).exp2() - 2.0 / 1f64.exp();
    assert!(side(lower) < 0.0 && side(lower + 1e-9) > 0.0);
    for (class, speed, c) in [
        ("any", "1", 0.5),
        ("any", "1.5", 0.75),
        ("any", "2", 4.0 / 3.0),
        ("any", "3", 2.25),
        ("divisible", "1.5", 1.0),
    ] {
        assert!(
            is_just_below(1.0 / (1.0 - f64::exp(-c)), sides(class, speed)[1]),
            "{class} at {speed}"
        );
    }
}

#[test]
fn ratio_one_takes_the_speeds_of_the_theorems() {
    let exceeds = |class, speed| {
        let (class, speed) = at(class, speed);
        random::exceeds_one(&class, &speed).is_some()
    };
    let kappa =
        (10_001..100_000).map(|c| f64::from(c) / 1e4).map(|c| (1.0 - 1.0 / c).powi(2) / c.ln());
    assert!((2.216_03..2.217).contains(&(2.0 / kappa.fold(0.0, f64::max)).sqrt()));
    assert!(exceeds("any", "2.216") && !exceeds("any", "2.217"));
    assert!(exceeds("divisible", "1.999") && exceeds("separated:2", "1.999"));
    assert!(!exceeds("divisible", "2") && !exceeds("separated:3", "1.9") && !exceeds("1,2", "1.9"));

    assert!(3.865 * (1.0 - f64::exp2(-1.4)) > 2.4 && sides("any", "3.864")[1] > 1.0);
    for (class, speed, as_limit) in
        [("any", "3.865", true), ("any", "4", false), ("divisible", "2", false), ("5", "1", false)]
    {
        let (class, speed) = at(class, speed);
        let upper = random::known(&class, &speed).upper.unwrap();
        assert_eq!((upper.ratio, upper.as_limit), (Rational::ONE, as_limit), "{class}");
    }
}
