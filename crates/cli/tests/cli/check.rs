use crate::{run, run_with_input};

#[test]
fn exit_codes_tell_a_false_claim_from_a_bad_file() {
    let valid = run("check --json tests/cases/certificates/valid-pg-above-four-over-s.json");
    assert_eq!((valid.code, &valid.json()["files"][0]["beats_paper"]), (0, &true.into()));
    let invalid = run("check --json tests/cases/certificates/invalid-adversary-does-not-fit.json");
    assert_eq!((invalid.code, &invalid.json()["holds"]), (1, &false.into()));
    let newer = run_with_input("check -", r#"{"format": "jamsearch-counterexample/9"}"#);
    assert_eq!(newer.code, 2);
    assert!(
        newer.stderr.contains("standard input:1:12: this file has the newer format"),
        "{}",
        newer.stderr
    );
}

#[test]
fn bounds_are_exact_strings() {
    let bounds = run("bounds --speed 3 --json").json();
    assert_eq!((&bounds["lower"], &bounds["upper"]), (&"4/3".into(), &"5/3".into()));
}
