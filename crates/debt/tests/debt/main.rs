//! The finders, and Debt's runs.

mod finders;
mod runs;

use jamsearch_check::debt::Debt;
use jamsearch_check::{Certificate, Ratio, SizeClass};
use jamsearch_debt::{Effort, on_list};
use jamsearch_sim::Rational;
use jamsearch_sim::input::Source;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/debt");

fn number(text: &str) -> Rational {
    jamsearch_sim::number::parse(text).unwrap()
}

fn numbers(text: &str) -> Vec<Rational> {
    text.split_whitespace().map(number).collect()
}

fn case(name: &str) -> Certificate {
    let text = std::fs::read_to_string(format!("{CASES}/{name}.json")).unwrap();
    Certificate::read(&Source::new(name, text)).unwrap()
}

fn upper(sizes: &[Rational], speed: &Rational, lower: &Rational) -> Debt {
    on_list(sizes, speed, lower, Effort::Normal, &()).certificate.unwrap()
}

/// The lower bound that the search for every algorithm finds, and its certificate.
fn lower(sizes: &[Rational], speed: &Rational) -> (Rational, Option<Certificate>) {
    let searcher = jamsearch_every::Searcher::new(SizeClass::List(sizes.to_vec()), Effort::Normal);
    let found = searcher.search(speed, &());
    let Ratio::Finite(ratio) = found.ratio else { panic!("the best ratio is finite") };
    (ratio, found.certificate)
}

/// Two or three sizes up to 12, and a speed from 1 to 2.2.
fn random_list(random: &mut fastrand::Rng) -> (Vec<Rational>, Rational) {
    let count = random.usize(2..=3);
    let mut sizes: Vec<u8> = (1..=12).collect();
    random.shuffle(&mut sizes);
    sizes.truncate(count);
    sizes.sort_unstable();
    let speed = jamsearch_sim::number::ratio(random.u32(10..=22), 10);
    (sizes.into_iter().map(Rational::from).collect(), speed)
}
