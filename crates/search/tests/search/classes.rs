//! The search on classes of sizes does not flatter a policy.

use jamsearch_check::{Certificate, Counterexample, Ratio};
use jamsearch_search::{Effort, Found, Searcher};
use jamsearch_sim::Policy;
use jamsearch_sim::input::Source;
use jamsearch_sim::number::parse;

use crate::policies::{OPENS_AS_PG, reaching, read, strict, with_rules};

fn case(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../../tests/cases/{path}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn counterexample(path: &str) -> Counterexample {
    match Certificate::read(&Source::new("start", case(path))) {
        Ok(Certificate::Counterexample(claim)) => claim,
        _ => panic!("{path}"),
    }
}

#[track_caller]
fn assert_reaches(policy: &Policy, speed: &str, class: &str, limit: &str) -> Found {
    let limit = limit.parse().unwrap();
    let found = reaching(policy, class, &parse(speed).unwrap(), &limit);
    assert!(found.limit >= limit, "{} at {speed}: {}", policy.name(), found.limit);
    assert_eq!(found.unconfirmed, None);
    found
}

#[test]
fn lists_of_rules_reach_their_known_limits() {
    let as_pg = [("2.5", "9/5"), ("3", "13/9"), ("3.5", "295/231"), ("3.9", "26640599/23440599")];
    let known: [(&str, &[_]); 8] = [
        ("pglist", &as_pg),
        ("heavy", &as_pg),
        ("switch", &[("1.5", "3"), as_pg[0], as_pg[1]]),
        ("doubling", &[("1.5", "3"), ("2.5", "5/3")]),
        ("thriftylist", &[("2.5", "31/21")]),
        ("window", &[as_pg[0]]),
        ("either", &[("5", "5/4")]),
        ("hi", &[("2", "inf")]),
    ];
    for (name, rows) in known {
        for (speed, limit) in rows {
            let found =
                assert_reaches(&read(&case(&format!("misses/{name}.toml"))), speed, "any", limit);
            assert_eq!(found.ratio == Ratio::Infinite, *limit == "inf");
        }
    }
}

#[test]
fn pg_spelt_with_any_quantity_has_pgs_ratio() {
    let pglist = case("misses/pglist.toml");
    let also = |condition: &str| pglist.replace("\"work > base\"", &format!("'{condition}'"));
    let by_total = also("work > 0")
        .replace("work - base", "total_work - base")
        .replace("= work", "= total_work");
    for text in [also("size >= lo"), also("size <= hi"), also("above(size) <= hi"), by_total] {
        assert_reaches(&read(&text), "3.5", "any", "295/231");
    }
}

#[test]
fn a_search_that_finds_nothing_promises_nothing() {
    let found = reaching(
        &read(&case("misses/hybrid.toml")),
        "divisible",
        &parse("2.5").unwrap(),
        &Ratio::Infinite,
    );
    assert_eq!((found.unconfirmed, found.out_of_reach), (None, None));
}

#[test]
fn a_second_filler_keeps_a_strict_phase_going() {
    assert_reaches(&strict(), "2.5", "any", "9/5");
    assert_reaches(&strict(), "3.5", "any", "45/31");
}

#[test]
fn a_phase_for_every_packet_loses_as_its_filler_runs_out() {
    let next = "pick = 'largest', where = 'size <= 3/4 * phase_work'";
    assert_reaches(&with_rules(OPENS_AS_PG, next), "2.5", "any", "17/10");
}

#[test]
fn a_policy_may_lose_most_with_no_filler_at_all() {
    let thrifty =
        with_rules("pick = 'largest', where = 'smaller_pending < 15 * size'", "pick = 'smallest'");
    assert_reaches(&thrifty, "1.5", "any", "11/5");
}

#[test]
fn a_run_of_filler_is_not_stretched_across_a_multiple_of_another() {
    let next = "pick = 'largest', where = 'size divides phase_work'";
    assert_reaches(&with_rules(OPENS_AS_PG, next), "1.2", "any", "5");
}

#[test]
fn pg_on_divisible_sizes_loses_most_to_a_pair_of_blocks() {
    assert_reaches(&Policy::built_in("pg").unwrap(), "1.3", "divisible", "19/9");
}

#[test]
fn a_search_from_a_counterexample_never_returns_less() {
    let start = counterexample("certificates/valid-strict-with-two-fillers.json");
    let from = |class: &str| {
        Searcher::new(strict(), class.parse().unwrap(), Effort::Normal).search_from(
            &start.speed,
            &start,
            &(),
        )
    };
    assert!(from("1,2,79,200,251").unwrap().ratio >= start.ratio);
    assert!(from("divisible").unwrap_err().contains("not in the class"));
}

#[test]
fn a_start_does_not_fix_the_sizes_that_a_policy_is_told() {
    let start = counterexample("misses/from-batch.json");
    let searcher = Searcher::new(start.policy.clone(), "2,5,6,7".parse().unwrap(), Effort::Normal);
    let found = searcher.search_from(&start.speed, &start, &()).unwrap();
    assert_eq!(found.ratio, "61/42".parse().unwrap());
}

#[test]
fn of_two_patterns_with_one_limit_the_one_with_fewer_sizes_is_reported() {
    let eager =
        with_rules(OPENS_AS_PG, r#"pick = "largest", where = ["size <= 3/2 * phase_work"]"#);
    let searcher = Searcher::new(eager, "any".parse().unwrap(), Effort::Normal);
    let found = searcher.search(&parse("3").unwrap(), &());
    assert_eq!(found.limit.to_string(), "71/46");
    assert_eq!(found.counterexample.unwrap().sizes().len(), 5);
}
