//! Totals from an independent model, huge counts, and mistakes in policy files.

use jamsearch_sim::input::Source;
use jamsearch_sim::number::{parse, ratio};
use jamsearch_sim::{Faults, Instance, Policy, Rational, Release, simulate};

fn completed(instance: &str, policy: &Policy, speed: &str) -> Rational {
    let instance = Instance::read(&Source::new("test", instance)).unwrap();
    simulate(&instance, policy, &parse(speed).unwrap()).unwrap().completed
}

fn with_next(conditions: &str) -> Result<Policy, String> {
    let text = format!(
        "[parameters]\nc = 1\n[first]\npick = 'largest'\nwhere = ['smaller_pending < size']\n[next]\npick = 'largest'\nwhere = [{conditions}]"
    );
    Policy::read(&Source::new("mine.toml", text)).map_err(|error| error.to_string())
}

#[test]
fn totals_match_the_independent_model() {
    let lines = include_str!("../../../../tests/cases/instances.jsonl").lines();
    assert_eq!(lines.clone().count(), 71);
    for line in lines {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        for name in ["pg", "pg-div"] {
            let total = completed(
                &case["instance"].to_string(),
                &Policy::built_in(name).unwrap(),
                case["speed"].as_str().unwrap(),
            );
            assert_eq!(total.to_string(), case[name], "{name}: {}", case["name"]);
        }
    }
}

#[test]
fn a_phase_for_every_packet_is_one_step() {
    let instance = r#"{"releases": [{"time": 0, "size": 1, "count": 1e31}], "horizon": 1e30}"#;
    let policy = with_next("'size <= 3/4 * phase_work'").unwrap();
    assert_eq!(completed(instance, &policy, "2"), parse("2e30").unwrap());
}

#[test]
fn overlapping_series_of_faults_are_one_step() {
    let instance = r#"{"releases": [{"time": 0, "size": 2, "count": 1e31}], "horizon": 6e29,
        "faults": [{"from": 0, "every": 2, "count": 1e30}, {"from": 0, "every": 3, "count": 1e30}]}"#;
    assert_eq!(completed(instance, &Policy::built_in("pg").unwrap(), "1"), parse("4e29").unwrap());
}

#[test]
fn a_mistake_in_a_policy_is_pointed_at() {
    for (condition, expected) in [
        (
            "'size <= phase_wrok'",
            "mine.toml:8:19: unknown name `phase_wrok`; did you mean `phase_work`?",
        ),
        ("'size * size < 3'", "mine.toml:8:16: a condition must be linear"),
        ("'size != 3'", "mine.toml:8:16: expected `<`"),
        ("'size < 1/0'", "division by zero"),
        ("'size < (1'", "expected `)`, but found the end"),
    ] {
        let message = with_next(condition).unwrap_err();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_policy_is_known_by_its_rules() {
    let policy = with_next("'2 * c * PHASE_WORK >= size + size'").unwrap();
    assert_eq!(policy.same_as_built_in(), Some("pg"));
    let variant = policy.with_parameter("c", &ratio(3, 2)).unwrap();
    assert_eq!(variant.same_as_built_in(), None);
    assert_eq!(variant.to_json()["next"]["where"][0], "2 * size <= 3 * phase_work");
}

#[test]
fn every_number_type_gives_the_same_total() {
    let instance = |unit: &Rational, series: usize| {
        let release = |(time, size, count): (i32, i32, i32)| Release {
            time: unit * Rational::from(time),
            size: unit * Rational::from(size),
            count: count.into(),
        };
        let faults = |every: i32| Faults {
            from: unit.clone(),
            every: unit * Rational::from(every),
            count: 25.into(),
        };
        Instance {
            releases: [(0, 1, 127), (0, 6, 63), (31, 15, 31), (200, 2, 34)].map(release).to_vec(),
            faults: [20, 30].map(faults)[..series].to_vec(),
            horizon: unit * Rational::from(511),
        }
    };
    // Doubling the unit crosses each limit between two types at its very edge.
    for (name, series) in [("pg", 1), ("pg", 2), ("pg-div", 1), ("lpt", 1)] {
        let policy = Policy::built_in(name).unwrap();
        let total = |unit: &Rational| {
            simulate(&instance(unit, series), &policy, &ratio(3, 1)).unwrap().completed / unit
        };
        let mut unit = Rational::ONE;
        for _ in 0..140 {
            unit = unit * Rational::from(2) + Rational::ONE;
            assert_eq!(total(&unit), total(&Rational::ONE));
        }
    }
}
