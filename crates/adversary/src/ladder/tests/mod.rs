mod exhaustive;
mod play;
mod search;

use jamsearch_check::Ladder;
use jamsearch_sim::number::parse;

/// A ladder written as `2 3 | 4`.
fn ladder(speed: &str, rungs: &str) -> Ladder {
    let rung = |rung: &str| rung.split_whitespace().map(|size| parse(size).unwrap()).collect();
    Ladder { speed: parse(speed).unwrap(), rungs: rungs.split('|').map(rung).collect() }
}
