//! This project's theorems, at speeds whose values were worked out by hand.

use jamsearch_check::{SizeClass, known};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::parse;
use jamsearch_sim::{Policy, Rational};

fn number(text: &str) -> Rational {
    parse(text).unwrap()
}

#[test]
fn pgs_ratio_drops_at_each_jump() {
    for (speed, ratio) in [
        ("1", "3"),
        ("2.5", "9/5"),
        ("2.732", "1183/683"),
        ("3", "13/9"),
        ("3.5", "295/231"),
        ("3.9", "26640599/23440599"),
        ("4", "1"),
    ] {
        assert_eq!(known::pg_ratio(&number(speed)), Some(number(ratio)), "{speed}");
    }
    assert!(known::pg_ratio(&number("2.7321")).unwrap() < number("1.54"));
}

#[test]
fn the_ratio_is_exact_only_on_any_sizes() {
    let (pg, speed) = (Policy::built_in("pg").unwrap(), number("3"));
    assert_eq!(known::policy(&pg, &SizeClass::Any, &speed).exact(), Some(&number("13/9")));
    let divisible = known::policy(&pg, &SizeClass::Divisible, &speed);
    assert_eq!(
        (divisible.lower.ratio, divisible.upper.unwrap().ratio),
        (number("1"), number("13/9"))
    );
    assert_eq!(
        known::policy(&Policy::built_in("laf").unwrap(), &SizeClass::Any, &speed).upper,
        None
    );
}

#[test]
fn thrifty_is_known_by_its_rules_while_its_backlog_is_large_enough() {
    let rules = "first = { pick = 'largest', where = 'smaller_pending < 3 * size' }\n\
                 next = { pick = 'smallest' }";
    let policy = Policy::read(&Source::new("mine", rules)).unwrap();
    let upper = |speed| known::policy(&policy, &SizeClass::Any, &number(speed)).upper;
    assert_eq!(upper("2").unwrap().ratio, number("5/3"));
    assert_eq!(upper("2.1"), None);
}

#[test]
fn the_best_ratio_of_any_algorithm_is_settled_below_the_golden_ratio() {
    let exact = |speed| known::every_algorithm(&SizeClass::Any, &number(speed)).exact().cloned();
    assert_eq!([exact("1.4"), exact("1.6")], ["17/7", "31/16"].map(|ratio| Some(number(ratio))));
    assert_eq!([exact("1.62"), exact("4")], [None, Some(Rational::ONE)]);
}
