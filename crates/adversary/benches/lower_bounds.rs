//! The times that `docs/results/lower-bounds.md` and `docs/results/ladders.md` quote.

use jamsearch_adversary::ladder;
use jamsearch_adversary::paper::Construction;
use jamsearch_sim::number::parse;
use jamsearch_sim::{Policy, Rational};

fn main() {
    divan::main();
}

fn exact(text: &str) -> Rational {
    parse(text).expect("a number")
}

fn pg() -> Policy {
    Policy::built_in("pg").expect("a built-in policy")
}

/// All of `verify golden`: the counts, the checks for every algorithm and the replay.
#[divan::bench(args = ["2.5", "2.618"], sample_count = 5)]
fn verify_golden(speed: &str) {
    let game = Construction::golden(&exact(speed), &exact("100"), None, None).expect("below φ+1");
    assert!(game.check_every_algorithm().iter().all(|finding| finding.failure.is_none()));
    assert!(game.play(&pg()).expect("pg settles").holds());
}

#[divan::bench(args = ["3.3", "3.38", "3.38295"], sample_count = 5)]
fn find_and_check_a_ladder(speed: &str) {
    assert!(ladder::fewest_sizes(&exact(speed)).expect("a ladder").check().is_ok());
}

#[divan::bench(args = ["3.3", "3.38"], sample_count = 5)]
fn find_a_ladder_and_play_pg(speed: &str) {
    let found = ladder::fewest_sizes(&exact(speed)).expect("a ladder");
    assert!(ladder::play(&found, &exact("100"), &pg()).expect("pg settles").holds());
}
