//! No command loses anybody's work, or writes another format than a file's name promises.

use serde_json::json;

use crate::Scratch;

const QUICK: &str = "search --speed 2 --sizes 1,4,10";
const CHOSEN: &str = "counterexample-pg-1_4_10-2.json";

#[test]
fn a_weaker_certificate_leaves_a_stronger_one_in_place() {
    let scratch = Scratch::new();
    let best = scratch.ok("search --speed 2 --sizes divisible --json").json();
    let before = scratch.read("counterexample-pg-divisible-2.json");
    let simple = scratch.ok("search --speed 2 --sizes divisible --simplest 0.1 --json").json();
    assert_eq!(scratch.read("counterexample-pg-divisible-2.json"), before);
    assert_eq!(simple["file"], "counterexample-pg-divisible-2~2.json");
    assert_eq!(
        (&simple["stronger"]["file"], &simple["stronger"]["ratio"]),
        (&best["file"], &best["ratio"])
    );

    let threshold = |step| scratch.ok(&format!("threshold --sizes 1,4,10 --step {step}")).stdout;
    assert!(!threshold("0.1").contains("kept") && threshold("1").contains("which is stronger"));

    let examples =
        |scale| scratch.ok(&format!("verify examples --speed 3 --scale {scale} --out x")).stdout;
    assert!(!examples(1000).contains("kept") && examples(100).contains("which is stronger"));
}

#[test]
fn a_chosen_name_never_replaces_something_else_but_a_given_one_does() {
    let scratch = Scratch::new();
    scratch.write(CHOSEN, "my notes");
    assert!(scratch.ok(QUICK).stdout.contains("which holds something else"));
    assert_eq!(scratch.read(CHOSEN), "my notes");
    scratch.ok(&format!("{QUICK} --out {CHOSEN}"));
    scratch.ok(&format!("check {CHOSEN} counterexample-pg-1_4_10-2~2.json"));
}

#[test]
fn a_dash_is_standard_output_and_holds_nothing_but_the_file() {
    let scratch = Scratch::new();
    for command in [QUICK, "threshold --sizes 1,4,10 --step 1", "ladder --speed 2"] {
        let ran = scratch.ok(&format!("{command} --out -"));
        assert!(ran.json()["format"].is_string() && ran.stderr.contains("wrote standard output"));
    }
    scratch.refuses("sweep --out -", "cannot be standard output");
    assert_eq!(scratch.names(), [""; 0]);
}

#[cfg(unix)]
#[test]
fn an_open_file_is_added_to_and_a_link_stays_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::new();
    for (out, redirect) in [("/dev/stdout", ">>"), ("/dev/stderr", "2>>"), ("/dev/fd/3", "3>>")] {
        scratch.write("log.txt", "earlier\n");
        assert_eq!(
            scratch.shell(&format!("\"$0\" {QUICK} --out {out} {redirect} log.txt")).code,
            0
        );
        assert!(scratch.read("log.txt").starts_with("earlier\n{\n  \"format\""), "{out}");
    }
    scratch.shell(&format!("\"$0\" {QUICK} --out /dev/stdout > log.txt"));
    let log = scratch.read("log.txt");
    assert!(log.starts_with("{\n  \"format\"") && log.contains("checked ratio"), "{log}");

    symlink("behind.json", scratch.path("link.json")).unwrap();
    scratch.ok(&format!("{QUICK} --out link.json"));
    assert!(scratch.path("link.json").is_symlink());
    assert_eq!(scratch.path("behind.json").metadata().unwrap().permissions().mode() & 0o111, 0);
}

#[test]
fn an_unusable_output_is_refused_before_any_work() {
    let scratch = Scratch::new();
    scratch.ok("sample counterexample --out claim.json");
    scratch.ok("sample instance --out small.json");
    scratch.ok("sample policy --out policy");
    let before = scratch.names();
    // Each of these would run for minutes.
    let slow = "--policy laf --effort high --threads 1";
    for (command, cause) in [
        ("export claim.json --n 3 --out x.pdf", "x.pdf: this output is not .pdf"),
        ("export claim.json --format svg --out x.json", "end its name in .svg"),
        ("export claim.json --n 3 --out ./claim.json", "this is the input file"),
        ("ladder --max-sizes 4 --chart c.png", "end its name in .svg"),
        ("ladder --max-sizes 4 --table t.xlsx", "end its name in .csv"),
        ("ladder --max-sizes 4 --out x --table ./x", "given for two outputs"),
        ("ladder --max-sizes 4 --table - --chart -", "given for two outputs"),
        ("opt small.json --write-lp model.mps", "end its name in .lp"),
        ("simulate small.json --speed 2 --draw x.png", ".svg"),
        ("prove --speed 2 --sizes 1,4 --out x.pdf", "end its name in .json"),
        ("search --speed 2 --sizes 1,4 --out x --upper-out x", "given for two outputs"),
        ("search --speed 2 --policy policy --out policy", "this is the input file"),
        ("sample config --out policy", "this file exists"),
        (&format!("threshold {slow} --out ."), "this is a folder"),
        (&format!("threshold {slow} --out claim.json/x.json"), "claim.json/x.json: cannot write"),
        (&format!("sweep {slow} --out claim.json"), "cannot write"),
    ] {
        scratch.refuses(command, cause);
    }
    assert_eq!(scratch.names(), before);
    assert_eq!(
        scratch.ok(&format!("{QUICK} --json --out new/folder/x.2")).json()["file"],
        json!("new/folder/x.2")
    );
}

#[cfg(unix)]
#[test]
fn a_result_whose_file_cannot_be_replaced_is_kept_elsewhere() {
    let scratch = Scratch::new();
    // The program has reserved its output once it opens the pipe, and a folder then takes that place.
    let ran = scratch.shell(
        "\"$0\" sample instance --out small.json >/dev/null && mkfifo pipe
        { mkdir model.lp; cat small.json; } > pipe &
        \"$0\" opt pipe --write-lp model.lp",
    );
    let (cause, place) =
        ran.stderr.trim().split_once("; the result is kept in ").expect(&ran.stderr);
    assert!(ran.code == 2 && cause.contains("model.lp: cannot write"), "{}", ran.stderr);
    assert!(scratch.read(place).contains("Maximize"));
}
