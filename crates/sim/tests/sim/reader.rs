//! The engine's reader, on which the search's grids run the rules.

use jamsearch_sim::engine::{Reader, State};
use jamsearch_sim::input::Source;
use jamsearch_sim::{Policy, Rational};

fn reader(rules: &str) -> Reader<i64> {
    let own = || Policy::read(&Source::new("test", rules)).unwrap();
    let policy = Policy::built_in(rules).unwrap_or_else(own);
    let policy = policy.ready_for(&2.into(), &[1, 4, 10].map(Rational::from)).unwrap();
    Reader::new(policy.as_list(), &1, |size| size.floor().try_into().ok(), true)
}

#[test]
fn a_run_agrees_with_single_readings() {
    let counting = "registers = 'k'\nrules = [{ pick = 'largest', where = 'work > 700' },\n\
        { pick = 'smallest', where = 'k < 2', set = 'k = k + 1' },\n\
        { pick = 'smallest', set = 'k = 0' }]";
    let naming = "rules = [{ pick = 'largest', where = 'pending(1) < 90' }, { pick = 'smallest' }]";
    let expected = [("pg", 4), ("spt", 1000), ("prudent", 4), (counting, 701), (naming, 911)];
    for (rules, packets) in expected {
        let mut reader = reader(rules);
        let mut held = [(1, 1000), (4, 40), (10, 10)];
        let mut at_once = reader.at_fault();
        let mut in_steps = reader.at_fault();
        let (count, _) = reader.run(&mut held, 0, &mut at_once, &5000);
        while in_steps.work < count {
            assert_eq!(reader.choose(&held, &in_steps), Some(0), "{rules}");
            reader.complete(&mut in_steps, &1);
            held[0].1 -= 1;
        }
        assert_eq!((count, at_once), (packets, in_steps), "{rules}");
    }
}

#[test]
fn pg_starts_nothing_larger_than_its_phase() {
    let state = State { work: 9, registers: [2].into_iter().collect() };
    assert_eq!(reader("pg").size_limit(&[(1, 100)], &state, &50), 7);
    assert_eq!(reader("spt").size_limit(&[(4, 100)], &state, &50), 4);
    assert_eq!(reader("lpt").size_limit(&[(1, 100)], &state, &50), 50);
}

#[test]
fn a_gate_is_the_fewest_packets_that_pass() {
    // At speed 2, Batch wants four times the largest size pending.
    assert_eq!([1, 3, 10].map(|size| reader("batch").gate(&size)), [40, 14, 4]);
    assert_eq!(reader("pg").gate(&3), 1);
}
