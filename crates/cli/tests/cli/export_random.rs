//! `export` of a bound for every randomised algorithm.

use crate::{run, run_with_input};

const TWO_SIZES: &str = "tests/cases/random/valid-two-sizes.json";

#[test]
fn a_seed_decides_the_instance_and_the_adversary_s_total_is_its_optimum() {
    let draw = |flags: &str| run(&format!("export {TWO_SIZES} --n 12 {flags}")).stdout;
    assert_eq!(draw("--seed 7"), draw("--seed 7"));
    assert_ne!(draw("--seed 7"), draw("--seed 8"));
    assert_eq!(draw(""), draw("--seed 0"));

    let report = run(&format!("export {TWO_SIZES} --n 12 --seed 7 --format csv --json")).json();
    assert_eq!([&report["n"], &report["seed"]], ["12", "7"]);
    for instance in [draw("--seed 7"), report["contents"].as_str().unwrap().into()] {
        assert_eq!(run_with_input("opt - --json", instance).json()["lower"], report["adversary"]);
    }
}

#[test]
fn the_paragraph_and_the_report_say_that_the_adversary_is_oblivious() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("drawn.json");
    let drawn = run(&format!("export {TWO_SIZES} --n 3 --out {}", out.display()));
    let paragraph = run(&format!("export {TWO_SIZES} --format latex"));
    assert!(out.is_file() && drawn.stdout.contains("oblivious"), "{}", drawn.stdout);
    assert!(paragraph.stdout.contains("oblivious") && paragraph.stdout.contains(r"\end{document}"));
}

#[test]
fn what_cannot_be_exported_is_refused_with_the_cause() {
    let counterexample = "tests/cases/certificates/valid-pg-above-four-over-s.json";
    for (arguments, cause) in [
        (TWO_SIZES.into(), "say with --n"),
        (format!("{TWO_SIZES} --n 1e30"), "blocks"),
        (format!("{TWO_SIZES} --format svg"), "as latex, instance or csv"),
        (format!("{TWO_SIZES} --format latex --n 3"), "no meaning"),
        (format!("{TWO_SIZES} --n 3 --seed 1.5"), "a seed must be"),
        (format!("{counterexample} --n 3 --seed 1"), "--seed is for"),
    ] {
        let ran = run(&format!("export {arguments}"));
        assert!(ran.code == 2 && ran.stderr.contains(cause), "{arguments}: {}", ran.stderr);
    }
    for flags in ["--n 3", "--format latex"] {
        let ran = run(&format!("export tests/cases/random/invalid-ratio-too-high.json {flags}"));
        assert!(ran.code == 1 && ran.stdout.contains("DOES NOT HOLD"), "{}", ran.stdout);
    }
}
