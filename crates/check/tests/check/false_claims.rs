//! False claims that a small slip in the code would let through, as mutation testing has shown.

use jamsearch_check::Certificate;
use jamsearch_check::bounds::{paper, paper_for_every};
use jamsearch_sim::Policy;
use jamsearch_sim::input::Source;
use jamsearch_sim::number::parse;

#[test]
fn one_competitiveness_is_ruled_out_only_below_the_papers_speeds() {
    for (sizes, speed, is_ruled_out) in [
        ("divisible", "1.999", true),
        ("divisible", "2", false),
        ("divisible", "3", false),
        // φ + 1 = 2.6180…
        ("any", "2.618", true),
        ("any", "2.619", false),
        ("any", "4", false),
        ("2,3", "1", false),
    ] {
        let bounds = paper_for_every(&sizes.parse().unwrap(), &parse(speed).unwrap());
        assert_eq!(bounds.none_is_one_competitive.is_some(), is_ruled_out, "{sizes} at {speed}");
    }
}

#[test]
fn a_hard_instance_counts_only_for_a_class_that_holds_its_sizes() {
    let pg = Policy::built_in("pg").unwrap();
    for (sizes, speed, lower) in [
        // The sizes 2 and just below 4/s are less than 2/s apart.
        ("separated:1.3", "1.5", "7/3"),
        ("separated:4/3", "1.5", "2"),
        // The four sizes are min(s/2, 2/(s − 2)) apart.
        ("separated:1.4", "3", "4/3"),
        ("separated:1.5", "3", "1"),
        ("separated:1.3", "3.5", "8/7"),
        ("separated:4/3", "3.5", "1"),
    ] {
        let bounds = paper(&pg, &sizes.parse().unwrap(), &parse(speed).unwrap());
        assert_eq!(bounds.lower.ratio.to_string(), lower, "{sizes} at {speed}");
    }
}

#[test]
fn an_upper_bound_knows_nothing_of_a_register_that_is_set_from_a_total() {
    for total in ["all_pending", "total_work + 9"] {
        let text = format!(
            r#"{{"format": "jamsearch-upper-bound/1", "speed": 2, "ratio": 1, "sizes": [2],
                "prices": [[2], [0]], "caps": [5], "top": 2,
                "policy": {{"registers": ["x"], "rules": [{{"pick": "note", "set": "x = {total}"}},
                                                          {{"pick": "largest", "where": "x > 0"}}]}}}}"#
        );
        let Ok(Certificate::UpperBound(bound)) = Certificate::read(&Source::new("test", text))
        else {
            panic!("the format names an upper bound");
        };
        assert!(bound.check().unwrap_err().to_string().contains("may idle"), "{total}");
    }
}
