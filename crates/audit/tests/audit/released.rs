//! Items that live in `sim` keep their released paths. `cargo semver-checks` cannot follow a
//! re-export from another crate, so this test does.

use jamsearch_audit::{AuditError, Run, Stretch, stretches};
use jamsearch_check::counterexample::Sent;
use jamsearch_sim::input::Source;
use jamsearch_sim::{Instance, Rational, schedule};

#[test]
fn a_schedule_is_cut_into_stretches_under_the_released_names() {
    let text = r#"{"releases": [{"time": 0, "size": 2}], "faults": [2]}"#;
    let instance = Instance::read(&Source::new("test", text)).unwrap();
    let schedule = schedule(&instance, &crate::policy("pg"), &Rational::from(2)).unwrap();
    let sent = |start: i32| [Sent::once(start.into(), 2.into(), 1.into())];

    let found = stretches(&instance, &schedule, &sent(0)).unwrap();
    let [Stretch { policy, adversary, .. }] = &found[..] else { panic!("{found:?}") };
    let ends = |runs: &[Run]| runs.iter().map(|run| run.end.clone()).collect::<Vec<_>>();
    assert_eq!((ends(policy), ends(adversary)), (vec![1.into()], vec![2.into()]));

    let late = stretches(&instance, &schedule, &sent(1));
    assert!(matches!(late, Err(AuditError::Infeasible { .. })), "{late:?}");
}
