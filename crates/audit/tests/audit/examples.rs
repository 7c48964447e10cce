//! The paper's own instances, and the smallest ones on which a step fails.

use jamsearch_audit::{Audit, AuditError, Sent, audit};
use jamsearch_check::{Certificate, Ratio};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Instance, Integer, Policy, Rational};

use crate::{failing, policy, step};

fn family(stages: &str, speed: Rational, n: impl Into<Integer>) -> Audit {
    let text = format!(
        r#"{{"format": "jamsearch-counterexample/1", "policy": "pg", "speed": 1, "ratio": 1, "stages": [{stages}]}}"#
    );
    let Ok(Certificate::Counterexample(claim)) = Certificate::read(&Source::new("test", &text))
    else {
        panic!("{text}");
    };
    let n = n.into();
    let instance = claim.instance(&n).unwrap();
    let adversary = claim.adversary_schedule(&n).unwrap();
    audit(&instance, &claim.policy, &speed, &adversary).unwrap()
}

/// The adversary's runs are start, size and count.
fn on(
    instance: &str,
    policy: &Policy,
    speed: u32,
    runs: &[(u32, u32, u64)],
) -> Result<Audit, AuditError> {
    let instance = Instance::read(&Source::new("test", instance)).unwrap();
    let sent = |&(start, size, count): &(u32, u32, u64)| {
        Sent::once(start.into(), size.into(), count.into())
    };
    audit(&instance, policy, &speed.into(), &runs.iter().map(sent).collect::<Vec<_>>())
}

/// The 4/s instance for s = 3.5, y = 20 and N = 200, so x = 17 and z = 36.
const FOUR_OVER_S: &str = r#"
    {"repeat": 1, "length": 0.1, "releases": [{"at": 0, "size": 1, "count": 3800},
        {"at": 0, "size": 20, "count": 200}, {"at": 0, "size": 36}]},
    {"repeat": 200, "length": 20, "releases": [{"at": "38/7", "size": 17}], "adversary": [{"size": 20}]},
    {"repeat": 3800, "length": 1, "adversary": [{"size": 1}]}"#;

#[test]
fn the_charging_fails_on_the_four_over_s_instance_below_speed_four() {
    let slow = family(FOUR_OVER_S, ratio(7, 2), 1);
    let failure = slow.charging.failure.as_ref().unwrap();
    // A takes the first ⌈4·36/20⌉ = 8 packets of size 20.
    assert_eq!((&failure.size, &failure.from), (&ratio(20, 1), &ratio(1601, 10)));
    assert_eq!(failing(&slow), ["assignment"]);
    assert!(slow.holds(), "the paper claims nothing of the charging at this speed");
    assert_eq!(slow.local.ratio, Ratio::Finite(ratio(56, 36)));
    assert!(family(FOUR_OVER_S, ratio(4, 1), 1).charging.failure.is_none());
}

/// Section 4's example for ε = 1/100 and N = 100, in hundredths.
#[test]
fn the_charging_succeeds_on_the_intuition_example() {
    let stages = r#"
        {"repeat": 1, "length": 1, "releases": [{"at": 0, "size": 99, "count": 1000},
            {"at": 0, "size": 100, "count": 100}, {"at": 0, "size": 148, "count": 100}, {"at": 0, "size": 298}]},
        {"repeat": 100, "length": 100, "adversary": [{"size": 100}]},
        {"repeat": 100, "length": 148, "adversary": [{"size": 148}]}"#;
    let audit = family(stages, ratio(4, 1), 1);
    assert!(audit.holds() && audit.charging.failure.is_none());
    assert_eq!(&audit.charging.additive + &audit.charging.removed, ratio(24800, 1));
    let mut assigned = audit.charging.blocks.iter().flat_map(|block| &block.assigned);
    assert!(
        assigned.any(|p| p.forward && p.host_size == ratio(148, 1) && p.rescheduled_to.is_some())
    );
    // In each later block the policy completes 99 + 99 + 100, and the adversary 148.
    let later: Vec<_> =
        audit.charging.blocks.iter().filter(|block| block.from > ratio(10_000, 1)).collect();
    assert_eq!(later.iter().map(|block| &block.times).sum::<Integer>(), 100.into());
    assert!(later.iter().all(|block| block.completed == ratio(298, 1)));
}

const TWO_SIZES: &str = r#"{"releases": [{"time": 0, "size": 1, "count": 50}, {"time": 0, "size": 2, "count": 9}],
                            "faults": [4, 8, 12]}"#;

#[test]
fn a_lemma_fails_for_spt() {
    let audit = on(TWO_SIZES, &policy("spt"), 1, &[(0, 2, 6)]).unwrap();
    let small = step(&audit, "small-packets");
    let violation = small.violation.as_ref().unwrap();
    assert_eq!((&violation.from, &violation.to, small.proved), (&ratio(0, 1), &ratio(4, 1), false));
    assert_eq!(violation.detail, "with size 2 pending, smaller packets total 4, not under 3");
    let pg = on(TWO_SIZES, &policy("pg"), 1, &[(0, 2, 6)]).unwrap();
    assert!(pg.holds() && step(&pg, "small-packets").violation.is_none());
}

