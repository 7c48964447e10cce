//! `prove`, upper bounds in `check`, and `search --from`.

use serde_json::{Value, json};

use crate::{Scratch, files_under, root, run};

const LAF: &str = "--policy laf --speed 2.3 --sizes 3,4,6,9";

#[test]
fn both_sides_meet_and_each_has_a_file_that_check_accepts() {
    let scratch = Scratch::new();
    let proved = scratch.ok(&format!("prove {LAF} --json")).json();
    assert_eq!(
        [&proved["lower"], &proved["upper"], &proved["exact"]],
        [&json!("25/16"), &json!("25/16"), &json!(true)]
    );
    let checked = scratch.ok(&format!("check --json {}", scratch.names().join(" "))).json();
    for (i, kind) in ["counterexample", "upper-bound"].into_iter().enumerate() {
        assert_eq!([&checked["files"][i]["kind"], &checked["files"][i]["ratio"]], [kind, "25/16"]);
    }

    let scratch = Scratch::new();
    scratch.ok(&format!("prove {LAF} --out upper.json"));
    assert_eq!(scratch.names(), ["upper.json"]);
    assert!(scratch.ok("check upper.json").stdout.contains("has ratio at most 25/16"));
}

#[test]
fn a_missing_upper_bound_comes_with_its_reason() {
    let scratch = Scratch::new();
    let stopped = scratch.ok(&format!("prove {LAF} --time-limit 0 --json")).json();
    assert_eq!(
        [&stopped["upper"], &stopped["exact"], &stopped["stop"]],
        [&Value::Null, &json!(false), &json!("time-limit")]
    );
    let text = scratch.ok("prove --policy laf --speed 1 --sizes 1,2,3,4,5,6,7,8,9,10,11").stdout;
    assert!(text.contains("The upper bound is missing") && text.contains("10 sizes"), "{text}");
    scratch.refuses("prove --speed 2 --sizes divisible", "`search` takes a class");
}

#[test]
fn check_gives_each_upper_bound_its_verdict() {
    let cases = files_under(&root().join("tests/cases/upper"));
    assert!(cases.len() >= 7);
    for case in &cases {
        let name = case.file_name().unwrap().to_str().unwrap();
        let ran = run(&format!("check tests/cases/upper/{name}"));
        assert_eq!(ran.code, i32::from(name.starts_with("invalid")), "{name}: {}", ran.stdout);
    }
}

#[test]
fn a_sweep_on_a_list_keeps_both_certificates_through_a_resume() {
    let scratch = Scratch::new();
    for reused in [0, 1] {
        let report = scratch.ok("sweep --policy laf --sizes 3,4,6,9 --speeds 2.3 --json").json();
        let point = &report["points"][0];
        assert_eq!([&report["reused"], &point["meets_upper"]], [&json!(reused), &json!(true)]);
        let checked =
            scratch.ok(&format!("check --json {}", point["upper_file"].as_str().unwrap()));
        assert_eq!(checked.json()["files"][0]["ratio"], point["upper"]);
    }
}

#[test]
fn a_search_from_a_file_takes_its_policy_and_speed_and_never_returns_less() {
    let scratch = Scratch::new();
    scratch.copy("tests/cases/released/counterexample-2.json", "start.json");
    let found = scratch.ok("search --from start.json --time-limit 0 --json").json();
    assert_eq!([&found["policy"], &found["speed"], &found["ratio"]], ["laf", "23/10", "25/16"]);
    scratch.refuses("search --from start.json --sizes divisible", "start.json: ");
    scratch.refuses("search --from start.json --out start.json", "this is the input file");
    scratch.refuses("search --from start.json --policy every", "needs one policy");
}
