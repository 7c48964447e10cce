//! Each rejected ladder has one defect, and is named for it.

use std::path::Path;

use jamsearch_check::ladder::{Requirement, exists_at};
use jamsearch_check::{Certificate, Ladder};
use jamsearch_sim::input::{InputError, Source};
use jamsearch_sim::number::parse;

fn read(source: &Source) -> Result<Ladder, InputError> {
    match Certificate::read(source)? {
        Certificate::Ladder(ladder) => Ok(ladder),
        other => panic!("not a ladder: {other:?}"),
    }
}

fn case(name: &str) -> Ladder {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/certificates");
    read(&Source::open(&folder.join(format!("{name}.json"))).unwrap()).unwrap()
}

fn written(speed: &str, rungs: &str) -> Result<Ladder, InputError> {
    let text = format!(r#"{{"format": "jamsearch-ladder/1", "speed": {speed}, "rungs": {rungs}}}"#);
    read(&Source::new("ladder", text))
}

fn defect(ladder: &Ladder) -> (usize, Requirement) {
    let rejection = ladder.check().unwrap_err();
    (rejection.rung, rejection.requirement)
}

#[test]
fn valid_ladders_hold_and_read_back() {
    for name in ["above-phi-plus-one", "three-sizes", "wide-rung"] {
        let ladder = case(&format!("valid-ladder-{name}"));
        assert_eq!(ladder.check(), Ok(()));
        assert_eq!(read(&Source::new("copy", ladder.to_json().to_string())).unwrap(), ladder);
    }
    assert_eq!(written("1.75", r#"[[0.5], ["1"], ["3/2"]]"#).unwrap().check(), Ok(()));
}

#[test]
fn sizes_out_of_order() {
    assert_eq!(defect(&case("invalid-ladder-sizes-out-of-order")), (3, Requirement::Order));
    assert_eq!(defect(&written("1", "[[2, 2], [3]]").unwrap()), (1, Requirement::Order));
}

#[test]
fn step_holds_with_equality() {
    let ladder = case("invalid-ladder-step-holds-with-equality");
    assert_eq!(defect(&ladder), (1, Requirement::Step));
    assert!(ladder.check().unwrap_err().reason.ends_with("0 + 0 + 2 = 2 is not above 2 × 1 = 2"));
}

#[test]
fn step_fails_only_inside_a_wide_rung() {
    let rejection = written("1.7", "[[10, 17], [18]]").unwrap().check().unwrap_err();
    assert!(rejection.to_string().starts_with("rung 1: the step inequality"), "{rejection}");
    assert!(rejection.reason.contains("at size 17: 0 + 10 + 18 = 28"), "{rejection}");
}

#[test]
fn top_fails() {
    assert_eq!(defect(&case("invalid-ladder-top-fails")), (2, Requirement::Top));
    assert_eq!(defect(&written("1", "[[1]]").unwrap()), (1, Requirement::Top));
}

#[test]
fn last_rung_is_wide() {
    assert_eq!(defect(&written("1.1", "[[2], [3, 4]]").unwrap()), (2, Requirement::Shape));
}

#[test]
fn a_program_builds_an_empty_ladder_or_rung() {
    let mut ladder = case("valid-ladder-three-sizes");
    ladder.rungs[1].clear();
    assert_eq!(defect(&ladder), (2, Requirement::Shape));
    ladder.rungs.clear();
    assert_eq!(defect(&ladder), (1, Requirement::Shape));
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    let many = format!("[[{}1]]", "1,".repeat(100_000));
    let fine: Vec<String> = (2..3000).map(|n| format!(r#"["1/{n}"]"#)).collect();
    for (rungs, cause) in [
        ("[]", "at least one rung"),
        ("[[1], []]", "at least one size"),
        ("[1, 2]", "expected a list"),
        ("[[0], [1]]", "a size must be above 0"),
        (&many, "at most 100000 sizes"),
        (&format!("[{}]", fine.join(",")), "common denominator"),
    ] {
        let error = written("2", rungs).unwrap_err().to_string();
        assert!(error.starts_with("ladder:1:") && error.contains(cause), "{error}");
    }
}

#[test]
fn ladders_end_at_the_root_of_the_cubic() {
    assert!(exists_at(&parse("1").unwrap()) && exists_at(&parse("3.382975").unwrap()));
    assert!(!exists_at(&parse("3.382976").unwrap()));
}
