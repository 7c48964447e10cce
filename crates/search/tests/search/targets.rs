//! The ratios that the search must reach, each behind a counterexample that passes its check.

use std::sync::atomic::{AtomicUsize, Ordering};

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_search::{Effort, Found, Observer, Searcher};
use jamsearch_sim::number::{parse, ratio};
use jamsearch_sim::{Policy, Rational};

use crate::policies::{OPENS_AS_PG, with_rules};

fn searcher(policy: &str, sizes: &str) -> Searcher {
    let with_next = || with_rules(OPENS_AS_PG, policy);
    Searcher::new(
        Policy::built_in(policy).unwrap_or_else(with_next),
        sizes.parse().unwrap(),
        Effort::Normal,
    )
}

fn finite(text: &str) -> Ratio {
    text.parse().unwrap()
}

#[track_caller]
fn checked(searcher: &Searcher, speed: &str) -> Found {
    let found = searcher.search(&parse(speed).unwrap(), &());
    let proved =
        found.counterexample.as_ref().map_or(Ratio::ONE, |claim| claim.check().unwrap().ratio);
    assert_eq!((&proved, &found.unconfirmed, found.converged), (&found.ratio, &None, true));
    found
}

/// Each speed's limit is exactly as given, and the checked ratio is within a millionth of it.
#[track_caller]
fn assert_limits(policy: &str, sizes: &str, rows: &[(&str, &str)]) {
    let searcher = searcher(policy, sizes);
    for (speed, limit) in rows {
        let found = checked(&searcher, speed);
        assert_eq!(found.limit, finite(limit), "speed {speed}");
        assert!(found.ratio >= Ratio::Finite(parse(limit).unwrap() - ratio(1, 1_000_000)));
        let class: SizeClass = sizes.parse().unwrap();
        assert!(found.counterexample.is_none_or(|claim| class.contains(&claim.sizes())));
    }
}

#[test]
fn pg_on_any_sizes() {
    let rows = [
        ("1", "3"),
        ("1.5", "7/3"),
        ("2", "2"),
        ("2.5", "9/5"),
        ("3", "13/9"),
        ("3.5", "295/231"),
        ("3.9", "26640599/23440599"),
        ("4", "1"),
    ];
    assert_limits("pg", "any", &rows);
}

#[test]
fn close_to_speed_4_the_search_finds_finer_sizes_by_itself() {
    assert!(checked(&searcher("pg", "any"), "3.99").ratio >= finite("1.0739"));
}

#[test]
fn other_classes_of_sizes() {
    assert_limits("pg", "divisible", &[("2.25", "9/5"), ("2.5", "1")]);
    assert_limits("pg-div", "divisible", &[("1.5", "2"), ("2", "1")]);
    assert_limits("pg", "separated:1.2", &[("3", "13/9")]);
    assert_limits("pg", "separated:2", &[("1.5", "2"), ("3", "1")]);
    assert_limits("pg", "1,4,10", &[("2", "21/11")]);
    assert_limits("spt", "1,8", &[("3", "25/17")]);
}

#[test]
fn a_pattern_is_found_up_to_its_jump_where_it_needs_fine_sizes() {
    // 1 + 4/(2s + 1), which at 1.4995 beats 2 only with a lead of over 2000 fillers.
    assert_limits("pg", "divisible", &[("1.4", "39/19"), ("1.4995", "7999/3999"), ("1.5", "2")]);
}

#[test]
fn lpt_completes_nothing() {
    assert_eq!(checked(&searcher("lpt", "any"), "3").ratio, Ratio::Infinite);
}

#[test]
fn a_ratio_that_grows_with_the_scale_is_told_from_an_infinite_one() {
    let endless_blocker = "pick = 'smallest', where = 'size >= phase_work / 2'";
    let constant = "pick = 'largest', where = 'size <= phase_work + 5'";
    for (policy, speed) in [("spt", "1"), (endless_blocker, "2"), (constant, "2")] {
        let found = checked(&searcher(policy, "any"), speed);
        assert_eq!(found.limit, Ratio::Infinite, "{policy}");
        assert!(finite("1e6") < found.ratio && found.ratio < Ratio::Infinite);
    }
}

#[test]
fn the_simplest_counterexample_is_small_and_near_the_best() {
    let found = searcher("pg", "any").simplest(&ratio(5, 2), &ratio(1, 10), &());
    let claim = found.counterexample.unwrap();
    assert!(claim.check().unwrap().ratio >= finite("1.6999999"));
    assert!(
        claim.sizes().len() <= 4 && claim.sizes().iter().all(|size| *size < Rational::from(60))
    );
}

#[test]
fn thresholds_are_where_the_paper_proves_ratio_1() {
    for (policy, sizes, speed) in
        [("pg", "any", "4"), ("pg", "divisible", "2.5"), ("pg-div", "divisible", "2")]
    {
        let (step, speed) = (ratio(1, 100), parse(speed).unwrap());
        let threshold = searcher(policy, sizes).threshold(&step, &ratio(8, 1), &());
        assert_eq!(threshold.beaten.unwrap().counterexample.unwrap().speed, &speed - step);
        assert_eq!(threshold.unbeaten, Some(speed));
    }
}

#[test]
fn a_stopped_search_keeps_its_best_checked_result() {
    struct OneTable(AtomicUsize);
    impl Observer for OneTable {
        fn should_stop(&self) -> bool {
            self.0.load(Ordering::Relaxed) > 0
        }
        fn progress(&self, done: usize, _: usize, _: &Ratio) {
            self.0.store(done, Ordering::Relaxed);
        }
    }
    let found = searcher("pg", "any").search(&ratio(3, 1), &OneTable(0.into()));
    assert!(!found.converged);
    assert!(found.counterexample.unwrap().check().unwrap().ratio > Ratio::ONE);
}
