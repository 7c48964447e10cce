//! The time to the best ratio at three speeds, and where the default sweep spends its time.

use std::time::Instant;

use jamsearch_check::SizeClass;
use jamsearch_check::known::pg_ratio;
use jamsearch_search::{Effort, Found, Searcher};
use jamsearch_sim::Policy;
use jamsearch_sim::number::{parse, ratio};

const SPEEDS: [&str; 3] = ["2.5", "3.5", "3.9"];

fn unbounded() -> Searcher {
    Searcher::new(Policy::built_in("pg").unwrap(), SizeClass::Any, Effort::Normal)
}

fn searcher() -> Searcher {
    unbounded().stopping_at(pg_ratio)
}

#[divan::bench(args = SPEEDS, sample_count = 3)]
fn without_an_upper_bound(speed: &str) -> Found {
    unbounded().search(&parse(speed).unwrap(), &())
}

#[divan::bench(args = SPEEDS, sample_count = 10)]
fn from_nothing(speed: &str) -> Found {
    searcher().search(&parse(speed).unwrap(), &())
}

#[divan::bench(args = SPEEDS, sample_count = 10)]
fn with_another_speeds_trees(bencher: divan::Bencher<'_, '_>, speed: &str) {
    let searcher = searcher();
    searcher.search(&ratio(3, 1), &());
    bencher.bench(|| searcher.search(&parse(speed).unwrap(), &()));
}

fn main() {
    divan::main();
    let (searcher, start) = (searcher(), Instant::now());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for tenths in 10..=40 {
        pool.install(|| searcher.search(&ratio(tenths, 10), &()));
    }
    let (seconds, statistics) = (start.elapsed().as_secs_f64(), searcher.statistics());
    println!(
        "31 speeds on one thread: {seconds:.2} s, {:.1} million nodes and {:.0} million moves a second, {:.1}% in the LP",
        statistics.nodes as f64 / seconds / 1e6,
        statistics.moves as f64 / seconds / 1e6,
        100.0 * statistics.lp_time.as_secs_f64() / seconds,
    );
}
