//! The files in `tests/cases/released` are as a release wrote or read them. They open in every
//! later release, so never write them again.

use serde_json::{Value, json};

use crate::{Scratch, files_under, root};

fn released() -> Scratch {
    let (scratch, cases) = (Scratch::new(), root().join("tests/cases/released"));
    for file in files_under(&cases) {
        // Under its real name, git would ignore that folder.
        let name =
            file.strip_prefix(&cases).unwrap().to_str().unwrap().replace("progress", ".progress");
        scratch.copy(file, &name);
    }
    scratch
}

#[test]
fn certificates_instances_and_policies_still_mean_the_same() {
    let scratch = released();
    let checked =
        scratch.ok("check --json counterexample-1.json counterexample-2.json ladder-1.json");
    let files = &checked.json()["files"];
    assert_eq!(
        [&files[0]["ratio"], &files[1]["ratio"], &files[2]["speed"]],
        ["11/7", "25/16", "27/10"]
    );
    for instance in ["instance-1.json", "instance-1.csv", "counterexample-1.json --n 2"] {
        let simulate = format!("simulate {instance} --speed 2 --policy policy-1.toml --json");
        assert_eq!(scratch.ok(&simulate).json()["completed"], "22");
    }
}

#[test]
fn the_formats_of_the_second_release_still_mean_the_same() {
    let scratch = released();
    let checked = scratch
        .ok("check --json counterexample-3.json upper-bound-1.json restock-1.json bids-1.json");
    let ratios: Vec<Value> = checked.json()["files"]
        .as_array()
        .unwrap()
        .iter()
        .map(|file| file["ratio"].clone())
        .collect();
    assert_eq!(ratios, ["3/2", "3/2", "5/2", "1"]);
    let simulated = scratch.ok("simulate instance-1.json --speed 2 --policy policy-2.toml --json");
    assert_eq!(simulated.json()["completed"], "24");
}

#[test]
fn a_sweep_takes_a_released_folder_for_its_own_and_keeps_its_fields() {
    let scratch = released();
    let read = |name: &str| serde_json::from_str::<Value>(&scratch.read(name)).unwrap();
    let (old, old_csv) = (read("sweep/summary.json"), scratch.read("sweep/summary.csv"));
    let report = scratch.ok("sweep sweep-1.toml --out sweep --json").json();
    assert_eq!(report["reused"], 0);
    assert_eq!(read(&format!("{}/summary.json", report["earlier"][0].as_str().unwrap())), old);

    let new = read("sweep/summary.json");
    assert_eq!(new["format"], json!("jamsearch-summary/1"));
    for (key, value) in old["points"][0].as_object().unwrap() {
        // That release took this point for a discovery.
        let expected = if key == "beats_paper" { &json!(false) } else { value };
        assert_eq!(&new["points"][0][key], expected, "{key}");
    }
    assert!(scratch.read("sweep/summary.csv").starts_with(old_csv.lines().next().unwrap()));
}
