use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use jamsearch_check::{Certificate, Ratio};
use jamsearch_debt::{Effort, Observer, first_on_list, on_all_sizes, on_list};
use jamsearch_sim::Rational;
use jamsearch_sim::input::Source;
use serde_json::Value;

use crate::{CASES, lower, number, numbers, random_list, upper};

/// Runs both searches on the known lists that `is_chosen` takes by their number of sizes.
fn no_known_list_is_worse(is_chosen: impl Fn(usize) -> bool) {
    let mut worse = Vec::new();
    let mut exact = 0;
    for line in std::fs::read_to_string(format!("{CASES}/lists.jsonl")).unwrap().lines() {
        let row: Value = serde_json::from_str(line).unwrap();
        let read = |value: &Value| number(value.as_str().unwrap());
        let sizes: Vec<Rational> = row["sizes"].as_array().unwrap().iter().map(read).collect();
        if !is_chosen(sizes.len()) {
            continue;
        }
        let speed = read(&row["speed"]);
        let (lower, _) = lower(&sizes, &speed);
        let upper = upper(&sizes, &speed, &lower).ratio;
        exact += usize::from(lower == upper);
        if lower < read(&row["lower"]) || upper > read(&row["upper"]) {
            worse.push(format!("{line}: {lower} to {upper}"));
        }
    }
    println!("the bounds meet on {exact} lists");
    assert!(exact > 0 && worse.is_empty(), "{}", worse.join("\n"));
}

#[test]
fn no_short_known_list_is_worse() {
    no_known_list_is_worse(|sizes| sizes <= 3);
}

#[test]
#[ignore = "takes several seconds"]
fn no_known_list_at_all_is_worse() {
    no_known_list_is_worse(|_| true);
}

#[test]
fn no_lower_bound_is_above_an_upper_one() {
    let mut random = fastrand::Rng::with_seed(25);
    let mut above_one = 0;
    for _ in 0..40 {
        let (sizes, speed) = random_list(&mut random);
        // The finder is not told the lower bound, which it could never pass then.
        let claim = upper(&sizes, &speed, &Rational::ONE);
        let (lower, _) = lower(&sizes, &speed);
        assert!(lower <= claim.ratio, "{sizes:?} at speed {speed}");
        above_one += usize::from(lower > Rational::ONE);
        let file = Source::new("found", claim.to_json().to_string());
        assert!(Certificate::read(&file).unwrap().kind().verdict(true).unwrap().holds());
    }
    assert!(above_one >= 20);
}

#[test]
fn each_family_wins_somewhere() {
    let wins = [
        ("2 5", "1.5", "17/12", "17/12"),
        ("2 6 13 15 19", "1.9", "359/264", "75/56"),
        ("16 18 23", "1.4", "687/388", "55/32"),
    ];
    for (sizes, speed, by_thresholds, best) in wins {
        let first = first_on_list(&numbers(sizes), &number(speed), &());
        assert_eq!(first.certificate.unwrap().ratio, number(by_thresholds));
        assert_eq!(upper(&numbers(sizes), &number(speed), &number(best)).ratio, number(best));
    }
}

#[test]
fn fractions_are_scaled_to_whole_sizes() {
    let claim = upper(&numbers("1/2 0.2 0.5"), &number("1.5"), &Rational::ONE);
    assert_eq!((claim.sizes, claim.ratio), (numbers("2 5"), number("17/12")));
    let claim = upper(&numbers("2e30 5e30"), &number("1.5"), &Rational::ONE);
    assert!(claim.ratio <= number("17/12"));
}

#[test]
fn what_is_out_of_reach_gets_a_reason() {
    let many: Vec<Rational> = (1..=11).map(Rational::from).collect();
    for (sizes, reason) in
        [(many, "more than 10 sizes"), (numbers("1 1e99"), "bits"), (Vec::new(), "above 0")]
    {
        let found = on_list(&sizes, &number("2"), &Rational::ONE, Effort::Normal, &());
        assert!(found.converged && found.certificate.unwrap_err().contains(reason));
    }
    for speed in ["1", "1.5", "1e300"] {
        let found = on_all_sizes(&number(speed), Effort::Normal, &());
        assert!(found.converged && found.certificate.unwrap_err().contains("no table"));
    }
}

/// Asks to stop once there is a first result.
#[derive(Default)]
struct Impatient(AtomicBool);

impl Observer for Impatient {
    fn should_stop(&self) -> bool {
        self.0.load(Relaxed)
    }

    fn progress(&self, _: usize, _: usize, _: &Ratio) {
        self.0.store(true, Relaxed);
    }
}

#[test]
fn a_stop_keeps_the_best_so_far() {
    let sizes = numbers("2 6 13 15 19");
    let found =
        on_list(&sizes, &number("1.9"), &Rational::ONE, Effort::Normal, &Impatient::default());
    assert!(!found.converged);
    assert_eq!(found.certificate.unwrap().ratio, number("359/264"));

    let observer = Impatient::default();
    let found = on_all_sizes(&number("3"), Effort::Normal, &observer);
    assert!(!found.converged && found.certificate.unwrap().check().is_ok());
    assert!(on_all_sizes(&number("3"), Effort::Normal, &observer).certificate.is_err());
}

/// The speed, a lower bound for every algorithm, and the ratio of a table with 300 levels and 4 copies.
const ON_ALL_SIZES: [[&str; 3]; 10] = [
    ["1.75", "1.571", "2.1461"],
    ["2", "1.382", "1.6978"],
    ["2.25", "1.225", "1.4197"],
    ["2.5", "1.121", "1.2487"],
    ["2.75", "1.040", "1.1485"],
    ["3", "1.013", "1.0776"],
    ["3.25", "1.001", "1.0310"],
    ["3.5", "1", "1.0094"],
    ["3.75", "1", "1.0020"],
    ["3.9", "1", "1.0007"],
];

fn tables_lie_between(rows: &[[&str; 3]]) {
    for row in rows {
        let [speed, lower, known] = row.map(number);
        let ratio = on_all_sizes(&speed, Effort::Normal, &()).certificate.unwrap().ratio;
        assert!(lower < ratio && ratio < known, "{ratio} at speed {speed}");
    }
}

#[test]
fn tables_at_low_speeds_beat_the_known_ones() {
    tables_lie_between(&ON_ALL_SIZES[..2]);
}

#[test]
#[ignore = "takes several seconds"]
fn tables_at_all_speeds_beat_the_known_ones() {
    tables_lie_between(&ON_ALL_SIZES);
}
