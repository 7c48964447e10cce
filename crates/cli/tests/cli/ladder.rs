use std::fs::read_to_string;

use jamsearch_sim::number::parse;
use serde_json::json;

use crate::{root, run, run_with_input};

#[test]
fn the_results_are_reproduced_byte_for_byte() {
    let folder = tempfile::tempdir().unwrap();
    let into = folder.path().display();
    for speed in ["2.7", "3", "3.3", "3.38"] {
        run(&format!("ladder --speed {speed} --out {into}/ladder-{speed}.json"));
        let report = run(&format!("check --json results/ladders/ladder-{speed}.json")).json();
        assert_eq!([&report["holds"], &report["files"][0]["beats_paper"]], [true, true]);
    }
    run(&format!("ladder --max-sizes 669 --table {into}/speeds.csv --chart {into}/speeds.svg"));
    for kept in root().join("results/ladders").read_dir().unwrap().map(Result::unwrap) {
        let fresh = read_to_string(folder.path().join(kept.file_name())).unwrap();
        assert!(fresh == read_to_string(kept.path()).unwrap(), "{kept:?}");
    }
}

#[test]
fn check_names_the_rung_and_the_inequality() {
    let ran = run("check --json tests/cases/certificates/invalid-ladder-top-fails.json");
    let file = &ran.json()["files"][0];
    assert_eq!((ran.code, &file["rung"], &file["inequality"]), (1, &json!(2), &json!("top")));
    let misspelt = run_with_input("check -", r#"{"format": "ladder", "speed": 2, "rungs": [[1]]}"#);
    assert!(
        misspelt.code == 2 && misspelt.stderr.contains("jamsearch-ladder/1"),
        "{}",
        misspelt.stderr
    );
}

#[test]
fn play_keeps_huge_numbers_whole_only_in_json() {
    let report = run("ladder --speed 3.3 --play --additive 1e6 --json").json();
    let exact = |key: &str| parse(report[key].as_str().unwrap()).unwrap();
    assert!(exact("adversary") > parse("1e250").unwrap() && exact("margin") > 0.into());
    assert_eq!(exact("adversary") - exact("algorithm") - exact("additive"), exact("margin"));
    let ran = run("ladder --speed 3.3 --play --additive 1e6");
    assert!(
        ran.code == 0 && ran.stdout.split_whitespace().all(|word| word.len() <= 40),
        "{}",
        ran.stdout
    );
}

#[test]
fn past_the_last_ladder_nothing_is_claimed_or_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("none.json");
    let ran = run(&format!("ladder --speed 3.383 --out {}", path.display()));
    assert!(ran.code == 1 && !path.exists());
    assert!(ran.stdout.contains("no ladder exists") && ran.stdout.contains("does not mean"));
}

#[test]
fn limits_and_misuse_exit_2() {
    for (arguments, cause) in [
        ("--speed 3.382975", "a ladder exists at speed 3.382975, but"),
        ("--speed 3.3828 --play", "too long to play"),
        ("--max-sizes 20001", "at most 20000"),
        ("--speed 3 --policy spt", "--play"),
        ("--play", "--speed"),
    ] {
        let ran = run(&format!("ladder {arguments}"));
        assert!(ran.code == 2 && ran.stderr.contains(cause), "{arguments}: {}", ran.stderr);
    }
}

#[test]
fn bounds_shows_the_ladder_beside_the_paper() {
    for (arguments, paper, ladder) in [
        ("2.5", true, true),
        ("3.38", false, true),
        ("3.383", false, false),
        ("1.5 --sizes divisible", true, false),
    ] {
        let report = run(&format!("bounds --json --speed {arguments}")).json();
        assert_eq!(report["none_is_one_competitive"], json!({"paper": paper, "ladder": ladder}));
        assert_eq!(report["known_none_is_one_competitive"], !arguments.contains("divisible"));
    }
}
