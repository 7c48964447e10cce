use crate::run;

#[test]
fn the_schedule_shows_phases_and_jams() {
    let report = run("simulate configs/instances/small.json --speed 2 --schedule --json").json();
    assert_eq!(report["completed"], "19");
    assert_eq!(report["transmissions"][0]["opens_phase"], true);
    assert!(report["transmissions"].as_array().unwrap().iter().any(|run| run["jammed"] == true));
}
