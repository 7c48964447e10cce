//! The highest speed that a ladder reaches, against its number of sizes.

use jamsearch_adversary::{Error, ladder};
use jamsearch_check::Ladder;
use jamsearch_sim::number;
use rayon::prelude::*;

/// The best ladders for each number of sizes up to 32, then for steps of about an eighth, and for `most`.
pub(crate) fn ladders(most: usize) -> Result<Vec<Ladder>, Error> {
    let next = |n: &usize| Some(n + if *n < 32 { 1 } else { n / 8 });
    let fewer = std::iter::successors(Some(2), next).take_while(|n| *n < most);
    let numbers: Vec<usize> = fewer.chain([most]).collect();
    let found: Vec<_> = numbers.into_par_iter().map(ladder::highest_speed).collect();
    found.into_iter().collect()
}

pub(crate) fn csv(ladders: &[Ladder]) -> String {
    let row = |ladder: &Ladder| {
        let widest = ladder.rungs.iter().map(Vec::len).max().unwrap_or_default();
        let speed = number::decimal(&ladder.speed, 6);
        format!("{},{speed},{},{widest}\n", ladder.sizes().count(), ladder.rungs.len())
    };
    "sizes,speed,rungs,widest_rung\n".to_owned() + &ladders.iter().map(row).collect::<String>()
}
