//! What must not change a policy's score, on seeded random policies.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fastrand::Rng;
use jamsearch_check::{Ratio, SizeClass};
use jamsearch_search::{Effort, Found, Observer, Searcher};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Policy, Rational};

use crate::policies::{self, reaching};

/// Stops a search after this many of its parts, which is the same point on every machine.
struct After(usize, AtomicBool);

impl Observer for After {
    fn should_stop(&self) -> bool {
        self.1.load(Relaxed)
    }
    fn progress(&self, done: usize, _: usize, _: &Ratio) {
        self.1.store(done >= self.0, Relaxed);
    }
}

fn search(policy: &Policy, class: SizeClass, speed: &Rational, parts: usize) -> Found {
    Searcher::new(policy.clone(), class, Effort::Normal).search(speed, &After(parts, false.into()))
}

/// Every spelling reaches the best that any of them gives in some parts of its search.
fn the_spelling_does_not_matter(seed: u64, parts: usize) -> Ratio {
    let mut random = Rng::with_seed(seed);
    let (spellings, speed) = (policies::spellings(&mut random), ratio(random.u32(15..36), 10));
    let limits = spellings.iter().map(|policy| search(policy, SizeClass::Any, &speed, parts).limit);
    let best = limits.max().unwrap();
    for policy in &spellings {
        let found = reaching(policy, "any", &speed, &best);
        assert!(found.limit >= best, "{} at {speed}: {} < {best}", policy.to_json(), found.limit);
    }
    best
}

/// The best checked ratio of some narrow classes, which `any` reaches too.
fn a_wider_class_scores_no_less(seed: u64, parts: usize) -> Ratio {
    let mut random = Rng::with_seed(seed);
    let policy = match seed % 3 {
        0 => policies::random(&mut random),
        _ => policies::random_list(&mut random),
    };
    let speed = ratio(random.u32(10..36), 10);
    let lists = (0..6).map(|_| SizeClass::List(policies::random_sizes(&mut random, 3, 13)));
    let classes = lists.chain([SizeClass::Divisible, SizeClass::Separated(ratio(3, 2))]);
    let best = classes.map(|class| search(&policy, class, &speed, parts).ratio).max().unwrap();
    let any = reaching(&policy, "any", &speed, &best);
    // A limit of infinity is no excuse: the checked ratio must come up to it too.
    let checked = match any.ratio {
        Ratio::Finite(checked) => Ratio::Finite(checked + ratio(1, 1_000_000)),
        infinite => infinite,
    };
    assert!(checked >= best, "{} at {speed}: {checked} < {best}", policy.to_json());
    best
}

#[track_caller]
fn assert_mostly_finite_and_above_one(ratios: impl Iterator<Item = Ratio>) {
    let (usual, others): (Vec<_>, Vec<_>) =
        ratios.partition(|ratio| Ratio::ONE < *ratio && *ratio < Ratio::Finite(100.into()));
    assert!(usual.len() > others.len(), "{others:?}");
}

#[test]
fn the_spelling_does_not_matter_for_a_few_policies() {
    assert_mostly_finite_and_above_one((0..5).map(|seed| the_spelling_does_not_matter(seed, 1)));
}

#[test]
fn a_wider_class_scores_no_less_for_a_few_policies() {
    assert_mostly_finite_and_above_one((0..5).map(|seed| a_wider_class_scores_no_less(seed, 1)));
}

#[test]
#[ignore = "takes a quarter of an hour"]
fn both_hold_for_many_policies_and_whole_searches() {
    for seed in 5..30 {
        the_spelling_does_not_matter(seed, usize::MAX);
        a_wider_class_scores_no_less(seed, usize::MAX);
    }
}

#[test]
fn the_unit_of_size_does_not_matter() {
    let mut random = Rng::with_seed(0);
    assert_mostly_finite_and_above_one((0..8).map(|_| {
        let (policy, speed) = (policies::random_list(&mut random), ratio(random.u32(10..25), 10));
        let sizes = policies::random_sizes(&mut random, 3, 7);
        let [whole, others @ ..] = [ratio(1, 1), ratio(2, 7), ratio(30_000_000, 1)].map(|unit| {
            let class = SizeClass::List(sizes.iter().map(|size| size * &unit).collect());
            search(&policy, class, &speed, usize::MAX).ratio
        });
        assert!(others.iter().all(|other| *other == whole), "{} on {sizes:?}", policy.to_json());
        whole
    }));
}
