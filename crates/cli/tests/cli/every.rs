//! Bounds for every algorithm, from the search to a game.

use serde_json::json;

use crate::run;
use crate::scratch::Scratch;

#[test]
fn a_bound_is_found_checked_drawn_and_played() {
    let scratch = Scratch::new();
    let found = scratch.ok("search --policy every --speed 1.6 --out every.json --json").json();
    assert_eq!((&found["limit"], &found["above_one"]), (&json!("31/16"), &json!(true)));
    assert!(scratch.ok("check every.json").stdout.contains("Decision tree."));
    assert!(scratch.ok("export every.json --format dot").stdout.starts_with("digraph"));

    let game = scratch.ok("play every.json --policy batch --out batch.json --json").json();
    assert_eq!((&game["holds"], &game["policy"]), (&json!(true), &json!("batch")));
    assert!(
        scratch.ok("check batch.json").stdout.contains("batch at speed 1.6 has ratio at least")
    );
    scratch.refuses("play batch.json", "neither a restock nor a bids certificate");
    scratch.refuses("play every.json --out every.json", "this is the input file");
}

#[test]
fn a_time_limit_stops_a_threshold_that_bids_alone_settle() {
    let threshold = "threshold --policy every --max-speed 3 --step 1e-9 --time-limit 0 --json";
    assert_eq!(Scratch::new().ok(threshold).json()["stop"], "time-limit");
}

#[test]
fn a_sweep_ends_in_the_same_files_after_a_stop_and_in_shards() {
    let scratch = Scratch::new();
    let sweep = |flags: &str| {
        let sweep = "sweep --policy every --sizes 2,3,7 --speeds 1:2:0.25 --json";
        scratch.ok(&format!("{sweep} {flags}")).json()
    };
    sweep("--out whole --threads 2");
    assert_eq!(sweep("--out parts --time-limit 0")["stop"], "time-limit");
    assert_eq!(sweep("--out parts --shard 2/2")["finished"], 2);
    assert_eq!(sweep("--out parts --threads 1")["reused"], 2);
    let contents = |folder: &str| {
        let names = scratch.names().into_iter().filter(|name| name.starts_with(folder));
        names.map(|name| scratch.read(&name)).collect::<Vec<_>>()
    };
    assert!(contents("whole").len() > 5 && contents("whole") == contents("parts"));
}

#[test]
fn a_rejection_shows_a_plan_that_survives() {
    let file = "tests/cases/every/invalid-bids-completes-at-the-fault.json";
    let ran = run(&format!("check --json {file}"));
    assert_eq!(
        (ran.code, &ran.json()["files"][0]["plan"]),
        (1, &json!([{"size": "3", "count": "1"}]))
    );
    assert_eq!(run(&format!("play {file}")).code, 1);
}

#[test]
fn too_many_states_get_a_refusal_and_no_verdict() {
    let scratch = Scratch::new();
    let sizes = json!([{"size": 1, "price": "1/2"}, {"size": "1e12", "price": "1e12"}]);
    let claim = json!({"format": "jamsearch-restock/1", "speed": 1, "ratio": 2, "longest": "1e12", "sizes": sizes});
    scratch.write("large.json", &claim.to_string());
    scratch.refuses(
        "check large.json",
        "large.json: the check has reached its limit of 1000000 states",
    );
}

#[test]
fn the_older_games_are_played_against_lists_of_rules() {
    for policy in ["thrifty", "batch", "sl-preamble", "greedy", "prudent"] {
        for game in ["ladder --speed 2.5 --play", "verify two-sizes --speed 3/2"] {
            let ran = run(&format!("{game} --policy {policy}"));
            assert_eq!(ran.code, 0, "{game} {policy}\n{}{}", ran.stdout, ran.stderr);
        }
    }
    assert_eq!(run("verify golden --speed 2.5 --policy thrifty").code, 0);
    let refused = run("verify golden --speed 2.5 --policy batch");
    assert!(refused.code == 2 && refused.stderr.contains("powers of φ"), "{}", refused.stderr);
}
