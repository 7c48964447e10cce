//! What the paper proves, on random instances.

use jamsearch_audit::{Audit, Charges};
use jamsearch_check::{Ratio, bounds};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Rational};

use crate::generator::{Case, Random};
use crate::step;

const CASES: usize = 150;

#[track_caller]
fn holding(case: &Case, policy: &str, speed: &Rational) -> Audit {
    let audit = case.audit(policy, speed);
    let broken = audit.steps.iter().find(|step| step.proved && step.violation.is_some());
    assert!(broken.is_none() && audit.holds(), "{broken:?} at speed {speed} on {case:?}");
    audit
}

/// Whether the adversary completes a large packet in some proper segment.
fn is_contested(audit: &Audit) -> bool {
    audit.local.segments.iter().any(|segment| segment.proper && !segment.adversary_large.is_zero())
}

#[test]
fn the_lemmas_hold_for_pg_and_r_is_at_most_r_s() {
    let mut random = Random::new();
    let mut contested = 0;
    let mut above_one = 0;
    for _ in 0..2 * CASES {
        let speed = ratio([2, 2, 3, 4, 5, 6, 7, 9, 12][random.below(9)], 2);
        let audit = holding(&random.any_case(), "pg", &speed);
        assert!(step(&audit, "small-packets").proved && step(&audit, "master-proper").proved);
        assert!(audit.local.ratio <= Ratio::Finite(bounds::local_ratio(&speed)));
        contested += usize::from(is_contested(&audit));
        above_one += usize::from(audit.local.ratio > Ratio::ONE);
    }
    assert!(contested >= CASES / 2 && above_one >= CASES / 10, "{contested}, {above_one}");
}

fn r_is_one(policy: &str, mut draw: impl FnMut(&mut Random) -> (Vec<usize>, Rational)) {
    let mut random = Random::new();
    let mut contested = 0;
    let mut above_one_when_slow = 0;
    for _ in 0..CASES {
        let (sizes, speed) = draw(&mut random);
        let case = random.case(&sizes);
        let audit = holding(&case, policy, &speed);
        assert_eq!(
            (&audit.local.ratio, &audit.local.proved_ratio),
            (&Ratio::ONE, &Some(Rational::ONE))
        );
        contested += usize::from(is_contested(&audit));
        above_one_when_slow +=
            usize::from(holding(&case, policy, &ratio(5, 4)).local.ratio > Ratio::ONE);
    }
    assert!(
        contested >= CASES / 4 && above_one_when_slow >= CASES / 10,
        "{contested}, {above_one_when_slow}"
    );
}

fn divisible(random: &mut Random) -> Vec<usize> {
    random.sizes(|random, size| size * [2, 2, 2, 3, 5][random.below(5)])
}

#[test]
fn r_is_one_at_s_alpha_on_separated_sizes() {
    r_is_one("pg", |random| {
        let tenths = [12, 14, 15, 17, 18, 20, 30][random.below(7)];
        let sizes = random.sizes(|random, size| (size * tenths).div_ceil(10) + random.below(2));
        (sizes, bounds::separated_speed(&ratio(tenths, 10)))
    });
}

#[test]
fn r_is_one_at_two_and_a_half_on_divisible_sizes() {
    r_is_one("pg", |random| (divisible(random), ratio(5, 2)));
}

#[test]
fn r_is_one_at_two_for_pg_div_on_divisible_sizes() {
    r_is_one("pg-div", |random| (divisible(random), ratio(2, 1)));
}

#[test]
fn the_charging_succeeds_at_speed_four() {
    let mut random = Random::new();
    let mut reached = [0; 5];
    for _ in 0..4 * CASES {
        let audit = holding(&random.any_case(), "pg", &ratio(4, 1));
        let charging = &audit.charging;
        assert!(step(&audit, "assignment").proved && charging.failure.is_none());
        assert_eq!(&charging.additive + &charging.removed, audit.adversary);
        assert!(charging.removed <= audit.algorithm);
        let any =
            |kind: fn(&Charges) -> &Integer| charging.charges.iter().any(|c| !kind(c).is_zero());
        let mut assigned = charging.blocks.iter().flat_map(|block| &block.assigned);
        let moved = assigned.any(|packets| packets.rescheduled_to.is_some());
        let seen =
            [any(|c| &c.up), any(|c| &c.back), any(|c| &c.forward), any(|c| &c.uncharged), moved];
        for (count, seen) in reached.iter_mut().zip(seen) {
            *count += usize::from(seen);
        }
    }
    assert!(
        reached.iter().all(|count| *count >= 10),
        "up, back, forward, none, moved: {reached:?}"
    );
}

#[test]
fn an_audit_fits_a_small_stack() {
    let run = || {
        let mut random = Random::new();
        for _ in 0..20 {
            holding(&random.any_case(), "pg", &4.into());
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}
