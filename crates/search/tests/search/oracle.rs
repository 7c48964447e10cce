//! The search against trying every small one-block family by brute force.

use jamsearch_check::counterexample::{Block, Packets, Release, Stage};
use jamsearch_check::{Counterexample, Linear, Ratio, SizeClass};
use jamsearch_search::{Effort, Searcher};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use jamsearch_sim::{Policy, Rational};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The adversary sends a lead in each block while the policy is fed `fed` packets of size 1 beside
/// a blocker, and sends those packets afterwards.
fn family(policy: &Policy, speed: &Rational, lead: i32, fed: i32, blocker: i32) -> Counterexample {
    let release = |size: i32, count: i32| Release {
        at: Rational::ZERO,
        size: size.into(),
        count: count.into(),
    };
    let stage = |slope: i32, length: Rational, releases, sent: Option<i32>| Stage {
        repeat: Linear { slope: slope.into(), offset: Rational::ONE },
        blocks: vec![Block {
            length,
            releases,
            adversary: sent
                .map(|size| Packets { size: size.into(), count: 1.into() })
                .into_iter()
                .collect(),
        }],
    };
    let stages = vec![
        stage(
            0,
            ratio(1, 100),
            vec![release(1, 200), release(lead, 50), release(blocker, 1)],
            None,
        ),
        stage(1, lead.into(), vec![release(1, fed), release(lead, 1)], Some(lead)),
        stage(fed, Rational::ONE, vec![], Some(1)),
    ];
    Counterexample { policy: policy.clone(), speed: speed.clone(), ratio: Ratio::ONE, stages }
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_simple_family_beats_the_search(opening in 1..4, going_on in 2..7, divides: bool, tenths in 10..30, lead in 4..9, blocker in 9..15) {
        let divides = if divides { ", 'size divides phase_work'" } else { "" };
        let text = format!("[first]\npick = 'largest'\nwhere = ['smaller_pending < {opening} * size']\n[next]\npick = 'largest'\nwhere = ['size <= {going_on}/3 * phase_work'{divides}]");
        let (policy, speed) = (Policy::read(&Source::new("test", text)).unwrap(), ratio(tenths, 10));
        let sizes = SizeClass::List([1, lead, blocker].map(Rational::from).to_vec());
        let found = Searcher::new(policy.clone(), sizes, Effort::Normal).search(&speed, &());
        let tried = (0..3 * lead).map(|fed| family(&policy, &speed, lead, fed, blocker).replay().unwrap().ratio);
        let (best, fed) = tried.zip(0..).max().unwrap();
        prop_assert!(found.ratio >= best, "{} misses {best}, with {fed} fed", found.ratio);
        prop_assert_eq!(found.unconfirmed, None);
    }
}
