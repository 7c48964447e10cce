//! Certificates played against policies, and explained.

use std::path::Path;

use jamsearch_check::{Certificate, Ratio};
use jamsearch_every::{Error, attack, dot, explain, play};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::{parse, ratio};
use jamsearch_sim::policy::built_in_names;
use jamsearch_sim::{Policy, Rational, simulate};

fn case(name: &str) -> Certificate {
    let path =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../tests/cases/every/{name}.json"));
    Certificate::read(&Source::open(&path).unwrap()).unwrap()
}

#[test]
fn every_built_in_policy_loses_by_at_least_the_ratio() {
    let additive = parse("1e30").unwrap();
    for name in
        ["restock-load-of-two-packets", "restock-speed-2", "restock-speed-3", "bids-speed-3"]
    {
        let certificate = case(&format!("valid-{name}"));
        for policy in built_in_names() {
            let (label, policy) =
                (format!("{policy} on {name}"), Policy::built_in(policy).unwrap());
            let score = play(&certificate, &additive, &policy).expect(&label);
            assert!(score.holds() && &score.adversary - &score.algorithm > additive, "{label}");
            let checked = attack(&certificate, &policy).expect(&label).check().unwrap().ratio;
            match &certificate {
                Certificate::Restock(claim) => {
                    assert!(checked >= Ratio::Finite(claim.ratio.clone()), "{label}")
                }
                _ => assert!(checked > Ratio::ONE, "{label}"),
            }
        }
    }
}

#[test]
fn a_game_has_the_ratio_of_its_counterexample_run_as_an_instance() {
    let (certificate, pg) = (case("valid-restock-speed-2"), Policy::built_in("pg").unwrap());
    let score = play(&certificate, &Rational::ZERO, &pg).unwrap();
    let (claim, n) = (attack(&certificate, &pg).unwrap(), 100_000.into());
    let sent = claim
        .replay_at(&n)
        .unwrap()
        .iter()
        .fold(Rational::ZERO, |sum, stage| sum + &stage.adversary.offset);
    let completed = simulate(&claim.instance(&n).unwrap(), &pg, &claim.speed).unwrap().completed;
    let gap = sent / completed - score.adversary / score.algorithm;
    assert!(gap.sqr() < ratio(1, 1_000_000), "{gap}");
}

#[test]
fn an_invalid_certificate_is_neither_played_nor_explained() {
    let (certificate, pg) =
        (case("invalid-restock-ratio-overstated"), Policy::built_in("pg").unwrap());
    assert!(matches!(play(&certificate, &Rational::ONE, &pg), Err(Error::Invalid(_))));
    assert!(matches!(explain(&certificate), Err(Error::Invalid(_))));
    assert_eq!(attack(&certificate, &pg), None);
}

#[test]
fn a_small_tree_is_shown_and_a_large_one_is_not() {
    let small = case("valid-restock-load-of-two-packets");
    let rows = "  nothing yet       0     x1      175\n  x1                100   2 × x1  350\n    then x1         200   x2      465.5\n";
    assert!(explain(&small).unwrap().contains(rows));
    assert!(dot(&small).unwrap().contains(
        "n1 [label=\"work 100\\nsend 2 × x1\\ndeadline 350\"];\n  n1 -> n2 [label=\"x1\"];"
    ));
    let large = case("valid-restock-speed-3");
    assert!(explain(&large).unwrap().contains("too large to print"));
    assert!(matches!(dot(&large), Err(Error::TooLarge(_))));
}
