//! Both sides on a list of sizes.

use fastrand::Rng;
use jamsearch_check::counterexample::{Block, Packets, Release, Stage};
use jamsearch_check::{Counterexample, Linear, Ratio, SizeClass};
use jamsearch_search::{Effort, Found, Observer, Searcher, prove};
use jamsearch_sim::input::{Document, Source};
use jamsearch_sim::number::{parse, ratio};
use jamsearch_sim::policy::{Pick, Rule};
use jamsearch_sim::{Policy, Rational};

use crate::policies;

#[track_caller]
fn proved(policy: &Policy, speed: &Rational, sizes: &[Rational]) -> Found {
    checked(prove(policy, sizes, speed, &()))
}

/// As `built_in`, but with the fewer steps of a search, for a list on which the sides never meet.
#[track_caller]
fn searched(policy: &str, speed: &str, sizes: &str) -> Found {
    let policy = Policy::built_in(policy).unwrap();
    let searcher = Searcher::new(policy, sizes.parse().unwrap(), Effort::Normal);
    checked(searcher.search(&parse(speed).unwrap(), &()))
}

#[track_caller]
fn checked(found: Found) -> Found {
    let checked =
        found.counterexample.as_ref().map_or(Ratio::ONE, |claim| claim.check().unwrap().ratio);
    assert_eq!(checked, found.ratio);
    if let Some(upper) = &found.upper {
        upper.check().unwrap();
    }
    assert_ne!(found.upper.is_some(), found.no_upper.is_some());
    found
}

fn built_in(policy: &str, speed: &str, sizes: &str) -> Found {
    let Ok(SizeClass::List(sizes)) = sizes.parse() else { panic!("{sizes}") };
    proved(&Policy::built_in(policy).unwrap(), &parse(speed).unwrap(), &sizes)
}

fn upper(found: &Found) -> Ratio {
    found.upper.as_ref().map_or(Ratio::Infinite, |upper| Ratio::Finite(upper.ratio.clone()))
}

#[test]
fn no_known_bound_is_missed_and_all_but_one_are_exact() {
    let mut inexact = Vec::new();
    for line in include_str!("../../../../tests/cases/bounds.jsonl").lines() {
        let source = Source::new("row", line);
        let document = Document::json(&source).unwrap();
        let row = document.root().table(&["policy", "speed", "sizes", "lower", "upper"]).unwrap();
        let sizes: Vec<_> =
            row.list("sizes").unwrap().iter().map(|size| size.number().unwrap()).collect();
        let policy = Policy::from_node(row.require("policy").unwrap()).unwrap();
        let found = proved(&policy, &row.require("speed").unwrap().speed().unwrap(), &sizes);
        let side = |key| {
            row.get(key).map_or(Ratio::Infinite, |side| side.text().unwrap().parse().unwrap())
        };
        assert!(
            side("lower") <= found.ratio
                && found.ratio <= upper(&found)
                && upper(&found) <= side("upper"),
            "{line}"
        );
        inexact.extend((found.ratio != upper(&found)).then_some(line));
    }
    assert!(inexact.len() <= 1, "{inexact:?}");
}

#[test]
fn remembering_what_is_pending_at_a_fault_closes_a_gap() {
    let found = built_in("pg", "2.5", "1,5,9,12");
    assert_eq!(
        (found.ratio.to_string(), upper(&found).to_string()),
        ("10/7".into(), "10/7".into())
    );
    let mut forgetful = found.upper.unwrap();
    assert!(std::mem::take(&mut forgetful.across_faults) && forgetful.check().is_err());
}

#[test]
fn where_the_sides_differ_the_binding_block_is_named() {
    let found = searched("laf", "3.5", "1,7,9,10");
    assert!(found.ratio < upper(&found) && upper(&found) < "1.01".parse().unwrap());
    assert!(found.feared.unwrap().contains("jammed"));
}

#[test]
fn a_cycle_of_blocks_can_beat_every_single_block() {
    let found = built_in("pg", "1.3", "1,10,20");
    assert_eq!(found.ratio, upper(&found));
    assert!(found.counterexample.unwrap().stages.iter().any(|stage| stage.blocks.len() > 1));
}

