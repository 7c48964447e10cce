//! Random certificates as instances and as paragraphs.

use jamsearch_check::random::{Block, Priced, Random};
use jamsearch_every::Error;
use jamsearch_every::randomised::{draw, latex};
use jamsearch_sim::number::{approximate, ratio};
use jamsearch_sim::policy::built_in_names;
use jamsearch_sim::{Policy, Rational, simulate};

/// Sizes 1 and 2 at speed 1, with the ratio 4/3.
fn two_sizes() -> Random {
    let block =
        |weight, size: i32| Block { weight: ratio(weight, 7), load: vec![(size.into(), 1.into())] };
    Random {
        speed: Rational::ONE,
        ratio: ratio(4, 3),
        sizes: vec![
            Priced { size: 1.into(), price: ratio(1, 2) },
            Priced { size: 2.into(), price: 2.into() },
        ],
        blocks: vec![block(2, 1), block(1, 2)],
    }
}

#[test]
fn a_drawn_instance_has_the_probabilities_and_beats_every_built_in_policy() {
    let instance = draw(&two_sizes(), 6000, 1).unwrap();
    assert_eq!((instance.faults.len(), instance.releases.len()), (6000, 6002));
    // The mean is 8000, and the standard deviation 37.
    assert!((approximate(&instance.horizon) - 8000.0).abs() < 150.0);
    for name in built_in_names() {
        let run = simulate(&instance, &Policy::built_in(name).unwrap(), &Rational::ONE).unwrap();
        assert!(&instance.horizon / run.completed > ratio(13, 10), "{name}");
    }
}

#[test]
fn a_seed_fixes_the_instance() {
    let drawn = |seed| draw(&two_sizes(), 50, seed).unwrap();
    assert_eq!(drawn(7), drawn(7));
    assert_ne!(drawn(7), drawn(8));
}

#[test]
fn the_paragraph_has_the_loads_and_the_sum() {
    let text = latex(&two_sizes()).unwrap();
    for part in [
        "oblivious",
        r"$1 \times 1$ with probability $2/3$",
        "$p(1) = 1/2$",
        "$M = 2/3$",
        "= 1/4$",
        r"\ge 4/3",
    ] {
        assert!(text.contains(part), "{part} in {text}");
    }
}

#[test]
fn a_false_claim_and_a_huge_instance_are_refused() {
    let overstated = Random { ratio: ratio(3, 2), ..two_sizes() };
    assert!(matches!(latex(&overstated), Err(Error::Invalid(_))));
    assert!(matches!(draw(&overstated, 1, 0), Err(Error::Invalid(_))));
    assert!(matches!(draw(&two_sizes(), usize::MAX, 0), Err(Error::TooLarge(_))));
}
