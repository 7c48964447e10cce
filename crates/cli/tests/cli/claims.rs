//! Every claim is safe to quote: it names its rules and its class, and says no more than is proved.

use std::fs;

use serde_json::json;

use crate::{Scratch, root, run};

const NAMED_PG: &str = "tests/cases/faults/lpt-named-pg.json";
const DIVISIBLE: &str = "tests/cases/released/divisible-2.45.json";

fn edited_pg(name: &str) -> String {
    let text = fs::read_to_string(root().join("tests/cases/faults/edited-but-named-pg.toml"));
    text.unwrap().replace("name = 'pg'", &format!("name = '{name}'"))
}

#[test]
fn check_prints_other_rules_and_never_calls_them_pg() {
    let text = run(&format!("check {NAMED_PG} {NAMED_PG}")).stdout;
    assert!(
        text.contains("holds: pg (other rules) at speed 4") && text.contains("  next: largest\n")
    );
    let file = &run(&format!("check --json {NAMED_PG}")).json()["files"][0];
    assert_eq!((&file["policy"], &file["built_in"]), (&json!("pg (other rules)"), &json!("lpt")));
    assert_eq!(file["rules"]["next"]["pick"], "largest");
    assert!(!run(&format!("check {DIVISIBLE}")).stdout.contains("rules of"));
}

#[test]
fn no_command_calls_other_rules_by_a_built_in_name() {
    let scratch = Scratch::new();
    scratch.write("mine.toml", &edited_pg("PG"));
    scratch.copy(NAMED_PG, "claim.json");
    scratch.ok("sample instance --out small.json");
    let with_policy = [
        "search --speed 2 --sizes 1,4,10",
        "threshold --sizes 1,4,10 --step 0.5",
        "sweep --speeds 2 --sizes 1,4,10",
        "prove --speed 2 --sizes 1,4,10",
        "bounds --speed 2",
        "simulate small.json --speed 2 --draw small.svg",
        "verify two-sizes --speed 1.5",
        "ladder --speed 2 --play",
    ];
    let with_policy = with_policy.map(|command| format!("{command} --policy mine.toml"));
    let with_file = ["svg", "tex", "dot"].map(|to| format!("export claim.json --out claim.{to}"));
    for command in with_policy.iter().chain(&with_file) {
        let json = scratch.ok(&format!("{command} --json")).json();
        let named = json.get("policy").unwrap_or(&json["points"][0]["policy"]);
        assert_eq!(named, "pg (other rules)", "{command}");
    }
    for command in &with_policy {
        let text = scratch.ok(command).stdout;
        assert!(text.contains("pg (other rules)") && !text.contains("PG at"), "{text}");
    }
    for picture in ["small.svg", "claim.svg", "claim.tex", "claim.dot", "results/custom/chart.svg"]
    {
        assert!(scratch.read(picture).contains("pg (other rules)"), "{picture}");
    }
    assert!(
        scratch.read("counterexample-pg-other-rules-1_4_10-2.json").contains("pg (other rules)")
    );
}

#[test]
fn empty_and_non_latin_names_get_files_of_their_own() {
    let scratch = Scratch::new();
    for (file, name) in [("a", "α"), ("b", "β"), ("c", "")] {
        scratch.write(file, &edited_pg(name));
    }
    let sweep = "sweep --speeds 2 --sizes 1,4,10 --policy a --policy b --policy c --out . --json";
    let points = &scratch.ok(sweep).json()["points"];
    for (i, name) in ["α", "β", "unnamed"].into_iter().enumerate() {
        assert_eq!(points[i]["policy"], name);
        assert_eq!(points[i]["file"], format!("./certificates/{name}-1_4_10-2.json"));
    }
}

#[test]
fn a_file_wins_over_a_later_built_in_name_but_not_over_pg() {
    let scratch = Scratch::new();
    for (name, expected) in [("every", "mine"), ("thrifty", "mine"), ("pg", "pg")] {
        let bounds = format!("bounds --speed 2 --no-search --json --policy {name}");
        assert_eq!(scratch.ok(&bounds).json()["policy"], name);
        scratch.write(name, &edited_pg("mine"));
        assert_eq!(scratch.ok(&bounds).json()["policy"], expected);
    }
}

