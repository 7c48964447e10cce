//! The search for randomised algorithms against closed forms, a prototype's bounds and its own promises.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use jamsearch_check::{Certificate, Ratio, SizeClass, random};
use jamsearch_every::randomised::Searcher;
use jamsearch_every::{Effort, Found, Observer};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{approximate, parse, ratio};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn searcher(class: &str) -> Searcher {
    Searcher::new(class.parse().unwrap(), Effort::Normal)
}

/// The ratio, once its certificate has been checked again and held against the proved upper bounds,
/// the deterministic ones among them.
fn checked(found: &Found, class: &str, speed: &str) -> Rational {
    let class: SizeClass = class.parse().unwrap();
    let speed = parse(speed).unwrap();
    let ratio = match &found.certificate {
        None => Rational::ONE,
        Some(Certificate::Random(claim)) => {
            claim.check().unwrap();
            let sizes: Vec<Rational> = claim.sizes.iter().map(|one| one.size.clone()).collect();
            assert!(claim.speed == speed && class.contains(&sizes));
            claim.ratio.clone()
        }
        Some(other) => panic!("{other:?}"),
    };
    assert_eq!(found.ratio, Ratio::Finite(ratio.clone()));
    assert!(ratio <= random::known(&class, &speed).upper.unwrap().ratio, "{class} at {speed}");
    ratio
}

fn search(class: &str, speed: &str) -> f64 {
    let found = searcher(class).search(&parse(speed).unwrap(), &());
    assert!(found.converged);
    approximate(&checked(&found, class, speed))
}

fn meets_the_rows(every: usize) {
    let rows = include_str!("../../../../tests/cases/random/lists.jsonl").lines();
    for line in rows.step_by(every) {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let [sizes, speed, lower] =
            ["sizes", "speed", "lower"].map(|key| row[key].as_str().unwrap());
        assert!(search(sizes, speed) > approximate(&parse(lower).unwrap()) - 0.0002, "{line}");
    }
}

#[test]
fn some_lists_meet_the_prototype() {
    meets_the_rows(4);
}

#[test]
#[ignore = "slow; run with --release -- --ignored"]
fn all_lists_meet_the_prototype() {
    meets_the_rows(1);
}

#[test]
#[ignore = "slow; run with --release -- --ignored"]
fn classes_meet_the_prototype() {
    for (class, speed, lower) in [
        ("any", "1", 2.0572),
        ("any", "1.25", 1.5723),
        ("any", "1.5", 1.3333),
        ("any", "1.6", 1.2949),
        ("any", "1.75", 1.0685),
        ("any", "2", 1.0045),
        ("divisible", "1", 1.4582),
    ] {
        assert!(search(class, speed) > lower - 0.002, "{class} at {speed}");
    }
    assert!(search("any", "2.15") > 1.0);
}

#[test]
fn each_class_has_a_certificate_that_a_threshold_can_use() {
    for (class, speed) in [("any", "1.6"), ("divisible", "1.5"), ("separated:2.5", "1.3")] {
        let found = searcher(class).above_one(&parse(speed).unwrap(), &());
        assert!(checked(&found, class, speed) > Rational::ONE && found.above_one(), "{class}");
    }
}

#[test]
fn nothing_is_found_where_an_algorithm_is_one_competitive() {
    assert_eq!([search("7", "1"), search("1,2,4", "2"), search("2,3", "1e300")], [1.0; 3]);
}

#[test]
fn a_huge_speed_finds_nothing_on_any_sizes() {
    assert_eq!(search("any", "1e400"), 1.0);
}

#[test]
fn awkward_lists_meet_their_best_pair() {
    for list in ["1,1.999999999999", "1,1.000000001", "1,3000.5", "1e-30,3e-30,1,2.5", "1,2,1e300"]
    {
        let pair = random::known(&list.parse().unwrap(), &Rational::ONE).lower.ratio;
        assert!(search(list, "1") > approximate(&pair) - 0.0002, "{list}");
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads_with_small_stacks() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(256 << 10);
        pool.build().unwrap().install(|| searcher("1,2,4").search(&ratio(3, 2), &()))
    };
    assert_eq!(on(1), on(3));
}

/// Asks for a stop once this many stages are done, and remembers how many were.
struct StopAfter(usize, AtomicUsize);

impl Observer for StopAfter {
    fn should_stop(&self) -> bool {
        self.1.load(Relaxed) >= self.0
    }

    fn progress(&self, done: usize, _total: usize, _best: &Ratio) {
        self.1.store(done, Relaxed);
    }
}

#[test]
fn a_search_that_is_stopped_says_so_and_keeps_its_certificate() {
    let stopped = |stages| searcher("1,2,4,8").search(&Rational::ONE, &StopAfter(stages, 0.into()));
    assert!(!stopped(0).converged);
    let found = stopped(1);
    assert!(!found.converged && checked(&found, "1,2,4,8", "1") > ratio(7, 5));
}

#[test]
fn an_upper_bound_ends_a_search_and_does_not_steer_it() {
    let run = |upper: Option<Rational>| {
        let observer = StopAfter(usize::MAX, 0.into());
        let found =
            searcher("1,2").stopping_at(move |_| upper.clone()).search(&Rational::ONE, &observer);
        (found, observer.1.into_inner())
    };
    let (whole, all_stages) = run(None);
    assert!(whole.ratio == Ratio::Finite(ratio(4, 3)) && all_stages > 1);
    assert_eq!(run(Some(ratio(4, 3))), (whole.clone(), 1));
    assert_eq!(run(Some(ratio(3, 2))), (whole, all_stages));
    assert!(!run(Some(Rational::ONE)).0.above_one());
}

proptest! {
    #![proptest_config(Config { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn two_sizes_at_speed_one_meet_the_closed_form(small in 1..12u32, more in 1..50u32) {
        let quotient = f64::from(small + more) / f64::from(small);
        let c = quotient / quotient.floor();
        let exact = 1.0 + c / (1.0 + 2.0 * c.sqrt());
        let found = search(&format!("{small},{}", small + more), "1");
        prop_assert!(exact - 0.0002 < found && found <= exact + 1e-15, "{found} for {exact}");
    }

    /// Every row's search is held against the theorems. At speed 1 the best deterministic ratio is
    /// known, by Anta et al. and by Jurdziński et al.
    #[test]
    fn no_bound_passes_a_deterministic_one(sizes in prop::collection::btree_set(1..10u32, 2..4), eighths in 6..16u32) {
        let list: Vec<String> = sizes.iter().map(u32::to_string).collect();
        let found = search(&list.join(","), &format!("{}/8", eighths.max(8)));
        let pairs = sizes.iter().flat_map(|&large| sizes.range(..large).map(move |&small| (small, large)));
        let optimum = pairs.map(|(small, large)| 1.0 + f64::from(large) / f64::from(large / small * small));
        prop_assert!(found <= optimum.fold(1.0, f64::max));
    }
}
