//! Upper bounds: each test is one certificate, named for its defect if it has one.

use std::path::Path;

use jamsearch_check::upper::{Error, MAX_ROWS, RegisterCutoff, Unfinished};
use jamsearch_check::{Certificate, UpperBound};
use jamsearch_sim::Rational;
use jamsearch_sim::input::Source;
use jamsearch_sim::number::{parse, ratio};

fn read(source: &Source) -> UpperBound {
    match Certificate::read(source).unwrap() {
        Certificate::UpperBound(bound) => bound,
        other => panic!("{other:?}"),
    }
}

fn case(name: &str) -> UpperBound {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/upper");
    read(&Source::open(&folder.join(name).with_extension("json")).unwrap())
}

#[track_caller]
fn assert_rejected(bound: &UpperBound, cause: &str) {
    match bound.check() {
        Err(Error::Rejected(reason)) => assert!(reason.contains(cause), "{reason}"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn valid_certificates_hold_on_both_kinds_of_graph_and_read_back() {
    for name in ["valid-pg", "valid-pg-div", "valid-laf"] {
        for across_faults in [false, true] {
            let mut bound = case(name);
            bound.across_faults = across_faults;
            assert_eq!(bound.check(), Ok(()), "{name}");
            assert_eq!(read(&Source::new(name, bound.to_json().to_string())), bound);
        }
    }
}

#[test]
fn invalid_certificates_are_rejected_for_their_defects() {
    assert_rejected(&case("invalid-list-not-closed"), "no row follows row 1");
    assert_rejected(&case("invalid-only-zero-prices"), "no row has each price equal");
    assert_rejected(&case("invalid-short-row"), "row 2 has 0 prices for 4 sizes");
    assert_rejected(&case("invalid-ratio-understated"), "has size 14 jammed");
}

#[test]
fn a_ratio_understated_beyond_machine_integers_is_rejected() {
    for across_faults in [false, true] {
        let mut bound = case("valid-pg");
        bound.across_faults = across_faults;
        bound.ratio += parse("1e-40").unwrap();
        assert_eq!(bound.check(), Ok(()));
        bound.ratio -= parse("2e-40").unwrap();
        assert_rejected(&bound, "jammed");
    }
}

#[test]
fn prices_and_ratios_out_of_range_are_rejected() {
    for price in [ratio(-1, 1), ratio(5, 1)] {
        let mut bound = case("valid-pg");
        bound.prices[2][1] = price;
        assert_rejected(&bound, "is not between 0 and its size 4");
    }
    let mut bound = case("valid-pg");
    bound.ratio = ratio(1, 2);
    assert_rejected(&bound, "at least 1");
}

#[test]
fn low_cutoffs_prove_less_and_never_more() {
    let mut bound = case("valid-pg");
    bound.cutoffs.caps = Some(vec![1; 4]);
    assert_rejected(&bound, "no row follows");
}

fn on_one_size(policy: &str, speed: &str, ratio: &str) -> UpperBound {
    let text = format!(
        r#"{{"format": "jamsearch-upper-bound/1", "policy": {policy}, "speed": "{speed}",
            "ratio": "{ratio}", "sizes": ["2"], "prices": [["2"], ["0"]]}}"#
    );
    read(&Source::new("test", text))
}

#[test]
fn a_policy_that_idles_beside_a_backlog_has_no_upper_bound() {
    let picky =
        r#"{"first": {"pick": "largest", "where": "size < 2"}, "next": {"pick": "largest"}}"#;
    assert_rejected(&on_one_size(picky, "3", "1000"), "may idle");
}

#[test]
fn a_cycle_needs_something_to_spare() {
    assert_rejected(&on_one_size(r#""spt""#, "1", "1"), "may repeat");
    assert_eq!(on_one_size(r#""spt""#, "1.001", "1").check(), Ok(()));
}

#[test]
fn a_register_keeps_its_remainder_only_with_a_period() {
    let aligned = r#"{"registers": ["x"],
        "rules": [{"pick": "largest", "where": "size divides x", "set": "x = x + size"}]}"#;
    let mut bound = on_one_size(aligned, "2", "1");
    assert_rejected(&bound, "may idle");
    bound.cutoffs.registers = Some(vec![RegisterCutoff::new(3.into(), Some(3.into()))]);
    assert_rejected(&bound, "may idle");

    let own = RegisterCutoff::new(3.into(), Some(2.into()));
    bound.cutoffs.registers = Some(vec![own.clone()]);
    assert_eq!(bound.check(), Ok(()));
    let text = bound.to_json().to_string();
    assert_eq!(read(&Source::new("file", text.clone())).cutoffs, bound.cutoffs);
    let as_version_1 = Source::new("file", text.replace("upper-bound/2", "upper-bound/1"));
    assert!(Certificate::read(&as_version_1).unwrap_err().to_string().contains("`registers`"));

    bound.cutoffs.registers = Some(vec![own; 2]);
    assert_rejected(&bound, "one entry for each");
    for (top, period) in [(0, 1), (1, 0)] {
        bound.cutoffs.registers = Some(vec![RegisterCutoff::new(top.into(), Some(period.into()))]);
        assert_rejected(&bound, "must be above 0");
    }
}

#[test]
fn each_of_the_most_rows_needs_a_follower() {
    let mut bound = on_one_size(r#""spt""#, "1.5", "1");
    bound.prices.extend((3..MAX_ROWS).map(|row| vec![ratio(row, MAX_ROWS)]));
    assert_eq!(bound.check(), Ok(()));

    let mut bound = case("valid-pg");
    let last = bound.prices.len() - 1;
    bound.prices.resize(MAX_ROWS - 1, bound.prices[last].clone());
    bound.prices.push([0, 4, 0, 1].map(Rational::from).to_vec());
    assert_rejected(&bound, "no row follows row 4096");
}

#[test]
fn a_check_fits_a_small_stack_and_sees_a_stop() {
    // Each note may or may not fire, as the cap leaves its condition undecided.
    let notes = (2..62).map(|i| {
        format!(r#"{{"pick": "note", "where": "all_pending > {i}", "set": "x = 1 - x"}},"#)
    });
    let policy = format!(
        r#"{{"registers": ["x"], "rules": [{} {{"pick": "largest", "where": "x == 1"}}, {{"pick": "largest"}}]}}"#,
        notes.collect::<String>()
    );
    let mut bound = on_one_size(&policy, "2", "1");
    bound.cutoffs.caps = Some(vec![1]);
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let both = thread.spawn(move || (bound.check(), bound.check_until(&|| true)));
    assert_eq!(both.unwrap().join().unwrap(), (Ok(()), Err(Unfinished::Stopped.into())));
}

#[test]
fn rules_with_too_many_terms_are_refused_by_name() {
    let names: Vec<String> = (0..64).map(|i| format!("r{i}")).collect();
    let sets: Vec<String> = names.iter().map(|x| format!("{x} = {}", names.join("+"))).collect();
    let rules = vec![format!(r#"{{"pick": "largest", "set": {sets:?}}}"#); 13].join(",");
    let bound =
        on_one_size(&format!(r#"{{"registers": {names:?}, "rules": [{rules}]}}"#), "2", "1");
    assert!(bound.check().unwrap_err().to_string().contains("over 50000 terms"));
}

#[test]
fn sizes_too_far_apart_are_refused_by_name() {
    let mut bound = case("valid-pg");
    bound.sizes[3] = parse("1e30").unwrap();
    bound.prices = vec![bound.sizes.clone()];
    assert!(bound.check().unwrap_err().to_string().contains("a size is above 2^36"));
}
