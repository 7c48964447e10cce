//! The best algorithm from both sides, with coins and without, and Debt in the simulator.

use serde_json::json;

use crate::{Scratch, files_under, root, run};

const BOTH_SIDES: &str =
    "prove --policy every --speed 1.5 --sizes 2,5 --out debt.json --lower-out lower.json";

#[test]
fn check_gives_each_case_its_verdict() {
    let cases = ["debt", "random"].map(|kind| files_under(&root().join("tests/cases").join(kind)));
    let mut checked = 0;
    for case in cases.concat().iter().filter(|case| case.extension().is_some_and(|e| e == "json")) {
        let is_invalid = case.file_name().unwrap().to_str().unwrap().starts_with("invalid");
        let ran = run(&format!("check {}", case.strip_prefix(root()).unwrap().display()));
        assert_eq!(ran.code, i32::from(is_invalid), "{}{}", ran.stdout, ran.stderr);
        checked += 1;
    }
    assert!(checked >= 20, "{checked}");
}

#[test]
fn debt_is_proved_optimal_and_then_run_drawn_and_played() {
    let scratch = Scratch::new();
    let proved = scratch.ok(&format!("{BOTH_SIDES} --json")).json();
    assert_eq!([&proved["lower"], &proved["upper"]], ["17/12", "17/12"]);
    assert_eq!([&proved["exact"], &proved["as_limit"]], [true, true]);
    assert!(scratch.ok("check debt.json").stdout.contains("must know the sizes"));

    let releases =
        json!([{"time": 0, "size": 2, "count": 40}, {"time": 0, "size": 5, "count": 40}]);
    scratch
        .write("jams.json", &json!({"releases": releases, "faults": [5, 9, 14, 30]}).to_string());
    let simulate = "simulate jams.json --policy debt.json --epsilon 1/2";
    let ran = scratch.ok(&format!("{simulate} --schedule --opt --draw debt.svg --json")).json();
    assert_eq!([&ran["policy"], &ran["speed"], &ran["debt"]["full_at"]], ["Debt", "3/2", "15"]);
    assert!(!ran["transmissions"].as_array().unwrap().is_empty());
    assert!(scratch.read("debt.svg").contains("Debt"));
    scratch.refuses(&format!("{simulate} --speed 2"), "its certificate's speed, which is 1.5");
    scratch.refuses("simulate jams.json --speed 2 --policy pg --epsilon 1", "this is a policy");

    let game = scratch.ok("play lower.json --policy debt.json --json").json();
    assert_eq!((&game["holds"], &game["policy"]), (&json!(true), &json!("Debt")));
}

#[test]
fn ratio_one_as_a_limit_is_never_called_one_competitive() {
    let text = Scratch::new().ok("prove --policy every --speed 2 --sizes 6,14").stdout;
    assert!(text.contains("has ratio exactly 1 as a limit"), "{text}");
    assert!(text.contains("not the same as being 1-competitive"), "{text}");
    assert!(text.contains("must know the sizes"), "{text}");
}

#[test]
fn a_theorem_that_is_lower_than_debts_bound_is_named() {
    let proved = Scratch::new().ok("prove --policy every --speed 1.6 --time-limit 0 --json").json();
    assert_eq!(proved["upper"], "31/16");
    assert_eq!(proved["upper_source"], "this project's theorem (Batch's bound)");
}

#[test]
fn a_policy_is_told_its_distance_from_the_best() {
    let scratch = Scratch::new();
    let optimal = scratch.ok("prove --speed 1 --sizes 2,3 --json").json();
    assert_eq!(
        (&optimal["best"]["optimal"], &optimal["best"]["lower"]),
        (&json!(true), &json!("5/2"))
    );
    let worse = scratch.ok("prove --policy spt --speed 1.5 --sizes 2,5 --json").json();
    assert_eq!(
        (&worse["best"]["optimal"], &worse["best"]["upper"]),
        (&json!(false), &json!("17/12"))
    );
    assert_eq!(worse["best"]["distance"]["lower"], worse["best"]["distance"]["upper"]);
}

#[test]
fn coins_lower_the_ratio_on_two_sizes_and_the_report_says_that_the_sides_meet() {
    let scratch = Scratch::new();
    let text =
        scratch.ok("search --policy randomized --speed 1 --sizes 1,2 --out coins.json").stdout;
    assert!(text.contains("oblivious adversary, has ratio exactly 4/3"), "{text}");
    assert!(scratch.ok("check coins.json").stdout.contains("oblivious"));
    let bounds = scratch.ok("bounds --policy randomised --speed 1 --sizes 2,3 --json").json();
    assert_eq!(bounds["known"]["exact"], "1 + c/(1 + 2√c) with c = 1.5");
    assert_eq!(
        (&bounds["searched"]["above_one"], &bounds["as_limit"]),
        (&json!(true), &json!(true))
    );

    let swept =
        scratch.ok("sweep --policy every --policy randomised --sizes 1,2 --speeds 1 --json").json();
    assert_eq!(
        [&swept["points"][0]["policy"], &swept["points"][1]["policy"]],
        ["every", "randomised"]
    );

    // A file that a user could name before keeps its meaning.
    scratch.ok("sample policy --out randomised");
    let bounds = scratch.ok("bounds --policy randomised --speed 1 --json").json();
    assert_eq!(bounds["known"]["upper"], json!(null));
}
