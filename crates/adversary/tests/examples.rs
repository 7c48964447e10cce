//! The paper's hard instances have the limits that it computes, and long games fit a small stack.

use jamsearch_adversary::paper::Construction;
use jamsearch_adversary::{Example, ladder};
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Integer, Policy};

#[test]
fn every_limit_is_the_papers_at_the_least_scale_and_above() {
    let mut wrong = Vec::new();
    for &example in Example::ALL {
        for speed in (20..80).map(|n| ratio(n, 20)).filter(|s| example.bound(s).is_some()) {
            let least = example.least_scale(&speed).unwrap();
            for name in example.policies() {
                let policy = Policy::built_in(name).unwrap();
                assert!(example.counterexample(&policy, &speed, &(&least - 1)).is_err());
                for scale in [least.clone(), &least + 1, Integer::from(1000)] {
                    let claim = example.counterexample(&policy, &speed, &scale).unwrap();
                    let limit = claim.replay().unwrap().ratio;
                    if limit != claim.ratio {
                        wrong.push(format!(
                            "{example:?}, {name}, {speed}, {scale}: {limit} {}",
                            claim.ratio
                        ));
                    }
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn games_on_many_sizes_fit_a_small_stack() {
    let play = || {
        let pg = Policy::built_in("pg").unwrap();
        let golden = Construction::golden(&ratio(5, 2), &1.into(), Some(12), None).unwrap();
        assert!(golden.play(&pg).unwrap().holds());
        let ladder = ladder::fewest_sizes(&ratio(33, 10)).unwrap();
        assert!(ladder::play(&ladder, &1.into(), &pg).unwrap().holds());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(play).unwrap().join().unwrap();
}
