//! The program's R(s) against the values that Coq has proved.

use jamsearch_check::known::pg_ratio;
use jamsearch_sim::number;

#[test]
fn the_program_and_coq_agree_on_pg_s_ratio() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../proofs/PGUpper/RatioValues.v");
    let proofs = std::fs::read_to_string(path).unwrap();
    let examples: Vec<&str> = proofs.lines().filter(|line| line.starts_with("Example ")).collect();
    assert!(examples.len() >= 10, "{path} has lost its examples");
    for example in examples {
        let (_, equation) = example.split_once(" : pg_ratio (").unwrap();
        let (speed, ratio) = equation.trim_end_matches('.').split_once(") = ").unwrap();
        let [speed, ratio] = [speed, ratio].map(|text| number::parse(text).unwrap());
        assert_eq!(pg_ratio(&speed), Some(ratio), "{example}");
    }
}
