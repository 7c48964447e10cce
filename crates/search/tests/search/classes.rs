//! The search on classes of sizes does not flatter a policy.

use fastrand::Rng;
use jamsearch_check::{Certificate, Ratio, SizeClass};
use jamsearch_search::{Effort, Found, Searcher};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::{parse, ratio};
use jamsearch_sim::{Policy, Rational};

use crate::policies::{self, OPENS_AS_PG, strict, with_rules};

fn search(policy: &Policy, speed: &Rational, class: SizeClass) -> Found {
    let found = Searcher::new(policy.clone(), class.clone(), Effort::Normal).search(speed, &());
    if let Some(claim) = &found.counterexample {
        assert!(claim.check().unwrap().ratio == found.ratio && class.contains(&claim.sizes()));
    }
    found
}

#[track_caller]
fn assert_reaches(policy: &Policy, speed: &str, class: &str, limit: &str) {
    let found = search(policy, &parse(speed).unwrap(), class.parse().unwrap());
    assert!(found.limit >= limit.parse().unwrap(), "{}", found.limit);
    assert_eq!(found.unconfirmed, None);
}

#[test]
fn a_second_filler_keeps_a_strict_phase_going() {
    assert_reaches(&strict(), "2.5", "any", "9/5");
    assert_reaches(&strict(), "3.5", "any", "45/31");
}

#[test]
fn a_phase_for_every_packet_loses_as_its_filler_runs_out() {
    let next = "pick = 'largest', where = 'size <= 3/4 * phase_work'";
    assert_reaches(&with_rules(OPENS_AS_PG, next), "2.5", "any", "17/10");
}

#[test]
fn a_policy_may_lose_most_with_no_filler_at_all() {
    let thrifty =
        with_rules("pick = 'largest', where = 'smaller_pending < 15 * size'", "pick = 'smallest'");
    assert_reaches(&thrifty, "1.5", "any", "11/5");
}

#[test]
fn a_run_of_filler_is_not_stretched_across_a_multiple_of_another() {
    let next = "pick = 'largest', where = 'size divides phase_work'";
    assert_reaches(&with_rules(OPENS_AS_PG, next), "1.2", "any", "5");
}

#[test]
fn pg_on_divisible_sizes_loses_most_to_a_pair_of_blocks() {
    assert_reaches(&Policy::built_in("pg").unwrap(), "1.3", "divisible", "19/9");
}

#[test]
fn a_search_from_a_counterexample_never_returns_less() {
    let text =
        include_str!("../../../../tests/cases/certificates/valid-strict-with-two-fillers.json");
    let Ok(Certificate::Counterexample(start)) = Certificate::read(&Source::new("start", text))
    else {
        panic!()
    };
    let from = |class: &str| {
        Searcher::new(strict(), class.parse().unwrap(), Effort::Normal).search_from(
            &start.speed,
            &start,
            &(),
        )
    };
    assert!(from("1,2,79,200,251").unwrap().ratio >= start.ratio);
    assert!(from("divisible").unwrap_err().contains("not in the class"));
}

fn a_wider_class_scores_no_less(seed: u64) {
    let mut random = Rng::with_seed(seed);
    let (policy, speed) = (policies::random(&mut random), ratio(random.u32(10..36), 10));
    let any = match search(&policy, &speed, SizeClass::Any) {
        Found { ratio: Ratio::Finite(any), limit: Ratio::Finite(_), .. } => {
            Ratio::Finite(any + ratio(1, 1_000_000))
        }
        _ => Ratio::Infinite,
    };
    let lists = (0..12).map(|_| SizeClass::List(policies::random_sizes(&mut random, 4, 13)));
    for class in lists.chain([SizeClass::Divisible, SizeClass::Separated(ratio(3, 2))]) {
        let narrower = search(&policy, &speed, class.clone()).ratio;
        assert!(narrower <= any, "{} at {speed}: {narrower} on {class}", policy.to_json());
    }
}

#[test]
fn a_wider_class_scores_no_less_for_a_few_policies() {
    (0..2).for_each(a_wider_class_scores_no_less);
}

#[test]
#[ignore = "takes several minutes"]
fn a_wider_class_scores_no_less_for_many_policies() {
    (2..40).for_each(a_wider_class_scores_no_less);
}
