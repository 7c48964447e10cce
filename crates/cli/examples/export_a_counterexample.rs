//! Finds a small counterexample to PG at speed 2.5, and writes it for a paper: the certificate, a
//! LaTeX paragraph and a TikZ timeline.
//!
//! Run it with `cargo run --release --example export_a_counterexample -- FOLDER`.

use std::fs;
use std::path::PathBuf;

use jamsearch::{Explanation, SearchOptions, Timeline, Watch, number};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).unwrap_or("counterexample".into()));

    // Giving up a little of the ratio buys small whole numbers.
    let mut options = SearchOptions::default();
    options.simplest = Some(number("0.15")?);
    let curve = jamsearch::curve("pg", "any")?;
    let found = jamsearch::search(&curve, &number("2.5")?, &options, Watch::default())?;
    let counterexample = found.point.finding.counterexample().ok_or("nothing was found")?;

    jamsearch::save(&counterexample.clone().into(), &folder.join("certificate.json"))?;
    let explanation = Explanation::new(counterexample, &counterexample.check()?);
    fs::write(folder.join("paragraph.tex"), explanation.latex())?;
    fs::write(folder.join("timeline.tex"), Timeline::of_explanation(&explanation)?.tikz())?;
    println!("wrote a counterexample of ratio {} to {}", counterexample.ratio, folder.display());
    Ok(())
}
