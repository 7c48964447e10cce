//! Bad input is refused at once, with its real cause.

use crate::Scratch;

#[test]
fn a_file_given_to_the_wrong_command_is_named_as_what_it_is() {
    let scratch = Scratch::new();
    let files = [
        ("instance", "small.csv", "an instance"),
        ("instance", "small.json", "an instance"),
        ("counterexample", "claim.json", "a counterexample"),
        ("policy", "mine.toml", "a policy"),
        ("config", "sweep.toml", "a sweep's config"),
    ];
    let readers = [
        ("check", "a counterexample", "a certificate"),
        ("export", "a counterexample", "a certificate"),
        ("opt", "an instance", "an instance"),
        ("bounds --speed 2 --policy", "a policy", "a policy"),
        ("sweep", "a sweep's config", "a sweep's config"),
    ];
    for (sample, file, is) in files {
        scratch.ok(&format!("sample {sample} --out {file}"));
        for (command, _, wanted) in readers.iter().filter(|(_, takes, _)| *takes != is) {
            scratch.refuses(
                &format!("{command} {file}"),
                &format!("{file}: this is {is}, not {wanted}"),
            );
        }
    }
}

#[test]
fn typeset_characters_are_pointed_at() {
    let scratch = Scratch::new();
    scratch.copy("tests/cases/faults/no-break-space.toml", "pasted.toml");
    scratch.refuses(
        "bounds --speed 2 --policy pasted.toml",
        ":2:7: not valid TOML: this is a no-break space",
    );
    for (command, text, cause) in [
        ("sweep", "sizes = “any”", ":1:9: not valid TOML: quotes must be straight"),
        ("sweep", "speeds = [2,\u{200b}3]", ":1:13: not valid TOML: an invisible character"),
        ("check", "{\"format\":\u{2009}1}", ":1:11: not valid JSON: this is a typeset space"),
    ] {
        scratch.write("pasted", text);
        scratch.refuses(&format!("{command} pasted"), cause);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn threads_that_cannot_start_are_named_as_the_cause() {
    let commands = ["search --speed 2", "sweep", "threshold", "prove --speed 2 --sizes 1,4"];
    for command in commands {
        // No system grants a stack of this size.
        let ran =
            Scratch::new().shell(&format!("RUST_MIN_STACK=99999999999999999 \"$0\" {command}"));
        assert!(ran.code == 2 && ran.stderr.contains("cannot start thread 1: "), "{}", ran.stderr);
    }
}

#[test]
fn numbers_too_long_to_search_with_are_refused() {
    let scratch = Scratch::new();
    scratch.ok("sample policy --out mine.toml");
    let long = format!("2.{}", "3".repeat(100));
    for command in [
        "search --speed LONG",
        "search --speed 1e100",
        "search --speed 2 --policy mine.toml --parameter c=LONG",
        "search --speed 2 --sizes 1,LONG",
        "search --speed 2 --sizes separated:LONG",
        "search --speed LONG --policy every",
        "prove --speed LONG --sizes 1,4",
        "threshold --step LONG",
        "threshold --max-speed LONG",
        "sweep --speeds 2,LONG",
        "sweep --policy mine.toml --parameter c=1,LONG",
    ] {
        scratch.refuses(
            &command.replace("LONG", &long),
            "101 digits as a fraction, and a search takes at most 100",
        );
    }
    assert_eq!(scratch.names(), ["mine.toml"]);
}

#[test]
fn every_command_with_a_policy_takes_a_parameter() {
    let scratch = Scratch::new();
    scratch.ok("sample policy --out mine.toml");
    scratch.ok("sample instance --out small.json");
    // With c = 1 the sample has the rules of pg.
    for (command, field) in [
        ("search --speed 2 --sizes 1,4,10", "ratio"),
        ("prove --speed 2 --sizes 1,4,10", "upper"),
        ("threshold --sizes 1,4,10 --step 0.1", "threshold"),
        ("bounds --speed 3", "upper"),
        ("simulate small.json --speed 1 --schedule", "transmissions"),
        ("verify two-sizes --speed 1.5", "algorithm"),
        ("ladder --speed 2 --play", "algorithm"),
    ] {
        let result = |flags| scratch.ok(&format!("{command} --json {flags}")).json()[field].take();
        let pg = result("");
        assert!(!pg.is_null() && result("--policy mine.toml --parameter c=1") == pg, "{command}");
        scratch.refuses(&format!("{command} --parameter c=1"), "`pg` has no `c`");
    }
}

#[test]
fn a_policy_that_fails_at_a_speed_does_not_pass_for_unbeaten_there() {
    let scratch = Scratch::new();
    let next = "next = { pick = 'largest', where = 'size <= phase_work / (speed - 2)' }";
    scratch.write("mine.toml", &format!("first = {{ pick = 'largest' }}\n{next}"));
    for command in ["search --speed 2", "prove --speed 2", "sweep --speeds 1,2"] {
        scratch.refuses(&format!("{command} --sizes 1,4 --policy mine.toml"), "division by zero");
    }
    let text = scratch.ok("threshold --sizes 1,4 --step 0.5 --policy mine.toml").stdout;
    assert!(text.contains("The policy cannot run there: at speed 2"), "{text}");
}

#[test]
fn a_sweep_of_thresholds_says_that_it_ignores_speeds() {
    let scratch = Scratch::new();
    scratch.write("sweep.toml", "find = 'threshold'");
    let ran = scratch.ok("sweep sweep.toml --speeds 2 --time-limit 0");
    assert!(ran.stderr.contains("--speeds is ignored"), "{}", ran.stderr);
}