#[test]
fn check_certifies_the_class() {
    let text = run(&format!("check {DIVISIBLE}")).stdout;
    assert!(text.contains(": divisible, separation 2\n") && text.contains("On divisible sizes:"));
    let file = &run(&format!("check --json {DIVISIBLE}")).json()["files"][0];
    assert_eq!((&file["divisible"], &file["separation"]), (&json!(true), &json!("2")));
    assert_eq!((&file["paper"]["lower"], &file["beats_paper"]), (&json!("4/3"), &json!(true)));

    let file = &run("check --json tests/cases/released/counterexample-2.json").json()["files"][0];
    assert_eq!((&file["divisible"], &file["class"]), (&json!(false), &json!("any")));
    assert_eq!((&file["sizes"], &file["separation"]), (&json!(["3", "4", "9"]), &json!("4/3")));
}

#[test]
fn the_papers_own_instances_do_not_beat_the_paper() {
    let scratch = Scratch::new();
    for (speed, sizes, ratio) in [("1.5", "1,100", "2"), ("2", "1,4,10", "21/11")] {
        let found = scratch.ok(&format!("search --json --speed {speed} --sizes {sizes}")).json();
        assert_eq!((&found["ratio"], &found["beats_paper"]), (&json!(ratio), &json!(false)));
    }
}

#[test]
fn a_lower_bound_is_never_rounded_up() {
    let scratch = Scratch::new();
    let text = scratch.ok("sweep --speeds 2.5 --no-formulas --out .").stdout;
    assert!(text.contains("\n2.5    1.799999* "), "{text}");
    let csv = scratch.read("summary.csv");
    assert!(csv.lines().nth(1).unwrap().split(',').nth(5).unwrap().starts_with("1.7999"), "{csv}");
    assert!(text.contains("meets the exact ratio"));
}

#[test]
fn a_result_has_both_sides_or_says_which_is_missing() {
    let scratch = Scratch::new();
    let pg = scratch.ok("search --speed 3 --json").json();
    assert_eq!(pg["known"], json!({"lower": "13/9", "upper": "13/9"}));
    assert_eq!((&pg["paper"]["upper"], &pg["meets_upper"]), (&json!("5/3"), &json!(true)));
    assert_eq!(run("bounds --speed 3 --json").json()["known"], pg["known"]);
    for command in ["search --speed 2", "sweep --speeds 2"] {
        let text = scratch.ok(&format!("{command} --policy laf --sizes divisible")).stdout;
        assert!(text.contains("upper bound is missing, so the true ratio may be higher"), "{text}");
    }
    let listed = scratch.ok("search --speed 2.3 --policy laf --sizes 3,4,6,9 --json").json();
    assert_eq!((&listed["ratio"], &listed["upper"]), (&json!("25/16"), &json!("25/16")));
    scratch.ok(&format!("check {}", listed["upper_file"].as_str().unwrap()));
}

#[test]
fn an_upper_bound_says_whether_it_holds_only_as_a_limit() {
    let scratch = Scratch::new();
    let proved = scratch.ok("prove --speed 2.5 --sizes 1,5,9,12 --json").json();
    assert_eq!((&proved["exact"], &proved["as_limit"]), (&json!(true), &json!(true)));

    let swept = scratch.ok("sweep --speeds 2.5,4 --sizes 1,5,9,12 --out .").stdout;
    assert!(swept.contains("as limit") && swept.contains("As a limit, an upper bound"), "{swept}");
    let csv = scratch.read("summary.csv");
    let last_column: Vec<_> = csv.lines().map(|row| row.rsplit(',').next().unwrap()).collect();
    assert_eq!(last_column, ["as_limit", "true", "false"]);
    assert_eq!(run("bounds --speed 3 --json").json()["as_limit"], false);
}

#[test]
fn a_report_opens_with_the_answer_and_what_it_rests_on() {
    let scratch = Scratch::new();
    for (command, answer) in [
        (
            "search --speed 3",
            "At speed 3 on any sizes, pg has ratio exactly 13/9 ≈ 1.444444, by this project's theorem",
        ),
        (
            "search --speed 2.3 --policy laf --sizes 3,4,6,9",
            "laf has ratio exactly 25/16 = 1.5625, by a counterexample from below and a certificate from above.",
        ),
        (
            "search --speed 2 --policy lpt --sizes 1,3",
            "lpt has an infinite ratio, by a counterexample.",
        ),
        (
            "search --speed 9 --policy laf --time-limit 0",
            "no counterexample was found, and no upper bound.",
        ),
    ] {
        let text = scratch.ok(command).stdout;
        assert!(text.lines().next().unwrap().contains(answer), "{text}");
    }
}
