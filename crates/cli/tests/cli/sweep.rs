use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use crate::{files_under, root, run, run_with_input};

fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entry = |path: std::path::PathBuf| {
        (path.strip_prefix(folder).unwrap().display().to_string(), fs::read(&path).unwrap())
    };
    files_under(folder).into_iter().map(entry).collect()
}

#[test]
fn threads_shards_and_resuming_all_end_in_the_same_files() {
    let scratch = tempfile::tempdir().unwrap();
    let sweep = |name: &str, flags: &str| {
        let ran = run(&format!(
            "sweep --speeds 2.5:3.5:0.5 --json {flags} --out {}",
            scratch.path().join(name).display()
        ));
        assert_eq!(ran.code, 0, "{}", ran.stderr);
        ran.json()
    };
    sweep("one", "--threads 1");
    sweep("two", "--threads 2");
    assert_eq!(sweep("parts", "--time-limit 0")["stop"], "time-limit");
    assert_eq!(sweep("parts", "--shard 1/2")["points"].as_array().unwrap().len(), 2);
    let parts = scratch.path().join("parts");
    assert!(!parts.join("summary.json").exists());
    // What a kill between two writes can leave: no certificate yet, and a draft of it.
    fs::rename(
        parts.join("certificates/pg-any-2.5.json"),
        parts.join("certificates/.pg-any-2.5.json.aB3xYz"),
    )
    .unwrap();
    assert_eq!(sweep("parts", "")["reused"], 2);

    let expected = contents(&scratch.path().join("one"));
    assert!(
        expected.contains_key("certificates/pg-any-3.json") && expected.contains_key("summary.csv")
    );
    assert!(contents(&scratch.path().join("two")) == expected && contents(&parts) == expected);
}

#[test]
fn a_point_is_searched_again_when_its_policy_or_effort_changes() {
    let scratch = tempfile::tempdir().unwrap();
    let (policy, out) = (scratch.path().join("mine.toml"), scratch.path().join("out"));
    let eager = fs::read_to_string(root().join("configs/policies/eager.toml")).unwrap();
    let sweep = |flags: &str| {
        let report = run(&format!(
            "sweep --json --speeds 2 --sizes 1,4,10 --policy {} --out {} {flags}",
            policy.display(),
            out.display()
        ))
        .json();
        (report["reused"].as_u64().unwrap(), report["points"][0]["ratio"].clone())
    };
    fs::write(&policy, &eager).unwrap();
    let (_, before) = sweep("");
    assert_eq!(sweep(""), (1, before.clone()));
    assert_eq!(sweep("--effort high").0, 0);
    fs::write(&policy, eager.replace("c = 1.5", "c = 1")).unwrap();
    assert_eq!(sweep("--effort high"), (0, "21/11".into()));
    assert_ne!(before, "21/11");
}

#[test]
fn a_parameter_gives_a_curve_for_each_value_and_a_name_stays_text() {
    let scratch = tempfile::tempdir().unwrap();
    let config = "speeds = 2\nsizes = '1,4,10'\nparameters = { c = [1, 2] }\n\
        [[policies]]\nname = '=<b>/..'\nparameters = { c = 1 }\n\
        first = { pick = 'smallest' }\nnext = { pick = 'largest', where = 'size <= c * phase_work' }";
    let report =
        run_with_input(&format!("sweep - --json --out {}", scratch.path().display()), config)
            .json();
    assert_eq!(report["points"][1]["parameters"]["c"], "2");
    assert_eq!(run(&format!("check {}", report["points"][1]["file"].as_str().unwrap())).code, 0);
    let read = |name| fs::read_to_string(scratch.path().join(name)).unwrap();
    assert!(read("summary.csv").contains("\n'=<b>/.. c=1,") && !read("chart.svg").contains("<b>"));
}

#[test]
fn a_mistake_in_a_config_is_pointed_at() {
    for (config, expected) in [
        ("speed = [2]", ":1:1: unknown key `speed`; did you mean `speeds`?"),
        ("speeds = [2, 0.5]", ":1:10: a speed must be at least 1"),
        ("speeds = { from = 1, to = 4, step = 1e-300 }", "at most 10000 points"),
        ("policies = ['pgg']", "did you mean `pg`?"),
        ("# nothing", "the config is empty"),
        ("sizes = [1, 4]", "as one text"),
        ("parameters = { c = 2 }", "no policy in the sweep has `c`"),
        ("format = 'jamsearch-sweep/2'", "newer format"),
    ] {
        let ran = run_with_input("sweep -", config);
        assert!(ran.code == 2 && ran.stderr.contains(expected), "{}", ran.stderr);
    }
}

#[test]
fn search_writes_what_check_accepts() {
    let scratch = tempfile::tempdir().unwrap();
    let file = scratch.path().join("lpt.json").display().to_string();
    let report = run(&format!("search --policy lpt --speed 2 --json --out {file}")).json();
    assert_eq!((&report["ratio"], &report["stop"]), (&"inf".into(), &"converged".into()));
    assert_eq!(run(&format!("check --json {file}")).json()["files"][0]["ratio"], "inf");
    let stopped = run("search --speed 3 --time-limit 0 --json").json();
    assert_eq!((&stopped["ratio"], &stopped["stop"]), (&"1".into(), &"time-limit".into()));
}

#[test]
fn a_negative_parameter_keeps_its_sign_and_a_repeated_curve_comes_once() {
    let scratch = crate::Scratch::new();
    let rules = "name = 'mine'\n[parameters]\nc = 0\n[first]\npick = 'largest'\n\
        [next]\npick = 'largest'\nwhere = ['size <= phase_work + c']";
    scratch.write("mine.toml", rules);
    let flags = "--policy mine.toml --policy mine.toml --sizes 1,3 --sizes 3,1 --speeds 1";
    let swept = scratch
        .ok(&format!("sweep {flags} --parameter c=-1,1 --parameter c=1 --out . --json"))
        .json();
    let files: Vec<_> =
        swept["points"].as_array().unwrap().iter().map(|point| &point["file"]).collect();
    assert_eq!(
        files,
        ["./certificates/mine-c-minus-1-1_3-1.json", "./certificates/mine-c-1-1_3-1.json"]
    );
}
