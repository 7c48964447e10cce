//! The integer model for other solvers.

use jamsearch_opt::{OptError, integer_model};
use jamsearch_sim::Instance;
use jamsearch_sim::input::Source;

fn read(text: &str) -> Instance {
    Instance::read(&Source::new("test", text)).unwrap()
}

#[test]
fn the_lp_file_has_rooms_and_supplies() {
    let text = r#"{"releases": [{"time": 0, "size": "2/3", "count": 5}, {"time": 1, "size": "2/3"},
        {"time": 0, "size": 1}], "faults": [2, 4]}"#;
    let model = integer_model(&read(text)).unwrap();
    let program = model.text.lines().filter(|line| !line.starts_with('\\'));
    let words: Vec<&str> = program.flat_map(str::split_whitespace).collect();
    let expected = "Maximize completed: + 2 x1_3 + 3 x1_2 + 2 x1_1 + 3 x2_2 + 2 x2_3 Subject To \
        sum_t1_1: + 2 x1_3 - t1_1 = 0 room_t1_1: t1_1 <= 3 block1: + t1_1 + 3 x1_2 + 2 x1_1 <= 6 \
        block2: + 3 x2_2 + 2 x2_3 <= 6 lot1: + x1_1 + w3 <= 5 lot2: + x1_2 + x2_2 <= 1 \
        lot3: + x1_3 + x2_3 - w3 <= 1 General x1_3 x1_2 x1_1 x2_2 x2_3 End";
    assert_eq!((words.join(" ").as_str(), model.scale), (expected, 3.into()));
}

#[test]
fn an_lp_file_that_is_too_large_is_refused() {
    for text in [
        r#"{"releases": [{"time": 0, "size": 1, "count": 1e9}], "faults": {"from": 2, "every": 2, "count": 1e9}}"#,
        r#"{"releases": [{"time": 0, "size": 1, "count": 1e20}], "horizon": 1e20}"#,
    ] {
        assert!(matches!(integer_model(&read(text)), Err(OptError::TooLarge(_))));
    }
}

#[test]
fn numbers_within_the_solvers_tolerances_get_a_warning() {
    let warning = |size: &str, count: &str, faults: &str| {
        let releases = format!(r#"[{{"time": 0, "size": {size}, "count": {count}}}]"#);
        let text = format!(r#"{{"releases": {releases}, "faults": {faults}}}"#);
        integer_model(&read(&text)).unwrap().warning.unwrap_or_default()
    };
    assert_eq!(warning("1.000001", "3", "[3]"), "");
    assert!(warning("1", "1e7", "[1e6]").contains("length is 1000000"));
    let many = r#"{"from": 1e5, "every": 1e5, "count": 100}"#;
    assert!(warning("1", "1e8", many).contains("may reach 10000000"));
    assert!(warning("1e-9", "3", "[2e-9]").contains("objective"));

    // GLPK takes 2.999997 packets of the first size for 3.
    let text = r#"{"releases": [{"time": 0, "size": 1.000001, "count": 3}, {"time": 0, "size": 0.7}],
        "faults": [3]}"#;
    let model = integer_model(&read(text)).unwrap();
    assert!(model.warning.unwrap().contains("add up to 1700001"));
    assert!(model.text.contains("\\ Warning: in units of 0.000001"));
}
