//! The checks of restock and bids certificates, against shared cases and against listing all plans.

use std::path::Path;

use jamsearch_check::plan::Packets;
use jamsearch_check::restock::{Error, Priced};
use jamsearch_check::{Bids, Certificate, Restock};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::ratio;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

#[test]
fn each_case_gets_its_verdict_and_is_read_back() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/every");
    let paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() >= 16);
    for path in paths {
        let certificate = Certificate::read(&Source::open(&path).unwrap()).unwrap();
        let (holds, json) = match &certificate {
            Certificate::Restock(claim) => {
                assert!(!matches!(claim.check(), Err(Error::TooLarge { .. })));
                (claim.check().is_ok(), claim.to_json())
            }
            Certificate::Bids(claim) => (claim.check().is_ok(), claim.to_json()),
            other => panic!("{other:?}"),
        };
        assert_eq!(
            holds,
            path.file_name().unwrap().to_str().unwrap().starts_with("valid"),
            "{path:?}"
        );
        assert_eq!(
            Certificate::read(&Source::new("again", json.to_string())).unwrap(),
            certificate
        );
    }
}

#[test]
fn too_many_states_are_refused() {
    let priced = |size: i64, price| Priced { size: size.into(), price };
    let sizes = vec![priced(1, ratio(1, 2)), priced(1 << 40, ratio(1i64 << 40, 1))];
    let claim = Restock { speed: 1.into(), ratio: 2.into(), longest: (1i64 << 40).into(), sizes };
    let refusal = claim.check().unwrap_err();
    assert_eq!(refusal, Error::TooLarge { what: "states", limit: 1_000_000 });
    assert!(refusal.to_string().contains("limit of 1000000 states"));
}

/// Every list of sizes, by their totals, up to the total `room`.
fn sequences(sizes: &[i64], room: i64) -> Vec<Vec<i64>> {
    let mut all = vec![Vec::new()];
    for &size in sizes.iter().filter(|&&size| size <= room) {
        all.extend(
            sequences(sizes, room - size).into_iter().map(|rest| [vec![size], rest].concat()),
        );
    }
    all
}

/// What `plan` completes at the speed `quarters`/4 during a block of this `length`.
fn completed(plan: &[i64], quarters: i64, length: i64) -> &[i64] {
    let fits = |count: &usize| 4 * plan[..*count].iter().sum::<i64>() <= quarters * length;
    &plan[..(0..=plan.len()).rfind(fits).unwrap()]
}

fn listed(plan: &Packets) -> Vec<i64> {
    let runs =
        plan.runs().iter().map(|(size, count)| vec![size.floor().try_into().unwrap(); *count]);
    runs.flatten().collect()
}

/// Runs seeded cases, of which at least a twentieth must hold and a twentieth must fail.
fn on_both_verdicts<S: Strategy>(cases: S, verdict: impl Fn(S::Value) -> bool) {
    let config = Config {
        cases: 1500,
        rng_seed: RngSeed::Fixed(12),
        failure_persistence: None,
        ..Config::default()
    };
    let valid = std::cell::Cell::new(0);
    let count = |case| {
        valid.set(valid.get() + usize::from(verdict(case)));
        Ok(())
    };
    TestRunner::new(config).run(&cases, count).unwrap();
    assert!((75..1425).contains(&valid.get()), "{} valid", valid.get());
}

#[test]
fn the_restock_check_agrees_with_listing_all_plans() {
    let tenths_of_size = prop_oneof![0..=10i64, Just(10)];
    let prices = prop::collection::btree_map(2..8i64, tenths_of_size, 2..4);
    on_both_verdicts((prices, 4..7i64, 1..6i64, 3..11i64), |(prices, quarters, loss, longest)| {
        let sizes: Vec<i64> = prices.keys().copied().collect();
        let tenths = |packets: &[i64]| packets.iter().map(|size| size * prices[size]).sum::<i64>();
        let loads = sequences(&sizes, longest);
        let answered = |plan: &[i64]| {
            loads[1..].iter().any(|load| {
                let length = load.iter().sum();
                tenths(load) - loss * length >= tenths(completed(plan, quarters, length))
            })
        };
        let holds = sequences(&sizes, longest * quarters / 4).iter().all(|plan| answered(plan));

        let priced = |&size: &i64| Priced { size: size.into(), price: ratio(tenths(&[size]), 10) };
        let claim = Restock {
            speed: ratio(quarters, 4),
            ratio: ratio(10, 10 - loss),
            longest: longest.into(),
            sizes: sizes.iter().map(priced).collect(),
        };
        match claim.check() {
            Ok(_) => assert!(holds),
            Err(Error::Rejected(rejection)) => {
                assert!(!answered(&listed(&rejection.plan.unwrap())))
            }
            Err(refusal) => panic!("{refusal}"),
        }
        holds
    });
}

#[test]
fn the_bids_check_agrees_with_listing_all_plans() {
    on_both_verdicts(
        (prop::collection::btree_set(2..10i64, 1..6), 4..10i64),
        |(sizes, quarters)| {
            let sizes: Vec<i64> = sizes.into_iter().collect();
            let answered = |plan: &[i64]| {
                sizes
                    .iter()
                    .any(|&bid| completed(plan, quarters, bid).iter().all(|&size| size < bid))
            };
            let room = sizes[sizes.len() - 1] * quarters / 4;
            let holds = sequences(&sizes, room).iter().all(|plan| answered(plan));

            let claim = Bids {
                speed: ratio(quarters, 4),
                sizes: sizes.iter().map(|&size| size.into()).collect(),
            };
            match claim.check() {
                Ok(()) => assert!(holds),
                Err(rejection) => assert!(!answered(&listed(&rejection.plan.unwrap()))),
            }
            holds
        },
    );
}
