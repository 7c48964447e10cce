//! The ratios that the search must reach, each behind a counterexample that passes its check.

use std::sync::atomic::{AtomicUsize, Ordering};

use jamsearch_check::known::pg_ratio;
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_search::{Effort, Found, Observer, Searcher};
use jamsearch_sim::number::{parse, ratio, smallest_integers};
use jamsearch_sim::{Policy, Rational};

use crate::policies::{OPENS_AS_PG, reaching, with_rules};

fn policy(name_or_next: &str) -> Policy {
    Policy::built_in(name_or_next).unwrap_or_else(|| with_rules(OPENS_AS_PG, name_or_next))
}

fn searcher(name: &str, sizes: &str) -> Searcher {
    Searcher::new(policy(name), sizes.parse().unwrap(), Effort::Normal)
}

fn finite(text: &str) -> Ratio {
    text.parse().unwrap()
}

#[track_caller]
fn checked(name: &str, sizes: &str, speed: &str, enough: &str) -> Found {
    let found = reaching(&policy(name), sizes, &parse(speed).unwrap(), &finite(enough));
    assert_eq!(found.unconfirmed, None);
    found
}

/// Each speed's limit is exactly as given, and the checked ratio is within a millionth of it.
#[track_caller]
fn assert_limits(name: &str, sizes: &str, rows: &[(&str, &str)]) {
    for (speed, limit) in rows {
        let found = checked(name, sizes, speed, limit);
        assert_eq!(found.limit, finite(limit), "speed {speed}");
        assert!(found.ratio >= Ratio::Finite(parse(limit).unwrap() - ratio(1, 1_000_000)));
    }
}

#[test]
fn pg_as_a_list_reaches_its_exact_ratio_at_every_speed_with_one_filler() {
    let pglist = crate::policies::read(include_str!("../../../../tests/cases/misses/pglist.toml"));
    let searcher = Searcher::new(pglist, SizeClass::Any, Effort::Normal).stopping_at(pg_ratio);
    for speed in (100..=400).step_by(10).chain([399]).map(|hundredths| ratio(hundredths, 100)) {
        let found = searcher.search(&speed, &());
        assert_eq!(found.limit, Ratio::Finite(pg_ratio(&speed).unwrap()), "speed {speed}");
        let sizes = found.counterexample.as_ref().map_or(Vec::new(), |claim| claim.sizes());
        let is_tiny = |size: &&Rational| *size * Rational::from(1000) < sizes[sizes.len() - 1];
        // At speed 2, a second tiny packet takes the phase's work past the lead without stopping there.
        let needed = if speed == ratio(2, 1) { 2 } else { 1 };
        assert!(sizes.iter().filter(is_tiny).count() <= needed, "speed {speed}: {sizes:?}");
        let proved = found.counterexample.map_or(Ratio::ONE, |claim| claim.check().unwrap().ratio);
        assert!(proved >= Ratio::Finite(pg_ratio(&speed).unwrap() - ratio(1, 1_000_000)));
    }
}

#[test]
fn an_upper_bound_only_stops_the_search() {
    let whole = checked("pg", "any", "3.5", "inf");
    assert_eq!(whole.limit, finite("295/231"));
    assert_eq!(whole, checked("pg", "any", "3.5", "295/231"));
}

#[test]
fn other_classes_of_sizes() {
    assert_limits("pg", "divisible", &[("2.25", "9/5")]);
    assert_limits("pg-div", "divisible", &[("1.5", "2")]);
    assert_limits("pg", "separated:1.2", &[("3", "13/9")]);
    assert_limits("pg", "separated:2", &[("1.5", "2")]);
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
    assert_eq!(checked("lpt", "any", "3", "inf").ratio, Ratio::Infinite);
}

#[test]
fn a_ratio_that_grows_with_the_scale_is_told_from_an_infinite_one() {
    let unbounded_blocker = "pick = 'smallest', where = 'size >= phase_work / 2'";
    let constant = "pick = 'largest', where = 'size <= phase_work + 5'";
    for (policy, speed) in [("spt", "1"), (unbounded_blocker, "2"), (constant, "2")] {
        let found = checked(policy, "any", speed, "inf");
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

/// On divisible sizes, a speed is unbeaten only after the whole search has found nothing.
#[test]
fn thresholds_are_where_the_paper_proves_ratio_1() {
    for (policy, sizes, speed) in
        [("pg", "any", "4"), ("pg", "divisible", "2.5"), ("pg-div", "divisible", "2")]
    {
        let (step, speed) = (ratio(1, 100), parse(speed).unwrap());
        let upper = move |speed: &Rational| if sizes == "any" { pg_ratio(speed) } else { None };
        let threshold =
            searcher(policy, sizes).stopping_at(upper).threshold(&step, &ratio(8, 1), &());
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

#[test]
fn close_to_the_limit_the_simplest_counterexample_still_has_small_numbers() {
    let found = searcher("pg", "any").simplest(&ratio(5, 2), &ratio(1, 50), &());
    assert!(found.ratio >= finite("1.7799"));
    let sizes = smallest_integers(&found.counterexample.unwrap().sizes());
    assert!(sizes.iter().all(|size| *size < 1000.into()), "{sizes:?}");
}
