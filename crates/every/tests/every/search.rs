//! The search against published optima, known limits and its own promises.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use jamsearch_check::{Certificate, Ratio, SizeClass};
use jamsearch_every::{Effort, Found, Observer, Searcher};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{parse, ratio};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn searcher(class: &str) -> Searcher {
    Searcher::new(class.parse().unwrap(), Effort::Normal)
}

fn finite(text: &str) -> Ratio {
    Ratio::Finite(parse(text).unwrap())
}

/// The certificate's sizes, once it has been checked again.
fn checked_sizes(found: &Found, class: &str, speed: &str) -> Vec<Rational> {
    let (at, sizes): (_, Vec<_>) = match found.certificate.as_ref().expect(speed) {
        Certificate::Restock(claim) => {
            claim.check().unwrap();
            assert_eq!(found.ratio, Ratio::Finite(claim.ratio.clone()));
            (&claim.speed, claim.sizes.iter().map(|one| one.size.clone()).collect())
        }
        Certificate::Bids(claim) => {
            claim.check().unwrap();
            (&claim.speed, claim.sizes.clone())
        }
        other => panic!("{other:?}"),
    };
    assert!(*at == parse(speed).unwrap() && class.parse::<SizeClass>().unwrap().contains(&sizes));
    sizes
}

fn search(class: &str, speed: &str) -> Found {
    let found = searcher(class).search(&parse(speed).unwrap(), &());
    checked_sizes(&found, class, speed);
    assert!(found.converged);
    found
}

/// As [`search`], but it ends as soon as its limit is at least `enough`.
fn search_up_to(class: &str, speed: &str, enough: &Ratio) -> Found {
    let Ratio::Finite(enough) = enough.clone() else { panic!("{enough}") };
    let found = searcher(class)
        .stopping_at(move |_| Some(enough.clone()))
        .search(&parse(speed).unwrap(), &());
    checked_sizes(&found, class, speed);
    assert!(found.converged);
    found
}

#[test]
fn low_speeds_have_their_exact_limits() {
    for (speed, limit) in
        [("1", "3"), ("1.4", "17/7"), ("1.5", "2"), ("1.6", "31/16"), ("1.75", "11/7")]
    {
        let found = search_up_to("any", speed, &finite(limit));
        assert_eq!(found.limit, finite(limit));
        assert!(found.ratio > Ratio::Finite(parse(limit).unwrap() - ratio(1, 1_000_000)));
    }
}

#[test]
fn speeds_two_and_three_beat_annealing() {
    assert!(search_up_to("any", "2", &finite("1.38231")).ratio > finite("1.3823"));
    assert!(search_up_to("any", "3", &finite("1.01201")).ratio > finite("1.012"));
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads_with_small_stacks() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(256 << 10)
            .build()
            .unwrap();
        pool.install(|| search("separated:1.3", "1.8"))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn bids_near_speed_four_need_few_sizes() {
    for (speed, most) in [("3.5", 47), ("3.9", 939), ("3.99", 33_405)] {
        let found = searcher("any").above_one(&parse(speed).unwrap(), &());
        assert!(checked_sizes(&found, "any", speed).len() <= most, "{speed}");
    }
}

#[test]
fn nothing_is_found_where_an_algorithm_is_one_competitive() {
    for (class, speed) in [("any", 4), ("divisible", 2), ("7", 1)] {
        assert!(!searcher(class).search(&speed.into(), &()).above_one(), "{class}");
    }
    checked_sizes(&searcher("divisible").above_one(&ratio(1999, 1000), &()), "divisible", "1.999");
}

#[test]
fn loads_of_several_packets_beat_speeds_that_bids_do_not() {
    for (class, speed) in [("100,266", "7/4"), ("separated:3", "2.1")] {
        let found = searcher(class).above_one(&parse(speed).unwrap(), &());
        checked_sizes(&found, class, speed);
        assert!(found.ratio > Ratio::ONE);
    }
}

#[test]
fn a_ratio_is_beaten_only_if_the_search_beats_it() {
    let above = |ratio| searcher("2,3").above(&Rational::ONE, &finite(ratio), &());
    assert_eq!(above("2.49").unwrap().ratio, ratio(5, 2));
    assert_eq!((above("2.5"), above("1000")), (None, None));
}

#[test]
fn a_search_that_is_stopped_says_so_and_keeps_a_certificate() {
    struct AtOnce;
    impl Observer for AtOnce {
        fn should_stop(&self) -> bool {
            true
        }
    }
    let found = searcher("any").search(&ratio(5, 2), &AtOnce);
    checked_sizes(&found, "any", "2.5");
    assert!(!found.converged);
}

/// Counts the rounds of a search.
#[derive(Default)]
struct Rounds(AtomicUsize);

impl Observer for Rounds {
    fn progress(&self, _done: usize, _total: usize, _best: &Ratio) {
        self.0.fetch_add(1, Relaxed);
    }
}

#[test]
fn an_upper_bound_ends_a_search_and_does_not_steer_it() {
    let run = |class: &str, upper: Option<Rational>| {
        let rounds = Rounds::default();
        let found =
            searcher(class).stopping_at(move |_| upper.clone()).search(&Rational::ONE, &rounds);
        (found, rounds.0.into_inner())
    };
    let (whole, all_rounds) = run("2,3", None);
    assert!(all_rounds > 1);
    assert_eq!(run("2,3", Some(ratio(5, 2))), (whole.clone(), 1));
    assert_eq!(run("2,3", Some(ratio(3, 1))), (whole, all_rounds));
    // On free sizes only the limit meets the bound.
    let (found, rounds) = run("any", Some(ratio(3, 1)));
    assert!(found.limit == finite("3") && found.converged && rounds < all_rounds);
}

#[test]
fn an_upper_bound_of_one_leaves_only_bids() {
    let found = searcher("any").stopping_at(|_| Some(Rational::ONE)).search(&ratio(3, 1), &());
    assert!(matches!(found.certificate, Some(Certificate::Bids(_))) && found.converged);
}

/// The optimum at speed 1, by Anta et al. and by Jurdziński et al.
fn published_optimum(sizes: &[Rational]) -> Ratio {
    let quotients = sizes.iter().flat_map(|large| {
        sizes.iter().filter(move |small| *small < large).map(move |small| large / small)
    });
    Ratio::Finite(
        quotients.map(|quotient| (&quotient + quotient.floor()) / quotient.floor()).max().unwrap(),
    )
}

#[test]
fn awkward_lists_meet_the_published_optimum() {
    let long: Vec<String> = (1..=64).map(|size| (size * size).to_string()).collect();
    for list in [
        "1,1.999999999999",
        "1,1.000000001",
        "1,2,4,8,8000.5",
        "1e-30,3e-30,1,2.5",
        "1,2,1e300",
        &long.join(","),
    ] {
        let Ok(SizeClass::List(sizes)) = list.parse() else { panic!() };
        let optimum = published_optimum(&sizes);
        assert_eq!(search_up_to(list, "1", &optimum).ratio, optimum, "{list}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn speed_one_meets_the_published_optimum(sizes in prop::collection::btree_set(prop_oneof![1..20, 1..3000], 2..6)) {
        let sizes: Vec<Rational> = sizes.into_iter().map(|size: i32| ratio(size, 7)).collect();
        let optimum = published_optimum(&sizes);
        let found = search_up_to(&SizeClass::List(sizes).to_string(), "1", &optimum);
        prop_assert_eq!(found.ratio, optimum);
    }
}
