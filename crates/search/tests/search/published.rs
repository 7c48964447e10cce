//! The published algorithms and this project's two, against the ratios that are claimed for them.

use jamsearch_check::{Ratio, SizeClass};
use jamsearch_search::{Effort, Found, Searcher, prove};
use jamsearch_sim::input::Source;
use jamsearch_sim::number::{parse, ratio};
use jamsearch_sim::{Policy, Rational};

fn built_in(name: &str) -> Policy {
    Policy::built_in(name).unwrap()
}

fn proved(policy: &Policy, sizes: &[i32], speed: &Rational) -> Found {
    let sizes: Vec<Rational> = sizes.iter().map(|size| Rational::from(*size)).collect();
    prove(policy, &sizes, speed, &())
}

/// The ratio, which both sides must give.
fn exact(policy: &Policy, sizes: &[i32], speed: &str) -> Rational {
    let found = proved(policy, sizes, &parse(speed).unwrap());
    let upper = found.upper.unwrap().ratio;
    assert_eq!(found.ratio, Ratio::Finite(upper.clone()), "{sizes:?}");
    upper
}

#[test]
fn sl_preamble_has_its_published_ratio() {
    for [short, long] in [[1, 2], [1, 7], [2, 3], [2, 5], [3, 10], [10, 19]] {
        let whole = Rational::from(long / short);
        let published = (ratio(long, short) + &whole) / whole;
        assert_eq!(exact(&built_in("sl-preamble"), &[short, long], "1"), published);
    }
}

#[test]
fn prudent_has_its_published_ratio_on_two_sizes_but_not_on_three() {
    let prudent = built_in("prudent");
    assert_eq!(exact(&prudent, &[1, 2], "2"), Rational::ONE);
    assert_eq!(exact(&prudent, &[1, 7], "2"), Rational::ONE);
    // Its second batch takes the work past the largest size.
    assert_eq!(exact(&prudent, &[1, 2, 4], "2"), ratio(9, 7));
    assert_eq!(exact(&prudent, &[1, 2, 6], "2"), ratio(7, 4));
}

#[test]
fn prudent_has_ratio_one_if_it_does_not_overshoot() {
    let text = include_str!("../../../../configs/policies/prudent-aligned.toml");
    let aligned = Policy::read(&Source::new("aligned", text)).unwrap();
    for sizes in [&[1, 2, 4][..], &[1, 3, 9], &[1, 2, 4, 8], &[1, 2, 6, 12]] {
        assert_eq!(exact(&aligned, sizes, "2"), Rational::ONE);
    }
}

#[test]
fn greedy_loses_a_factor_of_two_on_divisible_sizes() {
    let searcher = Searcher::new(built_in("greedy"), SizeClass::Divisible, Effort::Normal);
    assert_eq!(searcher.search(&Rational::ONE, &()).ratio, Ratio::Finite(ratio(2, 1)));
}

#[test]
fn thrifty_and_batch_stay_within_their_bounds() {
    for speed in [ratio(1, 1), ratio(3, 2), ratio(2, 1)] {
        let square = &speed * &speed;
        let backlogs = [(&square - Rational::ONE).max(Rational::ONE), square.floor().into()];
        for (name, n) in ["thrifty", "batch"].into_iter().zip(backlogs) {
            let bound = Rational::ONE + (&n + Rational::ONE) / (n * &speed);
            for sizes in [&[2, 3][..], &[1, 2, 3], &[3, 4, 7]] {
                let upper = proved(&built_in(name), sizes, &speed).upper.unwrap().ratio;
                assert!(upper <= bound, "{name} at {speed} on {sizes:?}: {upper}");
            }
        }
    }
}

#[test]
fn batch_nears_two_at_speed_one_and_a_half() {
    assert_eq!(exact(&built_in("batch"), &[100, 151, 199], "1.5"), ratio(399, 200));
}
