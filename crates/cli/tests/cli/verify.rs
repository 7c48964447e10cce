use serde_json::json;

use crate::{run, run_with_input};

#[test]
fn two_sizes_reports_the_counts_cases_and_totals() {
    let ran = run("verify two-sizes --speed 3/2 --size 7 --additive 10 --epsilon 1/100 --json");
    let report = ran.json();
    assert_eq!((ran.code, &report["holds"]), (0, &json!(true)));
    assert_eq!(report["counts"], json!(["201", "3"]));
    assert_eq!(report["cases"], json!({"D2": "201", "D3": "3"}));
    assert_eq!(
        [&report["adversary"], &report["algorithm"], &report["margin"]],
        ["222", "195", "17"]
    );
}

#[test]
fn golden_is_exact_in_json_and_short_for_people() {
    let report =
        run("verify golden --speed 5/2 --k 6 --additive 100 --epsilon 1/200 --json").json();
    assert_eq!(report["difference"], "8217/200+50*phi");
    assert_eq!(
        report["cases"],
        json!({"B6": "10", "F2": "448030078934668455", "F4": "2099122559"})
    );
    assert_eq!(report["ending"], json!(["B2", "F2"]));
    let ran = run("verify golden --speed 2.618");
    assert!(ran.code == 0 && ran.stdout.contains("N_0 = 9.445405…e136"), "{}", ran.stdout);
}

#[test]
fn too_small_a_k_shows_the_schedule_that_escapes_b6() {
    let ran = run("verify golden --speed 2.6 --k 6");
    assert!(ran.code == 1 && ran.stdout.contains("A schedule that escapes B6"), "{}", ran.stdout);
    // An idle policy loses the replay, but the claim is about every algorithm.
    let idle =
        "name = 'idle'\n[first]\npick = 'largest'\nwhere = ['size > 99']\n[next]\npick = 'largest'";
    let report = run_with_input("verify golden --speed 2.6 --k 6 --policy - --json", idle).json();
    assert_eq!((&report["holds"], &report["algorithm"]), (&json!(false), &json!("0")));
    assert_eq!(report["every_algorithm"][3]["escape"]["fault"], "3+5*phi");
}

#[test]
fn a_claim_out_of_reach_exits_1_and_bad_input_exits_2() {
    for (arguments, code, cause) in [
        ("two-sizes --speed 2", 1, "not below 2"),
        ("two-sizes --speed 3/2 --size 6", 1, "ℓ > 2s/(2−s)"),
        ("two-sizes --speed 3/2 --epsilon 100", 1, "ε is too large"),
        ("golden --speed 2.61804", 1, "above φ+1"),
        ("golden --speed 2.5 --epsilon 0.1", 1, "ε is too large"),
        ("golden --speed 2.5 --epsilon 1", 1, "too large"),
        ("examples --speed 4", 1, "no hard instance"),
        ("two-sizes --speed 3/2 --size 1", 2, "must be above 1"),
        ("two-sizes --speed 3/2 --additive -1", 2, "cannot be negative"),
        ("golden --speed 2 --epsilon 0", 2, "must be above 0"),
        ("golden --speed 2 --k 0", 2, "from 1 to 100"),
        ("golden --speed 2 --k 1e30", 2, "from 1 to 100"),
        ("examples --speed 3.9 --scale 10", 2, "a scale of 60 or more"),
    ] {
        let ran = run(&format!("verify {arguments}"));
        let shown = ran.stdout + &ran.stderr;
        assert!(ran.code == code && shown.contains(cause), "{arguments}: {shown}");
    }
}

#[test]
fn the_examples_are_written_as_files_that_check_accepts() {
    let folder = tempfile::tempdir().unwrap();
    let report = run(&format!("verify examples --json --out {}", folder.path().display())).json();
    assert_eq!(report["holds"], true);
    let examples = report["examples"].as_array().unwrap();
    let limit = |policy: &str, speed: &str| {
        &examples.iter().find(|e| e["policy"] == policy && e["speed"] == speed).unwrap()["limit"]
    };
    assert_eq!(
        [limit("pg", "3"), limit("laf", "7/2"), limit("pg-div", "3/2")],
        ["199/151", "199/176", "2"]
    );
    let files: Vec<&str> = examples.iter().map(|e| e["file"].as_str().unwrap()).collect();
    assert_eq!(run(&format!("check {}", files.join(" "))).code, 0);
}
