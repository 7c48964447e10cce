use crate::run;

#[test]
fn the_schedule_shows_phases_and_jams() {
    let report = run("simulate configs/instances/small.json --speed 2 --schedule --json").json();
    assert_eq!(report["completed"], "19");
    assert_eq!(report["transmissions"][0]["opens_phase"], true);
    assert!(report["transmissions"].as_array().unwrap().iter().any(|run| run["jammed"] == true));
}

#[test]
fn a_counterexamples_total_is_cheap_for_any_n() {
    let completed = |flags: &str| {
        let ran =
            run(&format!("simulate tests/cases/released/counterexample-2.json --json {flags}"));
        jamsearch_sim::number::parse(ran.json()["completed"].as_str().unwrap()).unwrap()
    };
    // A listing needs the instance written out, which the total alone does not.
    for flags in ["--n 7", "--n 7 --speed 1.2", "--n 12 --policy spt"] {
        assert_eq!(completed(flags), completed(&format!("{flags} --schedule")), "{flags}");
    }
    let step = completed("--n 2000") - completed("--n 1000");
    let far = completed("--n 1e30") - completed("--n 1000");
    assert_eq!(far, step * (jamsearch_sim::Integer::from(10).pow(27) - 1));
}
