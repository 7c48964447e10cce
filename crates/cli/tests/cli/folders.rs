//! A sweep touches only what a sweep wrote, and keeps what it replaces.

use std::thread;

use serde_json::{Value, json};

use crate::Scratch;

const SWEEP: &str = "sweep --sizes 1,4,10 --no-formulas --json --out .";

fn summary(scratch: &Scratch, folder: &str) -> Value {
    serde_json::from_str(&scratch.read(&format!("{folder}/summary.json"))).unwrap()
}

#[test]
fn a_users_file_stops_a_sweep_before_it_starts() {
    let names = ["summary.json", "summary.csv", "chart.svg", "chart.tex", "report.html"];
    for name in names.into_iter().chain(["certificates/pg-1_4_10-2.json"]) {
        let scratch = Scratch::new();
        scratch.write(name, "mine");
        scratch.refuses(&format!("{SWEEP} --speeds 2"), &format!("{name}: a sweep would replace"));
        assert_eq!((scratch.names(), scratch.read(name)), (vec![name.to_owned()], "mine".into()));
    }
}

#[test]
fn backups_and_edits_are_a_users_too() {
    let scratch = Scratch::new();
    scratch.ok(&format!("{SWEEP} --speeds 2"));
    let csv = scratch.read("summary.csv");
    let backups = [(".summary.csv.backup", &*csv), (".summary.csv.aB3xYz", "mine")];
    backups.iter().for_each(|(name, text)| scratch.write(name, text));
    assert_eq!(scratch.ok(&format!("{SWEEP} --speeds 2")).json()["earlier"], json!([]));
    backups.iter().for_each(|(name, text)| assert_eq!(scratch.read(name), *text));

    scratch.write("summary.csv", &(csv + "my own row\n"));
    scratch.refuses(&format!("{SWEEP} --speeds 2"), "summary.csv: a sweep would replace");
}

#[test]
fn a_second_sweep_keeps_the_first_ones_summary_with_its_certificates() {
    let scratch = Scratch::new();
    scratch.ok("sample policy --out mine.toml");
    let sweep = format!("{SWEEP} --speeds 2 --policy mine.toml");
    scratch.ok(&sweep);
    let first = summary(&scratch, ".");
    scratch.write("mine.toml", &scratch.read("mine.toml").replace("c = 1.5", "c = 1"));
    let second = scratch.ok(&sweep).json();
    assert_ne!(second["points"][0]["ratio"], first["points"][0]["ratio"]);

    let earlier = second["earlier"][0].as_str().unwrap();
    assert_eq!(summary(&scratch, earlier), first);
    let file = first["points"][0]["file"].as_str().unwrap();
    let checked = scratch.ok(&format!("check --json {earlier}/{file}")).json();
    assert_eq!(checked["files"][0]["ratio"], first["points"][0]["ratio"]);
}

#[test]
fn two_sweeps_at_once_both_keep_their_summary() {
    let scratch = &Scratch::new();
    thread::scope(|scope| {
        for policy in ["pg", "laf"] {
            scope
                .spawn(move || scratch.ok(&format!("{SWEEP} --speeds 1:2:0.25 --policy {policy}")));
        }
    });
    let names = scratch.names();
    let folders = names.iter().filter_map(|name| name.strip_suffix("summary.json"));
    let policy =
        |folder| summary(scratch, &format!("./{folder}"))["points"][0]["policy"].to_string();
    let mut policies: Vec<String> = folders.map(policy).collect();
    policies.sort();
    assert_eq!(policies, ["\"laf\"", "\"pg\""]);
}

#[test]
fn a_sweep_keeps_a_stronger_certificate_and_says_where_it_is() {
    let scratch = Scratch::new();
    // The search stops short of its pattern's limit, and this instance comes nearer.
    scratch.ok("verify examples --speed 1.5 --scale 1e12 --out paper");
    let (file, strong) =
        ("certificates/pg-any-1.5.json", scratch.read("paper/below-two-pg-1.5.json"));
    scratch.write(file, &strong);
    let text = scratch.ok("sweep --speeds 1.5 --no-formulas --out .").stdout;
    assert!(text.contains(&format!("kept ./{file}, which is stronger")), "{text}");
    assert_eq!(scratch.read(file), strong);
    assert_eq!(summary(&scratch, ".")["points"][0]["ratio"], "13999999999997/6000000000000");

    let laf = "sweep --policy laf --sizes 3,4,6,9 --speeds 2.3 --json --out laf";
    for flags in ["--effort high", ""] {
        assert_eq!(scratch.ok(&format!("{laf} {flags}")).json()["points"][0]["ratio"], "25/16");
    }
}

#[test]
fn a_stronger_certificate_of_a_stopped_search_is_set_aside() {
    let scratch = Scratch::new();
    scratch.ok("verify examples --speed 1.5 --scale 1e12 --out paper");
    let strong = scratch.read("paper/below-two-pg-1.5.json");
    scratch.write(".progress/pg-any-1.5.partial.json", &strong);
    let report = scratch.ok("sweep --speeds 1.5 --no-formulas --out . --json").json();
    let earlier = report["earlier"][0].as_str().unwrap();
    assert_eq!(scratch.read(&format!("{earlier}/certificates/pg-any-1.5.json")), strong);
}

#[test]
fn a_threshold_that_moves_to_a_kept_certificate_leaves_its_upper_bound_behind() {
    let scratch = Scratch::new();
    scratch.write("sweep.toml", "find = 'threshold'\nsizes = '7,10'");
    let file = "certificates/pg-7_10-threshold.json";
    let finer = scratch.ok(&format!("threshold --sizes 7,10 --step 0.0001 --json --out {file}"));
    let point = &scratch.ok("sweep sweep.toml --out . --json").json()["points"][0];
    assert_eq!(point["speed"], finer.json()["threshold"]);
    let speed = point["speed"].as_str().unwrap();
    let theorems = scratch.ok(&format!("bounds --sizes 7,10 --speed {speed} --json")).json();
    assert!(
        [&theorems["upper"], &theorems["known"]["upper"]].contains(&&point["upper"]),
        "{point}"
    );
}

#[cfg(unix)]
#[test]
fn another_build_of_the_program_searches_again() {
    let scratch = Scratch::new();
    let sweep = format!("{SWEEP} --speeds 3");
    assert_eq!(scratch.ok(&sweep).json()["points"][0]["file"], Value::Null);
    let copy = scratch.shell(&format!("cp \"$0\" copy && ./copy {sweep}"));
    assert_eq!(copy.json()["reused"], 1);
    let changed = scratch.shell(&format!("cp \"$0\" other && echo >> other && ./other {sweep}"));
    assert_eq!(changed.json()["reused"], 0);
}
