use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::{root, run};

/// Each piece as `from to formula`.
fn pieces(report: &Value) -> Vec<String> {
    let line =
        |piece: &Value| ["from", "to", "formula"].map(|key| piece[key].as_str().unwrap()).join(" ");
    report["pieces"].as_array().unwrap().iter().map(line).collect()
}

fn committed(sweep: &str) -> Vec<String> {
    let summary = fs::read(root().join("results").join(sweep).join("summary.json")).unwrap();
    pieces(&serde_json::from_slice(&summary).unwrap())
}

#[test]
fn the_default_sweep_has_the_pieces_of_the_exact_ratio() {
    // The jumps are at 1 + √3 ≈ 2.73205, at 3.47982 and at 3.77192.
    let expected =
        ["1 683/250 1 + 2/s", "1093/400 6959/2000 1 + 4/s^2", "87/25 7543/2000 1 + 8/(s^3 - 4*s)"];
    assert_eq!(committed("pg")[..3], expected);
}

#[test]
fn on_divisible_sizes_the_sweep_has_the_five_conjectured_pieces() {
    let expected = [
        "1 2499/2000 1 + 2/(2*s - 1)",
        "5/4 3/2 1 + 4/(2*s + 1)",
        "3/2 2 2",
        "2 2333/1000 s/(s - 1)",
        "7/3 4999/2000 1 + 2/(3*s - 3)",
        "5/2 13/5 1",
    ];
    assert_eq!(committed("pg-divisible"), expected);
}

#[test]
fn formulas_and_pictures_are_the_same_on_any_threads_and_after_shards() {
    let scratch = tempfile::tempdir().unwrap();
    let sweep = |name: &str, flags: &str| {
        let folder = scratch.path().join(name);
        run(&format!("sweep --speeds 2.5:3:0.1 --json {flags} --out {}", folder.display())).json()
    };
    let whole = sweep("whole", "--threads 1");
    assert_eq!(pieces(&whole), ["5/2 683/250 1 + 2/s", "1093/400 3 1 + 4/s^2"]);
    assert_eq!(whole["pieces"][0]["policy"], "pg");

    assert_eq!(pieces(&sweep("parts", "--shard 2/2")), [""; 0]);
    sweep("parts", "--threads 2");
    let read = |folder: &str, file| fs::read(scratch.path().join(folder).join(file)).unwrap();
    for file in ["summary.json", "chart.svg", "chart.tex", "report.html"].map(Path::new) {
        assert!(read("whole", file) == read("parts", file), "{}", file.display());
    }
    let certificates = scratch.path().join("whole/certificates").read_dir().unwrap();
    assert_eq!(certificates.count(), 6, "further searches write none");
    assert_eq!(pieces(&sweep("whole", "--no-formulas")), [""; 0]);
}
