//! Two schedules, cut into blocks side by side.

use jamsearch_sim::input::Source;
use jamsearch_sim::stretch::{Stretch, StretchError, stretches};
use jamsearch_sim::{Instance, Integer, Policy, Rational, Release, Sent, schedule};

fn read(text: &str) -> Instance {
    Instance::read(&Source::new("test", text)).unwrap()
}

fn cut(instance: &Instance, policy: &Policy, sent: &[Sent]) -> Result<Vec<Stretch>, StretchError> {
    stretches(instance, &schedule(instance, policy, &Rational::ONE).unwrap(), sent)
}

#[test]
fn the_first_block_and_the_last_k_plus_one_stay_unfolded() {
    let text = r#"{"releases": [{"time": 0, "size": 1, "count": 1000}],
        "faults": [{"from": 1, "every": 1, "count": 100}]}"#;
    let stretches = cut(&read(text), &Policy::built_in("pg").unwrap(), &[]).unwrap();
    let times: Vec<Integer> = stretches.into_iter().map(|stretch| stretch.times).collect();
    assert_eq!(times, [1, 97, 1, 1].map(Integer::from));
}

#[test]
fn a_folded_cycle_of_decisions_opens_no_phase() {
    let rules = "registers = 'x'
        rules = [{pick = 'smallest', where = 'work < x'}, {pick = 'largest', set = 'x = work + 7'}]";
    let text = r#"{"releases": [{"time": 0, "size": 1, "count": 1000},
        {"time": 0, "size": 4, "count": 1000}], "horizon": 700}"#;
    let policy = Policy::read(&Source::new("bursts", rules)).unwrap();
    let runs = &cut(&read(text), &policy, &[]).unwrap()[0].policy;
    assert_eq!((runs.len(), runs.iter().filter(|run| run.opens_phase).count()), (200, 1));
}

#[test]
fn an_endless_series_in_one_block_is_refused() {
    let plenty = Integer::from(10).pow(30);
    let release =
        |size: i32| Release { time: Rational::ZERO, size: size.into(), count: plenty.clone() };
    let releases = (1..=2000).map(release).collect();
    let instance =
        Instance { releases, faults: Vec::new(), horizon: (&plenty / Integer::from(10)).into() };
    let once = Sent::once(Rational::ZERO, Rational::ONE, Integer::ONE);
    let series = Sent { times: &plenty / 100, every: 2.into(), ..once };
    let spt = Policy::built_in("spt").unwrap();
    assert_eq!(cut(&instance, &spt, &[series]), Err(StretchError::TooLong(10_000)));
}
