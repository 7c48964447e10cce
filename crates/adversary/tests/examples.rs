//! The paper's hard instances have the limits that it computes.

use jamsearch_adversary::Example;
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
