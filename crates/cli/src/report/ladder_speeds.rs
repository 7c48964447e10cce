//! The highest speed that a ladder reaches, against its number of sizes.

use jamsearch_adversary::{Error, ladder};
use jamsearch_check::Ladder;
use jamsearch_figures::chart::{Chart, Series, Style};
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
        let speed = number::decimal_down(&ladder.speed, 6);
        format!("{},{speed},{},{widest}\n", ladder.sizes().count(), ladder.rungs.len())
    };
    "sizes,speed,rungs,widest_rung\n".to_owned() + &ladders.iter().map(row).collect::<String>()
}

pub(crate) fn chart(ladders: &[Ladder]) -> Chart {
    let point =
        |ladder: &Ladder| (ladder.sizes().count() as f64, number::approximate(&ladder.speed));
    let points: Vec<(f64, f64)> = ladders.iter().map(point).collect();
    let level = |label: &str, style, speed| {
        let ends = points.first().into_iter().chain(points.last());
        Series { label: label.into(), style, points: ends.map(|(x, _)| (*x, speed)).collect() }
    };
    let title = "Speeds at which no deterministic algorithm is 1-competitive";
    let mut chart = Chart::new(title, "number of sizes", "speed s");
    chart.log_x = true;
    chart.series = vec![
        level("the paper's lower bound, φ+1 ≈ 2.618", Style::Solid, 2.618_034),
        level("the limit of all ladders, about 3.383", Style::Dashed, 3.382_976),
    ];
    let label = "the best ladder (this project's: machine-checked, not peer reviewed)".into();
    chart.series.push(Series { label, style: Style::Points, points });
    chart
}
