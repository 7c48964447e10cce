//! Runs the finders, and prints each bound with its time.
//!
//! ```text
//! cargo run --release -p jamsearch-debt --example bounds -- 2 2.5 3      # on all sizes
//! cargo run --release -p jamsearch-debt --example bounds -- 1.5:2,5      # on a list
//! cargo run --release -p jamsearch-debt --example bounds -- 1.5:2,5:4/3  # from a lower bound
//! ```

use std::time::Instant;

use jamsearch_debt::{Effort, on_all_sizes, on_list};
use jamsearch_sim::Rational;
use jamsearch_sim::number::{both, parse};

fn main() -> Result<(), String> {
    for argument in std::env::args().skip(1) {
        let mut parts = argument.split(':');
        let speed = parse(parts.next().unwrap_or_default())?;
        let start = Instant::now();
        let found = match parts.next() {
            None => on_all_sizes(&speed, Effort::Normal, &())
                .certificate
                .map(|claim| (claim.to_json(), claim.ratio)),
            Some(sizes) => {
                let sizes: Vec<Rational> = sizes.split(',').map(parse).collect::<Result<_, _>>()?;
                let lower = parse(parts.next().unwrap_or("1"))?;
                on_list(&sizes, &speed, &lower, Effort::Normal, &())
                    .certificate
                    .map(|claim| (claim.to_json(), claim.ratio))
            }
        };
        let seconds = start.elapsed().as_secs_f64();
        match found {
            Ok((file, ratio)) => {
                let bytes = file.to_string().len();
                println!("{argument}\t{}\t{seconds:.2} s\t{bytes} bytes", both(&ratio));
            }
            Err(reason) => println!("{argument}\t{reason}\t{seconds:.2} s"),
        }
    }
    Ok(())
}
