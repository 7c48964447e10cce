use std::collections::HashSet;
use std::fs;

use serde_json::Value;

use crate::{Scratch, files_under, root, run};

#[test]
fn every_committed_certificate_holds_and_matches_its_summary() {
    let mut certificates = Vec::new();
    // Several sweeps hold the same file, and one check of it serves them all.
    let mut seen = HashSet::new();
    for path in files_under(&root().join("results"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|e| e == "json"))
    {
        if path.ends_with("summary.json") {
            let summary: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
            for point in
                summary["points"].as_array().unwrap().iter().filter(|point| point["ratio"] != "1")
            {
                let file = path.with_file_name(point["file"].as_str().unwrap());
                let claim: Value = serde_json::from_slice(&fs::read(file).unwrap()).unwrap();
                assert_eq!((&claim["speed"], &claim["ratio"]), (&point["speed"], &point["ratio"]));
            }
        } else if seen.insert(fs::read(&path).unwrap()) {
            certificates.push(path.strip_prefix(root()).unwrap().display().to_string());
        }
    }
    assert!(certificates.len() > 100, "{}", certificates.len());
    let ran = run(&format!("check {}", certificates.join(" ")));
    assert_eq!(ran.code, 0, "{}{}", ran.stdout, ran.stderr);
    assert_eq!(ran.stdout.matches(": holds: ").count(), certificates.len());
}

#[test]
fn the_default_sweep_writes_the_committed_files() {
    let scratch = Scratch::new();
    scratch.ok("sweep");
    let mut names = scratch.names();
    names.retain(|name| !name.contains(".progress"));
    assert!(names.iter().any(|name| name.ends_with("summary.json")));
    for name in names {
        assert!(scratch.read(&name) == fs::read_to_string(root().join(&name)).unwrap(), "{name}");
    }
}
