//! One bad proof a test, named for its defect.

use jamsearch_check::{Certificate, Counterexample, Ratio};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;

fn read(text: &str) -> Counterexample {
    match Certificate::read(&Source::new("test", text)).unwrap() {
        Certificate::Counterexample(claim) => claim,
        other => panic!("{other:?}"),
    }
}

fn case(name: &str) -> Counterexample {
    read(&std::fs::read_to_string(format!("../../tests/cases/certificates/{name}.json")).unwrap())
}

fn with_stages(stages: &str) -> Counterexample {
    read(&format!(
        r#"{{"format": "jamsearch-counterexample/2", "policy": "pg", "speed": 1, "ratio": 1, "stages": [{stages}]}}"#
    ))
}

#[track_caller]
fn assert_rejected(claim: &Counterexample, expected: &str) {
    let message = claim.check().unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}

#[test]
fn a_valid_claim_is_proved_and_written_back() {
    let claim = case("valid-pg-above-four-over-s");
    assert_eq!(claim.check().unwrap().ratio, Ratio::Finite(ratio(113, 63)));
    assert_eq!(read(&claim.to_json().to_string()), claim);
}

#[test]
fn adversary_does_not_fit() {
    assert_rejected(
        &case("invalid-adversary-does-not-fit"),
        "stage 3: the adversary's packets end at 27",
    );
}

#[test]
fn adversary_runs_out_for_large_n() {
    assert_rejected(
        &case("invalid-adversary-runs-out-for-large-n"),
        "stage 4: the adversary runs out of packets of size 1",
    );
}

#[test]
fn blocker_completes() {
    assert_rejected(&case("invalid-blocker-completes"), "in stage 2");
}

#[test]
fn ratio_overstated() {
    assert_rejected(&case("invalid-ratio-overstated"), "tends to 113/63, below the claimed 9/5");
}

#[test]
fn wrong_speed() {
    assert_rejected(&case("invalid-wrong-speed"), "below the claimed");
}

#[test]
fn adversary_sends_a_packet_before_its_release() {
    let stage = r#"{"repeat": "n", "length": 2, "releases": [{"at": 1, "size": 2}], "adversary": [{"size": 2}]}"#;
    assert_rejected(&with_stages(stage), "stage 1: the adversary's packets end at 3");
}

#[test]
fn a_head_start_wears_off() {
    let stages = r#"{"repeat": 1, "length": 1, "releases": [{"at": 0, "size": 1, "count": 1e40}]},
        {"repeat": "n", "length": 2, "releases": [{"at": 0, "size": 1}], "adversary": [{"size": 1, "count": 2}]}"#;
    assert_rejected(&with_stages(stages), "stage 2: the adversary runs out");
}

#[test]
fn the_policy_changes_its_choice_after_very_many_blocks() {
    // The blocker opens every block only until the packets of size 1 add up to it.
    let mut claim = with_stages(
        r#"{"repeat": 1, "length": 1, "releases": [{"at": 0, "size": 1e30}]},
           {"repeat": "n", "length": 1, "releases": [{"at": 0, "size": 1}], "adversary": [{"size": 1}]}"#,
    );
    assert_eq!(claim.check().unwrap().ratio, Ratio::ONE);
    claim.ratio = Ratio::Infinite;
    assert_rejected(&claim, "tends to 1");
}

#[test]
fn a_finite_instance_proves_nothing() {
    let stage = r#"{"repeat": 9, "length": 1, "releases": [{"at": 0, "size": 1}, {"at": 0, "size": 99}], "adversary": [{"size": 1}]}"#;
    assert_rejected(&with_stages(stage), "does not grow with n");
}

#[test]
fn a_policy_that_cycles_within_a_stage_is_followed() {
    // Small packets gather behind the blocker for many blocks and are then sent in a burst.
    let claim = with_stages(
        r#"{"repeat": 1, "length": 1, "releases": [{"at": 0, "size": 5000}]},
           {"repeat": "n", "length": 1009, "releases": [{"at": 0, "size": 1, "count": 377}], "adversary": [{"size": 1, "count": 377}]}"#,
    );
    let proof = claim.check().unwrap();
    assert_eq!((proof.ratio, proof.algorithm.slope), (Ratio::ONE, ratio(377, 1)));
}

#[test]
fn a_stage_of_several_blocks_needs_version_2() {
    let claim = with_stages(
        r#"{"repeat": "2n+3", "blocks": [{"length": 1, "releases": [{"at": 0, "size": 2}]}, {"length": 2, "adversary": [{"size": 2}]}]}"#,
    );
    assert_eq!(claim.check().unwrap().algorithm.to_string(), "4n+6");
    let text = claim.to_json().to_string();
    assert_eq!(read(&text), claim);
    assert!(
        Certificate::read(&Source::new("test", text.replace("example/2", "example/1"))).is_err()
    );
}
