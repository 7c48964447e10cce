//! Every command fits in a small stack, since the libraries run on other people's threads.

use crate::Scratch;

/// For the main thread, and for those that the program starts.
const SMALL_STACKS: &str = "ulimit -s 256; RUST_MIN_STACK=262144";

#[test]
fn every_command_runs_in_256_kib_of_stack() {
    let scratch = Scratch::new();
    for command in [
        "sample instance --out small.json",
        "simulate small.json --speed 2 --opt --audit --draw small.svg",
        "opt small.json",
        "search --speed 3 --out pg.json",
        "prove --policy laf --speed 2.3 --sizes 3,4,6,9 --out upper.json",
        "prove --policy every --speed 1.5 --sizes 2,5 --out debt.json --lower-out restock.json",
        "search --policy every --speed 3.9 --time-limit 0 --out bids.json",
        "search --policy randomised --speed 1 --sizes 1,2 --out random.json",
        "sweep --speeds 2,3 --out curve",
        "threshold --sizes 1,4 --step 0.5",
        "check pg.json upper.json debt.json restock.json random.json",
        "export pg.json --format latex",
        "export pg.json --format tikz",
        "export restock.json --format coq",
        "play restock.json --policy debt.json",
        "verify golden --speed 2.5",
        "ladder --speed 3 --play",
        "bounds --speed 3",
        "completions bash",
    ] {
        let ran = scratch.shell(&format!("{SMALL_STACKS} \"$0\" {command}"));
        assert_eq!(ran.code, 0, "{command}\n{}", ran.stderr);
    }
}