#[test]
fn every_step_that_depends_on_the_policy_can_fail() {
    let rules = |first: &str, pick: &str, next: &str| {
        let text = format!(
            "first = {{pick = '{pick}', where = [{first}]}}\nnext = {{pick = '{pick}', where = [{next}]}}"
        );
        Policy::read(&Source::new("variant", &text)).unwrap()
    };
    let divides = "'size divides phase_work'";
    let policies = [
        rules("'size > 40'", "largest", divides),
        rules("", "smallest", divides),
        rules("", "largest", divides),
        rules("", "smallest", "'size < 0'"),
        rules("", "smallest", "'size > 4'"),
        policy("lpt"),
    ];
    let mut random = crate::generator::Random::new();
    let mut never = std::collections::BTreeMap::new();
    for policy in policies.iter().cycle().take(100) {
        let case = random.any_case();
        for step in audit(&case.instance, policy, &ratio(2 + random.below(7), 2), &case.adversary)
            .unwrap()
            .steps
        {
            *never.entry(step.id).or_insert(true) &= step.violation.is_none();
        }
    }
    never.retain(|id, never| *never && !id.ends_with("as-printed"));
    // Any policy with `size divides phase_work` meets Lemma 3.7(i), and the corrected Lemmas 4.2
    // and 4.3 only count packets.
    assert_eq!(never.into_keys().collect::<Vec<_>>(), ["div-aligned", "forward", "uncharged"]);
}

#[test]
fn blocks_with_no_release_are_taken_at_once() {
    let instance = r#"{"releases": [{"time": 0, "size": 1, "count": "1e15"}, {"time": 0, "size": 9}],
                       "faults": [{"from": 1, "every": 1, "count": "1e15"}]}"#;
    let audit = on(instance, &policy("pg"), 4, &[(0, 1, 10u64.pow(15))]).unwrap();
    assert!(audit.holds() && audit.charging.blocks.len() < 100);
    // The last block opens with size 9, so A is the first 36 packets and the last one.
    assert_eq!(audit.charging.additive, ratio(37, 1));
}

#[test]
fn an_infeasible_adversary_is_refused() {
    let cases: [(&[_], _); 5] = [
        (&[(3, 2, 1)], "at time 3 it starts packets that a fault jams"),
        (&[(0, 2, 1), (1, 1, 1)], "at time 1 two packets overlap"),
        (&[(0, 3, 1)], "at time 0 it sends a size that is never released"),
        (&[(12, 1, 1)], "at time 12 the instance has ended"),
        (&[(0, 2, 2)], "at time 2 it starts a packet that is not released"),
    ];
    for (runs, cause) in cases {
        let error = on(&TWO_SIZES.replace('9', "1"), &policy("pg"), 1, runs).unwrap_err();
        assert!(error.to_string().ends_with(cause), "{error}");
    }
}

/// The adversary's first packet runs across C′_1 = 1, so it is one of the four that A takes.
#[test]
fn lemma_4_3_fails_as_printed() {
    let instance = r#"{"releases": [{"time": 0, "size": 2}, {"time": 1, "size": 2, "count": 19}], "horizon": 10}"#;
    let audit = on(instance, &policy("pg"), 4, &[(0, 2, 5)]).unwrap();
    assert_eq!(failing(&audit), ["uncharged-as-printed"]);
    let violation = step(&audit, "uncharged-as-printed").violation.clone().unwrap();
    assert_eq!((violation.from, violation.to), (ratio(1, 1), ratio(8, 1)));
}

/// The proof counts a packet as pending while the policy runs it and is about to be jammed.
#[test]
fn lemma_4_2_fails_as_printed() {
    let smallest = r#"{"releases": [{"time": 0, "size": 1, "count": 10}, {"time": 0, "size": 2, "count": 2},
        {"time": 4, "size": 2, "count": 3}], "faults": [2, 4, 6, 8, 10], "horizon": 16}"#;
    let instance = Instance::read(&Source::new("test", smallest)).unwrap();
    let adversary = [Sent::once(0.into(), 2.into(), 5.into())];
    let slow = audit(&instance, &policy("pg"), &ratio(3, 2), &adversary).unwrap();
    let violation = step(&slow, "forward-as-printed").violation.clone().unwrap();
    assert_eq!((violation.from, violation.to, slow.holds()), (ratio(10, 3), ratio(4, 1), true));

    let at_four = r#"{"releases": [{"time": 0, "size": 9, "count": 30}, {"time": 0, "size": 10, "count": 3},
        {"time": 0, "size": 15, "count": 3}, {"time": 0, "size": 22}, {"time": 35, "size": 10, "count": 7},
        {"time": 35, "size": 15, "count": 7}],
        "faults": [10, 20, 30, {"from": 35, "every": 10, "count": 8}], "horizon": 200}"#;
    let fast = on(at_four, &policy("pg"), 4, &[(0, 10, 3), (35, 10, 7)]).unwrap();
    assert_eq!(failing(&fast), ["forward-as-printed"]);
}
