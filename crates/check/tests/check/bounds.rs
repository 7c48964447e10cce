//! The paper's bounds at the points where they change.

use jamsearch_check::bounds::{paper, separated_speed};
use jamsearch_sim::Policy;
use jamsearch_sim::number::{parse, ratio};

#[test]
fn bounds_match_the_paper() {
    for (policy, sizes, speed, lower, upper) in [
        ("pg", "any", "1", "3", Some("3")),
        ("pg", "any", "2", "2", Some("2")),
        ("pg", "any", "3", "4/3", Some("5/3")),
        ("pg", "any", "4", "1", Some("1")),
        ("pg", "divisible", "1.5", "2", Some("7/3")),
        ("pg", "divisible", "2.25", "4/3", Some("17/9")),
        ("pg", "divisible", "2.5", "1", Some("1")),
        ("pg", "separated:2", "2.9", "1", Some("49/29")),
        ("pg", "separated:2", "3", "1", Some("1")),
        ("pg", "separated:1.2", "3", "4/3", Some("5/3")),
        ("pg", "1,4,8", "2.5", "1", Some("1")),
        ("pg-div", "divisible", "1.5", "2", Some("2")),
        ("pg-div", "divisible", "2", "1", Some("1")),
        ("pg-div", "any", "2", "1", None),
        ("spt", "any", "3", "1", None),
    ] {
        let bounds = paper(
            &Policy::built_in(policy).unwrap(),
            &sizes.parse().unwrap(),
            &parse(speed).unwrap(),
        );
        let found =
            (bounds.lower.ratio.to_string(), bounds.upper.map(|bound| bound.ratio.to_string()));
        assert_eq!(found, (lower.to_owned(), upper.map(str::to_owned)), "{policy} {sizes} {speed}");
    }
}

#[test]
fn the_separated_speed_has_three_pieces() {
    assert_eq!(separated_speed(&ratio(1, 1)), ratio(6, 1));
    assert_eq!(separated_speed(&ratio(3, 2)), ratio(11, 3));
    assert_eq!(separated_speed(&ratio(2, 1)), ratio(3, 1));
}
