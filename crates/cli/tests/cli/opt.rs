use serde_json::json;

use crate::{run, run_with_input};

const EQUAL_BLOCKS: &str = "event,time,size,count,every\nrelease,0,2,1e31,\nfault,5,,1e30,5\n";

/// Sixty sizes of 15 digits in one block, where no method can find a perfect fit in time.
fn subset_sum() -> String {
    let size = |i: u128| 10u128.pow(14) + (i + 7).pow(17) % 899_999_999_999_963;
    let releases: String = (0..60).map(|i| format!("release,0,{}\n", size(i))).collect();
    format!("event,time,size\n{releases}end,1.5e16,\n")
}

#[test]
fn json_and_csv_give_the_same_optimum() {
    let report = run("opt configs/instances/small.csv --json").json();
    assert_eq!(report, run("opt configs/instances/small.json --json").json());
    assert_eq!((&report["lower"], &report["upper"]), (&json!("22"), &json!("22")));
    assert_eq!((&report["optimal"], &report["stop"]), (&json!(true), &json!("converged")));
    assert_eq!(report["schedule"][0], json!({"start": "0", "size": "6", "count": "1"}));
}

#[test]
fn a_schedule_that_is_too_long_to_list_is_folded() {
    let report = run_with_input("opt - --json", EQUAL_BLOCKS).json();
    let repeats = json!([{"times": format!("1{:030}", 0), "every": "5"}]);
    assert_eq!(report["schedule_form"], "folded");
    assert_eq!(
        report["schedule"],
        json!([{"start": "0", "size": "2", "count": "2", "repeats": repeats}])
    );
}

#[test]
fn a_time_limit_gives_an_interval() {
    let ran = run_with_input("opt - --time-limit 0 --json", subset_sum());
    let report = ran.json();
    assert_eq!(
        (ran.code, &report["optimal"], &report["stop"]),
        (0, &json!(false), &json!("time-limit"))
    );
    assert_ne!(report["lower"], "0");
}

#[test]
fn a_ratio_on_one_instance_is_not_called_competitive() {
    let arguments = "simulate configs/instances/small.json --speed 2 --opt";
    assert!(run(arguments).stdout.contains("not a competitive ratio"));
    let report = run(&format!("{arguments} --json")).json();
    assert_eq!(
        (&report["opt"]["lower"], &report["instance_ratio"]["upper"]),
        (&json!("22"), &json!("22/19"))
    );
}

#[test]
fn the_lp_file_is_written_but_never_over_the_instance() {
    let folder = tempfile::tempdir().unwrap();
    let (model, instance) = (folder.path().join("model.lp"), folder.path().join("instance.csv"));
    let text = "event,time,size\nrelease,0,1\nend,1,\n";
    std::fs::write(&instance, text).unwrap();
    let write_to = |path: &std::path::Path| {
        run(&format!("opt {} --write-lp {}", instance.display(), path.display())).code
    };
    assert_eq!((write_to(&model), write_to(&instance)), (0, 2));
    assert!(std::fs::read_to_string(model).unwrap().contains("Maximize"));
    assert_eq!(std::fs::read_to_string(instance).unwrap(), text);
}

#[test]
fn an_lp_file_that_solvers_may_get_wrong_comes_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = format!("opt - --json --write-lp {}", folder.path().join("m.lp").display());
    let with_size = |size: &str| {
        let text = format!("event,time,size,count\nrelease,0,{size},3\nrelease,0,0.7,1\nend,3,,\n");
        run_with_input(&arguments, text)
    };
    let (coarse, fine) = (with_size("1.1"), with_size("1.000001"));
    assert_eq!((coarse.stderr.as_str(), &coarse.json()["lp"]["warning"]), ("", &json!(null)));
    assert!(fine.stderr.contains("tolerances") && fine.json()["lp"]["warning"].is_string());
    assert_eq!((fine.code, &fine.json()["upper"]), (0, &json!("1350001/500000")));
}