#[test]
fn a_list_that_is_too_large_keeps_its_lower_bound_and_says_why() {
    for (sizes, cause) in [
        ("1,4,11,14,15,16,17,18,19,20,21", "more than 10 sizes"),
        ("1,4000000,11000000,13750001", "past 524288"),
    ] {
        let found = searched("pg", "2.5", sizes);
        assert!(found.ratio >= "25/14".parse().unwrap(), "{sizes}");
        assert!(found.no_upper.unwrap().contains(cause), "{sizes}");
    }
}

fn list(text: &str) -> Policy {
    Policy::read(&Source::new("list", text)).unwrap()
}

fn sides(found: &Found) -> [String; 2] {
    [found.ratio.to_string(), upper(found).to_string()]
}

#[test]
fn a_policy_that_stalls_only_after_further_releases_has_an_infinite_ratio() {
    for (speed, sizes) in [("2", "2,3"), ("3.5", "4,6,7")] {
        assert_eq!(built_in("greedy", speed, sizes).ratio, Ratio::Infinite, "{sizes}");
    }
    // The way to this stall has a fault, as the total work must be 3 when a block starts.
    let late = list(
        "rules = [{pick = 'wait', where = ['work == 0', '2 divides total_work + 1', 'pending(2) > 2']},
                  {pick = 'smallest'}]",
    );
    assert_eq!(proved(&late, &ratio(4, 1), &[2, 3].map(Rational::from)).ratio, Ratio::Infinite);
}

#[test]
fn the_unit_of_size_changes_neither_side() {
    assert_eq!(sides(&built_in("batch", "2.3", "3e7,4e7,6e7,9e7")), ["3/2", "3/2"]);
    // `sl-preamble` has a flag, which does not scale with the sizes.
    let whole = sides(&built_in("sl-preamble", "1.2", "2,5"));
    assert!(whole[0] == whole[1] && whole[0] != "1" && whole[0] != "inf", "{whole:?}");
    for sizes in ["2e-9,5e-9", "2e30,5e30", "2/7,5/7"] {
        assert_eq!(sides(&built_in("sl-preamble", "1.2", sizes)), whole, "{sizes}");
    }
}

#[test]
fn many_registers_cost_neither_side() {
    let names: Vec<String> = (0..9).map(|i| format!("r{i}")).collect();
    let sets: Vec<String> = names.iter().map(|name| format!("{name} = size")).collect();
    let all_agree = format!("{} == 9 * r0", names.join(" + "));
    for rule in [String::new(), format!(", where = {all_agree:?}, set = {sets:?}")] {
        let spt = list(&format!("registers = {names:?}\nrules = [{{pick = 'smallest'{rule}}}]"));
        let found = proved(&spt, &ratio(3, 1), &[1, 8].map(Rational::from));
        assert_eq!(sides(&found), ["25/17", "25/17"], "{rule}");
    }
}

/// Two rules as a list. `phase` stands for the phase's work, which `goes_on` and `opens` keep up.
fn as_list(policy: &Policy, phase: &str, [goes_on, opens]: [&str; 2], vacuous: &str) -> Policy {
    let rule = |rule: &Rule, phase: &str, guard: &str, set: &str| {
        let tests =
            rule.conditions().iter().map(|x| format!("'{x}', ").replace("phase_work", phase));
        let pick = if rule.pick() == Pick::Largest { "largest" } else { "smallest" };
        let tests: String = tests.collect();
        format!("{{pick = '{pick}', where = [{vacuous} {tests} {guard}], set = [{set}]}}")
    };
    list(&format!(
        "registers = ['unused', 'x']\nrules = [{}, {{pick = 'note', set = ['x = {opens}']}}, {}]",
        rule(policy.next(), phase, &format!("'{phase} > 0'"), goes_on),
        rule(policy.first(), "0", "", goes_on),
    ))
}

#[test]
fn the_spelling_of_a_policy_changes_neither_side() {
    const VACUOUS: &str = "'size <= 1e40', 'pending(size) >= size', 'total_work + size > 0', \
        'size divides pending(size)', 'above(size) >= size', 'work + 1e9 >= size',";
    let mut random = Rng::with_seed(5);
    for _ in 0..16 {
        let policy = policies::random(&mut random);
        let speed = ratio(random.u32(10..32), 10);
        let sizes = policies::random_sizes(&mut random, 3, 9);
        let expected = sides(&prove(&policy, &sizes, &speed, &()));
        for spelling in [
            as_list(&policy, "(work - x)", ["", "work"], ""),
            as_list(&policy, "x", ["'x = x + size'", "0"], ""),
            as_list(&policy, "(work - x)", ["'unused = unused + work + 1e-9'", "work"], VACUOUS),
        ] {
            let found = prove(&spelling, &sizes, &speed, &());
            assert_eq!(sides(&found), expected, "{} at {speed} on {sizes:?}", spelling.to_json());
        }
    }
}

#[test]
fn a_limit_of_the_proof_does_not_cost_a_list_of_rules_its_lower_bound() {
    // The first has too high a cap, and the second too large a size.
    let spt =
        list("rules = [{pick = 'largest', where = 'pending(1) == 1e9'}, {pick = 'smallest'}]");
    for (sizes, cause) in [(vec![1, 8], "past 524288"), (vec![1, 8, 1_i64 << 40], "above 2^36")] {
        let sizes: Vec<_> = sizes.into_iter().map(Rational::from).collect();
        let found = proved(&spt, &ratio(3, 1), &sizes);
        assert!(found.ratio >= "25/17".parse().unwrap(), "{sizes:?}");
        assert!(found.no_upper.unwrap().contains(cause), "{sizes:?}");
    }
}

#[test]
fn a_proof_fits_a_small_stack() {
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(256 << 10).build().unwrap();
    assert_eq!(sides(&pool.install(|| built_in("laf", "2", "1,3000"))), ["1", "1"]);
    assert_eq!(sides(&pool.install(|| built_in("pg", "2.5", "1,5,9,12"))), ["10/7", "10/7"]);
}

#[test]
fn a_stopped_proof_says_so() {
    struct AtOnce;
    impl Observer for AtOnce {
        fn should_stop(&self) -> bool {
            true
        }
    }
    let sizes = [1, 2, 3, 5, 8, 40].map(Rational::from);
    let found = prove(&Policy::built_in("pg").unwrap(), &sizes, &ratio(3, 2), &AtOnce);
    assert!(!found.converged && found.no_upper.unwrap().contains("stopped"));
}

/// Stages that know nothing of the graphs: the adversary sends what it releases, at random.
fn random_claim(
    random: &mut Rng,
    policy: &Policy,
    speed: &Rational,
    sizes: &[Rational],
) -> Counterexample {
    let mut packets = |most| Packets {
        size: sizes[random.u32(0..sizes.len() as u32) as usize].clone(),
        count: random.u32(1..=most).into(),
    };
    let at_start = |Packets { size, count }| Release { at: Rational::ZERO, size, count };
    let (stock, lead, fed) = ([packets(30), packets(2), packets(1)], packets(2), packets(6));
    let stage = |slope: Rational, length, releases, adversary| Stage {
        repeat: Linear { offset: u8::from(slope.is_zero()).into(), slope },
        blocks: vec![Block { length, releases, adversary }],
    };
    let releases = vec![at_start(lead.clone()), at_start(fed.clone())];
    let one_fed = vec![Packets { count: 1.into(), ..fed.clone() }];
    let stages = vec![
        stage(Rational::ZERO, ratio(1, 100), stock.map(at_start).to_vec(), Vec::new()),
        stage(Rational::ONE, &lead.size * &lead.count, releases, vec![lead]),
        stage(fed.count.into(), fed.size, Vec::new(), one_fed),
    ];
    Counterexample { policy: policy.clone(), speed: speed.clone(), ratio: Ratio::ONE, stages }
}

#[test]
fn no_counterexample_beats_a_proved_upper_bound() {
    const CASES: usize = 80;
    let (mut random, mut exact, mut above_one) = (Rng::with_seed(11), 0, 0);
    for _ in 0..CASES {
        let (policy, speed) = (policies::random(&mut random), ratio(random.u32(10..32), 10));
        let sizes = policies::random_sizes(&mut random, 3, 9);
        let found = proved(&policy, &speed, &sizes);
        let blind = (0..40)
            .map(|_| random_claim(&mut random, &policy, &speed, &sizes).replay().unwrap().ratio);
        let best = blind.chain([found.ratio.clone()]).max().unwrap();
        assert!(best <= upper(&found), "{} at {speed} on {sizes:?}", policy.to_json());
        assert_eq!(best, found.ratio, "{} at {speed} on {sizes:?}", policy.to_json());
        exact += usize::from(best == upper(&found));
        above_one +=
            usize::from(best > Ratio::ONE && best == upper(&found) && found.upper.is_some());
    }
    assert!(
        exact >= CASES * 3 / 4 && above_one >= CASES / 3,
        "{exact} exact, {above_one} of them above 1"
    );
}
